"""What an update takes away: the versions that it replaces, and the IRIs that only they had."""

import re
import sqlite3
from collections.abc import Iterator

from wemi.store.entry import unpack

_SUBJECT = re.compile(rb"^<([^>]+)>", re.MULTILINE)


class FormerRecords:
    """The records that an update replaces or removes, as they were before it."""

    def __init__(self, ledger: sqlite3.Connection) -> None:
        self._ledger = ledger
        ledger.execute("CREATE TEMP TABLE former_records (record INTEGER PRIMARY KEY, packed BLOB)")

    def keep(self, record: int, packed: bytes, successor: bytes | None) -> None:
        """Call it before the record is listed as changed."""
        if self._ledger.execute("SELECT 1 FROM changed WHERE record = ?", (record,)).fetchone():
            return  # This update added it, so nobody has seen this version.
        self._ledger.execute("INSERT INTO former_records VALUES (?, ?)", (record, packed))
        dropped = _public_nodes(packed) - (_public_nodes(successor) if successor else set())
        rows = [(iri.decode(),) for iri in sorted(dropped)]
        self._ledger.executemany("INSERT OR IGNORE INTO withdrawn VALUES (?)", rows)

    def versions(self) -> Iterator[tuple[bytes, bytes | None]]:
        """Each one's packed triples, and those that it has now unless it was removed."""
        query = """SELECT former_records.packed, triples.packed
            FROM former_records LEFT JOIN triples USING (record) ORDER BY record"""
        return self._ledger.execute(query)


def public_text(packed: bytes) -> bytes:
    return b"".join(unpack(packed, "public"))


def _public_nodes(packed: bytes) -> set[bytes]:
    return set(_SUBJECT.findall(public_text(packed)))
