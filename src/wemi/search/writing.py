"""Bringing the index up to a snapshot, at a cost that follows the size of the change."""

import json
import sqlite3
from collections import Counter
from collections.abc import Iterator

from wemi.model.folding import words
from wemi.model.vocabulary import ABES, OWL, RDF, WEMI
from wemi.search import entries, tables
from wemi.search.entries import Entry
from wemi.search.nodes import Node, Stated, StoredGraph
from wemi.store import Snapshot


class Writer:
    def __init__(self, index: sqlite3.Connection, snapshot: Snapshot) -> None:
        self._index, self._snapshot = index, snapshot
        self._totals: Counter[tuple[str, str]] = Counter()
        self._entities: set[str] = set()
        self._held: set[str] = set()
        self._realised: set[str] = set()
        self._record: tuple[int, Stated] | None = None

    def apply_since(self, generation: int) -> None:
        for iri, is_deleted in self._changes(generation):
            self._erase(iri)
            if not is_deleted:
                self._describe(iri)
        # A record is found under the institutions of its holdings records too.
        for manifestation in sorted(self._held) if generation else ():
            stored = StoredGraph(self._snapshot.graph)
            for main in stored.node(manifestation).texts(OWL.sameAs):
                for wemi in stored.citing(WEMI.manifestation_principale, main):
                    self._erase(wemi.iri)
                    self._describe(wemi.iri)
        # An edition is listed under the Work that its Expression's authority record names.
        for work in sorted(self._realised) if generation else ():
            for iri in self._editions(work):
                self._erase(iri)
                self._describe(iri)
        self._count()
        for iri in sorted(self._entities):
            self._name(iri)
        self._count()

    def _changes(self, generation: int) -> Iterator[tuple[str, bool]]:
        after = 0
        while page := self._snapshot.changed_since(generation, after=after):
            yield from ((listing.iri, listing.deleted) for listing in page)
            after = page[-1].sequence

    def _editions(self, work: str) -> list[str]:
        query = """SELECT iri FROM links CROSS JOIN entries USING (entry)
            WHERE target = ? AND relation = 'title'"""
        titles = [work, *StoredGraph(self._snapshot.graph).values(work, ABES.a_pour_expression)]
        return sorted({iri for title in titles for (iri,) in self._index.execute(query, (title,))})

    def _describe(self, iri: str) -> None:
        stored = StoredGraph(self._snapshot.graph)
        if (record := self._snapshot.record_of(iri)) is not None:
            node = Node(self._stated(record), iri)
            entry = entries.of_description(
                node if node.text(RDF.type) else stored.node(iri), stored
            )
            self._insert(entry, self._next(0, tables.FIRST_ENTITY), len(entry.card.title))

    def _stated(self, record: int) -> Stated:
        """The units of a finding aid come one after another, and share its triples."""
        if not self._record or self._record[0] != record:
            self._record = record, Stated(self._snapshot.triples_of(record))
        return self._record[1]

    def _name(self, iri: str) -> None:
        """An entity is what all the records say of it, so it is read from the graph."""
        self._erase(iri, tables.FIRST_ENTITY)
        query = "SELECT relation, total FROM totals WHERE target = ?"
        totals = dict(self._index.execute(query, (iri,)))
        citations = sum(totals.values()) - totals.get("names", 0)
        entity = StoredGraph(self._snapshot.graph).node(iri)
        if totals.keys() & entries.NAMING and (entry := entries.of_entity(entity, citations)):
            self._insert(entry, self._next(tables.FIRST_ENTITY, 2**62), -citations)

    def _next(self, first: int, end: int) -> int:
        query = "SELECT max(entry) FROM entries WHERE entry < ?"
        return max(int(self._index.execute(query, (end,)).fetchone()[0] or 0), first) + 1

    def _insert(self, entry: Entry, number: int, weight: int) -> None:
        links = list({link[:2]: link for link in entry.links}.values())
        facets = list(dict.fromkeys(entry.facets))
        row = number, entry.card.iri, _json(entry.card), _json([link[:3] for link in links])
        if not self._index.execute(
            "INSERT OR IGNORE INTO entries VALUES (?, ?, ?, ?)", row
        ).rowcount:
            return
        self._index.executemany(
            "INSERT INTO links VALUES (?, ?, ?, ?, ?)",
            [(*link[:3], number, link.roles) for link in links],
        )
        self._note([link[:2] for link in links], facets, +1)
        if entry.titles:
            listed = "\n".join(f"{facet} {value}" for facet, value in facets)
            self._index.execute("INSERT INTO ranks VALUES (?, ?, ?)", (number, weight, listed))
            query = "INSERT INTO words (rowid, tokens) VALUES (?, ?)"
            self._index.execute(query, (number, _tokens(entry)))

    def _erase(self, iri: str, first: int = 0) -> None:
        query = """SELECT entry, links, facets FROM entries LEFT JOIN ranks USING (entry)
            WHERE iri = ? AND entry >= ?"""
        for number, listed, facets in self._index.execute(query, (iri, first)).fetchall():
            links = json.loads(listed)
            self._index.executemany(
                "DELETE FROM links WHERE (target, relation, position, entry) = (?, ?, ?, ?)",
                [(*link, number) for link in links],
            )
            for table in ("entries", "ranks", "words"):
                self._index.execute(f"DELETE FROM {table} WHERE rowid = ?", (number,))
            self._note([(link[0], link[1]) for link in links], _split(facets or ""), -1)

    def _note(self, links: list[tuple[str, str]], facets: list[tuple[str, str]], sign: int) -> None:
        for pair in (*links, *facets):
            self._totals[pair] += sign
        self._entities.update(target for target, to in links if to in entries.NAMING)
        self._held.update(target for target, relation in links if relation == "copy")
        self._realised.update(target for target, relation in links if relation == "expression")

    def _count(self) -> None:
        changes = sorted((*pair, change) for pair, change in self._totals.items() if change)
        self._index.executemany(
            "INSERT INTO totals VALUES (?, ?, ?) "
            "ON CONFLICT DO UPDATE SET total = total + excluded.total",
            changes,
        )
        self._index.executemany(
            "DELETE FROM totals WHERE target = ? AND relation = ? AND total <= 0",
            [change[:2] for change in changes if change[2] < 0],
        )
        self._totals.clear()


def _split(listed: str) -> list[tuple[str, str]]:
    return [line.partition(" ")[::2] for line in listed.split("\n") if line]


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def _tokens(entry: Entry) -> str:
    titles = [words(title) for title in entry.titles]
    of_titles = {word for title in titles for word in title}
    tokens = of_titles.union(
        words(" ; ".join(entry.others)),
        map(tables.in_title, of_titles),
        map(tables.whole_title, titles),
        (tables.with_facet(*pair) for pair in entry.facets),
    )
    return " ".join(tokens)
