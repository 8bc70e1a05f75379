"""The layer's working tables in the ledger, which can all be made again from the records."""

import json
import sqlite3
import zlib
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from wemi.entities.matching.clusters import Pair
from wemi.entities.matching.headings import Heading
from wemi.entities.summary import (
    Description,
    Identity,
    decode_citation,
    decode_description,
    decode_identity,
    decode_summary,
    encode,
)
from wemi.store.entry import deflate, inflate
from wemi.store.ledger import among

_WORKING = {
    "layer_descriptions": "(iri TEXT NOT NULL UNIQUE, record INTEGER, summary BLOB NOT NULL)",
    "layer_holdings": "(record INTEGER, iri TEXT, edition TEXT)",
    # What each record added to layer_citations, so that it can be taken away again.
    "layer_records": "(record INTEGER PRIMARY KEY, citations BLOB NOT NULL)",
    "layer_citations": """(node TEXT, citation TEXT, records INTEGER, weight INTEGER,
        PRIMARY KEY (node, citation)) WITHOUT ROWID""",
    "layer_citing": """(node TEXT, description TEXT, has_role INTEGER,
        PRIMARY KEY (node, description)) WITHOUT ROWID""",
    # The description is empty, unless the node means someone else in that one.
    "layer_identities": """(node TEXT, description TEXT, identity TEXT NOT NULL,
        PRIMARY KEY (node, description)) WITHOUT ROWID""",
    # The joins that rules made, for `review`. The owner is one of the two that were joined.
    "layer_joins": "(owner TEXT, part TEXT, rank INTEGER, pair BLOB NOT NULL)",
    "layer_name_keys": "(key INTEGER, member TEXT, PRIMARY KEY (key, member)) WITHOUT ROWID",
    "layer_work_keys": "(key INTEGER, member TEXT, PRIMARY KEY (key, member)) WITHOUT ROWID",
}
# This one outlasts the others, so that a layer made by other rules restamps what it changes.
_SHOWN = "layer_shown (iri TEXT PRIMARY KEY, shown INTEGER NOT NULL) WITHOUT ROWID"
_COUNT = """INSERT INTO layer_citations VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE
    SET records = records + excluded.records, weight = weight + excluded.weight"""
_INDEXES = (
    "layer_descriptions (record)",
    "layer_holdings (record)",
    "layer_holdings (edition)",
    "layer_joins (owner)",
    "layer_name_keys (member)",
    "layer_work_keys (member)",
)


