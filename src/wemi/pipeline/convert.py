"""`convert`: inputs to an RDF file, or to a folder of shards.

Each batch becomes a file of N-Triples in a scratch folder, and its items are kept beside it. A
batch one of whose records is overruled later is mapped again without it. The files are then joined.
"""

import pickle
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import groupby
from pathlib import Path

from wemi.model.diagnostics import WemiError
from wemi.pipeline import map_batch
from wemi.pipeline.batch_files import BatchFiles
from wemi.pipeline.batches import Batch
from wemi.pipeline.options import Options
from wemi.pipeline.outcome import Input, Outcome
from wemi.pipeline.output import Output
from wemi.pipeline.report import NonPublic, RunReport
from wemi.pipeline.run import Listener, Run, running
from wemi.pipeline.updates.collision_guard import CollisionGuard
from wemi.pipeline.updates.seen_records import Place, SeenRecords
from wemi.pipeline.workers import Processes, in_order, results
from wemi.write.scratch import scratch_beside

Call = Callable[[], tuple[list[Outcome], bytes, int]]

# Comparing two records means mapping both again, here; so many pairs are enough to decide.
_MOST_COMPARED = 200


def convert(
    inputs: Sequence[str | Path], target: str | Path, options: Options, listener: Listener
) -> RunReport:
    output = Output(target)
    with (
        running(inputs, output.path, options, listener) as run,
        scratch_beside(output.path) as scratch,
    ):
        files = BatchFiles(scratch, join=output.is_plain_file)
        try:
            with closing(SeenRecords(scratch / "seen.sqlite")) as seen:
                conversion = _Conversion(run, seen, files)
                conversion.map_all()
                run.conclude(seen)
                if not options.force:
                    conversion.guard.check()
                listener.finishing("Writing the output")
                conversion.drop_overruled()
        except sqlite3.Error as error:
            raise WemiError(f"{target}: cannot write: {error}") from error
        run.report.non_public = NonPublic(sum(conversion.non_public.values()), options.public)
        if not run.workers.is_local:
            run.workers.close()
        with closing(run.workers if run.workers.is_local else Processes(options.cores)) as local:
            output.write(files, partial(results, local))
    return run.report


class _Conversion:
    def __init__(self, run: Run, seen: SeenRecords, files: BatchFiles) -> None:
        self._run, self._seen, self._files = run, seen, files
        self.guard = CollisionGuard()
        self._compared = 0
        self.non_public: dict[int, int] = {}
        """How many such values each batch has."""

    def map_all(self) -> None:
        for batch, outcomes in self._mapped(self._run.reader.batches(self._files.folder)):
            self._run.count(batch, outcomes)
            for rank, outcome in enumerate(outcomes):
                self._take(outcome, batch, rank)
            self._files.keep_next()

    def drop_overruled(self) -> None:
        def survivors() -> Iterator[Batch]:
            for number, places in groupby(self._seen.overruled(), key=lambda place: place[0]):
                dropped = {rank for _, rank in places}
                items = [item for at, item in enumerate(self._items(number)) if at not in dropped]
                yield Batch(number, items, [], 0)

        for _ in self._mapped(survivors()):
            pass

    def _items(self, number: int) -> list[Input]:
        items: list[Input] = pickle.loads(self._items_path(number).read_bytes())
        return items

    def _items_path(self, number: int) -> Path:
        return self._files.path(number).with_suffix(".items")

    def _mapped(self, batches: Iterator[Batch]) -> Iterator[tuple[Batch, list[Outcome]]]:
        workers = self._run.workers

        def call(batch: Batch) -> tuple[Batch, Call]:
            items = pickle.dumps(batch.items)
            self._items_path(batch.number).write_bytes(items)
            shard = self._files.prepare(batch.number) if workers.is_local else None
            settings, public = self._run.settings, self._run.options.public
            return batch, partial(map_batch.for_file, items, settings, shard, public)

        for batch, result in in_order(workers, map(call, batches)):
            assert result
            outcomes, ntriples, self.non_public[batch.number] = result
            if not workers.is_local:
                self._files.path(batch.number).write_bytes(ntriples)
            yield batch, outcomes

    def _take(self, outcome: Outcome, batch: Batch, rank: int) -> None:
        if outcome.action == "delete":
            if deletion := self._run.target(outcome, self._seen):
                self._seen.enter(deletion)
        elif outcome.action == "state" and (
            earlier := self._seen.enter(outcome, batch.number, rank)
        ):
            self._run.repeated(outcome, earlier)
            # Within one file, a repeated identifier is no sign of a second catalogue.
            if earlier.file != outcome.file and self._compared < _MOST_COMPARED:
                self._compared += 1
                self._compare(earlier, batch.items[rank], outcome)

    def _compare(self, earlier: Place, item: Input, outcome: Outcome) -> None:
        settings = replace(self._run.settings, engine=None)
        pair = self._items(earlier.batch)[earlier.rank], item
        (_, old), (_, new) = map_batch.process(pair, settings)
        if old and new and old.own != new.own:
            before, after = old.own + old.shared, new.own + new.shared
            if doubt := self.guard.compare(before, after, (old.title, new.title)):
                self._run.report.note([outcome.remark(doubt)])
