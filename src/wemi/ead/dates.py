"""Dates: the text, @normal as typed, and the first and last years."""

from __future__ import annotations

import re
from calendar import monthrange
from typing import TYPE_CHECKING, NamedTuple

from wemi.ead.text import attribute, fold, line
from wemi.model.date_words import read_span
from wemi.model.diagnostics import warning
from wemi.model.text import ascii_digits
from wemi.model.triples import Node, types
from wemi.model.vocabulary import WEMI

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

    from wemi.ead.unit import Unit

_DATING = types(WEMI.Datation)
_ISO = re.compile(r"(-?[0-9]{4})(?:-([0-9]{2})(?:-([0-9]{2}))?|([0-9]{2})([0-9]{2})?)?(?:T.+)?")
# One or two digits are more often a month, a day or a year without its century.
_EARLY = re.compile(r"[1-9][0-9]{2}|-[1-9][0-9]{0,2}")
_LIST = re.compile(r"[,;]|(?<=[0-9])\s+(?=[0-9]{4})")
_OPEN = re.compile(r"[.…\s]*|9999(?:-?[0-9]{2}){0,2}|0000(?:-?0[01]){0,2}")
_BACKWARDS = "ends before it starts"
_READABLE_CALENDAR = re.compile(r"|.*(?:gregori|juli[ae]n|republi|revolution).*")
_BEFORE_CHRIST = re.compile(r"b\.? ?c\.?(?: ?e\.?)?|av.*")

# Dates that are not a unit's span: what marks them, and the word that views put before them.
_BULK = re.compile(r"\(?(?:bulk|predominant|surtout|principalement)")
_QUALIFYING = ("type", "unitdatetype", "datechar", "label")
_QUALIFIERS = {
    "surtout": re.compile(r"bulk|predominant|principales|majorit"),
    "numérisation": re.compile(r"digiti[sz]|numeris|\bscan"),
    "microfilmage": re.compile(r"microfilm"),
    "entrée": re.compile(r"\baccession|acquisition|versement|entree"),
    "traitement": re.compile(r"processing|traitement|classement|record keeping|deaccession"),
    "communicabilité": re.compile(r"communicab"),
}


class Years(NamedTuple):
    """An open range lacks one of its years."""

    start: int | None = None
    end: int | None = None
    fault: str = ""


def read_normal(normal: str) -> Years:
    """The years of a @normal: a date, a range, or a list of those."""
    spans = [_span(part) for part in _LIST.split(normal) if part]
    if len(spans) == 1 and spans[0]:
        return spans[0]
    readable = [span for span in spans if span]
    if not spans or len(readable) < len(spans):
        return Years(*read_span(normal), "is no ISO 8601 date or range")
    return _overall(readable)


def _span(text: str) -> Years | None:
    bounds = [bound.strip() for bound in ascii_digits(text).split("/")]
    years = [None if _OPEN.fullmatch(bound) else _year(bound) for bound in bounds]
    unread = sum(year is None for year in years) - sum(bool(_OPEN.fullmatch(b)) for b in bounds)
    if len(bounds) > 2 or unread or years.count(None) == len(years):
        return None
    start, end = years[0], years[-1]
    if start is not None and end is not None and start > end:
        is_abridged = start >= 1000 and _EARLY.fullmatch(bounds[-1])
        return None if is_abridged else Years(end, start, _BACKWARDS)
    return Years(start, end)


def _year(date: str) -> int | None:
    if early := _EARLY.fullmatch(date):
        return int(early[0])
    if not (iso := _ISO.fullmatch(date)):
        return None
    # Some systems write 00 for a month or day that is not known.
    year, month, day = int(iso[1]), int(iso[2] or iso[4] or 0), int(iso[3] or iso[5] or 0)
    is_real = month <= 12 and day <= monthrange(2000, month or 1)[1]
    return year if is_real and year else None


