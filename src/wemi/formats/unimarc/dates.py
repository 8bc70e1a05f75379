"""Years of publication, from the coded data of the 100 and from dates as typed."""

import re
from typing import Final

from wemi.formats.unimarc.bibliographic import Bibliographic
from wemi.formats.unimarc.mapped_field import MappedField
from wemi.model.hijri import LAST_HIJRI_YEAR, years
from wemi.model.text import ascii_digits
from wemi.model.vocabulary import ABES, WEMI

_PARTLY_KNOWN = re.compile(r"([12][0-9]{0,2})[^0-9]+")
_LATEST: Final = 2100
# By type of date (100 $a position 8): what stands at 9-12, and at 13-16 if that matters.
_MEANINGS: Final = (
    dict.fromkeys("dehijk", (ABES.annee_publication, ""))
    | dict.fromkeys("abcg", (ABES.annee_publication_debut, ABES.annee_publication_fin))
    | {"f": (ABES.annee_publication, WEMI.annee_publication_au_plus_tard)}
)
# How well a date stands for that of publication, from 0, the best: then distribution or legal
# deposit, copyright, and printing. The keys are the second indicators of a 214 or 219.
_RANKS: Final = {"2": 1, "4": 2, "3": 3}
_MARKS = (
    (3, re.compile(r"(?i)\b(?:r[ée])?imp(?:r|\.)|\btirage|\b(?:re)?print|\b(?:ri)?stampa")),
    (2, re.compile(r"(?i)[©℗]|\bcop|\b[cp]\W{0,2}[0-9]|\([cp]\)")),
    (1, re.compile(r"(?i)\bD\.? ?L(?![a-z])|d[ée]p[ôo]t")),
)
_BETWEEN_DATES = re.compile(r"[,;]|[(\[](?=[^)\]]*[0-9]{4})")


def coded_years(scope: Bibliographic, field: MappedField) -> None:
    if field.subfields is not scope.fields["100"][0]:
        return
    index = next((at for at, (code, _) in enumerate(field.subfields) if code == "a"), None)
    if index is None:
        return
    data = ascii_digits(field.subfields[index][1])
    first, second = _MEANINGS.get(data[8:9], ("", ""))
    start, end = _year(data[9:13]), _year(data[13:17])
    if second == WEMI.annee_publication_au_plus_tard and not 0 < start < end:
        end = 0
    if start and first:
        _coded_year(scope, field, index, 9, first)
    elif partly := _PARTLY_KNOWN.fullmatch(data[9:13]):
        scope.manifestation.text(WEMI.annee_incertaine, _with_dots(partly[0]))
        fitting = [year for year in _typed_years(scope)[0] if str(year).startswith(partly[1])]
        if first == ABES.annee_publication_debut and fitting:
            scope.manifestation.year(first, fitting[0])
        elif len(fitting) == 1:
            _state(scope, fitting)
    elif second and end:
        for year in _typed_years(scope)[0][:1]:
            scope.manifestation.year(first, year)
    else:
        # A year with no type of date is the last resort, since the 100 may have slipped.
        _state(scope, _typed_years(scope)[0] or [start] * (start > LAST_HIJRI_YEAR))
    if second and end:
        _coded_year(scope, field, index, 13, second)
    elif second == ABES.annee_publication_fin and _PARTLY_KNOWN.fullmatch(data[13:17]):
        scope.manifestation.text(WEMI.annee_incertaine, _with_dots(data[13:17]))


def year_without_100(scope: Bibliographic) -> None:
    scope.warn("no-100", "no 100 $a: the year, if any, comes from 210 or 214 $d")
    _state(scope, _typed_years(scope)[0])


def _with_dots(digits: str) -> str:
    """With its blanks dropped, "19  " would be the year 19."""
    return digits.replace(" ", ".").replace("#", ".").replace("|", ".")


def _year(digits: str) -> int:
    """The year in four positions of the 100, or 0 if they hold none."""
    is_number = len(digits) == 4 and digits.isascii() and digits.isdigit()
    return int(digits) if is_number and int(digits) <= _LATEST else 0


def _coded_year(
    scope: Bibliographic, field: MappedField, index: int, start: int, predicate: str
) -> None:
    node, typed = scope.manifestation, field.subfields[index][1][start : start + 4]
    year = int(typed)
    if year <= LAST_HIJRI_YEAR:
        gregorian, hijri = _typed_years(scope)
        if year in hijri:
            # The coded year only repeats a Hijri date, so the Gregorian one is the text's.
            if gregorian and start == 9:
                node.year(predicate, gregorian[0])
            return
    node.year(predicate, year)
    if typed.isascii():
        field.splice(index, start, node.iri, predicate, typed)


def _state(scope: Bibliographic, candidates: list[int]) -> None:
    predicate = ABES.annee_publication_debut if scope.leader[7] == "s" else ABES.annee_publication
    for year in candidates[:1]:
        scope.manifestation.year(predicate, year)


def _typed_years(scope: Bibliographic) -> tuple[list[int], list[int]]:
    """The Gregorian years of the imprint, that of publication first; and its Hijri years."""
    ranked: list[tuple[int, int]] = []
    hijri: list[int] = []
    for tag, indicators, subfields in scope.record.fields:
        for code, date in subfields if tag in ("210", "214", "219") else []:
            if code == "d" or (code == "h" and tag == "210"):
                rank = 3 if code == "h" else 0 if tag == "210" else _RANKS.get(indicators[1], 0)
                found = years(date)
                ranked += [(max(rank, _rank(date, y)), y) for y in found[0] if y <= _LATEST]
                hijri += found[1]
    return [year for _, year in sorted(ranked, key=lambda pair: pair[0])], hijri


def _rank(date: str, year: int) -> int:
    """By the words beside a year, as in "cop. 1998, impr. 2004"."""
    if len(date) == 4:
        return 0
    part = next((part for part in _BETWEEN_DATES.split(date) if str(year) in part), "")
    return next((rank for rank, mark in _MARKS if mark.search(part)), 0)
