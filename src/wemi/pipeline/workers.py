"""Runs calls in other processes, and gives their results back in order.

A worker is a fresh interpreter that talks over its standard streams. Unlike `multiprocessing`, it
inherits no lock or thread, never imports the user's script, and ends when its parent does.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import chain, islice
from typing import Any, Protocol, TypeVar, cast

from wemi.model.diagnostics import WemiError

Tag = TypeVar("Tag")
Result = TypeVar("Result")

_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from wemi.pipeline.workers import serve; serve()"
)
# Up to this many batches take less time than starting workers does.
_FEW = 3


class Pending(Protocol):
    def result(self) -> Any: ...


class Workers(Protocol):
    size: int
    is_local: bool

    def submit(self, call: Callable[[], Any]) -> Pending: ...

    def close(self) -> None: ...


def start(jobs: int, scheduler: str | None) -> Workers:
    if scheduler:
        from wemi.pipeline.cluster import Cluster

        return Cluster(scheduler)
    return Processes(jobs)


def in_order(
    workers: Workers, calls: Iterable[tuple[Tag, Callable[[], Result] | None]]
) -> Iterator[tuple[Tag, Result | None]]:
    """Each tag with the result of its call, if it has one. Only a few calls are held at a time."""
    calls = iter(calls)
    head = list(islice(calls, _FEW + 1))
    if workers.is_local and (workers.size == 1 or len(head) <= _FEW):
        for tag, call in chain(head, calls):
            yield tag, call() if call else None
        return
    window: deque[tuple[Tag, Pending | None]] = deque()
    for tag, call in chain(head, calls):
        window.append((tag, workers.submit(call) if call else None))
        if len(window) > 3 * workers.size:
            yield _collect(*window.popleft())
    while window:
        yield _collect(*window.popleft())


def results(workers: Workers, calls: Iterable[Callable[[], Result]]) -> Iterator[Result]:
    """The result of each call, in order."""
    return (cast(Result, result) for _, result in in_order(workers, ((0, call) for call in calls)))


def _collect(tag: Tag, pending: Pending | None) -> tuple[Tag, Any]:
    return tag, pending.result() if pending else None


class Processes:
    """Worker processes on this machine, each started when it is first needed."""

    is_local = True

    def __init__(self, size: int) -> None:
        self.size = size
        self._threads = ThreadPoolExecutor(size)
        self._processes: dict[int, subprocess.Popen[bytes]] = {}
        self._closed = False

    def submit(self, call: Callable[[], Any]) -> Pending:
        return self._threads.submit(self._run, pickle.dumps(call))

    def close(self) -> None:
        self._closed = True
        for process in list(self._processes.values()):
            process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in self._processes.values():
            with suppress(BrokenPipeError), process:
                process.kill()

    def _run(self, message: bytes) -> Any:
        if self._closed:
            return None
        thread = threading.get_ident()
        if thread not in self._processes:
            # In a session of its own, so that Ctrl-C reaches the parent alone.
            self._processes[thread] = subprocess.Popen(
                [sys.executable, "-P", "-c", _START],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                start_new_session=True,
            )
            message = pickle.dumps(sys.path) + message
        process = self._processes[thread]
        assert process.stdin and process.stdout
        try:
            process.stdin.write(message)
            process.stdin.flush()
            result, error = pickle.load(process.stdout)
        except (BrokenPipeError, EOFError, pickle.UnpicklingError):
            process.kill()
            raise WemiError(
                f"a worker process died (status {process.wait()}), perhaps for lack of memory; "
                "nothing was changed: run again, with fewer --jobs if need be"
            ) from None
        if error:
            raise error
        return result


def serve() -> None:
    """A worker's life: answer calls until the parent goes away."""
    answers = os.fdopen(os.dup(1), "wb")
    # Whatever a library prints must not get into the answers.
    os.dup2(2, 1)
    # A batch makes many objects that live until it ends, and hardly any cycles.
    gc.set_threshold(500_000)
    with suppress(EOFError, BrokenPipeError, pickle.UnpicklingError):
        while True:
            call = pickle.load(sys.stdin.buffer)
            answer: tuple[Any, Exception | None]
            try:
                answer = call(), None
            except (WemiError, MemoryError, OSError) as error:
                answer = None, error
            answers.write(pickle.dumps(answer))
            answers.flush()
    os._exit(0)
