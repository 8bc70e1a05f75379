"""The terms of a date in French or English: years, decades, centuries and Republican years."""

import re
from datetime import date, timedelta
from typing import Final, NamedTuple


class Term(NamedTuple):
    """A stretch of the text and its years. One that cannot be read has none."""

    start: int
    stop: int
    first: int | None = None
    last: int | None = None


MONTH: Final = r"(?:jan|fe[bv]|mar|a[pv]r|ma[iy]|ju[inl]|aou|aug|sep|oct|nov|dec|[789x]bre)[a-z]*"
BEFORE_CHRIST: Final = (
    r"\bav(?:ant|t)?\.? ?(?:j(?:esus)?[-. ]*c(?:hrist)?|notre ere|n\. ?e|l'ere \w+)\b"
    r"|(?<![a-z])b\.? ?c\b|(?<![a-z])bce\b|before christ"
)
AFTER_CHRIST: Final = (
    r"\bap(?:res|r)?\.? ?j(?:esus)?[-. ]*c(?:hrist)?\b|de notre ere"
    r"|(?<![a-z])(?<!b\.)(?:a\.? ?d|c\.?e)\b"
)
RANGE: Final = r" ?(?:[-/]|\b(?:a|au|et|ou|to|and|or)\b) ?"
_LAST_YEAR: Final = 2099

_ERA = re.compile(rf" ?(?:{BEFORE_CHRIST}|{AFTER_CHRIST})")
_FIGURES = re.compile(
    r"(?<![0-9])(?:"
    r"(?P<iso>[12][0-9]{3})(?:([-/.])[0-9]{1,2}\2[0-9]{1,2}|(?:0[0-9]|1[0-2])[0-3][0-9])(?![0-9])"
    r"|[0-9]{1,2}([-/.])[0-9]{1,2}\3(?P<day_first>[0-9]{4}|[0-9]{2}(?![-/.][0-9]| [a-z]))(?![0-9])"
    r"|(?P<masked>(?:1[0-9]|20)(?:\.\.|--|\?\?|xx|uu|__|[0-9](?:[.?xu_]|-(?= ?(?:$|[-?)])))))"
    r"(?![0-9a-z])"
    r"|(?P<decade>(?:[12][0-9])?[0-9]0)'?s\b"
    r"|(?<![0-9][.,])(?P<number>[0-9]+))"
)
_DAY = re.compile(rf"(?:er|st|nd|rd|th)?(?:(?:{RANGE})[0-9]{{1,2}})? ?(?:{MONTH})|[/.][0-9]")
_DECADES = re.compile(r"(?:annees|decennie) (?:[0-9]{3}0" + RANGE + ")?$")
_CONTINUES = re.compile(r" ?[-/] ?")
_BEFORE_EARLY_YEAR = re.compile(
    rf"(?:^|[-/(]|\b(?:{MONTH}|vers|v|ca?|circa|env|en|an|avant|apres|depuis|before|after|since"
    r"|de|a|to|from|entre|et|between|and|a\.?d))\.? ?$"
)
_AFTER_EARLY_YEAR = re.compile(rf"[ ?.)]*$|{RANGE}(?:[a-z.]+ )?[0-9]{{3,4}}(?![0-9])")

