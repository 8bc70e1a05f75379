"""Counts the records that state each shared triple, so that it goes with the last of them.

Records that cite a node mostly say the same ten or twenty things of it. So what is counted is a
*block*: all that one record says of one node. A block's key in the ledger's `shared` table is the
hash of the node, a letter for who sees the block, and the hash of each of its lines. A line is
still stated if the key of any block of its node holds its hash.
"""

import sqlite3
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache
from hashlib import blake2s
from itertools import chain

from wemi.model.lexical_forms import as_kept
from wemi.model.vocabulary import ABES

Block = tuple[bytes, int]
"""Its key, and the length of its text."""

_HASH_BYTES = 8
_LETTERS = {"": b"a", "staff": b"s", "public": b"p"}
# Each record gives this property another value. Such a line stands alone, or a much-cited node
# would have as many blocks as citations.
_CITATION = f" {ABES.cite_dans} ".encode()
# To a statement, which is twice as quick as one each.
_ROWS = 400
_COUNT = """INSERT INTO shared VALUES {}
    ON CONFLICT (block) DO UPDATE SET records = records + excluded.records"""


def grouped(lines: Iterable[bytes], seen_by: str) -> tuple[bytes, list[Block]]:
    """A record's shared lines as one text, a block after another; and those blocks."""
    texts = [b"\n".join([*each, b""]) for each in _by_node(lines).values()]
    return b"".join(texts), [(_key(text, seen_by), len(text)) for text in texts]


def count(ledger: sqlite3.Connection, changes: Mapping[bytes, int]) -> None:
    """Change the number of records that state each of these blocks."""
    rows = sorted(row for row in changes.items() if row[1])
    for start in range(0, len(rows), _ROWS):
        some = rows[start : start + _ROWS]
        ledger.execute(_COUNT.format(", ".join(["(?, ?)"] * len(some))), [*chain(*some)])
    lessened = [(key,) for key, change in rows if change < 0]
    ledger.executemany("DELETE FROM shared WHERE block = ? AND records <= 0", lessened)


def unstated(ledger: sqlite3.Connection, lines: Collection[bytes], audience: str) -> list[bytes]:
    """Those of these lines, spelt as the graph keeps them, that no record shares with it."""
    letters, found = (_LETTERS[""], _LETTERS[audience]), []
    query = "SELECT block FROM shared WHERE block > ? AND block < ?"
    for node, said in _by_node(lines).items():
        start = _hash(node)
        stated = {
            key[at : at + _HASH_BYTES]
            for (key,) in ledger.execute(query, (start, start + b"\xff"))
            if key[_HASH_BYTES : _HASH_BYTES + 1] in letters
            for at in range(_HASH_BYTES + 1, len(key), _HASH_BYTES)
        }
        found += [line for line in said if _hash(line) not in stated]
    return found


def _by_node(lines: Iterable[bytes]) -> dict[bytes, list[bytes]]:
    found = defaultdict(list)
    for line in lines:
        found[_node(line)].append(line)
    return found


def _node(line: bytes) -> bytes:
    return as_kept(line) if _CITATION in line else line[: line.find(b" ")]


@lru_cache(20_000)
def _key(text: bytes, seen_by: str) -> bytes:
    """Lines are hashed as the graph keeps them, where `007` and `7` are one."""
    lines = as_kept(text).split(b"\n")[:-1]
    return b"".join([_hash(_node(lines[0])), _LETTERS[seen_by], *sorted(set(map(_hash, lines)))])


def _hash(text: bytes) -> bytes:
    return blake2s(text, digest_size=_HASH_BYTES).digest()
