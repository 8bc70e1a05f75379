"""The part of the graph that describes some records.

It holds each record's own entities in full, and the types and names of those that it cites. It
stops there, since links lead from any record to nearly every other. A unit of description comes
with its ancestors, from which it inherits.
"""

from collections.abc import Iterable, Iterator

from pyoxigraph import NamedNode, Quad, RdfFormat, Store, serialize

from wemi.model import layer_terms
from wemi.model.vocabulary import ABES, OWL, RDF, RDFS, WEMI


def _nodes(*terms: str) -> list[NamedNode]:
    return [NamedNode(term[1:-1]) for term in terms]


_CITED_IN, _IDENTIFIER, _SAME_AS, _TYPE, _FONDS = _nodes(
    ABES.cite_dans, WEMI.identifiant, OWL.sameAs, RDF.type, ABES.Fonds
)
(_PART_OF,) = _nodes(ABES.fait_partie_de)
_PARTS = _nodes(WEMI.oeuvre, WEMI.expression, WEMI.manifestation, WEMI.item, WEMI.autorite)
_SUMMARY = _nodes(
    RDF.type,
    OWL.sameAs,
    ABES.meta_source,
    ABES.meta_acteur,
    ABES.id_source,
    ABES.a_pour_nomen,
    ABES.referentiel,
    ABES.code_pcp,
    WEMI.vedette,
    RDFS.label,
    WEMI.entite,
)
_OF_THE_LAYER = set(_nodes(*layer_terms.PROPERTIES))
(_LABEL,) = _nodes(RDFS.label)
_OWNERSHIP = _nodes(ABES.a_pour_contributeur, WEMI.a_pour_contribution)


def chunks(graph: Store, records: Iterable[str]) -> Iterator[bytes]:
    """N-Triples for each record in turn. A line may come more than once."""
    done: set[NamedNode] = set()
    waiting = [NamedNode(iri) for iri in records]
    while waiting:
        if (record := waiting.pop()) not in done:
            done.add(record)
            yield serialize(_quads(graph, record), format=RdfFormat.N_TRIPLES) or b""
            parents = (quad.object for quad in graph.quads_for_pattern(record, _PART_OF, None))
            waiting += (parent for parent in parents if isinstance(parent, NamedNode))


def _quads(graph: Store, record: NamedNode) -> Iterator[Quad]:
    identifiers = [quad.object for quad in graph.quads_for_pattern(record, _IDENTIFIER, None)]
    parts = {quad.object for part in _PARTS for quad in graph.quads_for_pattern(record, part, None)}
    root = (
        record.value.removesuffix("wemi") if record.value.endswith("/wemi") else record.value + "/"
    )
    aliases = [q.subject for part in parts for q in graph.quads_for_pattern(None, _SAME_AS, part)]
    waiting, seen = [record, *aliases], {record, *aliases}
    while waiting:
        node = waiting.pop()
        if not isinstance(node, NamedNode):
            continue
        is_own = node == record or node in parts or node.value.startswith(root)
        if is_own or not _has(graph, node, _CITED_IN):
            quads = [
                q for q in graph.quads_for_pattern(node, None, None) if q.predicate != _CITED_IN
            ]
        elif _has(graph, node, _IDENTIFIER):
            continue
        else:
            quads = _summary(graph, node)
        for identifier in identifiers:
            quads += graph.quads_for_pattern(node, _CITED_IN, identifier)
        for quad in quads:
            yield quad
            target = quad.object
            if isinstance(target, NamedNode) and quad.predicate in _OF_THE_LAYER:
                # A group leads to other records, which the excerpt only names.
                yield from graph.quads_for_pattern(target, _LABEL, None)
            elif isinstance(target, NamedNode) and quad.predicate != _TYPE and target not in seen:
                seen.add(target)
                waiting.append(target)


def _summary(graph: Store, node: NamedNode) -> list[Quad]:
    predicates = _SUMMARY + _OWNERSHIP if Quad(node, _TYPE, _FONDS) in graph else _SUMMARY
    return [quad for name in predicates for quad in graph.quads_for_pattern(node, name, None)]


def _has(graph: Store, node: NamedNode, predicate: NamedNode) -> bool:
    return next(graph.quads_for_pattern(node, predicate, None), None) is not None
