"""The ISAD(G) view as a file: a table, or an inventory to read."""

from collections.abc import Iterable
from itertools import chain, islice

from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.views import collisions, inventory, isadg, selection
from wemi.views.eac_records import is_eac, without_eac
from wemi.views.request import Export
from wemi.views.rows import by_origin
from wemi.write.atomic import whole_file

_WRITERS = {"csv": isadg.write_csv, "html": inventory.write_html}


def write(export: Export) -> int:
    units = collisions.watched(export.graph, without_eac(export, _units(export)), export.report)
    with whole_file(export.path) as out:
        return _WRITERS[export.syntax](export.graph, units, out)


def _units(export: Export) -> Iterable[str]:
    graph, chosen = export.graph, export.chosen
    only = f"the {export.view.name} view covers archival units only"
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
        export.report(Diagnostic("view-archives-only", "info", message))
    return chain(first, remaining)
