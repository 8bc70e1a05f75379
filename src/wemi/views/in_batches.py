"""Writes a view on all cores: each worker opens the graph, and writes batches of records."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial
from pathlib import Path

from pyoxigraph import Store

from wemi.model.diagnostics import Diagnostic
from wemi.write.remarks import Report
from wemi.write.sorting import Runner

Job = Callable[[Store, Report], Iterable[bytes]]
"""Gives the bytes of each record of one batch. It must pickle: a `partial` of a plain function."""


class SharedGraph:
    """A graph that is opened again, from its folder, in any process that it is sent to."""

    def __init__(self, graph: Store, folder: Path | None = None) -> None:
        self.graph, self._folder = graph, folder

    def __reduce__(self) -> tuple[object, ...]:
        return _opened, (self._folder,)


def written(
    graph: SharedGraph, jobs: Iterable[Job], runner: Runner, report: Report
) -> Iterator[list[bytes]]:
    """The records of each batch, in order."""
    for records, remarks in runner(partial(_run, graph, job) for job in jobs):
        for remark in remarks:
            report(remark)
        yield records


@lru_cache(1)
def _opened(folder: Path) -> SharedGraph:
    return SharedGraph(Store.read_only(str(folder)), folder)


def _run(shared: SharedGraph, job: Job) -> tuple[list[bytes], list[Diagnostic]]:
    remarks: list[Diagnostic] = []
    return list(job(shared.graph, remarks.append)), remarks
