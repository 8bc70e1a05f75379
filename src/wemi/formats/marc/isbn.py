"""An ISBN, out of the text round it."""

import re

from wemi.formats.marc.mapped_field import MappedField
from wemi.formats.marc.scope import Scope
from wemi.model.iris import checks_modulo_11
from wemi.model.isbn import with_13_digits
from wemi.model.triples import Node
from wemi.model.vocabulary import ABES, WEMI

_GAP = r"[-‐‑– .]*"
_ISBN = re.compile(
    rf"(?<![0-9])(?:97[89](?:{_GAP}[0-9]){{10}}|[0-9](?:{_GAP}[0-9]){{8}}{_GAP}[0-9Xx])(?!-?[0-9])"
)
_NOT_A_DIGIT = re.compile(r"[^0-9X]")


def normalised_isbn(typed: str) -> str:
    """The 13 digits of the ISBN in a text, or nothing."""
    found = _ISBN.search(typed)
    return with_13_digits(_NOT_A_DIGIT.sub("", found[0].upper())) if found else ""


def text_after_isbn(typed: str) -> str:
    found = _ISBN.search(typed)
    return typed[found.end() :] if found else ""


def put_isbn(scope: Scope, field: MappedField, index: int, typed: str, node: Node) -> None:
    """Say of a Manifestation the ISBN in one subfield, or else that it is none."""
    found = _ISBN.search(typed)
    if not found:
        scope.warn(
            "isbn-malformed",
            f"{field.tag} $a {typed!r} is no ISBN: that has 10 digits, or 13 from 978 or 979",
        )
        field.put(index, node, WEMI.isbn_errone, typed)
        return
    digits = _NOT_A_DIGIT.sub("", found[0].upper())
    predicate = ABES.isbn10 if len(digits) == 10 else ABES.isbn13
    node.text(predicate, found[0])
    field.locate(index, node.iri, predicate, found[0])
    normalised = with_13_digits(digits)
    node.text(WEMI.isbn_normalise, normalised)
    if not (checks_modulo_11(digits) if len(digits) == 10 else digits == normalised):
        scope.warn("isbn-checksum", f"{field.tag} $a {found[0]} has a wrong check digit")
