"""The ledger: a SQLite database that says which record stated what, and names the graph."""

import json
import sqlite3
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from wemi.model.diagnostics import WemiError
from wemi.store.layout import LEDGER

SCHEMA = """
CREATE TABLE store (
    identity TEXT NOT NULL,    -- random; a store built anew in the same place has another
    revision INTEGER NOT NULL  -- counts commits, including those that left the graph as it was
);
-- The last row names the current graph folder.
CREATE TABLE generations (
    generation INTEGER PRIMARY KEY,
    datestamp TEXT NOT NULL,
    first_sequence INTEGER NOT NULL  -- of the descriptions that it changed
);
CREATE TABLE records (
    record INTEGER PRIMARY KEY,
    key TEXT NOT NULL UNIQUE,
    identifier TEXT NOT NULL,
    kind TEXT NOT NULL,
    title TEXT NOT NULL,
    base TEXT NOT NULL,
    oai_identifier TEXT NOT NULL,
    file TEXT NOT NULL,
    digest BLOB NOT NULL,    -- of its triples
    source BLOB NOT NULL,    -- of its bytes, its profile and the code that mapped it
    checked BLOB NOT NULL,   -- of the shapes that validated it; empty if none did
    coverage TEXT NOT NULL   -- JSON
);
CREATE INDEX records_by_identifier ON records (identifier);
CREATE INDEX records_by_source ON records (source);
CREATE INDEX records_by_base ON records (base, kind);
CREATE INDEX records_by_oai ON records (oai_identifier) WHERE oai_identifier != '';
-- A record's own N-Triples, the line "# shared", then its shared ones, compressed with zlib.
CREATE TABLE triples (
    record INTEGER PRIMARY KEY,
    packed BLOB NOT NULL
);
-- How many records state each shared triple. `line` is the CRC-32 of the subject, then a 12-byte
-- BLAKE2s of the line as the graph keeps it.
CREATE TABLE shared (
    line BLOB PRIMARY KEY,
    records INTEGER NOT NULL
) WITHOUT ROWID;
-- A description that changes takes a new sequence number. A deleted one has no record.
-- It changes with its own record or finding aid, and not with an authority that it cites.
CREATE TABLE descriptions (
    sequence INTEGER PRIMARY KEY AUTOINCREMENT,
    record INTEGER,
    generation INTEGER NOT NULL,
    iri TEXT NOT NULL UNIQUE,
    identifier TEXT NOT NULL,
    kind TEXT NOT NULL,
    institutions TEXT NOT NULL,  -- JSON
    alias TEXT NOT NULL,         -- the OAI-PMH identifier that a unit's profile asks for, or ''
    granted INTEGER              -- 1 if it goes by that alias, 0 if by its IRI; NULL until commit
);
CREATE UNIQUE INDEX descriptions_by_alias ON descriptions (alias) WHERE granted;
CREATE INDEX descriptions_by_record ON descriptions (record);
CREATE INDEX descriptions_by_identifier ON descriptions (identifier);
-- The descriptions that each institution holds.
CREATE TABLE holdings (
    institution TEXT NOT NULL,
    sequence INTEGER NOT NULL,
    PRIMARY KEY (institution, sequence)
) WITHOUT ROWID;
-- Diagnostics and SHACL findings.
CREATE TABLE remarks (
    remark INTEGER PRIMARY KEY,
    record INTEGER NOT NULL,
    origin TEXT NOT NULL,
    severity TEXT NOT NULL,
    code TEXT NOT NULL,
    message TEXT NOT NULL,
    details TEXT NOT NULL  -- JSON
);
CREATE INDEX remarks_by_record ON remarks (record);
CREATE INDEX remarks_by_kind ON remarks (code, origin, severity);
"""

