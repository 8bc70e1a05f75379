"""Tells which script a text is in."""

import re
import unicodedata
from collections import Counter
from typing import Final

from wemi.codes.code_list import code_list

LATIN: Final = "latin"

# Anything but Latin letters, their accents, punctuation and symbols.
_BEYOND_LATIN: Final = re.compile("[^\x00-\u036f\u1e00-\u1eff\u2000-\u2bff]")

# The first word of a letter's Unicode name, and the ISO 15924 code of its script.
_SCRIPT_BY_LETTER = {
    "ARABIC": "Arab",
    "ARMENIAN": "Armn",
    "BENGALI": "Beng",
    "CJK": "Hani",
    "CYRILLIC": "Cyrl",
    "DEVANAGARI": "Deva",
    "ETHIOPIC": "Ethi",
    "GEORGIAN": "Geor",
    "GREEK": "Grek",
    "HANGUL": "Kore",
    "HEBREW": "Hebr",
    "HIRAGANA": "Jpan",
    "KATAKANA": "Jpan",
    "KHMER": "Khmr",
    "LAO": "Laoo",
    "LATIN": "Latn",
    "MYANMAR": "Mymr",
    "SYRIAC": "Syrc",
    "TAMIL": "Taml",
    "THAI": "Thai",
    "TIBETAN": "Tibt",
    "TIFINAGH": "Tfng",
}


def script_of(text: str) -> str:
    """The label of the script that most letters of a text are in."""
    if text.isascii() or not _BEYOND_LATIN.search(text):
        return LATIN
    letters = {char for char in text if char >= "\u0370" and char.isalpha()}
    scripts = {c: _SCRIPT_BY_LETTER.get(unicodedata.name(c, "?").split()[0]) for c in letters}
    if not set(scripts.values()) - {"Latn", None}:
        return LATIN
    count = Counter(scripts.get(char, "Latn") for char in text if char.isalpha())
    # Japanese and Korean mix Chinese characters with their own.
    for mixed in ("Jpan", "Kore"):
        if count[mixed]:
            count[mixed] += count.pop("Hani", 0)
    return code_list("scripts").labels.get(count.most_common(1)[0][0] or "", "autre")
