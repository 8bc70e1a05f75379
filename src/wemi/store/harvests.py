"""What the ledger remembers of each harvested set or query, and of the records that it brought."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from wemi.store import layout, ledger

_OF_FEED = "harvest = (SELECT harvest FROM harvests WHERE name = ?)"
_NO_RECORD = "deleted "
_HELD = f"FROM harvested h JOIN records USING (key) WHERE {_OF_FEED}"


class Harvests:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._ledger = connection

    def state(self, name: str) -> dict[str, Any]:
        rows = self._rows("SELECT state FROM harvests WHERE name = ?", name)
        return dict(json.loads(rows[0][0])) if rows else {}

    def states(self) -> Iterator[dict[str, Any]]:
        """Those that still have records, with their count."""
        for (name,) in self._rows("SELECT name FROM harvests ORDER BY harvest"):
            if count := self.count(name):
                yield {**self.state(name), "records": count}

    def save(self, name: str, state: dict[str, Any]) -> None:
        query = (
            "INSERT INTO harvests VALUES (NULL, ?1, ?2) ON CONFLICT (name) DO UPDATE SET state = ?2"
        )
        self._ledger.execute(query, (name, json.dumps(state)))

    def count(self, name: str, most: int = -1) -> int:
        query = f"SELECT count(*) FROM (SELECT 1 {_HELD} LIMIT ?)"
        return sum(count for (count,) in self._rows(query, name, most))

    def records(self, name: str) -> list[tuple[str, str]]:
        """The key and the OAI-PMH identifier of each."""
        return self._rows(f"SELECT key, h.oai_identifier {_HELD}", name)

    def identifiers(self, name: str) -> set[str]:
        query = f"SELECT oai_identifier FROM harvested WHERE {_OF_FEED}"
        return {identifier for (identifier,) in self._rows(query, name)}

    def keys(self, name: str, oai_identifier: str) -> list[str]:
        if not oai_identifier:
            return []
        query = f"SELECT key {_HELD} AND h.oai_identifier = ?"
        return [key for (key,) in self._ledger.execute(query, (name, oai_identifier))]

    def rivals(self, key: str, oai_identifier: str) -> list[tuple[str, str]]:
        """The other OAI-PMH identifiers that have brought this record, each after its feed."""
        query = """SELECT name, oai_identifier FROM harvested JOIN harvests USING (harvest)
            WHERE key = ?1 AND ?2 != '' AND oai_identifier NOT IN ('', ?2)"""
        return self._ledger.execute(query, (key, oai_identifier)).fetchall()

    def note(self, name: str, key: str, oai_identifier: str) -> None:
        """With an empty `key`, the identifier is known to stand for no record."""
        if key or oai_identifier:
            query = "REPLACE INTO harvested SELECT ?, harvest, ? FROM harvests WHERE name = ?"
            self._ledger.execute(
                query, (key or f"{_NO_RECORD}{oai_identifier}", oai_identifier, name)
            )

    def release(self, name: str, key: str) -> bool:
        """Forget that this feed has a record. Return whether another still has it."""
        self._ledger.execute(f"DELETE FROM harvested WHERE key = ? AND {_OF_FEED}", (key, name))
        return bool(self._rows("SELECT 1 FROM harvested WHERE key = ?", key))

    def strangers(self, base: str) -> int:
        """How many records of a catalogue, of the kinds that are harvested, no harvest brought."""
        query = """SELECT sum(total - brought) FROM (
            SELECT count(*) AS total, sum(key IN (SELECT key FROM harvested)) AS brought
            FROM records WHERE base = ? GROUP BY kind) WHERE brought"""
        return int(self._rows(query, base)[0][0] or 0)

    def _rows(self, query: str, *values: object) -> list[Any]:
        return ledger.rows_if(self._ledger, "harvests", query, *values)


@contextmanager
def reading_harvests(store: Path) -> Iterator[Harvests]:
    """A store that is yet to be built has none."""
    is_built = (store / layout.LEDGER).exists()
    if is_built:
        layout.check_format(store)
    with (
        ledger.explained(store, "cannot read the store"),
        closing(ledger.read_only(store) if is_built else sqlite3.connect(":memory:")) as connection,
    ):
        yield Harvests(connection)
