"""One record's triples, to be read a node at a time."""

from wemi.model.headings import whole_heading
from wemi.model.vocabulary import RDF
from wemi.validate.indexing import Said
from wemi.validate.terms import text_of

_NOTHING: Said = {}


class RecordGraph:
    """Nodes are IRIs without their brackets. Values come sorted, since triples have no order."""

    def __init__(self, nodes: dict[str, Said]) -> None:
        self._nodes = nodes

    def typed(self) -> list[tuple[str, list[str]]]:
        """Each named node that has classes, with them."""
        return [
            (node[1:-1], said[RDF.type])
            for node, said in self._nodes.items()
            if RDF.type in said and node[0] == "<"
        ]

    def subjects(self, predicate: str) -> list[str]:
        return [node[1:-1] for node, said in self._nodes.items() if predicate in said]

    def has(self, node: str, predicate: str) -> bool:
        return predicate in self._nodes.get(f"<{node}>", _NOTHING)

    def is_a(self, node: str, name: str) -> bool:
        return name in self._nodes.get(f"<{node}>", _NOTHING).get(RDF.type, ())

    def links(self, node: str, *predicates: str) -> list[str]:
        found = [term[1:-1] for term in self._terms(node, predicates) if term[0] == "<"]
        return sorted(set(found)) if len(found) > 1 else found

    def link(self, node: str, predicate: str) -> str:
        found = self.links(node, predicate)
        return found[0] if found else ""

    def texts(self, node: str, *predicates: str) -> list[str]:
        return _texts(self._terms(node, predicates))

    def text(self, node: str, predicate: str) -> str:
        found = self.texts(node, predicate)
        return found[0] if found else ""

    def heading(self, nomen: str) -> str:
        said = self._nodes.get(f"<{nomen}>", _NOTHING)
        return whole_heading(lambda name: _texts(said[name]) if name in said else [])

    def _terms(self, node: str, predicates: tuple[str, ...]) -> list[str]:
        said = self._nodes.get(f"<{node}>", _NOTHING)
        if len(predicates) == 1:
            return said.get(predicates[0]) or []
        return [term for name in predicates for term in said.get(name) or []]


def _texts(terms: list[str]) -> list[str]:
    found = [text_of(term) for term in terms if term[0] == '"']
    return sorted(set(found)) if len(found) > 1 else found
