"""Dates: of an agent's existence, of a name, a place, a function or a relation."""

import re
from typing import NamedTuple

from lxml.etree import _Element as Element

from wemi.formats.eac.context import Context
from wemi.formats.ead.normal_dates import Years, in_gregorian, read_normal
from wemi.formats.ead.text import attribute, fold, line
from wemi.model.date_words import read_span
from wemi.model.triples import Node, types
from wemi.model.vocabulary import WEMI

_DATING = types(WEMI.Datation)
# The schema of 2010 allows no year after 2099, so that one stands for "still".
_OPEN = re.compile(r"(?:9999|2099|0000)(?:-.*)?")
_ACTIVITY = re.compile(r"activ|flor|flour|wirkung")
# The numbers are RDA's properties: date of birth and of establishment, of death and of termination.
_BEGINNING = re.compile(r"birth|\bborn\b|naissance|geburt|found(?:ing|ation|ed)|p50121|p50037")
_END = re.compile(r"death|\bdied\b|deces|\bmort\b|sterbe|dissol|p50120|p50038")
_SURE = ("", "certain", "certaine", "exact", "exacte", "precise", "known", "high")
_DIGITS_ONLY = re.compile(r"[0-9./ -]+")
_GREGORIAN = ("", "gregorian", "gregorien", "julian", "julien")
_WORD_OF_DOUBT = re.compile(
    r"(?i)\b(?:vers|env|environ|circa|ca|about|around|approx\w*|probabl\w*|peut-être|um|hacia|ou|or"
    r"|avant|après|before|after|entre|between|حوالي|نحو)(?![^\W\d])|^\W?[cv]\.? ?(?=[0-9])|[?~]"
)
_ROUGH = re.compile(r"\b(?:av|avant|apres|before|after|bce?|b\.c|century|siecle)\b|[0-9]'?s\b")


class Dating(NamedTuple):
    text: str
    normal: str
    years: Years
    life: Years | None
    """What it tells of a birth and a death, or a founding and an end, if it is such a date."""
    certainty: str
    """As typed, such as "circa", unless the date is sure."""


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
    for text, normal, years, _, certainty in datings:
        dating = context.part("d", _DATING)
        node.link(WEMI.a_pour_datation, dating.iri)
        dating.text(WEMI.date_saisie, text)
        dating.text(WEMI.date_normale, normal)
        dating.text(WEMI.certitude, certainty)
        state_years(dating, years)


def state_years(node: Node, years: Years) -> None:
    if years.start is not None:
        node.year(WEMI.annee_debut, years.start)
    if years.end is not None:
        node.year(WEMI.annee_fin, years.end)


def lifetime(datings: list[Dating]) -> Years:
    """From the first range's start to the last one's end, where those are known."""

    def order(dating: Dating) -> tuple[int, bool, bool]:
        life = dating.life or Years()
        is_birth = life.end is None and dating.years.end is not None
        return dating.years.start or dating.years.end or 0, not is_birth, dating.years.end is None

    lives = [dating.life for dating in sorted(datings, key=order) if dating.life is not None]
    return Years(lives[0].start, lives[-1].end) if lives else Years()


def _single(context: Context, date: Element) -> Dating:
    normal = _normal(date)
    years = _years(context, date)
    doubt, event = _doubt(date), fold(attribute(date, "localtype"))
    year = years.start if years.start == years.end and not doubt else None
    if _BEGINNING.search(event) and not _END.search(event):
        life = Years(year, None)
    elif _END.search(event) and not _BEGINNING.search(event):
        life = Years(None, year)
    elif "/" in normal and not _is_activity(date):
        life = Years() if doubt else years
    else:
        life = None  # One year alone does not say whether it is the first or the last.
    return Dating(_text(date), normal, years, life, doubt)


def _range(context: Context, element: Element) -> Dating:
    ends = element.find("fromdate"), element.find("todate")
    if all(end is None for end in ends):
        return _single(context, element)
    texts = list(map(_text, ends))
    normals = [_normal(end) for end in ends]
    first, last = (_years(context, end) for end in ends)
    start, end = (years.start if years.start == years.end else None for years in (first, last))
    text = " – ".join(texts).strip() if any(texts) else ""
    if start is not None and end is not None and start > end:
        context.warn("eac-date", f'"{text}" ends before it starts, and gives no years')
        start = end = None
    normal = "/".join(normals) if any(normals) else ""
    doubts = list(map(_doubt, ends))
    life = Years(None if doubts[0] else start, None if doubts[1] else end)
    is_life = not any(map(_is_activity, element.iter()))
    return Dating(text, normal, Years(start, end), life if is_life else None, max(doubts))


def _text(date: Element | None) -> str:
    """A date in doubt says so, unless its words do: "vers 1900", or else "1900 (circa)"."""
    text, doubt = line(date) or _normal(date) or _bounds(date), _doubt(date)
    return f"{text} ({doubt})" if doubt and _DIGITS_ONLY.fullmatch(text) else text


def _doubt(date: Element | None) -> str:
    if certainty := attribute(date, "certainty"):
        return "" if fold(certainty) in _SURE else certainty
    word = _WORD_OF_DOUBT.search(line(date))
    return word[0].strip("[( ") if word else ""


def _years(context: Context, date: Element | None) -> Years:
    if normal := _normal(date):
        years = read_normal(normal)
        if years.fault:
            context.warn("eac-date", f'the standard date "{normal}" {years.fault}')
        return in_gregorian(years, line(date), attribute(date, "calendar"))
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
