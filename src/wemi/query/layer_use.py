"""Whether a query needs the entity layer, and what it misses for that."""

from pyoxigraph import Store

from wemi.model import layer_terms
from wemi.model.vocabulary import WEMI
from wemi.query.binding import tokens

_TERMS = layer_terms.PROPERTIES | layer_terms.CLASSES
_SPELLINGS = _TERMS | {term[1:-1].replace(WEMI.iri, "wemi:") for term in _TERMS}


def reads_layer(text: str) -> bool:
    return any(token[0].rstrip(".") in _SPELLINGS for token in tokens(text))


def misses_internal_parts(graph: Store, text: str) -> bool:
    """The layer is made of what is public, though the graph may have more."""
    pattern = f"?top {WEMI.version_publique} [] FILTER EXISTS {{ ?top {WEMI.instrument} [] }}"
    return reads_layer(text) and bool(graph.query(f"ASK {{ {pattern} }}"))
