"""A view in a standard vocabulary, written on all cores."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from pathlib import Path

from pyoxigraph import NamedNode, Store

from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.model.vocabulary import OWL, RDF, RDFS, SKOS, WEMI, XSD
from wemi.views import selection
from wemi.views.dump import Progress
from wemi.views.eac_records import is_eac
from wemi.views.in_batches import SharedGraph
from wemi.views.names import syntax_for
from wemi.views.rows import is_unit
from wemi.views.vocabularies.describing import of_records
from wemi.write.atomic import whole_file
from wemi.write.rdf import Part, RdfWriter
from wemi.write.remarks import Report
from wemi.write.scratch import scratch_beside
from wemi.write.sorting import Runner
from wemi.write.void import DCTERMS, Statistics

_NAMESPACES = {
    "schema": {"schema": "https://schema.org/"},
    "lrm": {"lrm": "http://iflastandards.info/ns/lrm/lrmer/"},
    "rico": {"rico": "https://www.ica.org/standards/RiC/ontology#"},
}
# Each batch describes the groups that it cites, so a large one repeats less.
_BATCH = 500


def prefixes(view: str) -> dict[str, str]:
    common = {"owl": OWL, "rdf": RDF, "rdfs": RDFS, "skos": SKOS, "xsd": XSD, "dcterms": DCTERMS}
    return {name: namespace.iri for name, namespace in common.items()} | _NAMESPACES[view]


def write(
    shared: SharedGraph,
    view: str,
    path: Path | None,
    ids: Sequence[str],
    report: Report,
    runner: Runner,
    progress: Progress,
    total: int = 0,
    counted: Callable[[Statistics], None] | None = None,
) -> int:
    """Return the number of triples. `counted` is told how many each class and property has."""
    with whole_file(path) as out, scratch_beside(path or Path("-")) as folder:
        writer = RdfWriter(syntax_for(view, path) or "", folder, runner, prefixes(view))
        writer.sort(parts(shared, view, ids, report, progress, total))
        if counted:
            counted(writer.statistics())
        return writer.write(out, advance=partial(progress, "Writing"))


def parts(
    shared: SharedGraph,
    view: str,
    ids: Sequence[str],
    report: Report,
    progress: Progress = lambda *_: None,
    total: int = 0,
) -> Iterator[Part]:
    """The view's triples, in any order and with repeats."""
    chosen = selection.chosen(shared.graph, ids)
    records = iter(chosen) if chosen else _records(shared.graph)
    if view == "rico":
        records = _archival(shared.graph, records, bool(chosen), report)
    elif not chosen:
        for iri in selection.unnumbered(shared.graph, report):
            message = f"left out: the {view} view needs its wemi:identifiant; the MARC views do not"
            report(Diagnostic("view-record-left-out", "error", message, record=iri))
    done = 0
    while batch := list(islice(records, _BATCH)):
        yield partial(_part, shared, view, batch)
        progress("Describing", done := done + len(batch), len(chosen) or total)


def _records(graph: Store) -> Iterator[str]:
    quads = graph.quads_for_pattern(None, NamedNode(WEMI.identifiant[1:-1]), None)
    return (quad.subject.value for quad in quads if isinstance(quad.subject, NamedNode))


def _archival(
    graph: Store, records: Iterable[str], are_chosen: bool, report: Report
) -> Iterator[str]:
    only = "the rico view covers archival units and EAC-CPF records only"
    others = 0

    def kept() -> Iterator[str]:
        nonlocal others
        for iri in records:
            if is_unit(graph, iri) or is_eac(graph, iri):
                yield iri
            else:
                others += 1

    remaining = kept()
    if not (first := list(islice(remaining, 1))):
        raise WemiError(
            f"{only}, and {'none was selected' if are_chosen else 'the store has none'}"
        )
    yield from chain(first, remaining)
    if others:
        message = f"{only}; the schema and lrm views have the other records"
        report(Diagnostic("view-archives-only", "info", message))


def _part(shared: SharedGraph, view: str, records: list[str]) -> bytes:
    return of_records(shared.graph, view, records)
