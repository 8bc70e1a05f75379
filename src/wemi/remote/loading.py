"""The ways to bring a remote graph up to date. docs/push.md says what is and is not atomic."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from uuid import uuid4

from pyoxigraph import NamedNode

from wemi.model.diagnostics import WemiError
from wemi.remote.http import RefusedError
from wemi.remote.triplestore import Server
from wemi.write.sorting import Lines

_INCOMPLETE = "may be incomplete: push again"
_SAMPLE = 200
APPENDED = "urn:wemi:appended"
"""Stands for the receipt of a graph that no one push has filled."""


class DivergedError(WemiError):
    """The remote graph does not hold what it should."""


class Load:
    def __init__(
        self,
        server: Server,
        target: NamedNode,
        say: Callable[[str], None],
        advance: Callable[[int], None],
    ) -> None:
        self._server, self._target, self._say, self._advance = server, target, say, advance
        # Fixed names, so that the next push clears away what a killed one left.
        self._staging = NamedNode(f"{target.value}-wemi-staging")
        self._probe = NamedNode(f"{target.value}-wemi-probe")
        self._receipts = NamedNode(f"{target.value}-wemi-receipt")
        self.receipt = ""
        """Names the push that last changed the graph. The server and the store each keep it."""
        self._state = "is unchanged"
        """What a failure now would mean for the target graph."""
        self.has_sparql = True
        self.sent = self.removed = 0
        self.sample: Lines = []
        """Some of the lines that were added, spread evenly."""

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Make a failure say what state it leaves the graph in."""
        try:
            yield
        except WemiError as error:
            raise WemiError(f"{error}. The graph {self._target} {self._state}.") from None
        except KeyboardInterrupt:
            self._say(f"The graph {self._target} {self._state}.")
            raise

    def everything(self, batches: Iterable[Lines], *, append: bool, in_place: bool) -> int:
        """Load the graph, and return its size."""
        server = self._server
        self.sent, self.removed, self.sample = 0, 0, []
        self.has_sparql = server.can_copy(self._probe, self._staging)
        if not self.has_sparql:
            total = self._direct(batches, append, server.count_by_reading)
            self._say("The server offers no SPARQL COPY, so the graph was loaded in place.")
            return total
        if in_place:
            server.discard(self._staging)
            return self._direct(batches, append, server.count)
        return self._staged(batches, append)

    def changes(
        self,
        added: Iterable[Lines],
        removed: Iterable[Lines],
        *,
        receipt: str,
        total: int,
        sample: Lines,
        before_writing: Callable[[], object],
    ) -> int:
        """Change a graph that had `total` triples, `sample` among them. Return its new size."""
        server, target, staging, probe = self._server, self._target, self._staging, self._probe
        if self.held_receipt() != receipt:
            raise DivergedError("it has had another push since")
        self.receipt = receipt
        try:
            list(server.put(probe, sample, replace=True))
            if sample:
                _check(server.count(probe, also_in=target), len(sample), "of the last push")
            self._send(staging, added, replace=True)
            for batch in removed:
                self.removed += sum(server.put(probe, batch, replace=not self.removed))
                sample = list(set(sample).difference(batch))
            operations = []
            if self.removed:
                _check(server.count(probe, also_in=target), self.removed, "to remove")
                operations.append(
                    f"DELETE {{ GRAPH {target} {{ ?s ?p ?o }} }} "
                    f"WHERE {{ GRAPH {probe} {{ ?s ?p ?o }} }}"
                )
            if self.sent:
                _check(server.count(staging), self.sent)
                operations.append(f"ADD {staging} TO {target}")
            if operations:
                before_writing()
                self._withdraw_receipt()
                self._state = "may have all, some or none of the changes: push again"
                server.update(*operations)
        finally:
            server.discard(probe)
            server.discard(staging)
        self.sample += sample[: max(0, _SAMPLE - len(self.sample))]
        # Counting reads the whole graph, so it is not done beforehand as well.
        _check(server.count(target), total := total + self.sent - self.removed)
        return total

    def leave_receipt(self, receipt: str = "") -> None:
        """Tie the graph to this push. If the server refuses, the next one sends everything."""
        if not self.receipt:
            receipt = receipt or uuid4().urn
            line = f"{self._receipts} <urn:wemi:push> <{receipt}> .".encode()
            with suppress(WemiError):
                list(self._server.put(self._receipts, [line], replace=True))
                self.receipt = receipt

    def held_receipt(self) -> str:
        try:
            held = self._server.first_triples(self._receipts, 1)
        except RefusedError as error:
            if error.status == 403:  # The account has rights on the one graph only.
                return ""
            raise
        return str(held[0].object).strip("<>") if held else ""

    def _withdraw_receipt(self) -> None:
        """Before the graph changes, so that no store takes it for what it once sent."""
        if self.held_receipt():
            self._server.delete(self._receipts)
        self.receipt = ""

    def _staged(self, batches: Iterable[Lines], append: bool) -> int:
        server, target, staging = self._server, self._target, self._staging
        try:
            self._send(staging, batches, replace=True)
            _check(server.count(staging), self.sent)
            expected = self.sent
            if append:
                expected += server.count(target) - server.count(staging, also_in=target)
            self._withdraw_receipt()
        except (WemiError, KeyboardInterrupt):
            server.discard(staging)
            raise
        self._state = f"may be old, new or incomplete; all that was sent is in {staging}"
        # Not MOVE: repeated after a lost answer, it would empty the target.
        server.update(f"{'ADD' if append else 'COPY'} {staging} TO {target}")
        _check(server.count(target), expected)
        if not server.discard(staging):
            self._say(f"The graph {staging} could not be deleted; the next push will delete it.")
        return expected

    def _direct(
        self, batches: Iterable[Lines], append: bool, count: Callable[[NamedNode], int]
    ) -> int:
        before = count(self._target) if append else 0
        self._withdraw_receipt()
        try:
            self._send(self._target, batches, replace=not append)
        except RefusedError:
            self._state = _INCOMPLETE if self.sent else self._state
            raise
        except BaseException:
            # A request that got no answer may have been carried out.
            self._state = _INCOMPLETE
            raise
        self._state = _INCOMPLETE
        total = count(self._target)
        # There is no telling how many of the triples were there before.
        _check(total, max(before, self.sent), most=before + self.sent)
        return total

    def _send(self, graph: NamedNode, batches: Iterable[Lines], *, replace: bool) -> None:
        step = 1
        for batch in batches:
            self.sample += batch[-self.sent % step :: step]
            while len(self.sample) > _SAMPLE:
                self.sample, step = self.sample[::2], step * 2
            for accepted in self._server.put(graph, batch, replace=replace and not self.sent):
                self.sent += accepted
                self._advance(self.sent)


def _check(found: int, least: int, which: str = "", *, most: int = 0) -> None:
    if not least <= found <= max(least, most):
        wanted = f"from {least:,} to {most:,}" if most > least else f"{least:,}"
        counted = f"{found:,} triples {which}".strip()
        raise DivergedError(f"the server counts {counted} where there should be {wanted}")
