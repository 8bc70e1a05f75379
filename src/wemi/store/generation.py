"""A graph's folder while it is being written, and no reader can see it."""

import os
import shutil
from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from pyoxigraph import RdfFormat, Store, parse

from wemi.model.diagnostics import WemiError
from wemi.store import seal
from wemi.store.entry import lines
from wemi.store.layout import sync
from wemi.write.sorting import cut

CHUNK_BYTES = 100 << 20
"""Nearly the million triples that Oxigraph's loader puts in one set of tables."""

_FORMAT = RdfFormat.N_TRIPLES
_WAITING_BYTES = CHUNK_BYTES * 7 // 4
_SMALL_TABLE = 8 << 20
# RocksDB starts to merge by itself at the third, and gives up if it is closed.
_FEW_LOADS = 3
_GROWTH = 1.25


class Generation:
    def __init__(self, folder: Path, previous: Path | None, *, is_passing: bool = False) -> None:
        """Start empty, or as `previous`. A passing graph is deleted before that one is."""
        self.folder, self._previous = folder, previous
        if previous:
            _branch(previous, folder, is_passing)
        self.first_size = sum(_table_sizes(folder))
        self._graph = Store(str(folder))
        # One load at a time, since it takes about nine times its text in memory.
        self._loader = ThreadPoolExecutor(1)
        self._held = b""
        self._loading: deque[tuple[Future[None], int]] = deque()
        self._loads = 0
        self._closing: Future[None] | None = None

    def add(self, ntriples: bytes) -> None:
        """Load triples in the background. It waits only if much is waiting to be loaded.

        A full chunk is held back until more comes. If none does, it is left for the core that is
        idle while the layer and the index are made, and does not slow the mapping down.
        """
        # One finding aid may be several chunks long.
        size = CHUNK_BYTES if len(ntriples) > _WAITING_BYTES else len(ntriples)
        for chunk in cut(ntriples, size):
            self.start_loading()
            self._held = chunk
        if len(self._held) < CHUNK_BYTES:
            self.start_loading()

    def start_loading(self) -> None:
        """Hold nothing back."""
        if chunk := self._held:
            self._held = b""
            self._wait(_WAITING_BYTES - len(chunk))
            self._loading.append((self._loader.submit(self._load, chunk), len(chunk)))
            self._loads += 1

    def remove(self, ntriples: bytes) -> None:
        if not ntriples:
            return
        self.start_loading()
        self._wait(0)
        for quad in parse(ntriples, _FORMAT, lenient=True):
            self._graph.remove(quad)

    def start_closing(self) -> None:
        """Nothing more will change. The graph is closed in the background, once it is loaded.

        A graph that stays open starts to merge its tables: see `_is_fragmented`.
        """
        if not self._closing:
            self.start_loading()
            self._closing = self._loader.submit(self._close_when_loaded)

    def finish(self) -> str:
        """Put everything on disk, and close. Return the digest of the folder's seal."""
        self.start_closing()
        assert self._closing
        self._closing.result()
        self.close()
        digest = seal.write(self.folder, self._previous)
        sync(self.folder)
        sync(self.folder.parent)
        return digest

    def close(self) -> None:
        self._loader.shutdown(cancel_futures=True)
        self._loading.clear()
        # Oxigraph closes a store when the last reference to it goes.
        self.__dict__.pop("_graph", None)

    def _close_when_loaded(self) -> None:
        self._wait(0)
        self._on_loaded()
        self._graph.flush()
        if self._is_fragmented():
            self._graph.optimize()
        del self._graph

    def _on_loaded(self) -> None:
        """The last moment at which the graph can be read."""

    def _load(self, ntriples: bytes) -> None:
        try:
            if b"_:" in ntriples:
                # The bulk loader renames blank nodes, and they could then never be removed.
                every = lines(ntriples)
                blank = b"\n".join(line for line in every if b"_:" in line)
                self._graph.bulk_extend(parse(blank, _FORMAT))
                ntriples = b"\n".join(line for line in every if b"_:" not in line)
            # Checking IRIs doubles the parsing: mappers escape them, and dumps are checked.
            self._graph.bulk_load(ntriples, _FORMAT, lenient=True)
        except SyntaxError as error:
            line = ntriples.split(b"\n")[(error.lineno or 1) - 1].decode(errors="replace")
            raise WemiError(f"wemi made a triple that is not valid RDF: {line[:300]}") from error

    def _wait(self, most_bytes: int) -> None:
        """Until no more than so much text is being loaded."""
        while self._loading and sum(size for _, size in self._loading) > most_bytes:
            self._loading.popleft()[0].result()

    def _is_fragmented(self) -> bool:
        """Whether to merge the tables now: each load adds a set, which every query must search.

        Merging rewrites the whole graph, and Oxigraph does not compress what it merges until an
        index passes 512 MB. So a few loads are left as they are. It follows many loads that are a
        good part of the graph, or many small updates that RocksDB was closed too soon to merge.
        """
        sizes = _table_sizes(self.folder)
        has_grown = self._loads > _FEW_LOADS and sum(sizes) > self.first_size * _GROWTH
        return has_grown or sum(size < _SMALL_TABLE for size in sizes) > 40 + len(sizes) // 10


def _branch(previous: Path, folder: Path, is_passing: bool) -> None:
    """Start from the previous generation. RocksDB never changes a table, so those are linked."""
    folder.mkdir()
    for file in seal.database_files(previous):
        if file.suffix != ".sst" or not _linked(file, folder / file.name, is_passing):
            shutil.copyfile(file, folder / file.name)
            sync(folder / file.name)


def _linked(file: Path, link: Path, is_passing: bool) -> bool:
    try:
        # Only a symbolic link can lead to another disk.
        link.symlink_to(file.resolve()) if is_passing else os.link(file, link)
    except OSError:
        return False
    return True


def _table_sizes(folder: Path) -> list[int]:
    sizes = []
    for table in folder.glob("*.sst"):
        try:
            sizes.append(table.stat().st_size)
        except FileNotFoundError:
            continue  # RocksDB has just merged it.
    return sizes
