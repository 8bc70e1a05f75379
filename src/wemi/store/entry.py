"""A record as the ledger keeps it. Workers make entries, so that the writer has little to do."""

from hashlib import sha256
from typing import NamedTuple

from isal import isal_zlib

from wemi.model.mapped import Description

_DIVIDER = b"# shared\n"


class Note(NamedTuple):
    """A diagnostic or a finding, as a row of the `remarks` table."""

    origin: str
    severity: str
    code: str
    message: str
    details: str


class RecordRow(NamedTuple):
    """A row of the `records` table."""

    key: str
    identifier: str
    kind: str
    title: str
    base: str
    oai_identifier: str
    file: str
    digest: bytes
    source: bytes
    checked: bytes
    coverage: str


class Entry(NamedTuple):
    row: RecordRow
    packed: bytes
    descriptions: list[Description]
    notes: list[Note]
    summary: str = ""
    """What the entity layer needs of it, if a worker has worked that out."""


def deflate(data: bytes) -> bytes:
    """In zlib's format, which ISA-L writes three times as fast as zlib, and reads twice as fast."""
    return isal_zlib.compress(data, 1)


def inflate(packed: bytes) -> bytes:
    return isal_zlib.decompress(packed)


def pack(own: bytes, shared: bytes) -> tuple[bytes, bytes]:
    """A record's N-Triples, compressed; and the digest of their text."""
    distinct = dict.fromkeys(lines(shared))
    text = b"".join((own, _DIVIDER, b"\n".join([*distinct, b""])))
    return deflate(text), sha256(text).digest()[:16]


def same_triples(one: bytes, other: bytes) -> bool:
    """Whether two packed records say the same, in whatever order."""
    return set(lines(b"".join(unpack(one)))) == set(lines(b"".join(unpack(other))))


def unpack(packed: bytes) -> tuple[bytes, bytes]:
    """The own and the shared N-Triples of a record. No shared line repeats."""
    own, _, shared = inflate(packed).partition(_DIVIDER)
    return own, shared


def lines(ntriples: bytes) -> list[bytes]:
    return ntriples.split(b"\n")[:-1]
