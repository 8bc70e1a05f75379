"""Runs queries in worker processes, because the engine cannot be interrupted.

    async with Runner(library, settings) as runner:  # in the application's lifespan
        table = await runner.table(packaged()["works-by"], {"name": "Sand"}, rows=200)

Each method raises `QueryError`, whose message is for the user.
"""

import asyncio
import os
import pickle
import signal
import sys
import time
from asyncio.subprocess import DEVNULL, PIPE, Process
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from typing import Self

from starlette.concurrency import run_in_threadpool

from wemi.model.damage import DAMAGED
from wemi.query import Query
from wemi.store import Snapshot
from wemi.web.live_store import LiveStore
from wemi.web.settings import Settings
from wemi.web.sparql import media, memory
from wemi.web.sparql.messages import (
    LENGTH,
    Document,
    Formats,
    Job,
    Order,
    QueryError,
    Reply,
    Table,
    framed,
)

__all__ = ["QueryError", "Runner", "Table"]

# More than a small machine has cores, so that a few slow queries do not hold up the quick ones.
_WORKERS = 8
_SHORTEST_WAIT, _START_SECONDS = 60.0, 60.0
# A query can take about a gigabyte a second, so memory is looked at often.
_MEMORY_CHECK_SECONDS = 0.01
# Verifying reads the whole graph, so visitors' queries must not bring it about often.
_VERIFY_SECONDS = 600


class _Stopped(QueryError):
    """At the limit of time or memory."""


class Runner:
    """Workers are started as they are needed, and kept."""

    def __init__(self, live: LiveStore, settings: Settings) -> None:
        self._live, self._settings = live, settings
        self._places = asyncio.Semaphore(_WORKERS)
        self._idle: list[Process] = []
        self._workers: set[Process] = set()
        self._most_bytes = settings.max_memory * 10**6
        self._stopped: dict[Process, QueryError] = {}
        """The workers that were killed for their memory, and what their clients are told."""
        self._verified: tuple[object, float, bool] = None, 0.0, False
        """The state whose files were last read through, when, and whether they were damaged."""
        self._watch: asyncio.Task[None] | None = None

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        for worker in list(self._workers):
            await self._kill(worker)

    async def table(
        self, query: str | Query, params: Mapping[str, str] | None = None, *, rows: int
    ) -> Table:
        """The first `rows` rows. A string is SPARQL; a `Query` has `params` bound."""
        table = await self._run(Job(query, rows, dict(params or {})))
        assert isinstance(table, Table)
        return table

    async def csv(self, query: str | Query, params: Mapping[str, str] | None = None) -> bytes:
        """The whole answer, with no cell that a spreadsheet would take for a formula."""
        job = Job(query, Formats(media.CSV, media.CSV), dict(params or {}))
        return (await self.document(job)).body

    async def document(self, job: Job) -> Document:
        document = await self._run(job)
        assert isinstance(document, Document)
        return document

    async def _run(self, job: Job) -> Document | Table:
        timeout = self._settings.timeout
        try:
            async with asyncio.timeout(max(_SHORTEST_WAIT, 2 * timeout)):
                await self._places.acquire()
        except TimeoutError:
            raise QueryError("the server is busy with other queries; try later", 503) from None
        with ExitStack() as held:
            held.callback(self._places.release)
            snapshot = await run_in_threadpool(held.enter_context, self._live.snapshot())
            graph = (snapshot.identity, str(snapshot.graph_path))
            reply = await self._ask(Order(job, graph, timeout, self._settings.max_rows))
            if isinstance(reply, _Stopped) and await self._is_damaged(snapshot):
                reply = QueryError(DAMAGED, 503)
        if isinstance(reply, QueryError):
            raise reply
        return reply

    async def _is_damaged(self, snapshot: Snapshot) -> bool:
        """The engine asks for a damaged block again for ever, which looks like too hard a query."""
        state, at, is_damaged = self._verified
        if state != snapshot.state or time.monotonic() > at + _VERIFY_SECONDS:
            self._verified = snapshot.state, time.monotonic(), False
            is_damaged = bool(await run_in_threadpool(snapshot.damaged_table))
            self._verified = snapshot.state, time.monotonic(), is_damaged
        return is_damaged

    async def _ask(self, order: Order) -> Reply:
        worker = await self._take()
        assert worker.stdin and worker.stdout
        if not self._watch or self._watch.done():
            self._watch = asyncio.create_task(self._watch_memory())
        content = b""
        try:
            async with asyncio.timeout(_START_SECONDS) as deadline:
                worker.stdin.write(framed(order))
                # One byte says that the graph is open: starting up is not the query's time.
                await worker.stdout.readexactly(1)
                deadline.reschedule(asyncio.get_running_loop().time() + order.timeout)
                head = await worker.stdout.readexactly(LENGTH.size)
                deadline.reschedule(None)
                content = await worker.stdout.readexactly(*LENGTH.unpack(head))
        except TimeoutError:
            message = f"the query was stopped at the time limit of {order.timeout:g} seconds"
            return _Stopped(message, 504)
        except asyncio.IncompleteReadError:
            return self._stopped.get(worker) or self._death(await worker.wait())
        finally:
            if self._stopped.pop(worker, None) or not content:
                await self._kill(worker)
            else:
                self._idle.append(worker)
        reply: Reply = pickle.loads(content)
        return reply

    async def _take(self) -> Process:
        while self._idle:
            if (worker := self._idle.pop()).returncode is None:
                return worker
            self._workers.discard(worker)
        try:
            worker = await asyncio.create_subprocess_exec(
                *(sys.executable, "-P", "-m", "wemi.web.sparql.worker", str(self._most_bytes)),
                stdin=PIPE,
                stdout=PIPE,
                stderr=DEVNULL,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
                # Ctrl-C is for the server, which then ends its workers.
                start_new_session=True,
            )
        except OSError as error:
            raise QueryError(f"cannot start a worker: {error.strerror}", 503) from error
        self._workers.add(worker)
        return worker

    async def _kill(self, worker: Process) -> None:
        self._workers.discard(worker)
        with suppress(ProcessLookupError):
            worker.kill()
        await worker.wait()

    async def _watch_memory(self) -> None:
        """While queries run, keep the server and all its workers under the limit together.

        The system limits each process only. Sharing the limit out beforehand would refuse a large
        query that runs alone.
        """
        while len(self._workers) > len(self._idle):
            held = {one: memory.held_by(one.pid) for one in self._workers}
            if held and memory.held_by(os.getpid()) + sum(held.values()) > self._most_bytes:
                await self._free_memory(held)
            else:
                await asyncio.sleep(_MEMORY_CHECK_SECONDS)

    async def _free_memory(self, held: dict[Process, int]) -> None:
        """End a worker that is idle, or else the one that holds the most."""
        worker = max(self._idle or held, key=held.__getitem__)
        if self._idle:
            self._idle.remove(worker)
        elif len(held) == 1:
            self._stopped[worker] = self._too_large()
        else:
            message = "the server's memory limit was reached, with other queries running; try later"
            self._stopped[worker] = QueryError(message, 503)
        await self._kill(worker)

    def _too_large(self) -> QueryError:
        limit = f"{self._settings.max_memory:,} MB"
        return _Stopped(f"the query was stopped at the memory limit of {limit}", 422)

    def _death(self, status: int) -> QueryError:
        if status == -signal.SIGABRT:
            return self._too_large()
        if status in (-signal.SIGSEGV, -signal.SIGBUS):
            return QueryError("the query is too long or too deeply nested for the engine", 422)
        return QueryError(f"the process that ran the query ended with status {status}", 500)
