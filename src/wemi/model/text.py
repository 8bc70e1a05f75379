"""Text as the graph holds it."""

import re
from typing import Final

NON_SORT_BEGIN: Final = "\x98"
NON_SORT_END: Final = "\x9c"

_NON_SORTING = re.compile(f"{NON_SORT_BEGIN}([^{NON_SORT_BEGIN}{NON_SORT_END}]*){NON_SORT_END}")
# Arabic-Indic digits, then their Persian forms.
_ASCII_DIGITS = str.maketrans("٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹", "0123456789" * 2)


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
