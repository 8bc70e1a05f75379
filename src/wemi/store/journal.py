"""What each generation changed, kept for as long as a remote graph has yet to be sent it."""

from collections.abc import Iterator
from contextlib import suppress
from os import SEEK_END
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from pyoxigraph import RdfFormat, Store, parse

from wemi.model.lexical_forms import as_kept
from wemi.store import layout
from wemi.store.entry import Audience, deflate, inflate
from wemi.store.followers import FOLDER, followers
from wemi.store.generation import Generation
from wemi.write.atomic import whole_file
from wemi.write.sorting import sort_unique

_LEAST_ROOM = 16 << 20


class JournalledGeneration(Generation):
    """The next generation of one audience's graph. Its journal is given up if it grows large."""

    def __init__(
        self, store: Path, generation: int, audience: Audience, folder: Path, previous: Path | None
    ) -> None:
        super().__init__(folder, previous)
        self._journal = _file(store, generation, audience)
        self.room = max(_LEAST_ROOM, self.first_size // 4)
        """The most bytes of changes that are worth following: past that, all is sent anew."""
        is_needed = prune(store, generation - 1, audience, self.room) and previous
        self._touched = TemporaryFile(dir=store / FOLDER) if is_needed else None  # noqa: SIM115

    def add(self, ntriples: bytes) -> None:
        self._note(ntriples)
        super().add(ntriples)

    def remove(self, ntriples: bytes) -> None:
        self._note(ntriples)
        super().remove(ntriples)

    def close(self) -> None:
        super().close()
        self._give_up()

    def _on_loaded(self) -> None:
        """Write the journal. Each line is looked up: adding one that was there is no change."""
        if not self._touched:
            return
        before = Store.read_only(str(self._previous))
        self._touched.seek(0)
        with whole_file(self._journal) as out:
            for block in sort_unique(self._touched):
                changed: dict[int, list[str]] = {-1: [], 1: []}
                for quad in parse(b"\n".join(block), RdfFormat.N_TRIPLES, lenient=True):
                    if sign := (quad in self._graph) - (quad in before):
                        changed[sign].append(f"{quad.triple} .\n")
                for sign, lines in changed.items():
                    _write(out, sign, deflate("".join(lines).encode()))
        layout.sync(self._journal)

    def _give_up(self) -> None:
        if self._touched:
            self._touched.close()
        self._touched = None

    def _note(self, ntriples: bytes) -> None:
        if self._touched and self._touched.tell() + len(ntriples) > self.room:
            self._give_up()
        if self._touched:
            self._touched.write(as_kept(ntriples))


def covers(store: Path, since: int, until: int, audience: Audience) -> bool:
    files = (_file(store, generation + 1, audience) for generation in range(since, until))
    return since <= until and all(file.is_file() for file in files)


def entries(store: Path, since: int, until: int, audience: Audience) -> Iterator[tuple[int, bytes]]:
    """The lines that came (1) or went (-1) between two generations, spelt as Oxigraph's are."""
    for generation in range(since + 1, until + 1):
        with _file(store, generation, audience).open("rb") as file:
            yield from ((sign, inflate(data)) for sign, data in _entries(file))


def prune(store: Path, current: int, audience: Audience, room: float = float("inf")) -> bool:
    """Delete an audience's journals that no follower can use. Return whether any still follows."""
    reach = current
    with suppress(FileNotFoundError):
        while (room := room - _file(store, reach, audience).stat().st_size) >= 0:
            reach -= 1
    # One that names no content is being pushed now, and may be of either audience.
    following = (one for one in followers(store) if one.content in ("", audience))
    needed = [one.generation for one in following if one.generation >= reach]
    for file in (store / FOLDER).glob(f"*.{audience}"):
        if file.stem.isdecimal() and int(file.stem) <= min([*needed, current]):
            with suppress(OSError):
                file.unlink()
    return bool(needed)


def discard(store: Path, generation: int) -> None:
    """Delete any journal of an update that was not committed, and those of format 2."""
    for pattern in (f"{generation}.public", f"{generation}.staff", "*.journal"):
        for file in (store / FOLDER).glob(pattern):
            file.unlink()


def _file(store: Path, generation: int, audience: Audience) -> Path:
    return store / FOLDER / f"{generation}.{audience}"


def _write(out: IO[bytes], sign: int, data: bytes) -> None:
    out.write(sign.to_bytes(signed=True) + len(data).to_bytes(8))
    out.write(data)


def _entries(file: IO[bytes]) -> Iterator[tuple[int, bytes]]:
    end = file.seek(0, SEEK_END)
    file.seek(0)
    while head := file.read(9):
        size = int.from_bytes(head[1:])
        if len(head) < 9 or size > end - file.tell():
            raise OSError("the journal is cut short")
        yield int.from_bytes(head[:1], signed=True), file.read(size)