class Tables:
    def __init__(self, ledger: sqlite3.Connection) -> None:
        self._ledger = ledger

    def make_anew(self) -> None:
        for name, columns in _WORKING.items():
            self._ledger.execute(f"DROP TABLE IF EXISTS {name}")
            self._ledger.execute(f"CREATE TABLE {name} {columns}")
        self._ledger.execute(f"CREATE TABLE IF NOT EXISTS {_SHOWN}")
        for number, index in enumerate(_INDEXES):
            self._ledger.execute(f"CREATE INDEX layer_index_{number} ON {index}")

    def change(self, summaries: Mapping[int, str]) -> tuple[set[str], set[str]]:
        """Take in records' summaries, which are empty for those that are gone.

        Return the shared nodes and the descriptions that are affected.
        """
        counts: defaultdict[tuple[str, str], list[int]] = defaultdict(lambda: [0, 0])

        def count(citations: Iterable[tuple[str, str, int]], sign: int) -> None:
            for node, citation, weight in citations:
                both = counts[node, citation]
                both[0] += sign
                both[1] += sign * weight

        described = self._withdraw(summaries)
        for (packed,) in self._among("SELECT citations FROM layer_records WHERE record", summaries):
            count(json.loads(inflate(packed)), -1)
        self._among("DELETE FROM layer_records WHERE record", summaries)
        self._among("DELETE FROM layer_holdings WHERE record", summaries)
        records, descriptions = [], []
        holdings: list[tuple[int, str, str]] = []
        citing: list[tuple[str, str, bool]] = []
        for record, text in summaries.items():
            if text:
                summary = decode_summary(text)
                count(summary.citations, 1)
                records.append((record, deflate(encode(summary.citations).encode())))
                holdings += ((record, iri, edition) for iri, edition in summary.holdings)
                for iri, description, cited in summary.descriptions:
                    descriptions.append((iri, record, deflate(description.encode())))
                    citing += ((node, iri, has_role) for node, has_role in cited.items())
        run = self._ledger.executemany
        run("INSERT INTO layer_records VALUES (?, ?)", records)
        run("INSERT INTO layer_holdings VALUES (?, ?, ?)", holdings)
        run("REPLACE INTO layer_descriptions VALUES (?, ?, ?)", descriptions)
        run("REPLACE INTO layer_citing VALUES (?, ?, ?)", sorted(citing))
        run(_COUNT, sorted((*pair, *both) for pair, both in counts.items() if any(both)))
        lessened = [pair for pair, both in counts.items() if both[0] < 0]
        run("DELETE FROM layer_citations WHERE node = ? AND citation = ? AND records = 0", lessened)
        return {node for node, _ in counts}, described | {iri for iri, _, _ in descriptions}

    def _withdraw(self, records: Collection[int]) -> set[str]:
        rows = self._among("SELECT summary FROM layer_descriptions WHERE record", records)
        old = [_description(packed) for (packed,) in rows]
        self._ledger.executemany(
            "DELETE FROM layer_citing WHERE node = ? AND description = ?",
            [(node, each.iri) for each in old for node in each.cited()],
        )
        self._among("DELETE FROM layer_descriptions WHERE record", records)
        self._among("DELETE FROM layer_shown WHERE iri", [each.iri for each in old])
        return {each.iri for each in old}

    def headings(self, nodes: Collection[str]) -> dict[str, Heading]:
        said = defaultdict(list)
        query = "SELECT node, citation, records, weight FROM layer_citations WHERE node"
        for node, citation, records, weight in self._among(query, nodes):
            said[node].append((decode_citation(citation), records, weight))
        return {node: Heading(node, citations) for node, citations in said.items()}

    def descriptions(self, iris: Collection[str]) -> dict[str, Description]:
        rows = self._among("SELECT iri, summary FROM layer_descriptions WHERE iri", iris)
        return {iri: _description(packed) for iri, packed in rows}

    def described(self) -> Iterator[str]:
        query = "SELECT iri FROM layer_descriptions ORDER BY record, iri"
        return (iri for (iri,) in self._ledger.execute(query))

    def citing(self, node: str, most: int) -> list[Description]:
        """The first so many records that cite a node; with -1, all of them."""
        query = """SELECT summary FROM layer_citing JOIN layer_descriptions ON iri = description
            WHERE node = ? ORDER BY description LIMIT ?"""
        return [_description(packed) for (packed,) in self._ledger.execute(query, (node, most))]

    def crediting(self, node: str) -> set[str]:
        """The records in which a node has a role."""
        query = "SELECT description FROM layer_citing WHERE node = ? AND has_role"
        return {iri for (iri,) in self._ledger.execute(query, (node,))}

    def citing_any(self, nodes: Collection[str]) -> set[str]:
        rows = self._among("SELECT description FROM layer_citing WHERE node", nodes)
        return {iri for (iri,) in rows}

    def identities(self, nodes: Collection[str]) -> dict[tuple[str, str], Identity]:
        """By node and record. The record is empty if every record means the same."""
        rows = self._among("SELECT * FROM layer_identities WHERE node", nodes)
        return {(node, record): decode_identity(text) for node, record, text in rows}

    def identify(
        self, nodes: Collection[str], found: Mapping[tuple[str, str], Identity]
    ) -> set[tuple[str, str]]:
        """Replace the identities of these nodes. Return those that have changed."""
        old = set(self._among("SELECT * FROM layer_identities WHERE node", nodes))
        new = {(*place, encode(identity)) for place, identity in found.items()}
        gone = [row[:2] for row in old - new]
        run = self._ledger.executemany
        run("DELETE FROM layer_identities WHERE node = ? AND description = ?", gone)
        run("INSERT INTO layer_identities VALUES (?, ?, ?)", sorted(new - old))
        return {row[:2] for row in old ^ new}

    def keep_joins(
        self, part: str, owners: Collection[str], joins: Iterable[tuple[int, Pair]]
    ) -> None:
        """In the place of any that these owners have."""
        among(self._ledger, "DELETE FROM layer_joins WHERE part = ? AND owner", owners, part)
        rows = [(pair.b, part, rank, deflate(encode(pair).encode())) for rank, pair in joins]
        self._ledger.executemany("INSERT INTO layer_joins VALUES (?, ?, ?, ?)", rows)

    def held_titles(self, records: Collection[int]) -> set[tuple[str, str]]:
        """The holdings records of these bibliographic records, each with the title it shows."""
        if not self._ledger.execute("SELECT 1 FROM layer_holdings").fetchone():
            return set()
        rows = self._among("SELECT summary FROM layer_descriptions WHERE record", records)
        described = (_description(packed) for (packed,) in rows)
        titles = {f"{each.key}/m": each.label for each in described if each.kind == "record"}
        held = self._among("SELECT iri, edition FROM layer_holdings WHERE edition", titles)
        return {(iri, titles[edition]) for iri, edition in held}

    def show(self, shown: Mapping[str, str]) -> list[str]:
        """Note what descriptions take from others. Return those that took something else before."""
        now = {iri: zlib.crc32(text.encode()) for iri, text in shown.items()}
        before = dict(self._among("SELECT iri, shown FROM layer_shown WHERE iri", now))
        changed = [(iri, digest) for iri, digest in now.items() if before.get(iri) != digest]
        self._ledger.executemany("REPLACE INTO layer_shown VALUES (?, ?)", sorted(changed))
        return [iri for iri, _ in changed if iri in before]

    def _among(self, statement: str, values: Collection[Any]) -> list[Any]:
        return among(self._ledger, statement, values)


def _description(packed: bytes) -> Description:
    return decode_description(inflate(packed))
