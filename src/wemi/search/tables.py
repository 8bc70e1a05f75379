"""The index's tables, and how its entries are numbered."""

from wemi.catalogue.cards import Card

VERSION = 7
"""Raise it when the tables, or what goes into them, change: older files are then rebuilt."""

RECORD, WORK, ENTITY = range(3)
"""The sorts of entry: a record or a unit; a work that has several records; a named entity."""

TABLES = {
    "state": "TABLE state (version, identity, generation, datestamp)",
    "entries": """TABLE entries (entry INTEGER PRIMARY KEY, iri TEXT, sort INTEGER, card TEXT,
        links TEXT, taken TEXT, UNIQUE (iri, sort))""",
    # Narrow, because a search reads a thousand of these rows.
    "ranks": """TABLE ranks (entry INTEGER PRIMARY KEY, facets TEXT,
        year TEXT, title TEXT, author TEXT)""",
    "links": """TABLE links (target TEXT, relation TEXT, position INTEGER, entry INTEGER,
        roles TEXT, PRIMARY KEY (target, relation, position, entry)) WITHOUT ROWID""",
    # How many entries have each link, and each value (relation) of each facet (target).
    "totals": """TABLE totals (target TEXT, relation TEXT, total INTEGER,
        PRIMARY KEY (target, relation)) WITHOUT ROWID""",
    # What each entry took from the entity layer.
    "taken": """TABLE taken (key INTEGER, gist INTEGER, entry INTEGER,
        PRIMARY KEY (key, gist, entry)) WITHOUT ROWID""",
    "headings": """TABLE headings (list TEXT, filing TEXT, entry INTEGER,
        PRIMARY KEY (list, filing, entry)) WITHOUT ROWID""",
    # The tokens that `words` was given, compressed. It needs them again to forget them.
    "texts": "TABLE texts (entry INTEGER PRIMARY KEY, rank INTEGER, packed BLOB)",
    # Words come folded, so the tokenizer has only to split at spaces.
    "words": "VIRTUAL TABLE words USING fts5(tokens, tokenize=ascii, content='', columnsize=0)",
}

ENTRY_MASK = (1 << 32) - 1
FIRST_ENTITY = 1 << 56

_MOST_USES = (1 << 16) - 1


def rank(entry: int, sort: int, card: Card) -> int:
    """An entry's number in `words`, which thus gives results in their order, with no sorting.

    Named entities come after the others. Then, the most editions or citations; the shortest title.
    """
    rarity = _MOST_USES - min(card.citations if sort == ENTITY else card.editions or 1, _MOST_USES)
    return FIRST_ENTITY * (sort == ENTITY) | rarity << 40 | min(len(card.title), 255) << 32 | entry


def uses(rank: int) -> int:
    """The count of editions or of citations."""
    return _MOST_USES - (rank >> 40 & _MOST_USES)
