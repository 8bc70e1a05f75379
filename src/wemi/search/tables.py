"""The index's tables, and how its entries are numbered."""

VERSION = 3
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

HEAVIEST = (1 << 16) - 1
ENTRY_MASK = (1 << 32) - 1
FIRST_ENTITY = 1 << 48


def rank(entry: int, sort: int, weight: int) -> int:
    """An entry's number in `words`, which thus gives the lightest first, with no sorting.

    Named entities come after all the others, so each is a range.
    """
    return FIRST_ENTITY * (sort == ENTITY) | min(max(weight, 0), HEAVIEST) << 32 | entry
