"""The 010: each ISBN goes to the Manifestation that it tells apart."""

import re

from stdnum import ean

from wemi.formats.unimarc.bibliographic import Bibliographic
from wemi.formats.unimarc.mapped_field import MappedField, parts
from wemi.formats.unimarc.variants import binding, by_isbn
from wemi.model.iris import checks_modulo_11
from wemi.model.triples import Node
from wemi.model.vocabulary import ABES, WEMI

_GAP = r"[-‐‑– .]*"
_ISBN = re.compile(
    rf"(?<![0-9])(?:97[89](?:{_GAP}[0-9]){{10}}|[0-9](?:{_GAP}[0-9]){{8}}{_GAP}[0-9Xx])(?!-?[0-9])"
)
_NOT_A_DIGIT = re.compile(r"[^0-9X]")
_OTHERS = parts({"b": WEMI.qualificatif_numero, "d": WEMI.prix, "z": WEMI.isbn_errone})


def isbn(scope: Bibliographic, field: MappedField) -> None:
    electronic = scope.leader[6] == "l"
    node = scope.main
    for variant in by_isbn(field.subfields, electronic=electronic):
        _, number, qualifier = variant
        node = scope.variants.get(variant, scope.main)
        for index, typed in field.each("a"):
            if typed == number:
                _number(scope, field, index, typed, node)
        for index, typed in field.each("b"):
            if qualifier in (typed, binding(typed)):
                field.put(index, node, WEMI.qualificatif_numero, typed)
        if not electronic:
            node.text(ABES.format, binding(f"{qualifier} {number}"))
    field.copy(node, _OTHERS)


def _number(scope: Bibliographic, field: MappedField, index: int, typed: str, node: Node) -> None:
    found = _ISBN.search(typed)
    if not found:
        scope.warn(
            "isbn-malformed",
            f"010 $a {typed!r} is no ISBN: that has 10 digits, or 13 from 978 or 979",
        )
        field.put(index, node, WEMI.isbn_errone, typed)
        return
    digits = _NOT_A_DIGIT.sub("", found[0].upper())
    predicate = ABES.isbn10 if len(digits) == 10 else ABES.isbn13
    node.text(predicate, found[0])
    field.locate(index, node.iri, predicate, found[0])
    stem = f"978{digits[:9]}" if len(digits) == 10 else digits[:12]
    normalised = stem + ean.calc_check_digit(stem)
    node.text(WEMI.isbn_normalise, normalised)
    if not (checks_modulo_11(digits) if len(digits) == 10 else digits == normalised):
        scope.warn("isbn-checksum", f"010 $a {found[0]} has a wrong check digit")
