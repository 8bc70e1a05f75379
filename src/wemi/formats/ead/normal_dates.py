"""The years of a @normal: an ISO 8601 date, a range, or a list of those."""

import re
from calendar import monthrange
from typing import NamedTuple

from wemi.model.date_words import read_span
from wemi.model.folding import unaccented
from wemi.model.hijri import LAST_HIJRI_YEAR, is_hijri
from wemi.model.hijri import years as years_by_era
from wemi.model.text import ascii_digits

_ISO = re.compile(r"(-?[0-9]{4})(?:-([0-9]{2})(?:-([0-9]{2}))?|([0-9]{2})([0-9]{2})?)?(?:T.+)?")
# One or two digits are more often a month, a day or a year without its century.
_EARLY = re.compile(r"[1-9][0-9]{2}|-[1-9][0-9]{0,2}")
_LIST = re.compile(r"[,;]|(?<=[0-9])\s+(?=[0-9]{4})")
_OPEN = re.compile(r"[.…\s]*|9999(?:-?[0-9]{2}){0,2}|0000(?:-?0[01]){0,2}")
READABLE_CALENDAR = re.compile(r"|.*(?:gregori|juli[ae]n|republi|revolution).*")
_HIJRI_CALENDAR = re.compile(r"hi[jg]r|hegi|islam|muslim|musulman|arab|persi?an|jalal")
BACKWARDS = "ends before it starts"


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
    return overall(readable)


def in_gregorian(normal: Years, text: str, calendar: str) -> Years:
    """A normal form should be Gregorian, but often repeats the year of another calendar.

    Then only the Gregorian years that the text gives beside it are kept.
    """
    calendar, typed = unaccented(calendar), [year for year in normal[:2] if year]
    if _HIJRI_CALENDAR.search(calendar) or is_hijri(text):
        gregorian, hijri = years_by_era(text, presume_hijri=True, fewest_digits=3)
        if any(year in hijri if hijri else year <= LAST_HIJRI_YEAR for year in typed):
            return Years(min(gregorian, default=None), max(gregorian, default=None), normal.fault)
    elif not READABLE_CALENDAR.fullmatch(calendar):
        numbers = set(map(int, re.findall("[0-9]{3,4}", ascii_digits(text))))
        if numbers and numbers <= set(typed):
            return Years(fault=normal.fault)
    return normal


def _span(text: str) -> Years | None:
    bounds = [bound.strip() for bound in ascii_digits(text).split("/")]
    years = [None if _OPEN.fullmatch(bound) else _year(bound) for bound in bounds]
    unread = sum(year is None for year in years) - sum(bool(_OPEN.fullmatch(b)) for b in bounds)
    if len(bounds) > 2 or unread or years.count(None) == len(years):
        return None
    start, end = years[0], years[-1]
    if start is not None and end is not None and start > end:
        is_abridged = start >= 1000 and _EARLY.fullmatch(bounds[-1])
        return None if is_abridged else Years(end, start, BACKWARDS)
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


def overall(spans: list[Years]) -> Years:
    """From the earliest to the latest. One open range leaves the whole open."""
    starts = [span.start for span in spans if span.start is not None]
    ends = [span.end for span in spans if span.end is not None]
    return Years(
        min(starts, default=None) if len(starts) == len(spans) else None,
        max(ends, default=None) if len(ends) == len(spans) else None,
        next((span.fault for span in spans if span.fault), ""),
    )
