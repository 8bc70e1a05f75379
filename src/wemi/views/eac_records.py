"""EAC-CPF records, which have no form in the MARC and ISAD(G) views."""

from collections.abc import Iterable

from pyoxigraph import NamedNode, Quad, Store

from wemi.model.diagnostics import Diagnostic
from wemi.model.vocabulary import RDF, WEMI
from wemi.write.remarks import Report

_TYPE, _EAC = (NamedNode(term[1:-1]) for term in (RDF.type, WEMI.Notice_eac))


def is_eac(graph: Store, iri: str) -> bool:
    return Quad(NamedNode(iri), _TYPE, _EAC) in graph


def without_eac(
    graph: Store, view: str, records: Iterable[str], chosen: list[str], report: Report
) -> Iterable[str]:
    """The other records. `chosen` is the user's selection, if there is one."""
    if chosen:
        count = sum(is_eac(graph, iri) for iri in chosen)
    else:
        count = sum(1 for _ in graph.quads_for_pattern(None, _TYPE, _EAC))
    if not count:
        return records
    message = f"{count:,} EAC-CPF record(s) have no form in the {view} view; RDF and dc have them"
    report(Diagnostic("view-no-form", "info", message))
    return (iri for iri in records if not is_eac(graph, iri))
