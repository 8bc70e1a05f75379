"""Putting entries into the index's tables, and taking them out again."""

import json
import sqlite3
import zlib
from collections import Counter
from collections.abc import Iterator, Mapping

from wemi.catalogue.cards import Card, Entry, Link
from wemi.search import tables, tokens

ORDERS = ("year", "title", "author")
"""The columns of `ranks` by which results can be sorted."""

_MOST_WAITING = 200_000


def bucket_totals(order: str) -> str:
    """The target, in `totals`, whose relations are the buckets of an order."""
    return f"order {order}"


class Rows:
    """Call `flush` before reading `totals` or `words`."""

    def __init__(self, index: sqlite3.Connection) -> None:
        self._index = index
        self._totals: Counter[tuple[str, str]] = Counter()
        self._waiting: set[int] = set()

    def insert(self, entry: Entry, sort: int, taken: Mapping[int, int]) -> None:
        run, card = self._index.execute, entry.card
        links = list({link[:2]: link for link in entry.links}.values())
        row = card.iri, sort, _json(card), _json(links), _json(list(taken.items()))
        number = run("INSERT INTO entries VALUES (NULL, ?, ?, ?, ?, ?)", row).lastrowid or 0
        self._index.executemany(
            "INSERT INTO links VALUES (?, ?, ?, ?, ?)",
            [(*link[:3], number, link.roles) for link in links],
        )
        self._index.executemany(
            "INSERT INTO taken VALUES (?, ?, ?)", [(*pair, number) for pair in taken.items()]
        )
        self._totals.update(link[:2] for link in links)
        if entry.tokens:
            self._make_findable(entry, number, sort)

    def _make_findable(self, entry: Entry, number: int, sort: int) -> None:
        run, card, facets = self._index.execute, entry.card, list(dict.fromkeys(entry.facets))
        year = f"{card.year:04}" if card.year and card.year > 0 else ""
        keys = year, tokens.filing(card.title, is_title=not entry.index), tokens.filing(card.by)
        listed = "\n".join(f"{facet} {value}" for facet, value in facets)
        run("INSERT INTO ranks VALUES (?, ?, ?, ?, ?)", (number, listed, *keys))
        if entry.index and keys[1]:
            run("INSERT INTO headings VALUES (?, ?, ?)", (entry.index, keys[1], number))
        self._count(facets, keys, sort, +1)
        marks = " ".join(tokens.with_facet(*pair) for pair in (*facets, *_buckets(keys)))
        text = "\n".join([marks, *dict.fromkeys(entry.tokens)])
        rank = tables.rank(number, sort, card)
        run("INSERT INTO texts VALUES (?, ?, ?)", (number, rank, zlib.compress(text.encode(), 1)))
        self._waiting.add(rank)
        if len(self._waiting) > _MOST_WAITING:
            self.flush()

    def erase(self, iri: str, sort: int) -> list[Link]:
        """Return the links that it had."""
        run = self._index.execute
        query = "DELETE FROM entries WHERE iri = ? AND sort = ? RETURNING entry, links, taken"
        if not (found := run(query, (iri, sort)).fetchall()):
            return []
        number, listed, taken = found[0]
        links = [Link(*link) for link in json.loads(listed)]
        self._index.executemany(
            "DELETE FROM links WHERE (target, relation, position, entry) = (?, ?, ?, ?)",
            [(*link[:3], number) for link in links],
        )
        self._index.executemany(
            "DELETE FROM taken WHERE (key, gist, entry) = (?, ?, ?)",
            [(*pair, number) for pair in json.loads(taken)],
        )
        self._totals.subtract(link[:2] for link in links)
        query = "DELETE FROM ranks WHERE entry = ? RETURNING facets, year, title, author"
        for facets, *keys in run(query, (number,)).fetchall():
            self._count(_split(facets), tuple(keys), sort, -1)
            query = "DELETE FROM headings WHERE list IN (?, ?) AND filing = ? AND entry = ?"
            run(query, ("names", "subjects", keys[1], number))
        query = "DELETE FROM texts WHERE entry = ? RETURNING rank, packed"
        for rank, packed in run(query, (number,)).fetchall():
            if rank in self._waiting:
                self._waiting.remove(rank)
            else:
                query = "INSERT INTO words (words, rowid, tokens) VALUES ('delete', ?, ?)"
                run(query, (rank, zlib.decompress(packed).decode()))
        return links

    def linking(self, target: str, *relations: str) -> Iterator[Entry]:
        """The entries that have such a link, as far as the tables have them."""
        query = """SELECT card, links, facets, packed FROM links CROSS JOIN entries USING (entry)
            LEFT JOIN ranks USING (entry) LEFT JOIN texts USING (entry)
            WHERE target = ? AND relation = ?"""
        for relation in relations:
            for card, links, facets, packed in self._index.execute(query, (target, relation)):
                # The first line has the facets' tokens.
                lines = zlib.decompress(packed).decode().split("\n")[1:] if packed else []
                cited = [Link(*link) for link in json.loads(links)]
                yield Entry(Card(*json.loads(card)), lines, _split(facets or ""), cited)

    def flush(self) -> None:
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
        # In order: FTS5 starts a new segment whenever a number is lower than the one before.
        query = "SELECT packed FROM texts WHERE entry = ?"
        for rank in sorted(self._waiting):
            (packed,) = self._index.execute(query, (rank & tables.ENTRY_MASK,)).fetchone()
            row = rank, zlib.decompress(packed).decode()
            self._index.execute("INSERT INTO words (rowid, tokens) VALUES (?, ?)", row)
        self._waiting.clear()

    def _count(
        self, facets: list[tuple[str, str]], keys: tuple[str, ...], sort: int, sign: int
    ) -> None:
        for order, bucket in _buckets(keys):
            self._totals[bucket_totals(order), bucket] += sign
        # A work would count its editions' facets a second time.
        for pair in facets if sort != tables.WORK else ():
            self._totals[pair] += sign


def _buckets(keys: tuple[str, ...]) -> list[tuple[str, str]]:
    """A year, or the first two letters. A sorted page reads only the buckets that it shows."""
    year, *texts = keys
    return list(zip(ORDERS, [year, *(text[:2] for text in texts)], strict=True))


def _split(listed: str) -> list[tuple[str, str]]:
    return [line.partition(" ")[::2] for line in listed.split("\n") if line]


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))
