"""The first and last years of a date in words. A bound in doubt is left empty."""

import re
from itertools import pairwise
from typing import Final, NamedTuple

from wemi.model.corrected_years import corrected
from wemi.model.date_terms import AFTER_CHRIST, BEFORE_CHRIST, MONTH, Term, terms
from wemi.model.folding import unaccented
from wemi.model.hijri import is_hijri, years


class Span(NamedTuple):
    """An open range lacks one of its years. Years before Christ are negative."""

    start: int | None = None
    end: int | None = None


_LONGEST: Final = 1000
_PLAIN = re.compile(r"(1[0-9]{3}|20[0-9]{2})(?: ?- ?(1[0-9]{3}|20[0-9]{2}))?\.?")
_MARKS: Final = str.maketrans("‐‑‒–—−’", "------'", "[]")
_DASH = re.compile(" ?- ?")
_DIGITISED = re.compile(r"[(,;] ?(?:numeris|digiti[sz])[^;)]*")
_ERA = re.compile(rf"(?P<before>{BEFORE_CHRIST})|{AFTER_CHRIST}")

# What may stand between a word such as "since" and its year.
_LEAD: Final = (
    rf"(?:[-.,' ]|\b(?:{MONTH}|[0-9]{{1,2}}(?:er|st|nd|rd|th)?|l|les?|la|the|aux?|a|en|du|des?|to"
    r"|annees?|vers|ca?|circa)\b)*$"
)
_UNTIL = re.compile(
    r"\b(?:(?<!pas )(?<!not )(?:avant|before)|avt?|ante|anterieure?s?|jusqu|jusque|until|till|prior"
    rf"|up to|pre|(?:pas|not) (?:apres|after)|au plus tard|no later than){_LEAD}"
)
_SINCE = re.compile(
    r"\b(?:(?<!pas )(?<!not )(?:apres|after)|ap|post|posterieure?s?|depuis|des(?= $)"
    rf"|since|from|a partir|a compter|(?:pas|not) (?:avant|before)|au plus tot){_LEAD}"
)
_AND_EARLIER = re.compile(r"[ ,]*(?:(?:et|ou|and|or) (?:avant|before|earlier)|au plus tard)\W*$")
_AND_LATER = re.compile(
    r"\b(?:nos jours|aujourd'hui|ce jour|en cours|present|to date|ongoing|onwards?|now|today"
    r"|current|(?:et|ou|and|or) (?:apres|after|later|suiv\w*|ss)|au plus tot)\b|^ ?[+→]"
)
# A dash with nothing readable at its other end. "Paris - 1900" is no range.
_NO_START = re.compile(rf"(?:(?:^|[?.(]) ?- ?|[a-z]-|^[?.]+/){_LEAD}")
_NOT_A_RANGE = re.compile(
    rf"(?:\b(?:{MONTH}|mid?|early|late|fin|debut|ca?|circa|spring|summer|fall|autumn|winter"
    r"|printemps|ete|automne|hiver|post)\.?|[0-9](?:er|st|nd|rd|th)) ?-"
)
_NO_END = re.compile(rf"[?)]? ?[-/] ?(?:$|[?.)]|s\.? ?d\b|n\.? ?d\b)|-(?!{MONTH})[a-z]")


def read_span(text: str, *, is_bce: bool = False) -> Span:
    """`is_bce` says that the years are before Christ, where the text does not."""
    if not is_bce and (plain := _PLAIN.fullmatch(text)):
        both = int(plain[1]), int(plain[2] or plain[1])
        return Span(min(both), max(both))
    if len(text) > _LONGEST:
        return Span()
    text = corrected(text)
    if is_hijri(text):
        gregorian = years(text)[0]
        return Span(min(gregorian), max(gregorian)) if gregorian else Span()
    text = _DIGITISED.sub("", _folded(text))
    found = [_in_its_era(term, text, is_bce) for term in terms(text)]
    known = _years(found, text)
    if not known:
        return Span()
    opening, closing = text[: found[0].start], _ERA.sub("", text[found[-1].stop :])
    before_last = _ERA.sub("", text[found[-2].stop if found[1:] else 0 : found[-1].start])
    has_no_start = (
        found[0].first is None
        or _UNTIL.search(opening)
        or _AND_EARLIER.match(closing)
        or (_NO_START.search(opening) and not _NOT_A_RANGE.search(opening))
    )
    has_no_end = (
        found[-1].last is None
        or _SINCE.search(before_last)
        or _AND_LATER.search(closing)
        or _NO_END.match(closing)
    )
    return Span(None if has_no_start else min(known), None if has_no_end else max(known))


def _years(found: list[Term], text: str) -> list[int]:
    """The years that may bound the whole. "XIXe siècle-1850" does not reach 1900."""
    bounds = [[term.first, term.last] for term in found]
    for place, (one, other) in enumerate(pairwise(found)):
        if one.first is None or one.last is None or other.first is None or other.last is None:
            continue
        if one.first <= other.last and _DASH.fullmatch(text, one.stop, other.start):
            bounds[place][1] = min(one.last, other.last)
            bounds[place + 1][0] = max(one.first, other.first)
    return [year for both in bounds for year in both if year is not None]


def _folded(text: str) -> str:
    return " ".join(unaccented(text.translate(_MARKS)).split())


def _in_its_era(term: Term, text: str, is_bce: bool) -> Term:
    """One mark serves all the terms before it, as in "300-200 av. J.-C."."""
    if mark := _ERA.search(text, term.stop):
        is_bce = bool(mark["before"])
    elif _ERA.search(text):
        is_bce = False
    if not is_bce or term.first is None or term.last is None:
        return term
    return Term(term.start, term.stop, -term.last, -term.first)
