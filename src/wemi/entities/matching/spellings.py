"""Two things that folding cannot settle alone, since they hold in some languages only."""

import re
import unicodedata
from typing import Final

_TYPED_AS: Final = {"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"}
_RESPELT: Final = re.compile("(?i)[äöüøå]")
# Only Vietnamese has these letters.
_VIETNAMESE: Final = re.compile("[ơưƠƯ\u1ea2-\u1ec9\u1ed0-\u1ee3\u1ee6-\u1ef1]")
_TONES_AND_VOWELS: Final = re.compile("[\u0300-\u0323]")


def respelt(text: str) -> str:
    """As typed with no such keys: "Mueller" for "Müller". Empty if that changes nothing."""
    if text.isascii() or not _RESPELT.search(text):
        return ""
    return _RESPELT.sub(lambda letter: _TYPED_AS.get(letter[0].lower(), letter[0]), text)


def tones(text: str, *, is_vietnamese: bool = False) -> str:
    """The words of a Vietnamese text that have marks, with them. Empty for any other text.

    Readers search without the marks, so folding drops them, but "bàn" is not "bán".
    """
    if text.isascii() or not (is_vietnamese or _VIETNAMESE.search(text)):
        return ""
    marked = re.findall(r"\w+", text.casefold())
    return " ".join(
        sorted(w for w in marked if _TONES_AND_VOWELS.search(unicodedata.normalize("NFD", w)))
    )