def map_dates(unit: Unit, elements: list[Element]) -> None:
    """Map a unit's `unitdate` and `unitdatestructured` elements."""
    spans = []
    for element in elements:
        for text, normal in _forms(element):
            years, qualifier = _years(unit, element, text, normal), _qualifier(element, text)
            dating = unit.part("d", _DATING)
            unit.wemi.link(WEMI.a_pour_datation, dating.iri)
            dating.text(WEMI.date_saisie, text or normal)
            dating.text(WEMI.date_normale, normal)
            dating.text(WEMI.type_de_date, fold(attribute(element, "type", "unitdatetype")))
            dating.text(WEMI.objet_de_la_date, fold(attribute(element, "datechar")))
            dating.text(WEMI.nuance_de_date, qualifier)
            _state_years(unit, dating, years)
            if not qualifier and (years.start or years.end):
                spans.append(years)
    _state_years(unit, unit.manifestation, _overall(spans))


def _years(unit: Unit, element: Element, text: str, normal: str) -> Years:
    is_bce = bool(_BEFORE_CHRIST.fullmatch(fold(attribute(element, "era"))))
    years = read_normal(normal) if normal else Years()
    if is_bce and (years.start or years.end) and min(years.start or 1, years.end or 1) > 0:
        start, end = (year and -year for year in years[:2])
        fault = "" if years.fault == _BACKWARDS else years.fault
        years = Years(end, start, fault) if start and end else Years(start, end, fault)
    if years.fault:
        unit.warn(warning("ead-date", f'the normal date "{normal}" {years.fault}'))
    # A typing slip in @normal is seldom in the text too.
    is_in_doubt = not normal or (years.fault and not unit.context.is_calames)
    if is_in_doubt and _READABLE_CALENDAR.fullmatch(fold(attribute(element, "calendar"))):
        start, end = read_span(text, is_bce=is_bce)
        if start or end:
            return Years(start, end)
    return years


def _qualifier(element: Element, text: str) -> str:
    if _BULK.match(fold(text)):
        return "surtout"
    marks = fold(" ".join(element.get(name, "") for name in _QUALIFYING))
    return next((word for word, mark in _QUALIFIERS.items() if mark.search(marks)), "")


def _overall(spans: list[Years]) -> Years:
    """From the earliest to the latest. One open range leaves the whole open."""
    starts = [span.start for span in spans if span.start is not None]
    ends = [span.end for span in spans if span.end is not None]
    return Years(
        min(starts, default=None) if len(starts) == len(spans) else None,
        max(ends, default=None) if len(ends) == len(spans) else None,
        next((span.fault for span in spans if span.fault), ""),
    )


def _state_years(unit: Unit, node: Node, years: Years) -> None:
    if years.start is not None:
        node.year(WEMI.annee_debut, years.start)
    if years.end is not None:
        node.year(WEMI.annee_fin, years.end)
    # Calames's views take @normal or nothing.
    if not unit.context.is_calames:
        bounds = [f"{'-' * (year < 0)}{abs(year):04d}" if year else "" for year in years[:2]]
        node.text(WEMI.periode, "/".join(dict.fromkeys(bounds)))


def _forms(element: Element) -> list[tuple[str, str]]:
    """The text and the normal form of each date in an element."""
    if element.tag == "unitdate":
        forms = [(line(element), attribute(element, "normal"))]
    else:
        forms = [(line(date), _normal(date)) for date in element.iter("datesingle", "daterange")]
    return [form for form in forms if any(form)]


def _normal(date: Element) -> str:
    """An EAD3 date as a @normal, if it has any attribute to make one from."""
    if date.tag == "datesingle":
        start, end = attribute(date, "notbefore"), attribute(date, "notafter")
        return attribute(date, "standarddate") or (f"{start}/{end}" if start or end else "")
    first, last = date.find("fromdate"), date.find("todate")
    start = attribute(first, "standarddate", "notbefore")
    end = attribute(last, "standarddate", "notafter")
    if not (start or end):
        return ""
    # A bound that is only spelt out does not leave the range open.
    start = start or str(read_span(line(first)).start or "")
    end = end or str(read_span(line(last)).end or "")
    return f"{start}/{end}"
