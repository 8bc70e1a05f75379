"""What an update takes away: the versions that it replaces, and the IRIs that only they had."""

import sqlite3
from collections.abc import Iterator

from wemi.store.entry import lines, unpack


class FormerRecords:
    """The records that an update replaces or removes, as they were before it."""

    def __init__(self, ledger: sqlite3.Connection) -> None:
        self._ledger = ledger
        ledger.execute("CREATE TEMP TABLE former_records (record INTEGER PRIMARY KEY, packed BLOB)")
        ledger.execute("CREATE TEMP TABLE renumbered (record INTEGER PRIMARY KEY, heir INTEGER)")

    def note_renumbered(self, old_key: str, new_key: str) -> None:
        """A record that is about to be removed has been added again under another key."""
        query = """REPLACE INTO renumbered
            SELECT old.record, new.record FROM records old, records new
            WHERE old.key = ? AND new.key = ?"""
        self._ledger.execute(query, (old_key, new_key))

    def keep(self, record: int, packed: bytes, successor: bytes | None) -> None:
        """Call it before the record is listed as changed."""
        if self._ledger.execute("SELECT 1 FROM changed WHERE record = ?", (record,)).fetchone():
            return  # This update added it, so nobody has seen this version.
        self._ledger.execute("INSERT INTO former_records VALUES (?, ?)", (record, packed))
        dropped = public_nodes(packed) - (public_nodes(successor) if successor else set())
        self._ledger.executemany("INSERT OR IGNORE INTO withdrawn VALUES (?)", zip(sorted(dropped)))

    def versions(self) -> Iterator[tuple[bytes, bytes | None]]:
        """Each one's packed triples, and those that it has now unless it was removed."""
        query = """SELECT former_records.packed, triples.packed
            FROM former_records LEFT JOIN renumbered USING (record)
            LEFT JOIN triples ON triples.record = ifnull(heir, former_records.record)
            ORDER BY former_records.record"""
        return self._ledger.execute(query)


def public_text(packed: bytes) -> bytes:
    return b"".join(unpack(packed, "public"))


def public_nodes(packed: bytes) -> set[str]:
    """The IRIs of which a record says something in public."""
    subjects = {line.partition(b" ")[0] for line in lines(public_text(packed))}
    return {term[1:-1].decode() for term in subjects if term.startswith(b"<")}
