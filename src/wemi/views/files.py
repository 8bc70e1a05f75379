"""A view, written to a file."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from pyoxigraph import Store

from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.store import Snapshot
from wemi.views import collisions, selection
from wemi.views.dump import Progress
from wemi.views.eac_records import is_eac, without_eac
from wemi.views.in_batches import Job, SharedGraph, written
from wemi.views.names import (
    ARCHIVAL_VIEWS,
    DC_VIEWS,
    RDF_VIEWS,
    VOCABULARY_VIEWS,
    extension,
    view_for,
)
from wemi.views.rows import batches, by_origin
from wemi.write.atomic import whole_file
from wemi.write.remarks import Report, log
from wemi.write.sorting import Runner, serially
from wemi.write.void import Statistics

if TYPE_CHECKING:
    from wemi.views.enrich import Catalogues, Numbering

_Batched = tuple[bytes, Callable[[list[str]], Job], bytes]
"""A view that workers write: how its file opens, the job for a batch of records, how it closes."""


def export(
    source: Snapshot | Store,
    view: str,
    path: Path | None,
    *,
    ids: Sequence[str] = (),
    report: Report = log,
    runner: Runner = serially,
    progress: Progress = lambda *_: None,
    counted: Callable[[Statistics], None] | None = None,
    enrich: "Catalogues | None" = None,
) -> int:
    """Write a view, and return its number of records, or of triples for an RDF view.

    None is standard output. `report` is told of whatever the view cannot hold. A bare graph has
    no folder for workers to open, and no ledger for Dublin Core's headers to come from. `counted`
    is told the statistics of a view in a standard vocabulary. `enrich` is for UNIMARC.
    """
    view = view_for(view, path)
    store, graph = (source, source.graph) if isinstance(source, Snapshot) else (None, source)
    shared = SharedGraph(graph, store.graph_path if store else None)
    if view in VOCABULARY_VIEWS:
        from wemi.views.vocabularies import writing

        total = store.described if store else 0
        return writing.write(shared, view, path, ids, report, runner, progress, total, counted)
    chosen = selection.chosen(graph, ids)
    records = _records(graph, view, chosen, report)
    with whole_file(path) as out:
        if view in RDF_VIEWS:
            return _write_rdf(graph, view, chosen, out)
        if view == "isadg":
            from wemi.views import inventory, isadg

            is_html = extension(path) in (".html", ".htm")
            return (inventory.write_html if is_html else isadg.write_csv)(graph, records, out)
        opening, job_for, closing = (
            _dc(view, store) if view in DC_VIEWS else _marc(view, store, enrich)
        )
        count, total = 0, len(chosen) or (store.described if store else 0)
        out.write(opening)
        for batch in written(shared, map(job_for, batches(records)), runner, report):
            out.writelines(batch)
            progress("Writing", count := count + len(batch), total)
        out.write(closing)
        return count


def _records(graph: Store, view: str, chosen: list[str], report: Report) -> Iterable[str]:
    """The records that a view covers."""
    records: Iterable[str] = chosen or selection.everything(graph)
    if view in ARCHIVAL_VIEWS:
        records = _units(graph, view, chosen, report)
    if view not in (*RDF_VIEWS, *DC_VIEWS):
        records = without_eac(graph, view, records, chosen, report)
    records = collisions.watched(graph, records, report)
    if chosen or view in (*RDF_VIEWS, *ARCHIVAL_VIEWS):
        return records
    if view not in DC_VIEWS:
        return chain(records, selection.unnumbered(graph, report))
    for iri in selection.unnumbered(graph, report):
        message = "left out: Dublin Core needs its wemi:identifiant; the MARC views do not"
        report(Diagnostic("view-record-left-out", "error", message, record=iri))
    return records


def _units(graph: Store, view: str, chosen: list[str], report: Report) -> Iterable[str]:
    """The units of description among the records, for a view that covers nothing else."""
    only = f"the {view} view covers archival units only"
    others: Iterable[str]
    if chosen:
        units, others = by_origin(graph, chosen)
        remaining = iter(units)
    else:
        remaining = selection.all_units(graph)
        others = selection.born_in_marc(graph)
    if not (first := list(islice(remaining, 1))):
        raise WemiError(f"{only}, and {'none was selected' if chosen else 'the store has none'}")
    if any(not is_eac(graph, iri) for iri in others):
        message = f"{only}; the marcxml and dc views have the other records"
        report(Diagnostic("view-archives-only", "info", message))
    return chain(first, remaining)


def _write_rdf(graph: Store, view: str, chosen: list[str], out: BinaryIO) -> int:
    from wemi.views import excerpt
    from wemi.write.rdf import store_chunks, write_rdf

    return write_rdf(excerpt.chunks(graph, chosen) if chosen else store_chunks(graph), view, out)


def _dc(flavour: str, store: Snapshot | None) -> _Batched:
    from wemi.views import dc

    def job(iris: list[str]) -> Job:
        listings = {iri: store.description(iri) if store else None for iri in iris}
        return partial(dc.listed_records, flavour, listings)

    return dc.OPENING, job, dc.CLOSING


def _marc(view: str, store: Snapshot | None, enrich: "Catalogues | None") -> _Batched:
    from wemi.views.unimarc import unedited_in
    from wemi.write.marc import CLOSING, OPENING

    def job(iris: list[str]) -> Job:
        unedited = unedited_in(store, iris) if store else {}
        return partial(
            _marc_records, view, iris, unedited, enrich.numberings(iris) if enrich else {}
        )

    return (b"", job, b"") if view == "iso2709" else (OPENING, job, CLOSING)


def _marc_records(
    view: str,
    iris: list[str],
    unedited: Mapping[str, bytes],
    numberings: "Mapping[str, Numbering]",
    graph: Store,
    report: Report,
) -> Iterator[bytes]:
    from wemi.formats.table import dialect_of
    from wemi.views import marc
    from wemi.write.marc import in_collection, to_iso2709

    if view == "marc21":
        from wemi.views import marc21

        records = marc21.records(graph, iris, report, unedited)
    elif numberings:
        from wemi.views.enrich import enriched

        records = (
            enriched(graph, iri, record, numberings[iri]) if iri in numberings else record
            for iri, record in marc.records(graph, iris, report, unedited)
        )
    else:
        records = (record for _, record in marc.records(graph, iris, report, unedited))
    if view == "iso2709":
        return (to_iso2709(dialect_of(each).declaring_utf8(each), report) for each in records)
    return (in_collection(record, report) for record in records)
