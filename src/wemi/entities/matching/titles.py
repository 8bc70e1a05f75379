"""Titles as they are compared: cut into main title, subtitle and volume, and folded."""

import re
from collections.abc import Collection
from functools import cache

from rapidfuzz.distance import Levenshtein

from wemi.entities.matching.word_lists import found, lines, phrases
from wemi.entities.summary import Title
from wemi.model.folding import words

# Where a subtitle starts, when it was typed in the title proper. A full stop may end an initial.
_MARKS = r"[:;؛]| [=/–-] |(?<=[^\W\d_]{4})\.+ |(?<=\S) [(\[]"
_SUBTITLE = re.compile(rf"{_MARKS}|, (?=ou\b|or\b|oder\b|par |by )")
_OLD_SUBTITLE = re.compile(rf"{_MARKS}|, ")
# Publishers put the edition in the title, some with HTML.
_EDITION = re.compile(
    r"(?i)</?su[pb]>|\b(?:[0-9]+ ?(?:<sup>)?[a-zè°]{0,4}(?:</sup>)?|nouvelle|new) "
    r"[ée]d(?:ition|n)?\b\.?(?: [0-9]{4}(?:[-/][0-9]{4})?)?|\b[ée]dition [0-9]{4}\b"
)
_INVERTED_ARTICLE = re.compile(r"(?i)\s*\((?:l[ea]s?|l['’]|une?|d[eu]s?|de l[a'’]|the|an?)\)")
_ROMAN = re.compile("(?=.)(x{0,3})(ix|iv|v?i{0,3})")
_UNITS = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"]
_DIGITS = re.compile(r"([0-9]+)(?:e|er|re|ere|eme|st|nd|rd|th)?")
_DOUBLED = re.compile(r"([^0-9])(?=\1)")
_NOTE_END = re.compile(r"\.? [-–/] |\. *$")


def read(
    title: str, subtitle: str = "", volume: str = "", part_name: str = "", *, is_old: bool = False
) -> Title:
    """An old title runs on, and its first comma is as good a place to cut it as any."""
    title, subtitle = _plain(_INVERTED_ARTICLE.sub("", title)).strip("[] "), _plain(subtitle)
    main, *rest = (_OLD_SUBTITLE if is_old else _SUBTITLE).split(title, maxsplit=1)
    head, tail = words(main), words(" ".join([*rest, subtitle]))
    tail = tail[1:] if tail[:1] in (["ou"], ["or"]) else tail
    numbers: list[str] = []
    if place := _volume_at(head):
        head, tail = head[:place], head[place:] + tail
    while (place := _volume_at(tail)) is not None:
        numbers += filter(None, map(_number, tail[place : place + 2]))
        del tail[place : place + 2]
    if len(tail) == 1 and _number(tail[0]):
        numbers.append(_number(tail.pop()))
    named = [w for w in words(volume) if w not in phrases("volume-words")]
    numbers += (_number(word) or word for word in named)
    # A part's name tells it from the others, unless its number does.
    if numbers:
        tail += words(part_name)
    else:
        numbers = _significant(words(part_name))
    if tail and (credit := found("responsibility", " ".join(tail))):
        tail = credit.string[: credit.start()].split()
    rest = [] if is_generic(tail, numbers=False) else _significant(tail)
    if tail and not is_old and (companion := found("companions", " ".join(tail))):
        # In "cours et exercices corrigés", the answers come with the textbook.
        numbers += [companion[0]] * (
            not companion.string[: companion.start()].endswith("exercices ")
        )
    return Title(" ".join(_significant(head)), " ".join(rest), " ".join(dict.fromkeys(numbers)))


def significant(text: str) -> str:
    return " ".join(_significant(words(text)))


def is_generic(title: list[str], author: Collection[str] = (), *, numbers: bool = True) -> bool:
    """Whether these words would suit any collection of an author's works."""
    common = _common_words()
    return all(w in common or w in author or (numbers and w.isdigit()) for w in title)


@cache
def forms() -> frozenset[str]:
    return frozenset(map(significant, phrases("form-titles")))


