"""Keeps the ledger's list of descriptions, with a trace of each deleted one, for harvesters.

Harvesters know a description by its IRI, which is unique, or by the alias that a profile's
`oai_prefix` gives it, which may not be. An alias is granted once, and kept while its unit lives.
A 579 changes a bibliographic record's IRI, and the first one then becomes its alias.
A change of `oai_prefix` renames a unit, and its old name is listed as a deleted description.
"""

import json
import re
import sqlite3
from typing import NamedTuple
from urllib.parse import quote

from pyoxigraph import Literal, RdfFormat, parse

from wemi.model.statements import spelt, stating
from wemi.model.vocabulary import WEMI
from wemi.store.entry import Entry, unpack

# Put before an old name, it makes an IRI for its trace. The unit itself still has the real one.
_RENAMED = "renamed:"


class _Row(NamedTuple):
    iri: str
    identifier: str
    institutions: list[str]
    alias: str
    granted: int | None
    is_public: bool
    was_public: bool


def publish(ledger: sqlite3.Connection, generation: int, record: int, entry: Entry) -> None:
    """List a record's descriptions as changed in this generation."""
    prefix, internal = _oai_prefix(entry), set(entry.triples.internal)
    for iri, identifier, institutions in entry.descriptions:
        former = _take_former_name(ledger, entry, identifier)
        erased = _erase(ledger, "iri = ?", iri)
        earlier = {row.alias: row.granted for row in erased}
        alias = prefix and prefix + quote(identifier, safe="")
        granted = earlier.get(alias) if alias else 0
        if former and former != iri:
            alias, granted = former, 1
        elif erased and erased[0].alias != alias and entry.row.kind == "finding-aid":
            _retire_name(ledger, generation, entry.row.kind, erased[0])
        is_public = iri not in internal
        was_public = is_public or any(row.was_public for row in erased)
        held = list(dict.fromkeys(institutions))
        row = _Row(iri, identifier, held, alias, granted, is_public, was_public)
        _insert(ledger, generation, record, entry.row.kind, row)


def withdraw(ledger: sqlite3.Connection, generation: int, record: int, kind: str) -> None:
    """List a record's descriptions as deleted."""
    for row in _erase(ledger, "record = ?", record):
        _insert(ledger, generation, None, kind, row._replace(is_public=False))


def restamp(ledger: sqlite3.Connection, generation: int, iri: str) -> None:
    """List a description as changed, though its own record has not."""
    query = "SELECT record, kind FROM descriptions WHERE iri = ? AND generation < ? AND record"
    for record, kind in ledger.execute(query, (iri, generation)).fetchall():
        for row in _erase(ledger, "iri = ?", iri):
            _insert(ledger, generation, record, kind, row)


def set_apart(ledger: sqlite3.Connection, record: int, internal: list[str]) -> list[str]:
    """Note anew which of a record's descriptions are public. Return the IRIs of them all."""
    query = """UPDATE descriptions SET is_public = iri NOT IN (SELECT value FROM json_each(?))
        WHERE record = ? RETURNING iri"""
    iris = [iri for (iri,) in ledger.execute(query, (json.dumps(internal), record)).fetchall()]
    query = "UPDATE descriptions SET was_public = 1 WHERE record = ? AND is_public"
    ledger.execute(query, (record,))
    return iris