_ORDINAL_WORDS: Final = (
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth "
    "fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth twenty-first",
    "premier deuxieme troisieme quatrieme cinquieme sixieme septieme huitieme neuvieme dixieme "
    "onzieme douzieme treizieme quatorzieme quinzieme seizieme dix-septieme dix-huitieme "
    "dix-neuvieme vingtieme",
)
_ORDINALS: Final = {word: n for words in _ORDINAL_WORDS for n, word in enumerate(words.split(), 1)}
_ROMAN: Final = r"(?=[ivx])x{0,2}(?:ix|iv|v?i{0,3})"
_SUFFIX: Final = r"(?: ?(?:i?eme|e)|er|re|ere|st|nd|rd|th|°|o)"
_NUMERAL: Final = rf"(?:{_ROMAN}|[0-9]{{1,2}}|{'|'.join(sorted(_ORDINALS, key=len)[::-1])})"
_PART: Final = (
    r"(?:(?P<which>[a-z0-9]+) (?P<share>moitie|half|tiers|third|quart|quarter)"
    r"|(?P<vague>debut|early|milieu|mid|middle|mi|fin|late|end))[- ](?:du |of (?:the )?)?"
)
_CENTURY = re.compile(rf"\b(?:{_PART})?(?P<numeral>{_NUMERAL})(?P<suffix>{_SUFFIX})?(?![a-z0-9])")
_CENTURY_WORD: Final = r"[- ]?(?:siecles?|s\b(?!\.? ?d\b)|centur(?:y|ies)|cent\b|c\b(?!\.? ?[0-9]))"
# The word may come after the other centuries of a list: "17th and early 18th centuries".
_NAMED_CENTURY = re.compile(
    rf"(?:(?:{RANGE}|, ?)(?:[a-z0-9]+[- ]){{0,4}}?{_NUMERAL}{_SUFFIX}?){{0,4}}{_CENTURY_WORD}"
)
_ENDS_TERM = re.compile(rf"[ .?)]*$|{RANGE}|,| ?(?:{BEFORE_CHRIST})")
_SHARES: Final = {"moitie": 2, "half": 2, "tiers": 3, "third": 3, "quart": 4, "quarter": 4}
# Where "early" ends is anyone's guess, so each takes a whole half.
_VAGUE: Final = {"d": (1, 50), "ea": (1, 50), "m": (26, 75)}

_REPUBLICAN_MONTHS: Final = "vend brum frim niv pluv vent germ flor prair mess therm fru compl"
_REPUBLICAN_DAY = re.compile(
    rf"(?:([0-9]{{1,2}})(?:er)? ?|\b)({_REPUBLICAN_MONTHS.replace(' ', '|')})(?!redi)[a-z]*"
)
_REPUBLICAN_NUMBER: Final = rf"(?:{_ROMAN}|1[0-4]|0?[1-9])(?:er)?(?![a-z0-9])"
_REPUBLICAN_YEAR = re.compile(
    rf"\b(?:ans?|year) ({_REPUBLICAN_NUMBER})"
    rf"(?:(?:{RANGE})({_REPUBLICAN_NUMBER})(?! ?(?!et\b|ou\b)[a-z]))?( ?\([^)]*\))?"
)
_SEPTEMBER: Final = (22, 22, 22, 23, 22, 22, 22, 23, 23, 23, 23, 24, 23, 23)
"""The day on which each year of the Republic began."""
_REPUBLICAN_END: Final = 1805


def terms(text: str) -> list[Term]:
    """The terms of a text that has no capitals or accents, in its order."""
    found = _republican_years(text)
    for term in _centuries(text):
        if not _overlaps(term.start, found):
            found.append(term)
    return sorted(found + _figures(text, found), key=lambda term: term.start)


def _overlaps(place: int, found: list[Term]) -> bool:
    return any(term.start <= place < term.stop for term in found)


def _figures(text: str, taken: list[Term]) -> list[Term]:
    found: list[Term] = []
    for match in _FIGURES.finditer(text):
        start, stop = match.span()
        if _overlaps(start, taken):
            continue
        previous = found[-1] if found else None
        is_continued = previous and _CONTINUES.fullmatch(text, previous.stop, start)
        years = _years(match, previous.first if previous and is_continued else None)
        if years is not None:
            found.append(Term(start, stop, years[0], years[1]))
    return found


def _years(match: re.Match[str], since: int | None) -> tuple[int | None, int | None] | None:
    """None for a number that is no year. `since` is the year that starts its range."""
    text, (start, stop) = match.string, match.span()
    if masked := match["masked"]:
        known = masked.rstrip(".-?xu_")
        return int(known.ljust(4, "0")), int(known.ljust(4, "9"))
    digits = match["iso"] or match["day_first"] or match["decade"] or match["number"]
    year = int(digits[:9])
    if match["number"] and len(digits) < 5 and year and _ERA.match(text, stop):
        return year, year
    if len(digits) >= 4:
        if len(digits) > 4 or not 0 < year <= _LAST_YEAR:
            return None, None
    elif match["day_first"]:
        return None, None
    elif since is not None and since >= 1000:
        # In 1958-05 and in 1958-5 mai 1960, the number is no year.
        full = since - since % 10 ** len(digits) + year
        if digits == "00" and since % 100 >= 90:
            full += 100
        if _DAY.match(text, stop) or (full <= since and year <= 12):
            return None
        if full < since:
            return None, None
        year = full
    elif not year or not _is_early_year(match):
        return None
    if not match["decade"] and not (year % 10 == 0 and _DECADES.search(text, 0, start)):
        return year, year
    # "The 1800s" is a century, unless it stands with decades.
    is_century = year % 100 == 0 and year < 2000 and not re.search(r"[1-9]0(?:'?s|\b)", text)
    return year, year + (99 if is_century and match["decade"] else 9)


