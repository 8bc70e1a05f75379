"""Each record's UNIMARC: from its layout if it has one, and else from its nodes."""

from collections.abc import Iterator, Sequence

from pyoxigraph import Store

from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.read.records import Record
from wemi.views.unimarc import layout
from wemi.views.unimarc.unedited import Unedited, replay
from wemi.write.remarks import Report, log


def rebuild(
    graph: Store, iris: Sequence[str], report: Report = log, unedited: Unedited | None = None
) -> Iterator[tuple[str, Record]]:
    """Each IRI of one batch, and its UNIMARC. `report` is told of any that cannot be made."""
    unedited = unedited or {}
    built: dict[str, Record | WemiError] = {
        iri: record for iri in iris if unedited.get(iri) and (record := replay(iri, unedited[iri]))
    }
    if others := [iri for iri in iris if iri not in built]:
        built |= _from_graph(graph, others, unedited)
    for iri in iris:
        result = built.get(iri) or WemiError("the graph has no such record")
        if isinstance(result, Record):
            yield iri, result
        else:
            cause = str(result).removeprefix(f"{iri}: ")
            report(Diagnostic("view-record-left-out", "error", f"left out: {cause}", record=iri))


def _from_graph(graph: Store, iris: list[str], unedited: Unedited) -> dict[str, Record | WemiError]:
    replayed = layout.replay(graph, iris)
    built: dict[str, Record | WemiError] = {
        iri: one if isinstance(one, WemiError) else one.record for iri, one in replayed.items()
    }
    if wanted := [iri for iri in iris if iri not in replayed or iri not in unedited]:
        from wemi.views.unimarc import additions, blocks, required, unlinked

        for iri, described in blocks.describe(graph, wanted).items():
            if (one := replayed.get(iri)) is None:
                built[iri] = required.record(described)
            elif not isinstance(one, WemiError):
                links = unlinked.Links(graph, described)
                linked = one.trimmed(links.kept)
                built[iri] = additions.with_additions(linked, links.without_leftovers(described))
    return built
