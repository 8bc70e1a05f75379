"""Turns changes of records into changes of the graph, a large chunk at a time."""

import sqlite3
from collections import Counter
from collections.abc import Callable
from hashlib import blake2s
from itertools import chain, islice
from operator import itemgetter
from zlib import crc32

from wemi.model.lexical_forms import as_kept
from wemi.store.entry import lines, unpack
from wemi.store.generation import Generation

# Each chunk is a layer that RocksDB must merge, and takes nine times its size in memory to load.
_CHUNK_BYTES = 40 << 20
# Counts are held for longer than a chunk, so that a much-cited node is loaded and counted seldom.
_MOST_COUNTS = 400_000
# To a statement, which is twice as quick as one each.
_ROWS = 400
_COUNT = """INSERT INTO shared VALUES {}
    ON CONFLICT (line) DO UPDATE SET records = records + excluded.records"""
_OWNERS = """SELECT packed FROM triples WHERE record IN (
    SELECT record FROM descriptions WHERE iri IN (?1 || '/wemi', ?1 || '/notice')
    UNION SELECT record FROM records WHERE key = ?1)"""


class TripleChanges:
    """An own triple goes with its record. A shared one goes with the last record that states it.

    Lines are compared and counted as the graph keeps them, where `007` and `7` are one.
    """

    def __init__(self, ledger: sqlite3.Connection, graph: Callable[[], Generation]) -> None:
        self._ledger, self._graph = ledger, graph
        self._own: list[bytes] = []
        self._disowned: set[bytes] = set()
        self._unattached: set[bytes] = set()
        """Withdrawn lines that belonged to no record. Unlike others, they may be a record's own."""
        self._counts: Counter[bytes] = Counter()
        """By how much the number of records that state each shared line has changed."""
        self._loaded = 0
        """So many of the first lines in `_counts` are in the graph already."""
        self._size = 0

    def add(self, packed: bytes) -> None:
        own, shared = unpack(packed)
        kept, known = as_kept(shared), len(self._counts)
        stated = lines(shared) if kept is shared else list(dict.fromkeys(lines(kept)))
        self._own.append(own)
        self._counts.update(stated)
        self._size += len(own) + len(shared) * (len(self._counts) - known) // (len(stated) or 1)
        if self._size > _CHUNK_BYTES:
            self._graph().add(self._pending())
        if len(self._counts) > _MOST_COUNTS and not self._size:
            self._count()

    def replace(self, old: bytes, new: bytes | None) -> None:
        """Go from one version of a record to the next, or to none. Flush any additions first."""
        texts = unpack(old)
        self._recount(texts[1])
        old_own, old_shared = map(_kept_lines, texts)
        own, shared = map(_kept_lines, unpack(new) if new else (b"", b""))
        if not old_own:
            self._unattached |= old_shared
        self._disowned |= old_own - own
        self._own.append(b"\n".join([*(own - old_own), b""]))
        self._counts.update(shared - old_shared)
        self._counts.subtract(old_shared - shared)
        self._size += sum(map(len, (own ^ old_own) | (shared ^ old_shared)))
        if self._size > _CHUNK_BYTES:
            self.flush()

    def flush(self) -> None:
        """Apply all that is pending: removals, then additions."""
        if self._disowned or min(self._counts.values(), default=0) < 0:
            self._own.append(self._unloaded())
            self._remove(self._count())
        if text := self._pending():
            self._graph().start_loading(text)
        self._count()

    def _recount(self, shared: bytes) -> None:
        """Format 1 counted each spelling apart. Such a count joins that of the kept spelling."""
        if (kept := as_kept(shared)) is shared:
            return
        for written, line in zip(lines(shared), lines(kept), strict=True):
            if written != line:
                query = "DELETE FROM shared WHERE line = ? RETURNING records"
                for (records,) in self._ledger.execute(query, (_name(written),)).fetchall():
                    self._add_counts([(_name(line), records)])

    def _unloaded(self) -> bytes:
        recent = islice(self._counts.items(), self._loaded, None)
        self._loaded = len(self._counts)
        return b"\n".join([*(line for line, change in recent if change > 0), b""])

    def _pending(self) -> bytes:
        text = b"".join([*self._own, self._unloaded()])
        self._own, self._size = [], 0
        return text

    def _count(self) -> list[tuple[bytes, int, bytes]]:
        """Write the counts down. Return each line's name, its change, and the line."""
        changes = [(_name(line), change, line) for line, change in self._counts.items() if change]
        changes.sort(key=itemgetter(0))
        for start in range(0, len(changes), _ROWS):
            self._add_counts([change[:2] for change in changes[start : start + _ROWS]])
        self._counts, self._loaded = Counter(), 0
        return changes

    def _add_counts(self, rows: list[tuple[bytes, int]]) -> None:
        self._ledger.execute(_COUNT.format(", ".join(["(?, ?)"] * len(rows))), [*chain(*rows)])

    def _remove(self, changes: list[tuple[bytes, int, bytes]]) -> None:
        gone = [line for name, n, line in changes if n < 0 and self._forget_if_unused(name)]
        gone = [line for line in gone if not (line in self._unattached and self._is_own(line))]
        gone += (line for line in self._disowned if not self._is_shared(line))
        self._disowned, self._unattached = set(), set()
        self._graph().remove(b"\n".join(gone))

    def _forget_if_unused(self, name: bytes) -> bool:
        query = "DELETE FROM shared WHERE line = ? AND records <= 0"
        return self._ledger.execute(query, (name,)).rowcount > 0

    def _is_own(self, line: bytes) -> bool:
        """A record's nodes have IRIs under its root."""
        root = line[1 : line.index(b" ")].decode()
        while root := root.rpartition("/")[0]:
            for (packed,) in self._ledger.execute(_OWNERS, (root,)).fetchall():
                if line in _kept_lines(unpack(packed)[0]):
                    return True
        return False

    def _is_shared(self, line: bytes) -> bool:
        query = "SELECT 1 FROM shared WHERE line = ?"
        return self._ledger.execute(query, (_name(line),)).fetchone() is not None


def _kept_lines(ntriples: bytes) -> set[bytes]:
    return set(lines(as_kept(ntriples)))


def _name(line: bytes) -> bytes:
    """A line's key in the ledger. It starts with the subject's, so a node's counts share a page."""
    return crc32(line[: line.index(b" ")]).to_bytes(4) + blake2s(line, digest_size=12).digest()
