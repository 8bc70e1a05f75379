"""Blocking keys: which nodes could be joined, so that an update looks at no others."""

import sqlite3
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from hashlib import blake2b
from typing import Generic, TypeVar

from wemi.store.ledger import among

_T = TypeVar("_T")
_PAGE = 2000
_MOST_KEPT = 30_000


class Blocking:
    """Which members share a key, and which must be matched again. On disk, for flat memory."""

    def __init__(self, ledger: sqlite3.Connection, table: str) -> None:
        self._ledger, self._table, self._stale = ledger, table, f"temp.stale_{table}"
        ledger.execute(
            f"CREATE TABLE IF NOT EXISTS {self._stale} (member TEXT PRIMARY KEY) WITHOUT ROWID"
        )

    def touch(self, members: Iterable[str]) -> None:
        self._ledger.executemany(f"INSERT OR IGNORE INTO {self._stale} VALUES (?)", zip(members))

    def stale(self) -> Iterator[list[str]]:
        """Those that have been touched, a page at a time."""
        query, last = f"SELECT member FROM {self._stale} WHERE member > ? LIMIT {_PAGE}", ""
        while page := [member for (member,) in self._ledger.execute(query, (last,))]:
            yield page
            last = page[-1]

    def assign(self, keys: Mapping[str, set[str]]) -> set[str]:
        """Give members their keys. Return those who have a key that one of them has lost."""
        new = {(_digest(key), member) for member, own in keys.items() for key in own}
        old = set(among(self._ledger, f"SELECT key, member FROM {self._table} WHERE member", keys))
        self._ledger.executemany(
            f"DELETE FROM {self._table} WHERE key = ? AND member = ?", old - new
        )
        self._ledger.executemany(f"INSERT INTO {self._table} VALUES (?, ?)", sorted(new - old))
        return self._having({key for key, _ in old - new})

    def neighbourhoods(self) -> Iterator[set[str]]:
        """The touched members, a page at a time, with all those whom they could be joined with."""
        query = f"SELECT member FROM {self._stale} LIMIT {_PAGE}"
        while members := {member for (member,) in self._ledger.execute(query)}:
            keys: set[int] = set()
            recent = members
            while recent:
                rows = among(self._ledger, f"SELECT key FROM {self._table} WHERE member", recent)
                unseen = {key for (key,) in rows} - keys
                keys |= unseen
                recent = self._having(unseen) - members
                members = members | recent
            yield members
            among(self._ledger, f"DELETE FROM {self._stale} WHERE member", members)

    def _having(self, keys: set[int]) -> set[str]:
        return {
            row[0]
            for row in among(self._ledger, f"SELECT member FROM {self._table} WHERE key", keys)
        }


class Rereader(Generic[_T]):
    """Members are read for their keys, then again to be matched. So many are read only once."""

    def __init__(self, read: Callable[[Collection[str]], dict[str, _T]]) -> None:
        self._read = read
        self._kept: dict[str, _T] = {}

    def first(self, members: Collection[str]) -> dict[str, _T]:
        found = self._read(members)
        if len(self._kept) < _MOST_KEPT:
            self._kept.update(found)
        return found

    def again(self, members: Collection[str]) -> dict[str, _T]:
        found = self._read([member for member in members if member not in self._kept])
        found.update((member, self._kept.pop(member)) for member in self._kept.keys() & members)
        return dict(sorted(found.items()))


def _digest(key: str) -> int:
    """Two keys that collide only make a neighbourhood larger."""
    return int.from_bytes(blake2b(key.encode(), digest_size=6).digest())
