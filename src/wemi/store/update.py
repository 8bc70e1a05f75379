"""Writing to a store: any number of changes, which one commit of the ledger makes visible."""

import os
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path

from wemi.model.diagnostics import WemiError
from wemi.store import descriptions, layout, ledger
from wemi.store.entry import Entry, Note, RecordRow, same_triples
from wemi.store.harvests import Harvests
from wemi.store.history import History
from wemi.store.journal import JournalledGeneration
from wemi.store.layer import LayerChanges
from wemi.store.triples import TripleChanges

_COLUMNS = ", ".join(RecordRow._fields)
_PLACES = ", ".join("?" * len(RecordRow._fields))
_CACHE_KIB = 200_000


class Update:
    """Add records first, then call `settle`, then replace or remove each record at most once."""

    def __init__(self, store: Path, jobs: int) -> None:
        self._store, self._jobs = store, jobs
        self.is_first = not (store / layout.LEDGER).exists()
        self._previous = 0 if self.is_first else _current_generation(store)
        if not self.is_first and not (folder := self._folder(self._previous)).is_dir():
            raise WemiError(f"{store}: the store is damaged: {folder.name} is missing")
        layout.sweep(store, self._previous)
        self.scratch = layout.scratch_folder(store)
        self.scratch.mkdir()
        self.ledger = self._open_ledger()
        self.history = History(self.ledger)
        self.harvests = Harvests(self.ledger)
        self.is_abandoned = False
        self._first_sequence = descriptions.next_sequence(self.ledger)
        self._next: JournalledGeneration | None = None
        self._triples = TripleChanges(self.ledger, self._graph)
        self.layer = LayerChanges(self.ledger, self._graph, self._previous + 1, self.scratch)
        self.ledger.execute("CREATE TEMP TABLE changed (record INTEGER PRIMARY KEY, summary TEXT)")

    def find(self, column: str, value: str | bytes) -> list[RecordRow]:
        """The records that have this `key`, `identifier`, `source` or `oai_identifier`."""
        # The second condition lets SQLite use the partial index of OAI identifiers.
        query = f"SELECT {_COLUMNS} FROM records WHERE {column} = ? AND {column} != ''"
        return [RecordRow(*row) for row in self.ledger.execute(query, (value,))]

    def finding_aid_of(self, unit: str) -> str:
        """The identifier of the first that has a unit with this one, if any has."""
        query = """SELECT min(r.identifier) FROM descriptions d JOIN records r USING (record)
            WHERE d.identifier = ? AND r.kind = 'finding-aid'"""
        return str(self.ledger.execute(query, (unit,)).fetchone()[0] or "")

    def bases(self, *kinds: str) -> list[str]:
        """The catalogues that have a record of one of these kinds."""
        query = "SELECT 1 FROM records WHERE base = ? AND kind = ?"
        return [
            base
            for base in ledger.distinct(self.ledger, "records", "base")
            if any(self.ledger.execute(query, (base, kind)).fetchone() for kind in kinds)
        ]

    def notes(self, key: str) -> list[Note]:
        query = """SELECT origin, severity, code, message, details
            FROM records JOIN remarks USING (record) WHERE key = ? ORDER BY remark"""
        return [Note(*row) for row in self.ledger.execute(query, (key,))]

    def packed(self, key: str) -> bytes:
        return self._packed(self._record(key)[0])

    def add(self, entry: Entry) -> None:
        query = f"INSERT INTO records ({_COLUMNS}) VALUES ({_PLACES})"
        record = self.ledger.execute(query, entry.row).lastrowid
        assert record is not None
        self._annotate(record, entry.notes)
        self._describe(record, entry)
        self._triples.add(entry.packed)

    def settle(self) -> None:
        self._triples.flush()

    def replace(self, entry: Entry) -> bool:
        """Whether the triples differ. If not, only the ledger changes, and no datestamp moves."""
        record, kind, digest = self._record(entry.row.key)
        query = f"UPDATE records SET ({_COLUMNS}) = ({_PLACES}) WHERE record = ?"
        self.ledger.execute(query, (*entry.row, record))
        self.ledger.execute("DELETE FROM remarks WHERE record = ?", (record,))
        self._annotate(record, entry.notes)
        if digest == entry.row.digest or same_triples(self._packed(record), entry.packed):
            return False
        self._retract(record, kind, entry.packed)
        self._describe(record, entry)
        return True

    def remove(self, key: str) -> None:
        record, kind, _ = self._record(key)
        self._retract(record, kind, None)
        for table in ("records", "triples", "remarks"):
            self.ledger.execute(f"DELETE FROM {table} WHERE record = ?", (record,))
        for table in ("unedited", "harvested"):
            self.ledger.execute(f"DELETE FROM {table} WHERE key = ?", (key,))

    def start_merging(self) -> None:
        """No more records will change: another core may merge the graph while the layer is made."""
        self._triples.flush()
        if self._next:
            self._next.start_merging()

    def changed_records(self, *, every: bool = False) -> Iterator[list[tuple[int, str, bytes]]]:
        """Pages of the records that this update has changed, or of them all.

        Each has its summary, or else its packed triples, or neither if it is gone.
        """
        self._triples.flush()
        source = "triples LEFT JOIN changed" if every else "changed LEFT JOIN triples"
        query = f"""SELECT record, summary, iif(summary != '', NULL, packed)
            FROM {source} USING (record) WHERE record > ? ORDER BY record LIMIT 500"""
        last = 0
        while page := self.ledger.execute(query, (last,)).fetchall():
            yield page
            last = page[-1][0]

    def restamp(self, iris: Iterable[str]) -> None:
        """Give a new datestamp to descriptions whose views other records have changed."""
        for iri in iris:
            self._graph()
            descriptions.restamp(self.ledger, self._previous + 1, iri)

    def abandon(self) -> None:
        """Commit nothing."""
        self.is_abandoned = True

    def _record(self, key: str) -> tuple[int, str, bytes]:
        query = "SELECT record, kind, digest FROM records WHERE key = ?"
        record, kind, digest = self.ledger.execute(query, (key,)).fetchone()
        return record, kind, digest

    def _packed(self, record: int) -> bytes:
        query = "SELECT packed FROM triples WHERE record = ?"
        return bytes(self.ledger.execute(query, (record,)).fetchone()[0])

    def _annotate(self, record: int, notes: list[Note]) -> None:
        rows = [(record, *note) for note in notes]
        self.ledger.executemany("INSERT INTO remarks VALUES (NULL, ?, ?, ?, ?, ?, ?)", rows)

    def _describe(self, record: int, entry: Entry) -> None:
        self._graph().note_record(entry.packed, 1)
        self.ledger.execute("REPLACE INTO triples VALUES (?, ?)", (record, entry.packed))
        self.ledger.execute("REPLACE INTO changed VALUES (?, ?)", (record, entry.summary))
        descriptions.publish(self.ledger, self._previous + 1, record, entry)

    def _retract(self, record: int, kind: str, successor: bytes | None) -> None:
        packed = self._packed(record)
        self._graph().note_record(packed, -1)
        self.ledger.execute("REPLACE INTO changed VALUES (?, '')", (record,))
        descriptions.withdraw(self.ledger, self._previous + 1, record, kind)
        self._triples.replace(packed, successor)

    def _folder(self, generation: int) -> Path:
        return layout.graph_folder(self._store, generation)

    def _graph(self) -> JournalledGeneration:
        """The next generation, which exists only once something has changed."""
        if self._next is None:
            self._next = JournalledGeneration(self._store, self._previous + 1, self._jobs)
        return self._next

    def _open_ledger(self) -> sqlite3.Connection:
        if self.is_first:
            # Nobody reads a first ledger until it is moved into place, so it needs no journal.
            connection = ledger.connect(self.scratch / layout.LEDGER)
            connection.executescript(
                f"PRAGMA page_size = 8192; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;"
                f"{ledger.SCHEMA}"
            )
            connection.execute("INSERT INTO store VALUES (?, 0)", (os.urandom(16).hex(),))
        else:
            connection = ledger.connect(self._store / layout.LEDGER, "mode=rw")
            connection.execute("PRAGMA synchronous = FULL")
            connection.execute("PRAGMA journal_size_limit = 0")
        connection.execute(f"PRAGMA cache_size = -{_CACHE_KIB}")
        connection.execute("BEGIN IMMEDIATE")
        for statement in ledger.ADDED_IN_FORMAT_2:
            connection.execute(statement)
        return connection

    def commit(self) -> None:
        self._triples.flush()
        self.layer.flush()
        if self._next or self.is_first:
            descriptions.grant_aliases(self.ledger, self._first_sequence)
            self._graph().finish()
            # Stamped last, so that a harvest made during the build does not pass over its changes.
            now = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
            self.ledger.execute(
                "INSERT INTO generations SELECT ?1, max(?2, ifnull(max(datestamp), '')), ?3 "
                "FROM generations",
                (self._previous + 1, now, self._first_sequence),
            )
        if self.ledger.total_changes:
            self.ledger.execute("UPDATE store SET revision = revision + 1")
        layout.write_mark(self._store)
        self.ledger.execute("COMMIT")
        if self.is_first:
            self.ledger.execute("PRAGMA journal_mode = WAL")
            self.ledger.close()
            layout.sync(self.scratch / layout.LEDGER)
            (self.scratch / layout.LEDGER).replace(self._store / layout.LEDGER)
            layout.sync(self._store)

    def close(self) -> None:
        """Drop whatever was not committed."""
        if self._next:
            self._next.close()
        self.ledger.close()


@contextmanager
def updating(store: Path, *, create: bool = False, jobs: int = 1) -> Iterator[Update]:
    """Change a store. Either the block ends and all of it is committed, or none of it is."""
    with (
        ledger.explained(store, "cannot write the store"),
        layout.sole_writer(store, create=create),
    ):
        try:
            with closing(Update(store, jobs)) as update:
                yield update
                if not update.is_abandoned:
                    update.commit()
        finally:
            # The next writer sweeps too, so a failure here must not hide how the update went.
            with suppress(OSError, sqlite3.Error):
                built = (store / layout.LEDGER).exists()
                layout.sweep(store, _current_generation(store) if built else 0)


def _current_generation(store: Path) -> int:
    # A read-only connection leaves SQLite's side files, which readers who cannot write need.
    with closing(ledger.read_only(store)) as connection:
        return ledger.generation(connection)
