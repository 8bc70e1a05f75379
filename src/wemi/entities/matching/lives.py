"""The dates in a heading: years of birth, death or activity, in either calendar."""

import re
from functools import lru_cache
from typing import NamedTuple

from wemi.entities.matching.titles import number
from wemi.entities.matching.word_lists import found
from wemi.model import hijri
from wemi.model.folding import words
from wemi.model.text import ascii_digits

# A whole year, or one that lacks its last digits, as "19.." and "195?" do.
_YEAR = re.compile(r"(?<![0-9])(?:([01][0-9]{2}[.?Xx]|[012][0-9][.?Xx]{2})|([0-9]{3,4}))(?![0-9])")
_PLAIN = re.compile(r"([0-9]{4})-(?:([0-9]{4})|\.*)")
_DASH = re.compile("[-‐‑–—]")
_YOUNGEST_AUTHOR, _LONGEST_CAREER, _LONGEST_LIFE = 5, 90, 110
_EVER = 10_000


class Years(NamedTuple):
    """The first and the last year that a date could mean."""

    first: int
    last: int

    @property
    def is_known(self) -> bool:
        """A year that was converted from the Hijri calendar may be one out, and still counts."""
        return self.last - self.first <= 2

    def overlaps(self, other: "Years") -> bool:
        return self.first <= other.last and other.first <= self.last

    def __str__(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first} to {self.last}"


class Life(NamedTuple):
    birth: Years | None = None
    death: Years | None = None
    activity: Years | None = None

    @property
    def known_years(self) -> int:
        return sum(1 for years in (self.birth, self.death) if years and years.is_known)

    @property
    def is_dated(self) -> bool:
        return bool((self.birth and self.birth.is_known) or (self.death and self.death.is_known))

    @property
    def latest_death(self) -> int:
        return self.death.last if self.death else self._possible_births().last + _LONGEST_LIFE

    def allows(self, other: "Life") -> bool:
        """Whether one person could have all these dates."""
        if self.death and other.death and not self.death.overlaps(other.death):
            return False
        return self._possible_births().overlaps(other._possible_births()) and all(
            life.could_be_alive(active.activity.first)
            for life, active in ((self, other), (other, self))
            if active.activity
        )

    def could_publish(self, year: int | None) -> bool:
        """A work may appear long after a death, but not in its author's infancy."""
        return not year or year >= self._possible_births().first + _YOUNGEST_AUTHOR

    def could_be_alive(self, year: int | None) -> bool:
        return not year or year <= self.latest_death

    def _possible_births(self) -> Years:
        if self.birth:
            return self.birth
        if self.death:
            return Years(self.death.first - _LONGEST_LIFE, self.death.last)
        if self.activity:
            first, last = self.activity
            return Years(first - _LONGEST_CAREER, last - _YOUNGEST_AUTHOR)
        return Years(-_EVER, _EVER)

    def __str__(self) -> str:
        said = zip(("born", "died", "active"), self, strict=True)
        return ", ".join(f"{event} {years}" for event, years in said if years) or "none"


@lru_cache(20_000)
def read(dates: str) -> Life:
    """Years before the common era are read as if they were after it. Equal dates stay equal."""
    dates = ascii_digits(dates)
    if plain := _PLAIN.fullmatch(dates):
        # Most headings have no more than this, which is quick to read.
        years = sorted(int(year) for year in plain.groups() if year)
        return Life(*(Years(year, year) for year in years))
    return _read_any(dates)


def _read_any(dates: str) -> Life:
    folded = " ".join(words(dates))
    years = _years(dates)
    if not years:
        return Life(activity=_centuries(dates, folded))
    (start, first), (_, last) = years[0], years[-1]
    # Right-to-left headings often have the death before the birth.
    if first.first > last.last:
        first, last = last, first
    if found("activity", folded):
        return Life(activity=Years(first.first, last.last))
    if len(years) > 1:
        return Life(first, last)
    is_death = _DASH.search(dates[:start]) or (found("death", folded) and not _DASH.search(dates))
    return Life(death=first) if is_death else Life(birth=first)


def are_in_two_calendars(one: Life, other: Life) -> bool:
    """Whether one has the other's birth and death in Hijri years that it does not mark."""
    if not (one.birth and one.death and other.birth and other.death):
        return False
    pairs = (sorted(pair) for pair in ((one.birth, other.birth), (one.death, other.death)))
    return all(a.is_known and hijri.are_one_year(a.first, b.first) for a, b in pairs)


def _years(dates: str) -> list[tuple[int, Years]]:
    """Each with its place in the text. Hijri years count only if there are no others."""
    whole = _YEAR.sub(lambda year: year[2] or "", dates)
    gregorian, of_hijra = hijri.years(whole, fewest_digits=3)
    converted = (
        {} if gregorian else dict(zip(sorted(of_hijra), hijri.life_years(whole), strict=True))
    )
    years = []
    for year in _YEAR.finditer(dates):
        if year[1]:
            digits = year[1].rstrip(".?Xx")
            years.append(
                (year.start(), Years(int(digits.ljust(4, "0")), int(digits.ljust(4, "9"))))
            )
        elif (value := int(year[2])) in gregorian:
            years.append((year.start(), Years(value, value)))
        elif value in converted:
            years.append((year.start(), Years(converted[value] - 1, converted[value] + 1)))
    return years


def _centuries(dates: str, folded: str) -> Years | None:
    """For "XVIIe siècle" or "القرن 8 هـ"."""
    numbers = [int(n) for n in map(number, folded.split()) if n and 0 < int(n) <= 21]
    if not (numbers and found("centuries", folded)):
        return None
    first, last = 100 * min(numbers) - 99, 100 * max(numbers)
    if hijri.is_hijri(dates):
        return Years(hijri.to_gregorian(first), hijri.to_gregorian(last))
    return Years(first, last)
