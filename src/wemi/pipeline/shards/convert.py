"""The client's part: it sends out the steps, and sees no record and no triple."""

import shutil
import tempfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import IO

from wemi.model.diagnostics import WemiError
from wemi.pipeline.options import Options
from wemi.pipeline.report import NonPublic, RunReport
from wemi.pipeline.run import Listener, Run, running
from wemi.pipeline.shards import mapping
from wemi.pipeline.shards.folder import SharedFolder
from wemi.pipeline.shards.jobs import Job, plan
from wemi.pipeline.shards.reporting import make_report
from wemi.pipeline.workers import in_order
from wemi.read import Given, LabelledFile
from wemi.read.shard_manifest import is_url


def convert_shared(
    inputs: Sequence[Given], target: str, options: Options, listener: Listener
) -> RunReport:
    if not (is_url(target) or target.endswith("/") or Path(target).is_dir()):
        raise WemiError(f"{target}: --shared writes to a FOLDER/ or a URL")
    names = list(map(_for_workers, inputs))
    folder = SharedFolder(target)
    output = Path(folder.location.removeprefix("file://"))
    outputs = [Path(path).absolute() for path in (output, options.report, options.rejects) if path]
    with tempfile.TemporaryFile() as journal, running(inputs, output, options, listener) as run:
        folder.begin()
        try:
            planning = partial(plan, folder, names, outputs, options, run.settings)
            ((_, jobs),) = in_order(run.workers, [(None, planning)])
            _convert(run, folder, jobs or [], journal if options.report else None)
        except BaseException:
            run.workers.close()
            folder.abandon()
            raise
    return run.report


def _for_workers(given: Given) -> str:
    """A worker has a current folder of its own."""
    name, path = str(given), Path(str(given))
    is_stream = name == "-" or isinstance(given, LabelledFile)
    if is_stream or (path.exists() and not (path.is_file() or path.is_dir())):
        raise WemiError(f"{name}: with --shared, workers read the input, so it cannot be a stream")
    return name if is_url(name) else str(path.absolute())


def _convert(run: Run, folder: SharedFolder, jobs: list[Job], journal: IO[bytes] | None) -> None:
    settings, records = run.settings, 0
    surveys = ((job, partial(mapping.survey, folder, job, settings)) for job in jobs)
    for job, _ in in_order(run.workers, surveys):
        records += job.records
        run.listener.advance(records, job.consumed)

    run.listener.finishing("Finishing the shards")
    reporting = partial(make_report, folder, jobs, run.options, settings)
    ((_, reported),) = in_order(run.workers, [(None, reporting)])
    assert reported
    report, overruled = reported
    report.use_journal(journal)
    run.report = report
    for profile, base in report.catalogues:
        run.listener.catalogue(profile, base)
    for name, out in (("journal", journal), ("rejects", run.rejects)):
        if out:
            with folder.explained(), folder.open(folder.temporary(name)) as file:
                shutil.copyfileobj(file, out)

    calls = (
        (job, partial(mapping.shard, folder, job, settings, overruled.get(job.number, [])))
        for job in jobs
    )
    shards = [shard for _, shard in in_order(run.workers, calls) if shard]
    kept = {mapping.receipt_name(shard.name) for shard in shards}
    # Their diagnostics may quote what is not public.
    if not run.options.public:
        kept.update(map(mapping.outcomes_name, jobs))
    report.non_public = NonPublic(sum(shard.non_public for shard in shards), run.options.public)
    folder.finish([shard for shard in shards if shard.size], kept)
