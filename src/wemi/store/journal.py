"""What each generation changed, kept for as long as a remote graph has yet to be sent it."""

import zlib
from collections.abc import Iterator
from contextlib import suppress
from os import SEEK_END
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from pyoxigraph import RdfFormat, Store, parse

from wemi.model.lexical_forms import as_kept
from wemi.store import layout
from wemi.store.followers import FOLDER, followers
from wemi.store.generation import Generation
from wemi.write.atomic import whole_file
from wemi.write.sorting import sort_unique

LINES, RECORD = b"L", b"R"
"""The kinds of entry: N-Triples that came or went, and a packed record that did."""

_LEAST_ROOM = 16 << 20


class JournalledGeneration(Generation):
    """The store's next generation. Its journal is given up once that outgrows its room."""

    def __init__(self, store: Path, generation: int, jobs: int) -> None:
        self._store, self._generation = store, generation
        self._previous = layout.graph_folder(store, generation - 1)
        folder = layout.graph_folder(store, generation)
        super().__init__(folder, self._previous if generation > 1 else None, jobs)
        # Past a quarter of the graph, sending everything costs little more.
        self._room = max(_LEAST_ROOM, self._merged // 4)
        _file(store, generation).unlink(missing_ok=True)  # Of an update that was not committed.
        is_needed = prune(store, generation - 1, self._room)
        self._notes = TemporaryFile(dir=store / FOLDER) if is_needed else None  # noqa: SIM115

    def add(self, ntriples: bytes) -> None:
        self._note(LINES, 0, ntriples)
        super().add(ntriples)

    def start_loading(self, more: bytes) -> None:
        self._note(LINES, 0, more)
        super().start_loading(more)

    def remove(self, ntriples: bytes) -> None:
        self._note(LINES, 0, ntriples)
        super().remove(ntriples)

    def note_record(self, packed: bytes, sign: int) -> None:
        """What is public of a line depends on the record that it is in."""
        self._note(RECORD, sign, packed)

    def finish(self) -> None:
        self._load_all()
        self._write_journal(self._graph)
        super().finish()

    def close(self) -> None:
        self._give_up()
        super().close()

    def _write_journal(self, graph: Store) -> None:
        """Each noted line is looked up: adding one that was there already is no change."""
        if not self._notes:
            return
        before = Store.read_only(str(self._previous))
        touched = (text + b"\n" for _, text in _entries(self._notes, LINES))
        with whole_file(_file(self._store, self._generation)) as out:
            for block in sort_unique(map(as_kept, touched)):
                changed: dict[int, list[str]] = {-1: [], 1: []}
                for quad in parse(b"\n".join(block), RdfFormat.N_TRIPLES, lenient=True):
                    if sign := (quad in graph) - (quad in before):
                        changed[sign].append(f"{quad.triple} .\n")
                for sign, lines in changed.items():
                    _write(out, LINES, sign, zlib.compress("".join(lines).encode(), 1))
            for sign, packed in _entries(self._notes, RECORD):
                _write(out, RECORD, sign, packed)
        layout.sync(_file(self._store, self._generation))

    def _give_up(self) -> None:
        if self._notes:
            self._notes.close()
        self._notes = None

    def _note(self, kind: bytes, sign: int, data: bytes) -> None:
        if self._notes and self._notes.tell() + len(data) > self._room:
            self._give_up()
        if self._notes:
            _write(self._notes, kind, sign, data)


def covers(store: Path, since: int, until: int) -> bool:
    return since <= until and all(_file(store, n + 1).is_file() for n in range(since, until))


def entries(store: Path, since: int, until: int, kind: bytes) -> Iterator[tuple[int, bytes]]:
    """What came (1) or went (-1) between two generations. Lines are spelt as Oxigraph's are."""
    for generation in range(since + 1, until + 1):
        with _file(store, generation).open("rb") as file:
            for sign, data in _entries(file, kind):
                yield sign, zlib.decompress(data) if kind == LINES else data


def prune(store: Path, current: int, room: float = float("inf")) -> bool:
    """Delete the journals that no follower can use. Return whether any still follows."""
    reach = current
    with suppress(FileNotFoundError):
        while (room := room - _file(store, reach).stat().st_size) >= 0:
            reach -= 1
    needed = [one.generation for one in followers(store) if one.generation >= reach]
    _delete(store, range(min([*needed, current]) + 1))
    return bool(needed)


def _delete(store: Path, generations: range) -> None:
    for file in (store / FOLDER).glob("*.journal"):
        if file.stem.isdecimal() and int(file.stem) in generations:
            with suppress(OSError):
                file.unlink()


def _file(store: Path, generation: int) -> Path:
    return store / FOLDER / f"{generation}.journal"


def _write(out: IO[bytes], kind: bytes, sign: int, data: bytes) -> None:
    out.write(kind + sign.to_bytes(signed=True) + len(data).to_bytes(8))
    out.write(data)


def _entries(file: IO[bytes], kind: bytes) -> Iterator[tuple[int, bytes]]:
    end = file.seek(0, SEEK_END)
    file.seek(0)
    while head := file.read(10):
        size = int.from_bytes(head[2:])
        if len(head) < 10 or size > end - file.tell():
            raise OSError("the journal is cut short")
        data = file.read(size)
        if head[:1] == kind:
            yield int.from_bytes(head[1:2], signed=True), data
