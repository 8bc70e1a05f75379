"""Bringing the index up to a snapshot, at a cost that follows the size of the change."""

import sqlite3
from collections.abc import Iterator

from wemi.catalogue.cards import Entry, Link
from wemi.catalogue.nodes import Node
from wemi.catalogue.stored_graph import StoredGraph
from wemi.model.record_graph import RecordGraph
from wemi.model.triples import text_of
from wemi.model.vocabulary import OWL, RDF, WEMI
from wemi.search import entries, layer, named_entries, works
from wemi.search.layer import NotedLayer
from wemi.search.rows import Rows
from wemi.search.tables import ENTITY, RECORD, WORK
from wemi.store import Snapshot
from wemi.store.entry import inflate

_ENTRIES_A_GRAPH = 2000
"""What is read of the graph is remembered for so many entries."""
_OUTDATED = """SELECT sort, iri FROM entries WHERE entry IN (
    SELECT entry FROM taken WHERE key = ?1 AND gist < ?2
    UNION ALL SELECT entry FROM taken WHERE key = ?1 AND gist > ?2)"""


class Writer:
    """Records come first, then the entities that they cite, then the works that they make."""

    def __init__(self, index: sqlite3.Connection, snapshot: Snapshot) -> None:
        self._index, self._snapshot, self._rows = index, snapshot, Rows(index)
        self._stored, self._made = StoredGraph(snapshot.graph), 0
        self._stale: dict[int, set[str]] = {RECORD: set(), ENTITY: set(), WORK: set()}
        self._held: set[str] = set()
        self._record: tuple[int, RecordGraph] | None = None

    def apply_since(self, generation: int) -> None:
        for iri, is_deleted in self._changes(generation):
            self._replace(iri, RECORD, is_gone=is_deleted)
        if generation:
            self._follow_groups(generation)
            # A record is found under the institutions of its holdings records too.
            for main in (i for held in self._held for i in self._stored.values(held, OWL.sameAs)):
                citing = self._stored.citing(WEMI.manifestation_principale, main)
                self._stale[RECORD].update(wemi.iri for wemi in citing)
        for sort, iris in self._stale.items():
            for iri in sorted(iris):
                self._replace(iri, sort)
            self._rows.flush()

    def _changes(self, generation: int) -> Iterator[tuple[str, bool]]:
        after = 0
        while page := self._snapshot.changed_since(generation, after=after):
            yield from ((listing.iri, listing.deleted) for listing in page)
            after = page[-1].sequence

    def _follow_groups(self, generation: int) -> None:
        """Find the entries that took from the layer something that it no longer says."""
        for packed in self._snapshot.packed_layer(since=generation):
            block = RecordGraph(inflate(packed).decode())
            for iri in map(text_of, block.nodes):
                if block.values(iri, RDF.type):
                    self._stale[ENTITY].add(iri)
                    self._stale[WORK].add(iri)
                for predicate in layer.READ:
                    key = layer.key(iri, predicate)
                    # A block is quick to ask, but another may have the rest of this node.
                    if self._outdated(key, layer.gist(block, iri, predicate)):
                        now = layer.gist(self._layer(), iri, predicate)
                        for sort, outdated in self._outdated(key, now):
                            self._stale[sort].add(outdated)

    def _outdated(self, key: int, gist: int) -> list[tuple[int, str]]:
        return self._index.execute(_OUTDATED, (key, gist)).fetchall()

    def _layer(self) -> NotedLayer:
        self._made += 1
        if self._made % _ENTRIES_A_GRAPH == 0:
            self._stored = StoredGraph(self._snapshot.graph)
        return NotedLayer(self._stored)

    def _replace(self, iri: str, sort: int, *, is_gone: bool = False) -> None:
        self._note(self._rows.erase(iri, sort))
        make = {RECORD: self._of_record, ENTITY: self._of_entity, WORK: self._of_work}[sort]
        noted = self._layer()
        if not is_gone and (entry := make(iri, noted)):
            self._rows.insert(entry, sort, noted.taken)
            self._note(entry.links)

    def _note(self, links: list[Link]) -> None:
        for target, relation, *_ in links:
            if relation in named_entries.NAMING or relation == "work" or relation[0] == "<":
                self._stale[ENTITY].add(target)
            if relation in ("work", "heading"):
                self._stale[WORK].add(target)
            if relation == "copy":
                self._held.add(target)

    def _of_record(self, iri: str, noted: NotedLayer) -> Entry | None:
        if (record := self._snapshot.record_of(iri)) is None:
            return None
        # The units of a finding aid come one after another, and share its triples.
        if not self._record or self._record[0] != record:
            self._record = record, RecordGraph(self._snapshot.triples_of(record).decode())
        node = Node(self._record[1], iri)
        return entries.of_description(node if node.text(RDF.type) else noted.node(iri), noted)

    def _of_entity(self, iri: str, noted: NotedLayer) -> Entry | None:
        totals = self._totals(iri)
        is_cited = not named_entries.NAMING.isdisjoint(totals)
        return named_entries.of_entity(iri, totals, noted) if is_cited else None

    def _of_work(self, iri: str, noted: NotedLayer) -> Entry | None:
        totals, work = self._totals(iri), noted.node(iri)
        if not totals.keys() & {"work", "heading"}:
            return None
        if "work" in totals and len(work.texts(WEMI.notice)) < 2:
            return None
        members = self._rows.linking(iri, "work", "heading", "expression")
        return works.of_work(work, members, noted)

    def _totals(self, iri: str) -> dict[str, int]:
        query = "SELECT relation, total FROM totals WHERE target = ?"
        return dict(self._index.execute(query, (iri,)))