def _is_early_year(match: re.Match[str]) -> bool:
    """Whether a short number is a year, rather than a day, a count or a shelfmark."""
    text, (start, stop) = match.string, match.span()
    if re.match(rf"{RANGE}[0-9]+(?:{_ERA.pattern})", text[stop:]):
        return True
    if re.search(r"\ba\.?d\.? ?$", text[:start]):
        return True
    if len(match[0]) != 3 or re.search(r"[0-9]{4}", text[:start]):
        return False
    return bool(_BEFORE_EARLY_YEAR.search(text, 0, start) and _AFTER_EARLY_YEAR.match(text, stop))


def _number(numeral: str) -> int:
    if numeral.isdigit():
        return int(numeral)
    if numeral in _ORDINALS:
        return _ORDINALS[numeral]
    units = numeral.replace("ix", "viiii").replace("iv", "iiii")
    return 10 * units.count("x") + 5 * units.count("v") + units.count("i")


def _centuries(text: str) -> list[Term]:
    found = []
    for match in _CENTURY.finditer(text):
        numeral = match["numeral"]
        # XVIIe is a century as it stands, but not in "XVIIe arrondissement".
        is_plain = numeral[0] in "ivx" and match["suffix"] and _ENDS_TERM.match(text, match.end())
        # A bare number takes the whole word: "20s" is a decade.
        is_bare = numeral.isdigit() and not match["suffix"]
        is_other = is_bare and not re.search("siecle|century", text[match.end() :])
        if not is_other and (is_plain or _NAMED_CENTURY.match(text, match.end())):
            first, last = _part_of_century(match)
            before = 100 * (_number(numeral) - 1)
            if 0 <= before < _LAST_YEAR:
                word = re.match(_CENTURY_WORD + r"\.?", text[match.end() :])
                stop = match.end() + (word.end() if word else 0)
                found.append(Term(match.start(), stop, before + first, before + last))
    return found


def _part_of_century(match: re.Match[str]) -> tuple[int, int]:
    # Before Christ the parts run backwards; the whole century is never wrong.
    if re.search(BEFORE_CHRIST, match.string):
        return 1, 100
    if vague := match["vague"]:
        return _VAGUE.get(vague[0]) or _VAGUE.get(vague[:2]) or (51, 100)
    if not match["share"]:
        return 1, 100
    shares, which = _SHARES[match["share"]], match["which"]
    rank = int(which[0]) if which[0].isdigit() else _ORDINALS.get(which, 0)
    rank = rank or _ORDINALS.get(which[:-1], 0) or shares * which.startswith(("dernier", "last"))
    if not 0 < rank <= shares:
        return 1, 100
    return 100 * (rank - 1) // shares + 1, 100 * rank // shares


def _republican_years(text: str) -> list[Term]:
    found: list[Term] = []
    for match in _REPUBLICAN_YEAR.finditer(text):
        first, last = (_number(n.removesuffix("er")) for n in (match[1], match[2] or match[1]))
        if not first <= last <= len(_SEPTEMBER) or _ERA.match(text, match.end(1)):
            continue
        # Its months stand before it, or in brackets after it.
        before = list(_REPUBLICAN_DAY.finditer(text, found[-1].stop if found else 0, match.start()))
        after = list(_REPUBLICAN_DAY.finditer(match[3] or ""))
        years = [year for day in before + after for year in _gregorian(first, day)]
        if not years or last != first:
            years = [min(years, default=1791 + first), 1792 + last]
        start = before[0].start() if before else match.start()
        stop = match.end() if after or not match[3] else match.start(3)
        found.append(Term(start, stop, min(years), min(max(years), _REPUBLICAN_END)))
    return found


def _gregorian(year: int, day: re.Match[str]) -> list[int]:
    """The Gregorian year of a day, or those of a month's first and last days."""
    new_year = date(1791 + year, 9, _SEPTEMBER[year - 1])
    month = _REPUBLICAN_MONTHS.split().index(day[2])
    days = [int(day[1])] if day[1] else [1, 30]
    return [(new_year + timedelta(30 * month + each - 1)).year for each in days]
