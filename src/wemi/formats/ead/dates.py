"""Dates: the text, @normal as typed, and the first and last years."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

from wemi.formats.ead.normal_dates import (
    BACKWARDS,
    READABLE_CALENDAR,
    Years,
    in_gregorian,
    overall,
    read_normal,
)
from wemi.formats.ead.text import attribute, fold, line
from wemi.model.date_words import read_span
from wemi.model.diagnostics import warning
from wemi.model.triples import Node, types
from wemi.model.vocabulary import WEMI

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

    from wemi.formats.ead.unit import Unit

_DATING = types(WEMI.Datation)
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


class _Date(NamedTuple):
    element: Element
    text: str
    normal: str
    years: Years
    qualifier: str


def map_dates(unit: Unit, elements: list[Element]) -> None:
    """Map a unit's `unitdate` and `unitdatestructured` elements."""
    spans = []
    for date in _dates(unit, elements):
        dating = unit.part("d", _DATING)
        unit.wemi.link(WEMI.a_pour_datation, dating.iri)
        dating.text(WEMI.date_saisie, date.text or date.normal)
        dating.text(WEMI.date_normale, date.normal)
        dating.text(WEMI.type_de_date, fold(attribute(date.element, "type", "unitdatetype")))
        dating.text(WEMI.objet_de_la_date, fold(attribute(date.element, "datechar")))
        dating.text(WEMI.nuance_de_date, date.qualifier)
        _state_years(unit, dating, date.years)
        if not date.qualifier and (date.years.start or date.years.end):
            spans.append(date.years)
    _state_years(unit, unit.manifestation, overall(spans))


def _dates(unit: Unit, elements: list[Element]) -> list[_Date]:
    """EAD3 often gives one date twice, in words and structured: the two are made one."""
    dates: list[_Date] = []
    for element in elements:
        for text, normal in _forms(element):
            years = _years(unit, element, text, normal)
            date = _Date(element, text, normal, years, _qualifier(element, text))
            twin = next((other for other in dates if _is_twin(date, other)), None)
            if twin is None:
                dates.append(date)
            else:
                worded = date if element.tag == "unitdate" else twin
                dates[dates.index(twin)] = worded._replace(normal=twin.normal or normal)
    return dates


def _is_twin(one: _Date, other: _Date) -> bool:
    is_same = (one.years, one.qualifier) == (other.years, other.qualifier) and any(one.years)
    agree = one.normal == other.normal or not (one.normal and other.normal)
    return is_same and agree and one.element.tag != other.element.tag


def _years(unit: Unit, element: Element, text: str, normal: str) -> Years:
    is_bce = bool(_BEFORE_CHRIST.fullmatch(fold(attribute(element, "era"))))
    years = Years()
    if normal:
        years = in_gregorian(read_normal(normal), text, attribute(element, "calendar"))
    if is_bce and (years.start or years.end) and min(years.start or 1, years.end or 1) > 0:
        start, end = (year and -year for year in years[:2])
        fault = "" if years.fault == BACKWARDS else years.fault
        years = Years(end, start, fault) if start and end else Years(start, end, fault)
    if years.fault:
        unit.warn(warning("ead-date", f'the normal date "{normal}" {years.fault}'))
    # A typing slip in @normal is seldom in the text too.
    is_in_doubt = not normal or (years.fault and not unit.context.is_calames)
    if is_in_doubt and READABLE_CALENDAR.fullmatch(fold(attribute(element, "calendar"))):
        start, end = read_span(text, is_bce=is_bce)
        if start or end:
            return Years(start, end)
    return years


def _qualifier(element: Element, text: str) -> str:
    if _BULK.match(fold(text)):
        return "surtout"
    marks = fold(" ".join(element.get(name, "") for name in _QUALIFYING))
    return next((word for word, mark in _QUALIFIERS.items() if mark.search(marks)), "")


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
