"""Each record's UNIMARC: from its layout if it has one, and else from its nodes."""

from collections.abc import Callable, Iterator, Sequence

from pyoxigraph import Store

from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.read.records import Record
from wemi.views.unimarc import layout
from wemi.write.remarks import Report, log

Edited = Callable[[list[str]], list[str]]
"""Keeps, of some records, those that the graph may say more of than their layouts do."""

_BATCH = 100


def rebuild(
    graph: Store, iris: Sequence[str], report: Report = log, edited: Edited = list
) -> Iterator[tuple[str, Record]]:
    """Each record's IRI and its UNIMARC. `report` is told of any that cannot be made."""
    for start in range(0, len(iris), _BATCH):
        batch = list(iris[start : start + _BATCH])
        replayed = layout.replay(graph, batch)
        built: dict[str, Record | WemiError] = {
            iri: one if isinstance(one, WemiError) else one.record for iri, one in replayed.items()
        }
        if wanted := [iri for iri in batch if iri not in replayed] + edited(list(replayed)):
            from wemi.views.unimarc import additions, blocks, required

            for iri, described in blocks.describe(graph, wanted).items():
                if (one := replayed.get(iri)) is None:
                    built[iri] = required.record(described)
                elif not isinstance(one, WemiError):
                    built[iri] = additions.with_additions(one, described)
        for iri in batch:
            result = built.get(iri) or WemiError("the graph has no such record")
            if isinstance(result, Record):
                yield iri, result
            else:
                cause = str(result).removeprefix(f"{iri}: ")
                report(
                    Diagnostic("view-record-left-out", "error", f"left out: {cause}", record=iri)
                )
