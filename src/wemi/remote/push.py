"""Loading a graph into a remote triplestore. docs/push.md says what is and is not atomic."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from pyoxigraph import NamedNode, RdfFormat, parse, serialize

from wemi.model.diagnostics import WemiError
from wemi.read import sources
from wemi.remote.http import Connection, RefusedError, shown
from wemi.remote.triplestore import Server
from wemi.write.sorting import Lines, sort_unique

DEFAULT_GRAPH = "urn:wemi:graph"
BATCH_BYTES = 2 << 20

_BLANK_NODE = re.compile(rb"^(?:\S+ \S+ )?_:.*", re.MULTILINE)
_INCOMPLETE = "may be incomplete: push again"


@dataclass(frozen=True)
class Pushed:
    address: str
    graph: str
    sent: int
    total: int
    """How many triples the remote graph now holds."""


def push(
    chunks: Iterable[bytes],
    address: str,
    *,
    graph: str | None,
    append: bool,
    in_place: bool,
    environment: Mapping[str, str],
    say: Callable[[str], None],
    advance: Callable[[int], None],
) -> Pushed:
    """Send N-Triples, as Oxigraph writes them, to a named graph, and check the remote count.

    `say` is told of retries, and `advance` of the number of triples sent so far.
    """
    with closing(Connection(address, environment, say)) as connection:
        target = _target(graph, connection)
        batches = _batches(sort_unique(map(_without_blank_nodes, chunks)))
        # Sorting reads the whole source first, so a damaged one never reaches the server.
        first = next(batches, None)
        if first is None:
            raise WemiError("there are no triples to push; the remote graph is unchanged")
        load = _Load(Server(connection), target, chain([first], batches), append, say, advance)
        total = load.run(in_place=in_place)
        return Pushed(shown(connection.url), target.value, load.sent, total)


def dump_chunks(path: Path) -> Iterator[bytes]:
    """The triples of an RDF file, or of a folder of them, as N-Triples."""
    for source in sources([path]):
        syntax = RdfFormat.from_extension(source.rdf_format) if source.kind == "rdf" else None
        if not syntax:
            # To go on without a damaged shard would replace the remote graph with part of it.
            if source.size == 0 or (path.is_dir() and Path(source.name).name.startswith(".")):
                continue
            raise WemiError(f"{source.name}: not RDF; --from takes what convert or export wrote")
        try:
            triples = (quad.triple for quad in parse(source.stream(), syntax))
            while chunk := serialize(islice(triples, 4096), format=RdfFormat.N_TRIPLES):
                yield chunk
        except SyntaxError as error:
            raise WemiError(f"{source.name}: not valid {syntax.name}: {error.msg}") from error
        except (OSError, EOFError) as error:
            raise WemiError(f"{source.name}: cannot be read: {error}") from error


def _target(graph: str | None, connection: Connection) -> NamedNode:
    parameters = connection.url.params
    if "default" in parameters:
        raise WemiError("push loads a named graph: take `default` out of the URL, and give --graph")
    if graph and parameters.get("graph", graph) != graph:
        raise WemiError("the URL and --graph name different graphs")
    name = parameters.get("graph", DEFAULT_GRAPH) if graph is None else graph
    try:
        return NamedNode(name)
    except ValueError as error:
        example = "https://data.example.org/catalogue"
        raise WemiError(f"{name!r} cannot name a graph: give an IRI like {example}") from error


def _without_blank_nodes(chunk: bytes) -> bytes:
    if b"_:" in chunk and (found := _BLANK_NODE.search(chunk)):
        cause = "a blank node cannot be sent in batches, since each would make a new one"
        raise WemiError(f"{cause}: {found[0].decode()[:200]}")
    return chunk


def _batches(blocks: Iterable[Lines]) -> Iterator[Lines]:
    batch: Lines = []
    size = 0
    for line in chain.from_iterable(blocks):
        if batch and size + len(line) >= BATCH_BYTES:
            yield batch
            batch, size = [], 0
        batch.append(line)
        size += len(line) + 1
    if batch:
        yield batch


@dataclass
class _Load:
    server: Server
    target: NamedNode
    batches: Iterator[Lines]
    append: bool
    say: Callable[[str], None]
    advance: Callable[[int], None]
    sent: int = 0
    state: str = "is unchanged"
    """What a failure now would mean for the target graph."""

    def run(self, *, in_place: bool) -> int:
        """Load the graph, and return its size."""
        # Fixed names, so that the next push clears away what a killed one left.
        staging, probe = (NamedNode(f"{self.target.value}-wemi-{x}") for x in ("staging", "probe"))
        try:
            if not self.server.can_copy(probe, staging):
                total = self._direct(self.server.count_by_reading)
                self.say("The server offers no SPARQL COPY, so the graph was loaded in place.")
                return total
            if in_place:
                self.server.discard(staging)
                return self._direct(self.server.count)
            return self._staged(staging)
        except WemiError as error:
            raise WemiError(f"{error}. The graph {self.target} {self.state}.") from None
        except KeyboardInterrupt:
            self.say(f"The graph {self.target} {self.state}.")
            raise

    def _staged(self, staging: NamedNode) -> int:
        server, target = self.server, self.target
        try:
            self._send(staging, replace=True)
            _check(server.count(staging), self.sent, self.sent)
            expected = self.sent
            if self.append:
                expected += server.count(target) - server.count(staging, also_in=target)
        except (WemiError, KeyboardInterrupt):
            server.discard(staging)
            raise
        self.state = f"may be old, new or incomplete; all that was sent is in {staging}"
        # Not MOVE: repeated after a lost answer, it would empty the target.
        server.update(f"{'ADD' if self.append else 'COPY'} {staging} TO {target}")
        _check(server.count(target), expected, expected)
        if not server.discard(staging):
            self.say(f"The graph {staging} could not be deleted; the next push will delete it.")
        return expected

    def _direct(self, count: Callable[[NamedNode], int]) -> int:
        before = count(self.target) if self.append else 0
        try:
            self._send(self.target, replace=not self.append)
        except RefusedError:
            self.state = _INCOMPLETE if self.sent else self.state
            raise
        except BaseException:
            # A request that got no answer may have been carried out.
            self.state = _INCOMPLETE
            raise
        self.state = _INCOMPLETE
        total = count(self.target)
        # There is no telling how many of the triples were there before.
        _check(total, max(before, self.sent), before + self.sent)
        return total

    def _send(self, graph: NamedNode, *, replace: bool) -> None:
        for batch in self.batches:
            for accepted in self.server.put(graph, batch, replace=replace and not self.sent):
                self.sent += accepted
                self.advance(self.sent)


def _check(found: int, least: int, most: int) -> None:
    if not least <= found <= most:
        wanted = f"{least:,}" if least == most else f"from {least:,} to {most:,}"
        raise WemiError(f"the server counts {found:,} triples where there should be {wanted}")
