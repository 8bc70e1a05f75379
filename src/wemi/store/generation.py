"""The next generation of the graph, while it is being written and no reader can see it."""

import os
import shutil
from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor, wait
from pathlib import Path

from pyoxigraph import RdfFormat, Store, parse

from wemi.model.diagnostics import WemiError
from wemi.store.entry import lines
from wemi.store.layout import sync
from wemi.write.sorting import cut

_FORMAT = RdfFormat.N_TRIPLES
# Each bulk load holds its triples in memory several times over.
_MOST_LOADERS = 3
_SMALL_LOAD = _SMALL_TABLE = 8 << 20
_GROWTH = 1.25


class Generation:
    def __init__(self, folder: Path, previous: Path | None, jobs: int) -> None:
        self._folder = folder
        if previous:
            _branch(previous, folder)
        self._merged = sum(_table_sizes(folder))
        self._graph = Store(str(folder))
        self._loaders = min(jobs, _MOST_LOADERS)
        self._threads = ThreadPoolExecutor(self._loaders)
        self._loads: deque[Future[None]] = deque()
        self._held = b""

    def add(self, ntriples: bytes) -> None:
        """Take in a chunk of triples. Waits only while every loader is busy.

        The latest chunk is held back, for the core that is idle once the records are mapped.
        """
        if self._held:
            self._start(self._held)
        self._held = ntriples

    def start_loading(self, more: bytes) -> None:
        """Take in a last chunk, and load it and what is held back without waiting for either."""
        self._wait(self._loaders)  # Or the chunks of a long update would pile up in memory.
        for chunk in filter(None, (self._held, more)):
            self._loads.append(self._threads.submit(self._load, chunk))
        self._held = b""

    def start_merging(self) -> None:
        """Merge a large load on another core, when only a little more is to come."""
        self._loads.append(self._threads.submit(self._merge_after, list(self._loads)))

    def remove(self, ntriples: bytes) -> None:
        self._load_all()
        for quad in parse(ntriples, _FORMAT, lenient=True):
            self._graph.remove(quad)

    def finish(self) -> None:
        """Put everything on disk, and close."""
        self._load_all()
        self._graph.flush()
        if self._is_fragmented():
            self._graph.optimize()
        self.close()
        sync(self._folder)
        sync(self._folder.parent)

    def close(self) -> None:
        self._threads.shutdown(cancel_futures=True)
        self._loads.clear()
        # Oxigraph closes a store when the last reference to it goes.
        self.__dict__.pop("_graph", None)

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

    def _merge_after(self, loads: list[Future[None]]) -> None:
        wait(loads)
        if sum(_table_sizes(self._folder)) > max(_SMALL_TABLE, self._merged * _GROWTH):
            self._graph.optimize()
            self._merged = sum(_table_sizes(self._folder))

    def _load_all(self) -> None:
        """What is held back is shared among the loaders, since the cores have no other work."""
        ntriples, self._held = self._held, b""
        for share in cut(ntriples, max(len(ntriples) // self._loaders, _SMALL_LOAD)):
            self._start(share)
        self._wait(0)

    def _start(self, ntriples: bytes) -> None:
        self._wait(self._loaders - 1)
        self._loads.append(self._threads.submit(self._load, ntriples))

    def _wait(self, running: int) -> None:
        while len(self._loads) > running:
            self._loads.popleft().result()

    def _is_fragmented(self) -> bool:
        """Whether to merge the tables now: each load adds a layer, which every query must search.

        Merging rewrites the whole graph. So it follows a change that is itself a good part of the
        graph, or many small ones that RocksDB, closed too soon each time, never got to merge.
        """
        sizes = _table_sizes(self._folder)
        small = sum(size < _SMALL_TABLE for size in sizes)
        return sum(sizes) > self._merged * _GROWTH or small > 40 + len(sizes) // 10


def _branch(previous: Path, folder: Path) -> None:
    """Start from the previous generation. RocksDB never changes a table, so those are linked."""
    folder.mkdir()
    for file in previous.iterdir():
        if file.name.startswith("LOG") or file.is_dir():
            continue
        if file.suffix != ".sst" or not _linked(file, folder / file.name):
            shutil.copyfile(file, folder / file.name)
            sync(folder / file.name)


def _linked(file: Path, link: Path) -> bool:
    try:
        os.link(file, link)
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
