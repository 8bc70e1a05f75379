"""The formats that wemi maps. To add one, write its folder and name it here."""

from functools import cache
from importlib import import_module

from wemi.formats.format import Format
from wemi.formats.marc.dialect import Dialect
from wemi.model.diagnostics import WemiError
from wemi.model.pointers import DEFAULT_DIALECT
from wemi.read import Piece, parse
from wemi.read.records import Deletion, Document, Record, Rejected

FORMATS = ("unimarc", "ead", "eac")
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
    """What a piece of a file holds. MARC is read as UNIMARC."""
    dialect = dialect_named(DEFAULT_DIALECT)
    assert dialect
    return parse(piece, dialect.tagging)
