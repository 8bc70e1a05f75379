"""A push: the changes since the last one if they are known, and else everything."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import chain, islice
from pathlib import Path

from pyoxigraph import NamedNode, RdfFormat, parse, serialize

from wemi.model.diagnostics import WemiError
from wemi.read import sources
from wemi.remote.batches import batches, without_blank_nodes
from wemi.remote.changes import Origin, UnknownChangesError, changes
from wemi.remote.http import Connection, RefusedError, shown
from wemi.remote.loading import APPENDED, DivergedError, Load
from wemi.remote.ownership import SAMPLE_TRIPLES, Ownership
from wemi.remote.triplestore import Server
from wemi.store import journal
from wemi.store.followers import Follower, followers, forget, remember
from wemi.write.sorting import Lines, sort_unique

DEFAULT_GRAPH = "urn:wemi:graph"


@dataclass(frozen=True)
class Pushed:
    address: str
    graph: str
    sent: int
    total: int
    """How many triples the remote graph now holds."""
    removed: int | None = None
    """Set if only the changes were sent."""


def push(
    chunks: Iterable[bytes],
    address: str,
    *,
    origin: Origin | None = None,
    full: bool = False,
    force: bool = False,
    graph: str | None,
    append: bool,
    in_place: bool,
    environment: Mapping[str, str],
    say: Callable[[str], None],
    advance: Callable[[int], None],
) -> Pushed:
    """Send N-Triples, as Oxigraph writes them, to a named graph, and check the remote count.

    If they have an `origin`, they are read only when its changes will not do. `say` is told of
    retries, and `advance` of the number of triples sent so far.
    """
    with closing(Connection(address, environment, say)) as connection:
        target, server = _target(graph, connection), Server(connection, say)
        load = Load(server, target, say, advance)
        place = (shown(connection.url), target.value)
        state = Follower(*place, origin.generation if origin else 0)
        last = _last_push(origin, state) if origin else None
        with load.explained():
            server.check_address()
        if origin and not (full or append):
            try:
                with load.explained():
                    total = _send_changes(load, origin, state, last)
            except UnknownChangesError as reason:
                if reason.args:
                    say(f"Sending everything: {reason}.")
            else:
                _note(origin, state, load, total)
                return Pushed(*place, load.sent, total, load.removed)

        with load.explained():
            ownership = Ownership([]) if append or force else _ownership(server, load, target, last)
        if origin:
            # From now on writers keep their changes, though this push may take hours.
            remember(origin.store, state)
        try:
            source = _Watched(map(without_blank_nodes, chunks), ownership)
            parts = batches(chain.from_iterable(sort_unique(source)))
            # Sorting reads the whole source first, so a damaged one never reaches the server.
            if (first := next(parts, None)) is None:
                raise WemiError("there are no triples to push; the remote graph is unchanged")
            with load.explained():
                if example := ownership.foreign_example():
                    raise WemiError(
                        f"the graph holds other data than this, such as {example}: choose another "
                        "with --graph, add to it with --append, or replace it with --force"
                    )
                if not (in_place or server.can_stage(source.lines)):
                    say("This is too much for Virtuoso to copy, so the graph is loaded in place.")
                    in_place = True
                total = load.everything(chain([first], parts), append=append, in_place=in_place)
        except BaseException:
            if origin:
                _stop_following(origin, state)
            raise
        if append and total > load.sent:
            load.leave_receipt(APPENDED)
        if origin and origin.content and load.has_sparql and not append:
            _note(origin, state, load, total)
        elif origin:
            _stop_following(origin, state)
        return Pushed(*place, load.sent, total)


def _ownership(server: Server, load: Load, target: NamedNode, last: Follower | None) -> Ownership:
    held = server.first_triples(target, SAMPLE_TRIPLES)
    receipt = load.held_receipt() if held else ""
    # A sample would miss a few records that were added to a large graph.
    if receipt == APPENDED:
        raise WemiError(
            "the graph was added to with --append, and this push would erase what others sent: "
            "choose another with --graph, add to it with --append, or replace it with --force"
        )
    if not last:
        return Ownership(held)
    return Ownership(held, last.sample, has_receipt=bool(receipt) and receipt == last.receipt)


class _Watched:
    """The source, which is counted and compared with the remote graph as it is read."""

    def __init__(self, chunks: Iterable[bytes], ownership: Ownership) -> None:
        self._chunks, self._ownership, self.lines = chunks, ownership, 0

    def __iter__(self) -> Iterator[bytes]:
        for chunk in self._chunks:
            self.lines += chunk.count(b"\n")
            self._ownership.compare(chunk)
            yield chunk


def _last_push(origin: Origin, state: Follower) -> Follower | None:
    place = (state.address, state.graph)
    return next((one for one in followers(origin.store) if (one.address, one.graph) == place), None)


def _send_changes(load: Load, origin: Origin, state: Follower, last: Follower | None) -> int:
    if not (last and origin.content):
        raise UnknownChangesError
    if not last.content:
        raise UnknownChangesError("the last push did not finish")
    if last.content != origin.content:
        raise UnknownChangesError("the last push was of other content")
    if not last.receipt:
        raise UnknownChangesError("the last push left no receipt on the server")
    store = origin.snapshot
    if last.identity != store.identity or not store.has_generation(last.generation, last.datestamp):
        raise UnknownChangesError("the store has been restored or built anew since the last push")
    if not remember(origin.store, last):
        raise UnknownChangesError("the store is read-only, and could not note what was sent")

    def those(wanted: int) -> Iterator[Lines]:
        signed = changes(origin, last.generation)
        return batches(without_blank_nodes(line) for sign, line in signed if sign == wanted)

    def mark_unfinished() -> None:
        if not remember(origin.store, state):
            raise UnknownChangesError("the store could not note what was sent")

    try:
        return load.changes(
            those(1),
            those(-1),
            receipt=last.receipt,
            total=last.total,
            sample=[line.encode() for line in last.sample],
            before_writing=mark_unfinished,
        )
    except DivergedError as error:
        raise UnknownChangesError(f"the graph is not as the last push left it ({error})") from None
    except RefusedError as error:
        if error.status == 401:
            raise
        raise UnknownChangesError(f"the changes were refused ({error})") from None


def _note(origin: Origin, state: Follower, load: Load, total: int) -> None:
    load.leave_receipt()
    follower = replace(
        state,
        content=origin.content,
        total=total,
        sample=[line.decode() for line in load.sample],
        identity=origin.snapshot.identity,
        datestamp=origin.snapshot.datestamp,
        receipt=load.receipt,
    )
    if remember(origin.store, follower):
        journal.prune(origin.store, origin.generation, origin.snapshot.audience)


def _stop_following(origin: Origin, state: Follower) -> None:
    forget(origin.store, state)
    journal.prune(origin.store, origin.generation, origin.snapshot.audience)


def dump_chunks(path: Path) -> Iterator[bytes]:
    """The triples of an RDF file, or of a folder of them, as N-Triples."""
    for source in sources([path]):
        syntax = RdfFormat.from_extension(source.rdf_format) if source.kind == "rdf" else None
        if not syntax:
            # To go on without a damaged shard would replace the remote graph with part of it.
            if source.size == 0 or (path.is_dir() and Path(source.name).name.startswith(".")):
                continue
            if source.diagnostics and source.diagnostics[0].code == "shards-incomplete":
                raise WemiError(f"{source.name}: {source.diagnostics[0].message}")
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
