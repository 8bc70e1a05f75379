"""The index's file. It is derived from the store, so whatever is wrong with it, it is made anew."""

import json
import os
import sqlite3
import stat
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path
from typing import Any, Self, TypeVar

from wemi.catalogue.cards import Card
from wemi.model.diagnostics import WemiError
from wemi.model.iris import digest
from wemi.search import browsing, inventory, tables
from wemi.search.finding import Finding, Results, Search
from wemi.search.writing import Writer
from wemi.store import Snapshot

FILE, PUBLIC_FILE = "search.sqlite", "search-public.sqlite"

_T = TypeVar("_T")
_WAIT_SECONDS = 3600
"""For another process that is building the same index."""
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)


class Index:
    """Each method answers for the snapshot that it is given, or a later one. It is thread-safe."""

    def __init__(self, announce: Callable[[str], None] = lambda _: None) -> None:
        self._announce = announce
        self._lock = threading.Lock()
        self._connection: sqlite3.Connection | None = None
        self._followed = "", 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with self._lock:
            self._disconnect()

    def follow(self, snapshot: Snapshot) -> None:
        self._read(snapshot, lambda _: None)

    def find(self, snapshot: Snapshot, search: Search) -> Results:
        return self._read(snapshot, lambda index: Finding(index, search).page())

    def every(self, snapshot: Snapshot, search: Search) -> Iterator[Card]:
        """All the results, as they are when the first is read. Meanwhile, others may search."""
        self.follow(snapshot)
        return _every(_place(snapshot), search)

    def browse(
        self, snapshot: Snapshot, name: str, start: browsing.Mark, size: int
    ) -> browsing.Page:
        return self._read(snapshot, lambda index: browsing.page(index, name, start, size))

    def parts(self, snapshot: Snapshot) -> list[int]:
        """The numbers of the parts of the inventory of all that can be found."""
        return self._read(snapshot, inventory.parts)

    def part(self, snapshot: Snapshot, number: int) -> list[str]:
        return self._read(snapshot, lambda index: inventory.iris(index, number))

    def totals(self, snapshot: Snapshot, target: str) -> dict[str, int]:
        """How many entries cite an IRI, by relation; or have each value of a facet."""
        query = "SELECT relation, total FROM totals WHERE target = ? ORDER BY total DESC, relation"
        return self._read(snapshot, lambda index: dict(index.execute(query, (target,))))

    def citing(
        self, snapshot: Snapshot, target: str, relation: str, offset: int = 0, limit: int = 20
    ) -> list[tuple[Card, list[str]]]:
        """A page of the entries that cite an IRI, by year or rank, with the roles they give it."""
        query = """SELECT card, roles FROM (
                SELECT position, entry, roles FROM links WHERE target = ? AND relation = ?
                ORDER BY position, entry LIMIT ? OFFSET ?
            ) CROSS JOIN entries USING (entry) ORDER BY position, entry"""

        def listed(index: sqlite3.Connection) -> list[tuple[Card, list[str]]]:
            rows = index.execute(query, (target, relation, limit, offset))
            return [(Card(*json.loads(c)), roles.split("|") if roles else []) for c, roles in rows]

        return self._read(snapshot, listed)

    def _read(self, snapshot: Snapshot, action: Callable[[sqlite3.Connection], _T]) -> _T:
        with self._lock:
            try:
                try:
                    return self._attempt(snapshot, action)
                except (sqlite3.DatabaseError, json.JSONDecodeError) as error:
                    if getattr(error, "sqlite_errorcode", _DAMAGE[0]) & 0xFF not in _DAMAGE:
                        raise
                    self._disconnect()
                    for suffix in ("", "-wal", "-shm"):
                        Path(f"{_place(snapshot)}{suffix}").unlink(missing_ok=True)
                    return self._attempt(snapshot, action)
            except sqlite3.Error as error:
                self._disconnect()
                message = f"{_place(snapshot)}: cannot use the search index: {error}"
                raise WemiError(message) from error

    def _attempt(self, snapshot: Snapshot, action: Callable[[sqlite3.Connection], _T]) -> _T:
        if self._followed[0] != snapshot.identity:
            self._disconnect()
        index = self._connection = self._connection or _connect(_place(snapshot))
        if self._followed != (wanted := (snapshot.identity, snapshot.generation)):
            self._update(index, snapshot)
            self._followed = wanted
        with index:
            index.execute("BEGIN")
            return action(index)

    def _update(self, index: sqlite3.Connection, snapshot: Snapshot) -> None:
        if _indexed(index, snapshot) >= snapshot.generation:
            return
        with index:
            index.execute("BEGIN IMMEDIATE")
            # Another process may have done the work while this one waited.
            if (indexed := _indexed(index, snapshot)) >= snapshot.generation:
                return
            if not indexed:
                self._announce(f"Building the search index of {snapshot.path}...")
                for name, definition in tables.TABLES.items():
                    index.execute(f"DROP TABLE IF EXISTS {name}")
                    index.execute(f"CREATE {definition}")
            Writer(index, snapshot).apply_since(indexed)
            if not indexed:
                index.execute("INSERT INTO words (words) VALUES ('optimize')")
            state = tables.VERSION, snapshot.identity, snapshot.generation, snapshot.datestamp
            index.execute("DELETE FROM state")
            index.execute("INSERT INTO state VALUES (?, ?, ?, ?)", state)

    def _disconnect(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection, self._followed = None, ("", 0)


def _every(path: Path, search: Search) -> Iterator[Card]:
    try:
        with closing(_connect(path)) as index:
            index.execute("BEGIN")
            yield from Finding(index, search).cards()
    except sqlite3.Error as error:
        raise WemiError(f"{path}: cannot use the search index: {error}") from error


def _connect(path: Path) -> sqlite3.Connection:
    index = sqlite3.connect(path, _WAIT_SECONDS, isolation_level=None, check_same_thread=False)
    try:
        index.executescript(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;"
            "PRAGMA journal_size_limit = 0; PRAGMA cache_size = -100000;"
        )
    except sqlite3.Error:
        index.close()
        raise
    return index


def _indexed(index: sqlite3.Connection, snapshot: Snapshot) -> int:
    """The generation of this store that the index holds; 0 if it holds nothing of use."""
    if not index.execute("SELECT 1 FROM sqlite_master WHERE name = 'state'").fetchone():
        return 0
    state: tuple[Any, ...] = index.execute("SELECT * FROM state").fetchone() or ()
    if state[:2] != (tables.VERSION, snapshot.identity):
        return 0
    generation, datestamp = state[2:]
    # A store that was put back from a copy has the same identity, and another history.
    if generation > snapshot.generation:
        return 0 if snapshot.is_current() else int(generation)
    return int(generation) if snapshot.has_generation(generation, datestamp) else 0


def _place(snapshot: Snapshot) -> Path:
    """In the store's folder; if that is read-only, in this user's own temporary one."""
    path = snapshot.path / (PUBLIC_FILE if snapshot.is_public else FILE)
    if os.access(snapshot.path, os.W_OK) and (not path.exists() or os.access(path, os.W_OK)):
        return path
    folder = Path(tempfile.gettempdir()) / f"wemi-search-{os.getuid()}"
    folder.mkdir(0o700, exist_ok=True)
    status = folder.lstat()
    if not stat.S_ISDIR(status.st_mode) or status.st_uid != os.getuid():
        raise WemiError(f"{folder}: not your folder, so the search index cannot go there")
    return folder / f"{digest(snapshot.identity)}-{path.name}"
