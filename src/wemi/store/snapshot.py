"""Reading a store: one generation of the graph and the ledger that goes with it."""

import json
import os
import sqlite3
import weakref
from collections.abc import Iterator
from contextlib import closing
from functools import cached_property
from pathlib import Path
from typing import Self

from pyoxigraph import NamedNode, Store

from wemi.model.diagnostics import WemiError
from wemi.model.mapped import FINDING_AID
from wemi.model.vocabulary import WEMI
from wemi.store import layout, ledger
from wemi.store.entry import unpack
from wemi.store.history import Catalogue, History
from wemi.store.listings import Listings
from wemi.store.reader import END
from wemi.store.remarks import Remarks


class Snapshot(Listings, Remarks):
    """A store as it was when it was opened, whatever a writer does next. Threads may share it."""

    is_public = False
    """Whether it gives only what is public: see `open_public`."""

    def __init__(self, path: Path, connection: sqlite3.Connection, pin: int) -> None:
        super().__init__(path, connection)
        self._unpin = weakref.finalize(self, os.close, pin)
        self._state = connection.execute("SELECT identity, revision FROM store").fetchone()
        self.identity: str = self._state[0]
        """Differs if the store is deleted and built again, when generations start again from 1."""
        self.generation = ledger.generation(connection)
        self.graph_path = self.whole_graph_path = layout.graph_folder(path, self.generation)
        self.graph = Store.read_only(str(self.graph_path))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with self._lock:
            self._ledger.close()
        self.__dict__.pop("graph", None)
        self._unpin()

    def is_current(self) -> bool:
        """Whether no writer has committed since this snapshot was opened."""
        try:
            with closing(ledger.read_only(self.path)) as now:
                state = now.execute("SELECT identity, revision FROM store").fetchone()
        except sqlite3.Error:
            return False
        return bool(state == self._state)

    @cached_property
    def bases(self) -> tuple[str, ...]:
        """The base IRI of each catalogue in the store."""
        with self._lock:
            return tuple(ledger.distinct(self._ledger, "records", "base"))

    @cached_property
    def institutions(self) -> tuple[str, ...]:
        """The code of each institution that holds, or held, something."""
        with self._lock:
            return tuple(ledger.distinct(self._ledger, "holdings", "institution"))

    @cached_property
    def counts(self) -> dict[str, int]:
        """How many records, or finding aids, there are of each kind."""
        query = "SELECT kind, count(*) FROM records WHERE kind != 'statements' GROUP BY kind"
        return dict(self._rows(query))

    @cached_property
    def described(self) -> int:
        """How many records and archival units there are."""
        return int(self._rows("SELECT count(record) FROM descriptions")[0][0])

    @cached_property
    def unvalidated(self) -> int:
        """How many records were last built without validation."""
        return int(self._rows("SELECT count(*) FROM records WHERE checked = x''")[0][0])

    @cached_property
    def earliest_datestamp(self) -> str:
        return str(self._rows("SELECT min(datestamp) FROM generations")[0][0])

    @cached_property
    def datestamp(self) -> str:
        """When the graph last changed."""
        return str(self._rows("SELECT max(datestamp) FROM generations")[0][0])

    def record_of(self, iri: str) -> int | None:
        """The number of the record, or the finding aid, that holds a live description."""
        rows = self._rows("SELECT record FROM descriptions WHERE iri = ?", iri)
        return rows[0][0] if rows else None

    @cached_property
    def catalogues(self) -> list[Catalogue]:
        with self._lock:
            return History(self._ledger).catalogues()

    def built_with(self, iris: list[str]) -> dict[str, tuple[str, str]]:
        """The base and the profile's name, for those that are bibliographic records."""
        query = """SELECT d.iri, r.base, ifnull(json_extract(r.coverage, '$[0]'), '')
            FROM descriptions d JOIN records r USING (record)
            WHERE d.kind = 'bibliographic' AND d.iri"""
        with self._lock:
            rows = ledger.among(self._ledger, query, iris)
        return {iri: (base, profile) for iri, base, profile in rows}

    def first_records(self, base: str, limit: int) -> list[str]:
        """Some bibliographic records of a catalogue: the same whatever the store's history."""
        query = """SELECT d.iri FROM records r JOIN descriptions d USING (record)
            WHERE r.base = ? AND r.kind = 'bibliographic' ORDER BY r.digest, r.key LIMIT ?"""
        return [iri for (iri,) in self._rows(query, base, limit)]

    def from_dumps(self, iris: list[str]) -> list[str]:
        """Those of these descriptions that a dump may have said something of."""
        if self._has_loose_statements:
            return iris
        query = """
            SELECT iri FROM descriptions JOIN records USING (record)
            WHERE iri IN (SELECT value FROM json_each(?)) AND coverage LIKE '["",%'"""
        return [iri for (iri,) in self._rows(query, json.dumps(iris))]

    @cached_property
    def _has_loose_statements(self) -> bool:
        query = "SELECT 1 FROM records WHERE base = '' AND kind = 'statements' LIMIT 1"
        return bool(self._rows(query))

    def triples_of(self, record: int) -> bytes:
        """All that a record states, as N-Triples."""
        return b"".join(self.whole_record(record))

    def may_withhold(self, iri: str) -> bool:
        """False if the record of this description surely has nothing that is not public.

        It saves unpacking a large finding aid, which as mapped withholds only by a public version.
        """
        listing = self.description(iri)
        if not listing or listing.kind != FINDING_AID:
            return True
        return self._has_public_versions or bool(self.from_dumps([iri]))

    @cached_property
    def _has_public_versions(self) -> bool:
        versions = self.graph.quads_for_pattern(None, NamedNode(WEMI.version_publique[1:-1]), None)
        return next(versions, None) is not None

    def whole_record(self, record: int) -> tuple[bytes, bytes]:
        """A record's own and shared N-Triples, public or not."""
        return unpack(self.packed(record))

    def packed(self, record: int) -> bytes:
        return bytes(self._rows("SELECT packed FROM triples WHERE record = ?", record)[0][0])

    def whole_records(self) -> Iterator[tuple[bytes, bytes]]:
        """The own and shared N-Triples of every record."""
        return map(unpack, self.packed_records())

    def packed_records(self) -> Iterator[bytes]:
        """The same, as the ledger packs them."""
        query = "SELECT record, packed FROM triples WHERE record > ? ORDER BY record LIMIT 50"
        after = 0
        while rows := self._rows(query, after):
            yield from (packed for _, packed in rows)
            after = rows[-1][0]

    def packed_layer(self, since: int = 0) -> Iterator[bytes]:
        """The entity layer's N-Triples, a group at a time, compressed with zlib. All are public.

        With `since`, only the groups that later generations wrote, whose rows come last.
        """
        query = "SELECT rowid FROM layer WHERE generation > ? ORDER BY generation, rowid LIMIT 1"
        after = next((first - 1 for (first,) in self._rows(query, since)), END)
        query = "SELECT rowid, packed FROM layer WHERE rowid > ? ORDER BY rowid LIMIT 500"
        while rows := self._rows(query, after):
            yield from (packed for _, packed in rows)
            after = rows[-1][0]

    def decisions(self) -> list[tuple[str, str, str]]:
        """The cataloguers' verdicts, which are not public: a, b, and `same` or `different`."""
        return self._rows("SELECT a, b, verdict FROM decisions ORDER BY a, b")

    def doubts(self) -> list[list[str]]:
        """The pairs that matching left apart, and that a cataloguer may know to be one."""
        rows = self._rows("SELECT doubts FROM layer WHERE doubts != ''")
        return [doubt for (doubts,) in rows for doubt in json.loads(doubts)]

    def copy_ledger(self, target: sqlite3.Connection) -> None:
        with self._lock:
            self._ledger.backup(target)

    def has_generation(self, generation: int, datestamp: str) -> bool:
        query = "SELECT 1 FROM generations WHERE generation = ? AND datestamp = ?"
        return bool(self._rows(query, generation, datestamp))


def open_snapshot(path: str | Path) -> Snapshot:
    """Open a store for reading. Close the snapshot, or use it in a `with`."""
    store = Path(path)
    layout.check_built(store)
    missing = None
    with ledger.explained(store, "cannot read the store"):
        while True:
            connection = ledger.read_only(store)
            folder = layout.graph_folder(store, ledger.generation(connection))
            if (pin := layout.pin(folder)) is not None:
                return Snapshot(store, connection, pin)
            connection.close()
            # A writer may just have swept it, but then the ledger names another by now.
            if folder == missing:
                raise WemiError(f"{store}: the store is damaged: {folder.name} is missing")
            missing = folder
