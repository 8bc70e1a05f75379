"""One search. However common its words, it looks at no more than `MOST` entries."""

import json
import sqlite3
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from wemi.model.folding import words
from wemi.search import tables
from wemi.search.entries import FACETS, Card

MOST = 1000
_MOST_WORDS = 32
_LEADING = 3
_SHORTEST_STEM = 3


@dataclass(frozen=True, slots=True)
class Search:
    text: str = ""
    filters: Mapping[str, str] = field(default_factory=dict)
    """By facet, the value that results must have."""
    offset: int = 0
    limit: int = 20


@dataclass(frozen=True, slots=True)
class Results:
    cards: list[Card]
    total: int
    is_cut: bool
    """There are more than `total`, and the facets' counts are of those that were looked at."""
    is_by_stems: bool
    """Nothing had the words themselves, so these have words that start with them."""
    facets: dict[str, Counter[str]]


def find(index: sqlite3.Connection, search: Search) -> Results:
    sought = list(dict.fromkeys(words(search.text)))[:_MOST_WORDS]
    filters = [f'"{tables.with_facet(*pair)}"' for pair in search.filters.items()]
    is_by_stems = False
    if sought:
        tiers = _tiers(index, sought, filters, stems=False)
        if not tiers and any(len(word) >= _SHORTEST_STEM for word in sought):
            tiers = _tiers(index, sought, filters, stems=True)
            is_by_stems = bool(tiers)
    elif search.text.strip():
        tiers = {}
    elif filters:
        tiers = dict.fromkeys(_matching(index, filters, MOST + 1), 0)
    else:
        tiers = {n: 0 for (n,) in index.execute("SELECT entry FROM ranks LIMIT ?", (MOST + 1,))}

    # One row for them all: making a thousand Python rows would be most of a search's time.
    query = """SELECT json_group_array(entry), json_group_array(weight), group_concat(facets, ?)
        FROM json_each(?) CROSS JOIN ranks ON entry = value"""
    row = index.execute(query, ("\n", json.dumps(list(tiers)[:MOST]))).fetchone()
    found, weights = json.loads(row[0]), json.loads(row[1])
    order = _ordered(found, weights, tiers) if sought else found
    facets: dict[str, Counter[str]] = {facet: Counter() for facet in FACETS}
    for line, count in Counter(row[2].split("\n") if found else ()).items():
        facet, _, value = line.partition(" ")
        facets[facet][value] = count
    cards = [_card(index, entry) for entry in order[search.offset :][: search.limit]]
    return Results(cards, len(found), len(tiers) > MOST, is_by_stems, facets)


def _card(index: sqlite3.Connection, entry: int) -> Card:
    (stored,) = index.execute("SELECT card FROM entries WHERE entry = ?", (entry,)).fetchone()
    return Card(*json.loads(stored))


def _tiers(
    index: sqlite3.Connection, sought: list[str], filters: list[str], *, stems: bool
) -> dict[int, int]:
    """By entry: 0 if the words are its whole title, 1 if they are all in it, and else 2."""
    # A word is letters and digits only, so between quotes it cannot be syntax.
    ends = ["*" if stems and len(word) >= _SHORTEST_STEM else "" for word in sought]
    whole = [f'"{tables.whole_title(sought)}"', *filters]
    titled = [f'"{tables.in_title(w)}"{end}' for w, end in zip(sought, ends, strict=True)] + filters
    anywhere = [f'"{word}"{end}' for word, end in zip(sought, ends, strict=True)] + filters
    tiers: dict[int, int] = {}
    # Named entities are asked for first, or a thousand records would crowd them out.
    for tier, tokens, most, first in (
        (0, whole, MOST // 20, tables.FIRST_ENTITY),
        (0, whole, MOST // 2, 0),
        (1, titled, MOST // 10, tables.FIRST_ENTITY),
        (1, titled, MOST + 1, 0),
        (2, anywhere, MOST + 1, 0),
    ):
        if len(tiers) <= MOST:
            for entry in _matching(index, tokens, most, first):
                tiers.setdefault(entry, tier)
    return tiers


def _matching(index: sqlite3.Connection, tokens: list[str], most: int, first: int = 0) -> list[int]:
    query = """SELECT json_group_array(rowid) FROM
        (SELECT rowid FROM words WHERE words MATCH ? AND rowid >= ? LIMIT ?)"""
    (found,) = index.execute(query, (" AND ".join(tokens), first, most)).fetchone()
    return list(json.loads(found))


def _ordered(found: list[int], weights: list[int], tiers: dict[int, int]) -> list[int]:
    """A few of the best names, then the records, then the other names."""
    ranked = [key[2] for key in sorted(zip(map(tiers.get, found), weights, found, strict=True))]
    entities = [entry for entry in ranked if entry >= tables.FIRST_ENTITY]
    records = [entry for entry in ranked if entry < tables.FIRST_ENTITY]
    leading = sorted(entities[:_LEADING] + records[:_LEADING], key=tiers.__getitem__)
    return [*leading, *records[_LEADING:], *entities[_LEADING:]]
