"""`build`: inputs into a store, new or not.

New records are loaded as they come. Replacements and deletions wait in `SeenRecords` until all
the input is read, so only the last word on a record touches the store.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path

from wemi.model.mapped import FINDING_AID, MARC_KINDS
from wemi.pipeline import digests, ledger_entries, map_batch
from wemi.pipeline.batches import Batch
from wemi.pipeline.options import Options
from wemi.pipeline.outcome import Input, Outcome
from wemi.pipeline.report import RunReport
from wemi.pipeline.run import Listener, Run, running
from wemi.pipeline.updates import replacements
from wemi.pipeline.updates.seen_records import SeenRecords
from wemi.pipeline.workers import in_order
from wemi.store.update import Update, updating

Recalled = list[Outcome | None]
"""For each item of a batch, its outcome if the store already has that very record."""


def build(
    inputs: Sequence[str | Path], store: Path, options: Options, listener: Listener
) -> RunReport:
    with (
        running(inputs, store, options, listener, is_store=True) as run,
        updating(store, create=True, jobs=options.cores) as update,
        closing(SeenRecords(update.scratch / "seen.sqlite")) as seen,
    ):
        known = set(update.bases(*MARC_KINDS, FINDING_AID))
        for (batch, recalled), mapped in in_order(run.workers, _calls(run, update)):
            fresh = iter(mapped or ())
            outcomes = [outcome or next(fresh) for outcome in recalled]
            run.count(batch, outcomes)
            for outcome in outcomes:
                if (
                    known
                    and outcome.base not in known
                    and (doubled := replacements.doubled_catalogue(outcome, update))
                ):
                    run.report.note([doubled])
                    known.add(outcome.base)
                _take(outcome, run, update, seen)
        run.workers.close()
        listener.finishing("Writing the store")
        run.conclude(seen)
        guard = replacements.compare(update, seen, run.report)
        if not options.force:
            guard.check()
            replacements.refuse_excerpts(update, seen)
        run.report.changes = replacements.apply(update, seen)
    return run.report


def _calls(
    run: Run, update: Update
) -> Iterator[tuple[tuple[Batch, Recalled], Callable[[], list[Outcome]] | None]]:
    mapping, checked = (
        digests.mapping_digest(run.settings),
        digests.validation_digest(run.settings),
    )

    def recall(item: Input) -> Outcome | None:
        for row in update.find("source", item.source):
            if checked in (b"", row.checked):
                return ledger_entries.outcome(item, row, update.notes(row.key), bool(checked))
        return None

    for batch in run.reader.batches(update.scratch):
        items = [item._replace(source=digests.source_digest(item, mapping)) for item in batch.items]
        recalled = [None if update.is_first else recall(item) for item in items]
        unknown = [item for item, outcome in zip(items, recalled, strict=True) if not outcome]
        call = partial(map_batch.for_store, unknown, run.settings, checked) if unknown else None
        yield (batch._replace(items=[]), recalled), call


def _take(outcome: Outcome, run: Run, update: Update, seen: SeenRecords) -> None:
    if outcome.action == "delete":
        if deletion := run.target(outcome, update):
            seen.enter(deletion)
    elif outcome.action == "state":
        entry = outcome.entry
        new = entry is not None and not update.find("key", outcome.key)
        if entry and new:
            update.add(entry)
        if earlier := seen.enter(outcome, new=new, stage=entry is not None and not new):
            run.repeated(outcome, earlier)
