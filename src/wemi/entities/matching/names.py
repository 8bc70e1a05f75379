"""The names of agents as they are compared, and the dates that go with them."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from rapidfuzz import fuzz

from wemi.codes import script_of
from wemi.entities.matching.word_lists import lines, phrases
from wemi.entities.summary import Form
from wemi.model.folding import words
from wemi.model.text import ascii_digits

# A finding aid has the dates and qualifiers in the name itself.
_ADDITIONS = re.compile(r"\(([^()]*)\)|, *((?:[a-z]{1,4}\.? )?[0-9]{2}[0-9.?]{2}\?? ?-.*)$")
_YEAR = r"([0-9]{4}|[0-9]{1,3}(?=[.?Xx])|[0-9]{3})"
_LIFE = re.compile(rf"(?:{_YEAR}[^-–0-9]*)?[-–]\D*?(?:{_YEAR}|$)|{_YEAR}")
_DEATH = re.compile(r"(?i)\b(?:mort|morte|m|d|died)\b|†|ت")
_ACTIVITY = re.compile(r"(?i)\b(?:fl|actif|active|act)\b")


class Life(NamedTuple):
    """The digits that are known of each year: `19` for `19..`."""

    birth: str = ""
    death: str = ""

    @property
    def is_dated(self) -> bool:
        return len(self.birth) == 4 or len(self.death) == 4

    def allows(self, other: "Life") -> bool:
        if not all(a.startswith(b) or b.startswith(a) for a, b in zip(self, other, strict=True)):
            return False
        birth, death = max(self.birth, other.birth), max(self.death, other.death)
        if not (birth and death):
            return True
        span = int(death.ljust(4, "9")) - int(birth.ljust(4, "0"))
        # Before the common era the years count down, and then one heading has them both.
        return 0 <= span <= 110 or len(birth + death) < 8 or Life(birth, death) in (self, other)

    def agrees(self, other: "Life") -> bool:
        same = any(len(a) == 4 and a == b for a, b in zip(self, other, strict=True))
        return same and self.allows(other)

    def could_publish(self, year: int | None) -> bool:
        """A work may appear long after a death, but not in its author's infancy."""
        is_bce = len(self.birth + self.death) == 8 and self.death < self.birth
        return not (year and self.birth) or is_bce or year >= int(self.birth.ljust(4, "0")) + 5

    def could_produce(self, year: int | None) -> bool:
        """Archives do not start after their producer's death."""
        return not (year and self.death) or year <= int(self.death.ljust(4, "9"))


class Name(NamedTuple):
    key: str
    """Its folded words in natural order. Empty if it names nobody."""
    surname: str
    forenames: tuple[str, ...]
    life: Life
    qualifiers: frozenset[str]
    generation: str = ""
    """Set for "père" or "Jr.", who is not the namesake that lacks it."""


@lru_cache(50_000)
def read(form: Form, is_person: bool = True) -> Name:
    additions = [text for pair in _ADDITIONS.findall(form.name) for text in pair if text]
    bare = _ADDITIONS.sub("", form.name) if additions else form.name
    if not is_person:
        # The number, place and year of a meeting are part of its name.
        named = "" if " ".join(words(bare)) in phrases("no-names") else " ".join(words(form.label))
        return Name(named, named, (), Life(), frozenset())
    surname, _, others = bare.partition(",")
    family, given = words(surname), words(others)
    key = " ".join(given + family)
    dates = form.dates or next((text for text in additions if _LIFE.search(text)), "")
    qualifiers = words(" ".join([form.qualifier, *additions]))
    return Name(
        "" if key in phrases("no-names") else key,
        " ".join(family),
        tuple(given),
        life(dates),
        frozenset(word for word in qualifiers if word.isalpha() and len(word) > 2),
        next(filter(None, map(_generations().get, qualifiers)), ""),
    )


@cache
def _generations() -> dict[str, str]:
    return {word: same[0] for same in map(words, lines("generations")) for word in same}


def life(dates: str) -> Life:
    if not dates or _ACTIVITY.search(dates) or not (found := _LIFE.search(ascii_digits(dates))):
        return Life()

    def year(group: int) -> str:
        digits = found[group] or ""
        is_whole = len(digits) == 3 and dates[found.end(group) :][:1] not in tuple(".?Xx")
        return digits.zfill(4) if is_whole else digits

    if found[3]:
        return Life(death=year(3)) if _DEATH.search(dates) else Life(year(3))
    return Life(year(1), year(2))


def abbreviates(one: Name, other: Name) -> bool:
    """Whether two names differ only by initials, or by forenames that one leaves out."""
    pairs = list(zip(one.forenames, other.forenames, strict=False))
    return (
        one.surname == other.surname
        and bool(pairs)
        and all(a == b or a == b[0] or b == a[0] for a, b in pairs)
    )


def are_unlike(one: str, other: str) -> bool:
    """Whether two headings in the same script have no word, or nearly a word, in common."""
    first, second = ([w for w in words(text) if len(w) > 2] or words(text) for text in (one, other))
    if not (first and second) or script_of(one) != script_of(other):
        return False
    if "".join(words(one)) == "".join(words(other)) or _is_acronym(one, other):
        return False
    return not any(a in b or b in a or fuzz.ratio(a, b) >= 70 for a in first for b in second)


def _is_acronym(one: str, other: str) -> bool:
    short, long = sorted((words(one), words(other)), key=lambda name: len("".join(name)))
    initials = iter(word[0] for word in long)
    return all(letter in initials for letter in "".join(short))
