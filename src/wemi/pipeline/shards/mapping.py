"""One job to one shard, unless an earlier run has made it."""

import gzip
import hashlib
import io
import pickle
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

from wemi.model.diagnostics import WemiError
from wemi.model.dump_notes import partial_mark
from wemi.pipeline import map_batch
from wemi.pipeline.options import Settings
from wemi.pipeline.outcome import Input, Outcome
from wemi.pipeline.shards import jobs
from wemi.pipeline.shards.folder import SharedFolder
from wemi.pipeline.shards.jobs import Job
from wemi.read.shard_manifest import WORK, Shard

_AT_A_TIME = 200
# Higher levels would take longer than the mapping does.
_COMPRESSION = 3


def outcomes_name(job: Job) -> str:
    return f"{WORK}/{job.digest}.outcomes"


def receipt_name(shard: str) -> str:
    return f"{WORK}/{shard}.receipt"


def survey(folder: SharedFolder, job: Job, settings: Settings) -> None:
    """See that what becomes of each record is on file. Mapping them gives the shard as well."""
    with folder.on_worker():
        if folder.recall(outcomes_name(job)) is None:
            items, name = _items(folder, job, settings), _shard_name(job, ())
            outcomes, packed, non_public = _mapped(items, settings, job.public)
            if not _intact(folder, name):
                _write(folder, name, outcomes, packed, non_public)
            for outcome in outcomes:
                outcome.rejected = b""  # It may be confidential, and the input has it.
            folder.save(outcomes_name(job), outcomes)


def shard(folder: SharedFolder, job: Job, settings: Settings, dropped: Sequence[int]) -> Shard:
    """The job's shard, without the records at these ranks. It has size 0 if it has no triple."""
    with folder.on_worker():
        name, ranks = _shard_name(job, dropped), set(dropped)
        if made := _intact(folder, name):
            return made
        items = [item for at, item in enumerate(_items(folder, job, settings)) if at not in ranks]
        return _write(folder, name, *_mapped(items, replace(settings, engine=None), job.public))


def _shard_name(job: Job, dropped: Sequence[int]) -> str:
    content = hashlib.sha256(f"{job.digest} {list(dropped)}".encode()).hexdigest()[:24]
    return f"part-{job.number:05d}-{content}.nt.gz"


def _items(folder: SharedFolder, job: Job, settings: Settings) -> list[Input]:
    items = list(jobs.read(jobs.load(folder, job.number)[0]))
    if jobs.digest_of(items, settings, job.public) != job.digest:
        place = items[0].file if items else folder.location
        raise WemiError(
            f"{place}: the input or the shapes changed during the run, or differ between workers"
        )
    return items


def _mapped(
    items: list[Input], settings: Settings, public: bool
) -> tuple[list[Outcome], bytes, int]:
    outcomes: list[Outcome] = []
    packed, non_public = io.BytesIO(), 0
    with gzip.GzipFile("", "wb", _COMPRESSION, packed, mtime=0) as out:
        for start in range(0, len(items), _AT_A_TIME):
            some = pickle.dumps(items[start : start + _AT_A_TIME])
            more, ntriples, values = map_batch.for_file(some, settings, None, public)
            non_public += values
            outcomes += more
            out.write(ntriples)
        is_empty = not out.tell()
        if public and non_public:
            out.write(partial_mark("ntriples"))
    return outcomes, b"" if is_empty else packed.getvalue(), non_public


def _write(
    folder: SharedFolder, name: str, outcomes: list[Outcome], packed: bytes, non_public: int
) -> Shard:
    records = sum(outcome.action == "state" for outcome in outcomes)
    made = Shard(name, len(packed), hashlib.sha256(packed).hexdigest(), records, non_public)
    if packed:
        with folder.create(name) as file:
            file.write(packed)
    folder.save(receipt_name(name), made)
    return made


def _intact(folder: SharedFolder, name: str) -> Shard | None:
    """The shard of that name, if it is still byte for byte what was written."""
    made = folder.recall(receipt_name(name))
    if not isinstance(made, Shard) or made.name != name:
        return None
    if not made.size:
        return made
    try:
        with folder.open(name) as file:
            found = hashlib.file_digest(cast(Any, file), "sha256").hexdigest()
    except FileNotFoundError:
        return None
    return made if found == made.sha256 else None
