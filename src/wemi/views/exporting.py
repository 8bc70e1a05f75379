"""An export from a store: its workers, and the count of what is not public."""

from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import NamedTuple

from wemi.model.diagnostics import WemiError, warning
from wemi.pipeline import workers
from wemi.pipeline.options import cores
from wemi.store import PublicSnapshot, Snapshot
from wemi.views import dump, files, selection
from wemi.views.names import ARCHIVAL_VIEWS, RDF_VIEWS, VOCABULARY_VIEWS, misnamed, view_for
from wemi.write.remarks import Report, log
from wemi.write.void import Statistics


class Exported(NamedTuple):
    written: int
    """Records, or triples for an RDF view."""
    non_public: int
    """How many such values the records have. A public snapshot leaves them out."""


def export_store(
    store: Snapshot,
    view: str,
    path: Path | None,
    *,
    ids: Sequence[str] = (),
    report: Report = log,
    jobs: int | None = None,
    progress: dump.Progress = lambda *_: None,
    counted: Callable[[Statistics], None] | None = None,
    enrich: bool = False,
    profile: str | None = None,
) -> Exported:
    """Write a view. The bytes do not depend on `jobs`, which is by default the number of cores.

    `profile` tells `enrich` what subfields mean, in place of the build's.
    """
    if jobs is not None and jobs < 1:
        raise WemiError("--jobs must be at least 1")
    view = view_for(view, path)
    if message := misnamed(view, path):
        report(warning("export-misnamed", message))
    if view in VOCABULARY_VIEWS and not store.is_public:
        store = PublicSnapshot(store)
    catalogues = None
    if enrich:
        if view not in ("marcxml", "iso2709"):
            raise WemiError(f"--enrich is for the marcxml and iso2709 views, not for {view}")
        from wemi.views.enrich import Catalogues

        catalogues = Catalogues(store, profile, report)
    with closing(workers.Processes(jobs or cores())) as pool:
        runner = partial(workers.results, pool)
        if view in RDF_VIEWS and not ids:
            return Exported(dump.write(store, view, path, runner, progress), store.withheld())
        written = files.export(
            store,
            view,
            path,
            ids=ids,
            report=report,
            runner=runner,
            progress=progress,
            counted=counted,
            enrich=catalogues,
        )
        if view in VOCABULARY_VIEWS:
            return Exported(written, 0)
        return Exported(written, _withheld(store, view, ids))


def _withheld(store: Snapshot, view: str, ids: Sequence[str]) -> int:
    """How many non-public values the records that the export drew on have."""
    if not ids and view not in ARCHIVAL_VIEWS:
        return store.withheld()
    return store.withheld(selection.chosen(store.graph, ids) or selection.all_units(store.graph))
