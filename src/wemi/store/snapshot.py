"""Reading a store: one generation of the graph and the ledger that goes with it."""

import json
import os
import shutil
import sqlite3
import tempfile
import weakref
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path
from typing import Self

from pyoxigraph import Store

from wemi.model.damage import DamageError
from wemi.model.diagnostics import WemiError
from wemi.store import layout, ledger, seal, shared_blocks, staff_graph
from wemi.store.entry import Audience, Triples, unpack
from wemi.store.history import Catalogue, History
from wemi.store.listings import Listings
from wemi.store.reader import END
from wemi.store.remarks import Remarks

Announce = Callable[[str], None]
"""Is told of a step that may take a while."""

_MANY_RECORDS = 2000


class Snapshot(Listings, Remarks):
    """A store as it was when it was opened, whatever a writer does next. Threads may share it.

    This is what the staff see. `PublicSnapshot` gives what is public of it.
    """

    def __init__(
        self, path: Path, connection: sqlite3.Connection, pin: int | None, announce: Announce
    ) -> None:
        super().__init__(path, connection)
        self._held = ExitStack()
        self._release = weakref.finalize(self, self._held.close)
        if pin is not None:
            self._held.callback(os.close, pin)
        self._announce = announce
        self.state = ledger.state(connection)
        self.identity = self.state.identity
        """Differs if the store is deleted and built again, when generations start again from 1."""
        self.generation = ledger.generation(connection)
        self.public_graph_path = layout.graph_folder(path, self.generation)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with self._lock:
            self._ledger.close()
        self.__dict__.pop("graph", None)
        self._release()

    def is_current(self) -> bool:
        """Whether no writer has committed since this snapshot was opened."""
        try:
            return ledger.present_state(self.path) == self.state
        except sqlite3.Error:
            return False

    @property
    def audience(self) -> Audience:
        return "public" if self.is_public else "staff"

    @cached_property
    def graph(self) -> Store:
        """It is opened when it is first wanted: a dump is written from the ledger alone."""
        with ledger.explained(self.path, "cannot read the store"):
            return Store.read_only(str(self.graph_path))

    @cached_property
    def graph_path(self) -> Path:
        differs = "SELECT 1 FROM triples WHERE withheld IS NOT NULL LIMIT 1"
        if self.is_public or not self._rows(differs):
            return self.public_graph_path
        return self.staff_graph_path()

    def staff_graph_path(self) -> Path:
        """Make the staff graph if the store has none. Small updates then keep it up to date."""
        folder = self.public_graph_path / layout.STAFF
        with ledger.explained(self.path, "cannot add the staff values to the graph"):
            if not any(seal.faults(folder, None)):
                return folder
            if os.access(folder.parent, os.W_OK):
                shutil.rmtree(folder, ignore_errors=True)
            else:
                passing = tempfile.TemporaryDirectory(prefix="wemi-staff-")
                folder = Path(self._held.enter_context(passing), layout.STAFF)
            if sum(self.counts.values()) > _MANY_RECORDS:
                self._announce(f"Adding the staff values to the graph of {self.path}...")
            staff_graph.derive(
                self.public_graph_path, folder, self._with_staff_values, self._unstated
            )
        return folder

    def damaged_table(self) -> str:
        """Read every block of the graphs, and say what is wrong with the first that is damaged."""
        graphs = {self.public_graph_path, vars(self).get("graph_path", self.public_graph_path)}
        try:
            faults = (one for graph in graphs for one in seal.faults(graph, None, every_block=True))
            return next(faults, "")
        except OSError as error:
            return str(error)

    def _with_staff_values(self) -> Iterator[bytes]:
        return self._packed("withheld IS NOT NULL")

    def _unstated(self, lines: list[bytes]) -> list[bytes]:
        with self._lock:
            return shared_blocks.unstated(self._ledger, lines, "staff")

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
        query = f"""SELECT kind, count(*) FROM records WHERE kind != 'statements'
            AND {self._is_shown("records")} GROUP BY kind"""
        return dict(self._rows(query))

    @cached_property
    def described(self) -> int:
        """How many records and archival units there are."""
        query = "SELECT count(record) FROM descriptions WHERE is_public OR NOT ?"
        return int(self._rows(query, self.is_public)[0][0])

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
        """What this snapshot's audience sees of a record, as N-Triples."""
        return b"".join(unpack(self.packed(record), self.audience))

    def withheld(self, iris: Iterable[str] | None = None) -> int:
        """How many non-public values the store has, or the records of these descriptions have."""
        query = "SELECT total(withheld) FROM triples WHERE withheld IS NOT NULL"
        if iris is None:
            return int(self._rows(query)[0][0])
        query += """ AND record IN (
            SELECT record FROM descriptions WHERE iri IN (SELECT value FROM json_each(?)))"""
        return int(self._rows(query, json.dumps(list(iris)))[0][0])

    def packed(self, record: int) -> bytes:
        return bytes(self._rows("SELECT packed FROM triples WHERE record = ?", record)[0][0])

    def whole_records(self) -> Iterator[Triples]:
        """The own and shared N-Triples of every record, public or not."""
        return map(unpack, self.packed_records())

    def packed_records(self) -> Iterator[bytes]:
        """The same, as the ledger packs them."""
        return self._packed("1")

    def _packed(self, condition: str) -> Iterator[bytes]:
        query = f"""SELECT record, packed FROM triples WHERE record > ? AND {condition}
            ORDER BY record LIMIT 50"""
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

    def ledger_faults(self) -> list[str]:
        """What SQLite finds wrong with the ledger, when it reads every page."""
        return [fault for (fault,) in self._rows("PRAGMA integrity_check(5)") if fault != "ok"]

    def copy_ledger(self, target: sqlite3.Connection) -> None:
        with self._lock:
            self._ledger.backup(target)

    def has_generation(self, generation: int, datestamp: str) -> bool:
        query = "SELECT 1 FROM generations WHERE generation = ? AND datestamp = ?"
        return bool(self._rows(query, generation, datestamp))


def open_snapshot(path: str | Path, announce: Announce = lambda _: None) -> Snapshot:
    """Open a store of today's format for reading. Close the snapshot, or use it in a `with`."""
    with ExitStack() as on_failure:
        snapshot = on_failure.enter_context(open_unchecked(Path(path), announce))
        if snapshot.state.is_outdated:
            raise WemiError(f"{path}: another release wrote this store; `wemi build` upgrades it")
        with ledger.explained(snapshot.path, "cannot read the store"):
            for fault in seal.faults(snapshot.public_graph_path, snapshot.state.seal):
                raise DamageError(snapshot.path, fault)
        on_failure.pop_all()
    return snapshot


def open_unchecked(store: Path, announce: Announce = lambda _: None) -> Snapshot:
    """Open a store whose graph may be damaged or missing, or whose format may be an earlier one."""
    layout.check_built(store)
    missing = None
    with ledger.explained(store, "cannot read the store"):
        while True:
            connection = ledger.read_only(store)
            folder = layout.graph_folder(store, ledger.generation(connection))
            # A writer may just have swept the folder, but then the ledger names another by now.
            if (pin := layout.pin(folder)) is not None or folder == missing:
                return Snapshot(store, connection, pin, announce)
            connection.close()
            missing = folder
