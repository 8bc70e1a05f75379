"""Dates: of an agent's existence, of a name, a place, a function or a relation."""

import re
from typing import NamedTuple

from lxml.etree import _Element as Element

from wemi.formats.eac.context import Context
from wemi.formats.ead.normal_dates import Years, read_normal
from wemi.formats.ead.text import attribute, fold, line
from wemi.model.date_words import read_span
from wemi.model.triples import Node, types
from wemi.model.vocabulary import WEMI

_DATING = types(WEMI.Datation)
# The schema of 2010 allows no year after 2099, so that one stands for "still".
_OPEN = re.compile(r"(?:9999|2099|0000)(?:-.*)?")
_ACTIVITY = re.compile(r"activ|flor|flour|wirkung")
_GREGORIAN = ("", "gregorian", "gregorien", "julian", "julien")
_ROUGH = re.compile(r"\b(?:av|avant|apres|before|after|bce?|b\.c|century|siecle)\b|[0-9]'?s\b")


class Dating(NamedTuple):
    text: str
    normal: str
    years: Years
    is_lifetime: bool
    """Whether these years may stand for a birth and a death, or a founding and an end."""


def read_dates(context: Context, holder: Element | None) -> list[Dating]:
    """The dates that stand directly in an element, or in its `dateSet`."""
    found: list[Dating] = []
    for element in () if holder is None else holder:
        if element.tag == "dateset":
            found += read_dates(context, element)
        elif element.tag in ("date", "daterange"):
            dating = _range(context, element) if len(element) else _single(context, element)
            found += [dating] if dating.text else []
    return found


def state_dates(context: Context, node: Node, datings: list[Dating]) -> None:
    for text, normal, years, _ in datings:
        dating = context.part("d", _DATING)
        node.link(WEMI.a_pour_datation, dating.iri)
        dating.text(WEMI.date_saisie, text)
        dating.text(WEMI.date_normale, normal)
        state_years(dating, years)


def state_years(node: Node, years: Years) -> None:
    if years.start is not None:
        node.year(WEMI.annee_debut, years.start)
    if years.end is not None:
        node.year(WEMI.annee_fin, years.end)


def lifetime(datings: list[Dating]) -> Years:
    """From the first range's start to the last one's end, where those are known."""
    ranges = [dating.years for dating in datings if dating.is_lifetime]
    ranges.sort(key=lambda years: (years.start or years.end or 0, years.end is None))
    return Years(ranges[0].start, ranges[-1].end) if ranges else Years()


def _single(context: Context, date: Element) -> Dating:
    normal = _normal(date)
    years = _years(context, date)
    # One year alone does not say whether it is the first or the last.
    is_lifetime = "/" in normal and not _is_activity(date)
    return Dating(line(date) or normal or _bounds(date), normal, years, is_lifetime)


def _range(context: Context, element: Element) -> Dating:
    ends = element.find("fromdate"), element.find("todate")
    if all(end is None for end in ends):
        return _single(context, element)
    texts = [line(end) or _normal(end) or _bounds(end) for end in ends]
    normals = [_normal(end) for end in ends]
    first, last = (_years(context, end) for end in ends)
    start, end = (years.start if years.start == years.end else None for years in (first, last))
    text = " – ".join(texts).strip() if any(texts) else ""
    if start is not None and end is not None and start > end:
        context.warn("eac-date", f'"{text}" ends before it starts, and gives no years')
        start = end = None
    normal = "/".join(normals) if any(normals) else ""
    return Dating(text, normal, Years(start, end), not any(map(_is_activity, element.iter())))


def _years(context: Context, date: Element | None) -> Years:
    if normal := _normal(date):
        years = read_normal(normal)
        if years.fault:
            context.warn("eac-date", f'the standard date "{normal}" {years.fault}')
        return years
    is_plain = (
        fold(attribute(date, "calendar")) in _GREGORIAN
        and not fold(attribute(date, "era")).startswith("b")
        and not attribute(date, "standarddate")
        and not _ROUGH.search(fold(line(date)))
    )
    return Years(*read_span(line(date))) if is_plain else Years()


def _normal(date: Element | None) -> str:
    normal = attribute(date, "standarddate")
    return "" if _OPEN.fullmatch(normal) else normal


def _bounds(date: Element | None) -> str:
    """A date that is only known to lie between two others."""
    earliest, latest = attribute(date, "notbefore"), attribute(date, "notafter")
    return f"[{earliest}..{latest}]" if earliest or latest else ""


def _is_activity(date: Element) -> bool:
    holder = next(date.iterancestors("existdates"), None)
    return bool(
        _ACTIVITY.search(fold(attribute(date, "localtype") + attribute(holder, "localtype")))
    )