ADDED_IN_FORMAT_2: tuple[str, ...] = (
    # The entity layer: a block of triples for each group, and the generation that wrote it.
    # Its working tables are in entities/tables.py. A release that matches otherwise makes them
    # again, and the layer with them, at its first write.
    """CREATE TABLE IF NOT EXISTS layer (
        part TEXT NOT NULL, owner TEXT NOT NULL, generation INTEGER NOT NULL,
        records INTEGER NOT NULL, doubts TEXT NOT NULL, packed BLOB NOT NULL,
        UNIQUE (part, owner))""",
    "CREATE INDEX IF NOT EXISTS layer_by_generation ON layer (generation)",
    "CREATE INDEX IF NOT EXISTS layer_works ON layer (records) WHERE records > 0",
    "CREATE INDEX IF NOT EXISTS layer_doubts ON layer (doubts) WHERE doubts != ''",
    "CREATE TABLE IF NOT EXISTS layer_settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    """CREATE TABLE IF NOT EXISTS decisions (
        a TEXT NOT NULL, b TEXT NOT NULL, verdict TEXT NOT NULL, PRIMARY KEY (a, b))""",
    # How each catalogue was built. `clue` is the profile that detection found for its files.
    """CREATE TABLE IF NOT EXISTS catalogues (
        base TEXT NOT NULL, kind TEXT NOT NULL, clue TEXT NOT NULL, options TEXT NOT NULL,
        UNIQUE (base, kind, clue))""",
    # The last 100 runs.
    """CREATE TABLE IF NOT EXISTS runs (
        run INTEGER PRIMARY KEY, ended TEXT NOT NULL, command TEXT NOT NULL,
        inputs TEXT NOT NULL, counts TEXT NOT NULL)""",
    # Records that came from a dump which said just what their source had.
    """CREATE TABLE IF NOT EXISTS unedited (
        key TEXT PRIMARY KEY, digest BLOB NOT NULL) WITHOUT ROWID""",
    # Each harvested set or query, and the records that it brought.
    """CREATE TABLE IF NOT EXISTS harvests (
        harvest INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, state TEXT NOT NULL)""",
    """CREATE TABLE IF NOT EXISTS harvested (
        key TEXT NOT NULL, harvest INTEGER NOT NULL, oai_identifier TEXT NOT NULL,
        PRIMARY KEY (key, harvest)) WITHOUT ROWID""",
    "CREATE INDEX IF NOT EXISTS harvested_by_oai ON harvested (harvest, oai_identifier)",
)
"""One `CREATE ... IF NOT EXISTS` each. Every writer runs them, inside its transaction."""


def connect(path: Path, options: str = "") -> sqlite3.Connection:
    """A connection that begins no transaction unless it is told to."""
    address = f"{path.absolute().as_uri()}?{options}"
    return sqlite3.connect(address, uri=True, isolation_level=None, check_same_thread=False)


def read_only(store: Path) -> sqlite3.Connection:
    """A connection that sees the ledger as it is now, for as long as it stays open."""
    try:
        return _reading(store / LEDGER, "mode=ro")
    except sqlite3.OperationalError:
        # On read-only media SQLite cannot make its side files. Without a log, nothing is missed.
        log = store / f"{LEDGER}-wal"
        if log.exists() and log.stat().st_size:
            raise
        return _reading(store / LEDGER, "immutable=1")


def _reading(path: Path, options: str) -> sqlite3.Connection:
    ledger = connect(path, options)
    try:
        ledger.execute("BEGIN")
        generation(ledger)
    except sqlite3.Error:
        ledger.close()
        raise
    return ledger


def generation(ledger: sqlite3.Connection) -> int:
    """The current generation; 0 before the first commit."""
    return int(ledger.execute("SELECT max(generation) FROM generations").fetchone()[0] or 0)


def has_layer(ledger: sqlite3.Connection) -> bool:
    """False for format 1."""
    query = "SELECT 1 FROM sqlite_master WHERE name = 'layer'"
    return ledger.execute(query).fetchone() is not None


def among(
    ledger: sqlite3.Connection, statement: str, values: Collection[Any], *first: object
) -> list[Any]:
    """Run a statement that ends with a column, on the rows that have one of these values there."""
    if not values:
        return []
    whole = f"{statement} IN (SELECT value FROM json_each(?))"
    return ledger.execute(whole, (*first, json.dumps(list(values)))).fetchall()


def distinct(ledger: sqlite3.Connection, table: str, column: str) -> list[str]:
    """The few values, other than the empty one, of a long indexed column: one seek for each."""
    values = [""]
    query = f"SELECT min({column}) FROM {table} WHERE {column} > ?"
    while (value := ledger.execute(query, values[-1:]).fetchone()[0]) is not None:
        values.append(value)
    return values[1:]


def rows_if(ledger: sqlite3.Connection, table: str, query: str, *values: object) -> list[Any]:
    """The answer to a query on `table`; nothing if the ledger, being of format 1, lacks it."""
    exists = ledger.execute("SELECT 1 FROM sqlite_master WHERE name = ?", (table,)).fetchone()
    return ledger.execute(query, values).fetchall() if exists else []


@contextmanager
def explained(store: Path, failure: str) -> Iterator[None]:
    """Give an error of SQLite, RocksDB or the disk as one line that names the store."""
    try:
        yield
    except BrokenPipeError:
        raise
    except (sqlite3.Error, OSError, RuntimeError) as error:
        if (name := getattr(error, "filename", None)) and not Path(name).is_relative_to(store):
            raise
        cause = getattr(error, "strerror", None) or error
        raise WemiError(f"{store}: {failure}: {cause}") from error
