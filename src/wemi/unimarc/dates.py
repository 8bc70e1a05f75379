"""Years of publication, from the coded data of the 100 and from dates as typed."""

import re

from wemi.model.text import LAST_HIJRI_YEAR, ascii_digits, years
from wemi.model.vocabulary import ABES, WEMI
from wemi.unimarc.bibliographic import Bibliographic
from wemi.unimarc.mapped_field import MappedField

_PARTLY_KNOWN = re.compile(r"[0-9]{1,3}[^0-9]+")
# By type of date (100 $a position 8): what stands at 9-12 and at 13-16.
_SINGLE = ((9, ABES.annee_publication),)
_RANGE = ((9, ABES.annee_publication_debut), (13, ABES.annee_publication_fin))
_MEANINGS = dict.fromkeys("defhijk", _SINGLE) | dict.fromkeys("abcg", _RANGE)


def _typed_years(scope: Bibliographic) -> tuple[list[int], list[int]]:
    dates = [*scope.values("214", "d"), *scope.values("210", "d"), *scope.values("210", "h")]
    found = [years(date) for date in dates]
    return [y for each in found for y in each[0]], [y for each in found for y in each[1]]


def coded_years(scope: Bibliographic, field: MappedField) -> None:
    if field.subfields is not scope.fields["100"][0]:
        return
    index = next((at for at, (code, _) in enumerate(field.subfields) if code == "a"), None)
    if index is None:
        return
    data = field.subfields[index][1]
    if data[8:9] not in _MEANINGS or not data[9:17].strip(" #|"):
        _year_of_imprint(scope)
    for start, predicate in _MEANINGS.get(data[8:9], ()):
        _coded_year(scope, field, index, start, predicate)


def _coded_year(
    scope: Bibliographic, field: MappedField, index: int, start: int, predicate: str
) -> None:
    node, typed = scope.manifestation, field.subfields[index][1][start : start + 4]
    digits = ascii_digits(typed)
    if not (len(digits) == 4 and digits.isascii() and digits.isdigit()):
        if _PARTLY_KNOWN.fullmatch(digits):
            node.text(WEMI.annee_incertaine, digits.strip())
        return
    if (year := int(digits)) in (0, 9999):
        return
    if year <= LAST_HIJRI_YEAR:
        gregorian, hijri = _typed_years(scope)
        if year in hijri:
            # The coded year only repeats a Hijri date, so the Gregorian one is the text's.
            if gregorian and start == 9:
                node.year(predicate, gregorian[0])
            return
    node.year(predicate, year)
    if digits == typed:
        field.splice(index, start, node.iri, predicate, typed)


def year_without_100(scope: Bibliographic) -> None:
    scope.warn("no-100", "no 100 $a: the year, if any, comes from 210 or 214 $d")
    _year_of_imprint(scope)


def _year_of_imprint(scope: Bibliographic) -> None:
    serial = scope.leader[7] == "s"
    for year in _typed_years(scope)[0][:1]:
        predicate = ABES.annee_publication_debut if serial else ABES.annee_publication
        scope.manifestation.year(predicate, year)
