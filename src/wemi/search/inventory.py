"""Every IRI that a search can find, in parts that each cost the same to list."""

import sqlite3

from wemi.search.tables import ENTITY, WORK, decode_card

PART = 20_000
"""A part has the entries of one range of numbers, so at most this many."""

# A work that has an authority record is both a work and a named entity.
_LISTED = f"""FROM ranks CROSS JOIN entries e USING (entry) WHERE entry >= ? AND NOT (
    sort = {ENTITY} AND EXISTS (SELECT 1 FROM entries WHERE key = e.key AND sort = {WORK}))"""


def parts(index: sqlite3.Connection) -> list[int]:
    """Those that are not empty, found by one seek each."""
    found: list[int] = []
    query = f"SELECT entry {_LISTED} ORDER BY entry LIMIT 1"
    while row := index.execute(query, ((found[-1] + 1) * PART if found else 0,)).fetchone():
        found.append(row[0] // PART)
    return found


def iris(index: sqlite3.Connection, part: int) -> list[str]:
    query = f"SELECT card {_LISTED} AND entry < ? ORDER BY entry"
    return [
        decode_card(card).iri for (card,) in index.execute(query, (part * PART, (part + 1) * PART))
    ]
