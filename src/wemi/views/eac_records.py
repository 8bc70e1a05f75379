"""EAC-CPF records, which have no form in the MARC and ISAD(G) views."""

from collections.abc import Iterable

from pyoxigraph import NamedNode, Quad, Store

from wemi.model.diagnostics import Diagnostic
from wemi.model.vocabulary import RDF, WEMI
from wemi.views.request import Export

_TYPE, _EAC = (NamedNode(term[1:-1]) for term in (RDF.type, WEMI.Notice_eac))


def is_eac(graph: Store, iri: str) -> bool:
    return Quad(NamedNode(iri), _TYPE, _EAC) in graph


def without_eac(export: Export, records: Iterable[str]) -> Iterable[str]:
    graph, view, chosen = export.graph, export.view.name, export.chosen
    if chosen:
        count = sum(is_eac(graph, iri) for iri in chosen)
    else:
        count = sum(1 for _ in graph.quads_for_pattern(None, _TYPE, _EAC))
    if not count:
        return records
    message = f"{count:,} EAC-CPF record(s) have no form in the {view} view; RDF and dc have them"
    export.report(Diagnostic("view-no-form", "info", message))
    return (iri for iri in records if not is_eac(graph, iri))
