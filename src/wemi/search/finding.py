"""One search: what it matches, how many, and a page of them."""

import sqlite3
import sys
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import islice

from wemi.catalogue.cards import FACETS, Card
from wemi.model.folding import words
from wemi.search import ordering, spelling, terms, tokens
from wemi.search.ordering import Place
from wemi.search.tables import ENTRY_MASK, decode_card

MOST_COUNTED = 2000
MOST_FACETED = 1000
"""However common its words, a search counts and reads no more results than these."""


@dataclass(frozen=True, slots=True)
class Search:
    text: str = ""
    filters: Mapping[str, str] = field(default_factory=dict)
    """By facet, the value that results must have."""
    offset: int = 0
    limit: int = 20
    sort: str = "relevance"
    by_work: bool = False
    start: Place | None = None
    """Where the result at `offset` is, if the page before has said so: that saves walking there."""


@dataclass(frozen=True, slots=True)
class Results:
    total: int = 0
    is_cut: bool = False
    """There are more than `total`. They can all be reached."""
    is_by_stems: bool = False
    """Nothing had the words themselves, so these have words that start with them."""
    instead: str = ""
    """What was searched for, if not the words as they were typed: those stems, or mended words."""
    facets: dict[str, Counter[str]] = field(default_factory=dict)
    """Of the first `MOST_FACETED`."""
    cards: list[Card] = field(default_factory=list)
    editions: dict[str, Card] = field(default_factory=dict)
    """By work: an edition that has the words, where the work's title and author lack them."""
    next: Place | None = None


class Finding:
    def __init__(self, index: sqlite3.Connection, search: Search) -> None:
        self._index, self._search = index, search
        # No work stands for an expression, when it is expressions that are asked for.
        by_work = search.by_work and search.filters.get("kind") != "expression"
        self._filters = [f'"{tokens.with_facet(*pair)}"' for pair in search.filters.items()]
        view = f'"{tokens.AS_WORK if by_work else tokens.AS_ROW}"'
        self._narrowing = " AND ".join([*self._filters, view])
        self._typed = self._terms = terms.parse(search.text)
        self._tiers: list[str] = []
        self._match, self._count = self._narrowing, 0
        for reading in self._readings():
            widened = [spelling.with_plurals(index, term) for term in reading]
            self._terms, self._tiers = reading, terms.tiers(widened, search.text)
            self._match = f"({self._tiers[-1]}) AND {self._narrowing}"
            if count := self._counted(self._match, MOST_COUNTED + 1):
                self._count = count
                break
        if not search.text.strip():
            self._count = self._counted(self._match, MOST_COUNTED + 1)

    def _readings(self) -> Iterator[list[terms.Term]]:
        """The words as they were typed; then as the starts of words; then mended."""
        if not self._typed:
            return
        yield self._typed
        stems = [
            term._replace(is_stem=not term.is_exact and len(term.words[0]) >= terms.SHORTEST_STEM)
            for term in self._typed
        ]
        if stems != self._typed:
            yield stems
        yield from spelling.mendings(self._index, self._typed)

    def summary(self) -> Results:
        """All but the results themselves."""
        if not self._count:
            return Results(facets={facet: Counter() for facet in FACETS})
        is_by_stems = any(term.is_stem for term in self._terms)
        instead = " ".join(map(str, self._terms)) if self._terms != self._typed else ""
        total = min(self._count, MOST_COUNTED)
        return Results(total, self._count > total, is_by_stems, instead, self._facets())

    def page(self) -> Results:
        search = self._search
        skipped = 0 if search.start else search.offset
        rest = islice(self._walk(search.start), skipped, None)
        found = list(islice(rest, min(search.limit + 1, sys.maxsize)))
        cards = [self._card(entry) for _, entry in found[: search.limit]]
        editions = {card.iri: edition for card in cards if (edition := self._edition(card))}
        following = found[-1][0] if len(found) > search.limit else None
        return replace(self.summary(), cards=cards, editions=editions, next=following)

    def cards(self) -> Iterator[Card]:
        """Every result."""
        return (self._card(entry) for _, entry in self._walk(None))

    def _walk(self, start: Place | None) -> Iterator[tuple[Place, int]]:
        sort = self._search.sort
        if not self._count:
            return iter(())
        if sort == "relevance" and self._tiers:
            parts = ordering.by_relevance(self._index, self._tiers, self._narrowing)
        else:
            sort = "newest" if sort == "relevance" else sort
            is_few = self._count <= MOST_FACETED
            parts = ordering.by_key(self._index, self._match, sort, is_few=is_few)
        return ordering.walk(parts, start or (0, 0))

    def _edition(self, work: Card) -> Card | None:
        """A reader who gave a translation's title, or an ISBN, is shown where it was found."""
        sought = {word for term in self._terms for word in term.words}
        if not work.kinds or sought <= set(words(f"{work.title} {work.by}")):
            return None
        query = "SELECT rowid FROM words WHERE words MATCH ? LIMIT 1"
        for tier in (self._tiers[terms.IN_TITLE], self._tiers[-1]):
            match = " AND ".join([f'"{tokens.edition_of(work.iri)}"', f"({tier})", *self._filters])
            if found := self._index.execute(query, (match,)).fetchone():
                return self._card(found[0] & ENTRY_MASK)
        return None

    def _counted(self, match: str, most: int) -> int:
        query = "SELECT count(*) FROM (SELECT 1 FROM words WHERE words MATCH ? LIMIT ?)"
        return int(self._index.execute(query, (match, most)).fetchone()[0])

    def _facets(self) -> dict[str, Counter[str]]:
        # One row for them all: making a thousand Python rows would be most of a search's time.
        query = f"""SELECT group_concat(facets, char(10)) FROM (
                SELECT rowid & {ENTRY_MASK} AS entry FROM words WHERE words MATCH ? LIMIT ?
            ) CROSS JOIN ranks USING (entry)"""
        (listed,) = self._index.execute(query, (self._match, MOST_FACETED)).fetchone()
        facets: dict[str, Counter[str]] = {facet: Counter() for facet in FACETS}
        for line, count in Counter(filter(None, listed.split("\n"))).items():
            facet, _, value = line.partition(" ")
            facets[facet][value] = count
        return facets

    def _card(self, entry: int) -> Card:
        query = "SELECT card FROM entries WHERE entry = ?"
        return decode_card(self._index.execute(query, (entry,)).fetchone()[0])