def grant_aliases(ledger: sqlite3.Connection, first_sequence: int) -> None:
    """Done last, so that a unit that moves to another finding aid takes its alias along."""
    waiting = "sequence >= ? AND granted IS NULL"
    ledger.execute(
        f"""UPDATE descriptions INDEXED BY descriptions_by_alias SET alias = '', granted = 0
        WHERE granted AND record IS NULL
        AND alias IN (SELECT alias FROM descriptions WHERE {waiting} AND record IS NOT NULL)""",
        (first_sequence,),
    )
    query = f"SELECT sequence FROM descriptions WHERE {waiting} ORDER BY record IS NULL, iri"
    claimants = ledger.execute(query, (first_sequence,)).fetchall()
    # The unique index refuses an alias that is taken.
    ledger.executemany(
        "UPDATE OR IGNORE descriptions SET granted = 1 WHERE sequence = ?", claimants
    )
    ledger.execute(f"UPDATE descriptions SET granted = 0 WHERE {waiting}", (first_sequence,))
    # A name that is in use again is no longer deleted.
    query = """SELECT trace.iri FROM descriptions d
        CROSS JOIN descriptions trace ON trace.iri = ? || iif(d.granted, d.alias, d.iri)
        WHERE d.sequence >= ? AND d.record"""
    for (trace,) in ledger.execute(query, (_RENAMED, first_sequence)).fetchall():
        _erase(ledger, "iri = ?", trace)


def next_sequence(ledger: sqlite3.Connection) -> int:
    row = ledger.execute("SELECT seq FROM sqlite_sequence WHERE name = 'descriptions'").fetchone()
    return int(row[0]) + 1 if row else 1


def _retire_name(ledger: sqlite3.Connection, generation: int, kind: str, row: _Row) -> None:
    name = row.alias if row.granted else row.iri
    _erase(ledger, "iri = ?", _RENAMED + name)
    trace = _Row(_RENAMED + name, "", row.institutions, name, None, False, row.was_public)
    _insert(ledger, generation, None, kind, trace)


def _take_former_name(ledger: sqlite3.Connection, entry: Entry, identifier: str) -> str:
    """What harvesters last knew this bibliographic record as. The trace of its deletion goes."""
    if entry.row.kind != "bibliographic":
        return ""
    query = """SELECT iri, iif(granted, alias, iri)
        FROM descriptions INDEXED BY descriptions_by_identifier
        WHERE identifier = ? AND kind = ? AND record IS NULL ORDER BY sequence DESC"""
    for iri, name in ledger.execute(query, (identifier, entry.row.kind)).fetchall():
        # Another catalogue may have the same 001.
        if re.fullmatch(f"{re.escape(entry.row.base)}[^/]+/wemi", iri):
            _erase(ledger, "iri = ?", iri)
            return str(name)
    return ""


def _oai_prefix(entry: Entry) -> str:
    """Read from the triples, so that a dump gives what its finding aid gave."""
    if entry.row.kind != "finding-aid":
        return ""
    stated = b"".join(stating(unpack(entry.packed).own, spelt(WEMI.prefixe_oai)))
    values = (
        value.value
        for _, name, value, _ in parse(stated, RdfFormat.N_TRIPLES, lenient=True)
        if str(name) == WEMI.prefixe_oai and isinstance(value, Literal)
    )
    return min(values, default="")


def _insert(
    ledger: sqlite3.Connection, generation: int, record: int | None, kind: str, row: _Row
) -> None:
    held = json.dumps(row.institutions)
    sequence = ledger.execute(
        "INSERT INTO descriptions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        (record, generation, row.iri, row.identifier, kind, held, *row[3:]),
    ).lastrowid
    holdings = [(code, sequence) for code in row.institutions]
    ledger.executemany("INSERT INTO holdings VALUES (?, ?)", holdings)


def _erase(ledger: sqlite3.Connection, where: str, value: object) -> list[_Row]:
    query = f"SELECT sequence, {', '.join(_Row._fields)} FROM descriptions WHERE {where}"
    erased = []
    for sequence, iri, identifier, held, *naming in ledger.execute(query, (value,)).fetchall():
        row = _Row(iri, identifier, json.loads(held), *naming)
        ledger.execute("DELETE FROM descriptions WHERE sequence = ?", (sequence,))
        ledger.executemany(
            "DELETE FROM holdings WHERE institution = ? AND sequence = ?",
            [(code, sequence) for code in row.institutions],
        )
        erased.append(row)
    return erased
