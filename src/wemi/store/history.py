"""What the ledger remembers besides records: how each catalogue was built, and the last runs."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from typing import NamedTuple

from wemi.store import ledger

_RUNS_KEPT = 100


class Catalogue(NamedTuple):
    """How the records of one kind were built under a base, from files that gave one clue."""

    base: str
    kind: str
    clue: str
    """The profile that detection found for those files, whichever was then used."""
    profile: str
    """Empty for records that came from a dump."""
    profile_option: str = ""
    """The `--profile` that was given, if one was."""
    is_named: bool = False
    """Whether the base is other than the profile's own."""
    encoding: str = ""
    shapes: tuple[str, ...] = ()
    is_inferred: bool = False
    """Whether all this comes from the records, since their build noted no options."""
    include_internal: bool | None = None
    """None if its build did not note it."""
    names: tuple[str, ...] = ()
    """What `--catalogue` has called this base."""
    may_have_name: bool = True
    """Whether the base has had builds that noted no name, as a dump's and older releases' do."""


class PastRun(NamedTuple):
    ended: str
    command: str
    inputs: str
    counts: dict[str, int]


class History:
    """A reader may meet a store of format 1, which lacks these tables."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._ledger = connection

    def catalogues(self) -> list[Catalogue]:
        """Those that still have records, the last built first."""
        noted = [
            Catalogue(base, kind, clue, **json.loads(options))
            for base, kind, clue, options in ledger.rows_if(
                self._ledger,
                "catalogues",
                "SELECT base, kind, clue, options FROM catalogues ORDER BY rowid DESC",
            )
        ]
        held = list(self._held())
        found = [
            one._replace(shapes=tuple(one.shapes), names=tuple(one.names))
            for one in noted
            if one[:2] in held
        ]
        covered = {one[:2] for one in found}
        return found + [one for pair in held if pair not in covered for one in self._infer(*pair)]

    def remember(self, catalogues: Iterable[Catalogue]) -> None:
        """Note these, the last built first, in place of all that was noted."""
        self._ledger.execute("DELETE FROM catalogues")
        for one in reversed(list(catalogues)):
            options = dict(list(one._asdict().items())[3:])
            query = "REPLACE INTO catalogues VALUES (?, ?, ?, ?)"
            self._ledger.execute(query, (*one[:3], json.dumps(options)))

    def count(self, base: str, kind: str) -> int:
        query = "SELECT count(*) FROM records WHERE base = ? AND kind = ?"
        return int(self._ledger.execute(query, (base, kind)).fetchone()[0])

    def keys(self, base: str, kind: str | None = None) -> Iterator[str]:
        query = "SELECT key FROM records WHERE base = ?1 AND kind = ifnull(?2, kind)"
        return (key for (key,) in self._ledger.execute(query, (base, kind)))

    def keys_from(self, start: str) -> list[str]:
        """Those that begin with this text."""
        query = "SELECT key FROM records WHERE key >= ?1 AND key < ?1 || char(1114111)"
        return [key for (key,) in self._ledger.execute(query, (start,))]

    def holders(self, key: str) -> set[str]:
        """The institutions that hold what a record describes."""
        query = "SELECT institutions FROM descriptions JOIN records USING (record) WHERE key = ?"
        rows = self._ledger.execute(f"{query} LIMIT 1", (key,))
        return {code for (codes,) in rows for code in json.loads(codes)}

    def is_unedited(self, key: str, digest: bytes) -> bool:
        """Whether this version came from a dump that said just what the record's source had."""
        query = "SELECT 1 FROM unedited WHERE key = ? AND digest = ?"
        return bool(self._ledger.execute(query, (key, digest)).fetchone())

    def note_unedited(self, key: str, digest: bytes) -> None:
        self._ledger.execute("REPLACE INTO unedited VALUES (?, ?)", (key, digest))

    def note_run(self, command: str, inputs: str, counts: dict[str, int]) -> None:
        ended = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
        row = (ended, command, inputs.encode(errors="replace").decode(), json.dumps(counts))
        run = self._ledger.execute("INSERT INTO runs VALUES (NULL, ?, ?, ?, ?)", row).lastrowid
        self._ledger.execute("DELETE FROM runs WHERE run <= ? - ?", (run, _RUNS_KEPT))

    def runs(self, most: int) -> list[PastRun]:
        """The latest first."""
        query = "SELECT ended, command, inputs, counts FROM runs ORDER BY run DESC LIMIT ?"
        return [
            PastRun(ended, command, inputs, json.loads(counts))
            for ended, command, inputs, counts in ledger.rows_if(self._ledger, "runs", query, most)
        ]

    def _held(self) -> Iterator[tuple[str, str]]:
        query = "SELECT min(kind) FROM records WHERE base = ? AND kind > ?"
        for base in ledger.distinct(self._ledger, "records", "base"):
            kind = ""
            while kind := self._ledger.execute(query, (base, kind)).fetchone()[0]:
                yield base, kind

    def _infer(self, base: str, kind: str) -> Iterator[Catalogue]:
        query = """SELECT json_extract(coverage, '$[0]') FROM records WHERE base = ? AND kind = ?
            GROUP BY 1 ORDER BY count(*) DESC"""
        for (profile,) in self._ledger.execute(query, (base, kind)):
            yield Catalogue(base, kind, profile or "", profile or "", is_inferred=True)
