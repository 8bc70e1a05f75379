"""Goes through every record's outcome in order: makes the report, and finds those overruled."""

import tempfile
from contextlib import ExitStack, closing
from functools import lru_cache
from pathlib import Path
from typing import IO

from wemi.pipeline.batches import Batch, BatchReader
from wemi.pipeline.latest_records import LatestRecords
from wemi.pipeline.options import Options, Settings
from wemi.pipeline.outcome import Input, Outcome
from wemi.pipeline.report import RunReport
from wemi.pipeline.run import Listener, Run
from wemi.pipeline.shards import jobs
from wemi.pipeline.shards.folder import SharedFolder
from wemi.pipeline.shards.jobs import Job
from wemi.pipeline.shards.mapping import outcomes_name
from wemi.pipeline.updates.seen_records import SeenRecords
from wemi.pipeline.workers import Processes
from wemi.read import Piece


class TravellingReport(RunReport):
    """Made on a worker and written by the client. An open file cannot go with it."""

    def use_journal(self, journal: IO[bytes] | None) -> None:
        self._journal = journal


def make_report(
    folder: SharedFolder, planned: list[Job], options: Options, settings: Settings
) -> tuple[TravellingReport, dict[int, list[int]]]:
    """The report; and by job, the ranks of its overruled records.

    Every diagnostic and the rejects are left in the folder, if the options ask for them.
    """
    load = lru_cache(4)(lambda number: jobs.load(folder, number))

    def item_at(number: int, rank: int) -> Input:
        (item,) = jobs.read([load(number)[0][rank]])
        return item

    with folder.on_worker(), ExitStack() as stack:
        journal, rejects = (
            stack.enter_context(folder.create(folder.temporary(name))) if wanted else None
            for name, wanted in (("journal", options.report), ("rejects", options.rejects))
        )
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        seen = stack.enter_context(closing(SeenRecords(scratch / "seen.sqlite")))
        reader, report = BatchReader([], options, []), TravellingReport(journal)
        run = Run(options, settings, reader, Processes(1), report, Listener(), rejects)
        latest = LatestRecords(run, seen, item_at)
        for job in planned:
            outcomes: list[Outcome] = folder.load(outcomes_name(job))
            for rank, outcome in enumerate(outcomes):
                if rejects and outcome.action == "reject":
                    outcome.rejected = _bytes_of(item_at(job.number, rank))
            run.count(Batch(job.number, [], load(job.number)[1], job.consumed), outcomes)
            latest.take(job.number, outcomes)
        latest.conclude()
        report.use_journal(None)
        return report, {number: sorted(ranks) for number, ranks in latest.overruled()}


def _bytes_of(item: Input) -> bytes:
    content = item.content
    return content.data if isinstance(content, Piece) else (content.own + content.shared).encode()
