"""A view, written to a file."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO

from pyoxigraph import Store

from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.store import Listing
from wemi.views import collisions, selection
from wemi.views.eac_records import is_eac, without_eac
from wemi.views.names import ARCHIVAL_VIEWS, DC_VIEWS, RDF_VIEWS, extension, view_for
from wemi.views.rows import by_origin
from wemi.write.atomic import whole_file
from wemi.write.remarks import Report, log


def export(
    graph: Store,
    view: str,
    path: Path | None,
    *,
    ids: Sequence[str] = (),
    report: Report = log,
    listed: Callable[[str], Listing | None] = lambda _: None,
    edited: Callable[[list[str]], list[str]] = list,
) -> int:
    """Write a view, and return its number of records, or of triples for an RDF view.

    None is standard output. `report` is told of whatever the view cannot hold. `listed` is
    a snapshot's `description`: Dublin Core's headers come from the ledger, as those of /oai do.
    `edited` is its `from_dumps`, which saves the MARC views time.
    """
    view = view_for(view, path)
    chosen = selection.chosen(graph, ids)
    records: Iterable[str] = chosen or selection.everything(graph)
    if view in ARCHIVAL_VIEWS:
        records = _units(graph, view, chosen, report)
    if view not in (*RDF_VIEWS, *DC_VIEWS):
        records = without_eac(graph, view, records, chosen, report)
    records = collisions.watched(graph, records, report)
    with whole_file(path) as out:
        if view in RDF_VIEWS:
            return _write_rdf(graph, view, chosen, out)
        if view in DC_VIEWS:
            from wemi.views import dc

            for iri in () if chosen else selection.unnumbered(graph, report):
                message = "left out: Dublin Core needs its wemi:identifiant; the MARC views do not"
                report(Diagnostic("view-record-left-out", "error", message, record=iri))
            return dc.write(graph, view, records, out, listed)
        if view == "isadg":
            from wemi.views import inventory, isadg

            is_html = extension(path) in (".html", ".htm")
            return (inventory.write_html if is_html else isadg.write_csv)(graph, records, out)
        if not chosen:
            records = chain(records, selection.unnumbered(graph, report))
        return _write_marc(graph, view, records, out, report, edited)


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


def _write_marc(
    graph: Store,
    view: str,
    iris: Iterable[str],
    out: BinaryIO,
    report: Report,
    edited: Callable[[list[str]], list[str]],
) -> int:
    from wemi.views import marc
    from wemi.write.marc import write_iso2709, write_marcxml

    if view == "marc21":
        from wemi.views import marc21

        return write_marcxml(marc21.records(graph, iris, report, edited), out, report)
    records = (record for _, record in marc.records(graph, iris, report, edited))
    return (write_iso2709 if view == "iso2709" else write_marcxml)(records, out, report)