def original_in(note: str) -> str:
    """The title that a note such as `Trad. de : Dracula` gives."""
    folded = " ".join(words(note[:60]))
    if not (start := found("original-title", folded)) or start.start():
        return ""
    # "Translated from the French" names no title; with a colon, it does.
    opening, colon, title = note.partition(": ")
    if not colon or len(words(opening)) > len(start[0].split()) + 3:
        if not re.search(r"\btit", start[0]):
            return ""
        title = re.split(r"[\W_]+", note, maxsplit=len(start[0].split()))[-1]
    return _NOTE_END.split(title, maxsplit=1)[0].strip(' "«»“”')


def block(main: str) -> str:
    """What two titles have in common if they are near enough to be compared."""
    return _DOUBLED.sub("", main.replace(" ", ""))[:6]


def are_near(one: str, other: str) -> bool:
    """Whether two main titles differ only by a slip. A short title has no room for one."""
    first, second = one.split(), other.split()
    if "".join(first) == "".join(second):
        return True
    if len(first) != len(second):
        return False
    slips = [pair for pair in zip(first, second, strict=True) if pair[0] != pair[1]]
    has_room = len(slips) * 3 <= len(first) or (len(slips) == 1 and len(slips[0][0]) >= 9)
    return has_room and all(_is_slip(*pair) for pair in slips)


def have_one_start(one: str, other: str) -> bool:
    """Whether two titles are one, give or take a slip, or what follows two words or more."""
    first, second = one.split(), other.split()
    pairs = list(zip(first, second, strict=False))
    is_enough = len(pairs) >= 2 or len(first) == len(second)
    return is_enough and all(a == b or _is_slip(a, b) for a, b in pairs)


def remainder(title: str, start: str) -> str:
    """The words that follow in a title that starts like another, unless they number it."""
    every, count = title.split(), start.count(" ") + 1
    if len(every) <= count or _number(every[count]):
        return ""
    return " ".join(every[count:]) if are_near(" ".join(every[:count]), start) else ""


def are_alike(one: str, other: str, *, is_old: bool = False) -> bool:
    """Whether the shorter of two subtitles says nothing that the longer does not."""
    first, second = sorted((one.split(), other.split()), key=len)
    others = [word for word in first if word not in second]
    lacking = [word for word in others if not any(_is_slip(word, each) for each in second)]
    if is_old:
        return len(lacking) * 2 <= len(first) and not any(map(_number, lacking))
    if others:
        return not lacking and len(first) == len(second)
    return not first or first[0] == second[0]


def _plain(text: str) -> str:
    return _EDITION.sub("", text).replace("++", "pp").replace("C#", "Csharp") if text else ""


def _is_slip(one: str, other: str) -> bool:
    # Words that differ near their start are other words: microéconomie, macroéconomie.
    return (
        min(len(one), len(other)) >= 5
        and one[:2] == other[:2]
        and (one + other).isalpha()
        and Levenshtein.distance(one, other, score_cutoff=1) <= 1
    )


def _significant(title: list[str]) -> list[str]:
    if len(title) > 1 and title[0] in phrases("articles"):
        title = title[1:]
    ignored = phrases("function-words")
    return [word for word in title[:-1] if word not in ignored] + title[-1:]


def _volume_at(title: list[str]) -> int | None:
    """Where `tome 2` or `deuxième partie` starts."""
    names = phrases("volume-words")
    for place, word in enumerate(title):
        if word in names:
            if any(map(_number, title[place + 1 : place + 2])):
                return place
            if place > 0 and title[place - 1] != "un" and _number(title[place - 1]):
                return place - 1
    return None


def _number(word: str) -> str:
    if digits := _DIGITS.fullmatch(word):
        return digits[1].lstrip("0") or "0"
    if roman := _ROMAN.fullmatch(word):
        return str(10 * len(roman[1]) + _UNITS.index(roman[2]))
    return _number_words().get(word, "")


@cache
def _number_words() -> dict[str, str]:
    return {word: number for number, *names in map(words, lines("numbers")) for word in names}


@cache
def _common_words() -> frozenset[str]:
    return phrases("generic-titles") | phrases("function-words") | phrases("articles")
