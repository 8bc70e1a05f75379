"""The formats that wemi maps. To add one, write its folder and name it here."""

from collections import Counter
from collections.abc import Sequence
from functools import cache, partial
from importlib import import_module

from wemi.formats.format import Format
from wemi.formats.marc.dialect import Dialect
from wemi.formats.recognition import evident_dialect
from wemi.model.diagnostics import WemiError, warning
from wemi.model.pointers import DEFAULT_DIALECT
from wemi.read import Piece, parse
from wemi.read.marc.assembly import Tagging
from wemi.read.records import Deletion, Document, Field, Record, Rejected

FORMATS = ("unimarc", "marc21", "ead", "eac")
"""Folders of this package. One is imported when it is first needed: a run on MARC needs no XML."""


@cache
def format_named(name: str) -> Format:
    if name not in FORMATS:
        raise WemiError(f"{name!r} is no format that this release of wemi knows")
    found: Format = import_module(f"wemi.formats.{name}").FORMAT
    return found


def dialect_named(name: str) -> Dialect | None:
    """The dialect of MARC that a layout names. A later release may have written any name there."""
    found = format_named(name) if name in FORMATS else None
    return found if isinstance(found, Dialect) else None


def dialect_of(record: Record) -> Dialect:
    if dialect := dialect_named(record.format):
        return dialect
    raise WemiError(f"{record.format!r} is no dialect of MARC that this release of wemi knows")


def read_piece(piece: Piece) -> Document | Deletion | Rejected:
    """What a piece of a file holds. A MARC record that shows no dialect is in that of its file."""
    found = parse(piece, partial(_tagging, piece.dialect or DEFAULT_DIALECT))
    if piece.dialect and isinstance(found, Record) and found.format != piece.dialect:
        found.format_of_file = piece.dialect
        message = f"read as {dialect_of(found).label}, unlike the first records of its file"
        found.diagnostics.append(warning("dialect-mixed", message))
    return found


def recognise_file(records: Sequence[Record]) -> tuple[str, str]:
    """The dialect and the packaged profile that the first records of a file point to."""
    if not records:
        return "", ""
    shown = (evident_dialect(record.leader, record.fields) for record in records)
    votes = Counter(filter(None, shown))
    dialect = dialect_named(votes.most_common(1)[0][0] if votes else DEFAULT_DIALECT)
    assert dialect
    return dialect.name, dialect.detect_profile(records)


def _tagging(usual: str, leader: str, fields: list[Field]) -> Tagging:
    dialect = dialect_named(evident_dialect(leader, fields) or usual)
    assert dialect
    return dialect.tagging
