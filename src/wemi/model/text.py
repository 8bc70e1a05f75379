"""Text as the graph holds it."""

import re
from typing import Final

NON_SORT_BEGIN: Final = "\x98"
NON_SORT_END: Final = "\x9c"

_NON_SORTING = re.compile(f"{NON_SORT_BEGIN}([^{NON_SORT_BEGIN}{NON_SORT_END}]*){NON_SORT_END}")
# Arabic-Indic digits, then their Persian forms.
_ASCII_DIGITS = str.maketrans("٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹", "0123456789" * 2)
_HIJRI_MARK = r"(?:[هھ]ـ?|هج\w*|للهجرة|ق|[Hh]|A\.?H|(?i:h[ée]g\w*|hi[jǧ]r\w*))(?!\w)"
_HIJRI = re.compile(rf"[0-9][\s(\[]*{_HIJRI_MARK}|\bA\.?H\.?\s*[0-9]|(?i:h[ée]gir|hi[jǧ]r)|هجر")
_YEAR = re.compile(
    rf"(\bA\.?H\.?\s*)?(?<![0-9])([0-9]{{3,4}})(?![0-9?.-]*[Xx]|[0-9])"
    rf"(?:[\s(\[]*({_HIJRI_MARK})|\s*(م(?!\w)))?"
)
LAST_HIJRI_YEAR: Final = 1499


def tidy(text: str) -> str:
    """Text without non-sorting marks, and with its white space collapsed."""
    if text.isalnum() or (text.isprintable() and "  " not in text):
        return text.strip()
    return " ".join(text.replace(NON_SORT_BEGIN, "").replace(NON_SORT_END, "").split())


def non_sorting(text: str) -> list[str]:
    """The stretches that stand between non-sorting marks."""
    return [part for part in map(tidy, _NON_SORTING.findall(text)) if part]


def ascii_digits(text: str) -> str:
    return text if text.isascii() else text.translate(_ASCII_DIGITS)


def is_hijri(date: str) -> bool:
    """Whether a date, as typed, has a year that is marked as Hijri."""
    return bool(_HIJRI.search(ascii_digits(date)))


def years(date: str) -> tuple[list[int], list[int]]:
    """The Gregorian years of a date as typed, and its Hijri years."""
    found = _YEAR.findall(ascii_digits(date))
    marked = [int(digits) for before, digits, after, _ in found if before or after]
    gregorian: list[int] = []
    hijri: list[int] = []
    for _, digits, _, christian_era in found:
        year = int(digits)
        # One mark serves a whole range. The same year is six centuries later in the other era.
        near_a_mark = any(abs(year - other) < 300 for other in marked) if marked else is_hijri(date)
        if near_a_mark and not christian_era and year <= LAST_HIJRI_YEAR:
            hijri.append(year)
        elif len(digits) == 4 and year:
            gregorian.append(year)
    return gregorian, hijri
