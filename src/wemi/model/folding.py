"""Text as search and matching compare it: words without case, accents or punctuation."""

import re
import unicodedata

# Letters that Unicode does not decompose, and forms that typists use for one another.
_ALIKE = {
    **{"œ": "oe", "æ": "ae", "þ": "th"},
    **dict(zip("øłđðħıŧ", "olddhit", strict=True)),
    **dict(zip("ٱٲٳىیةک", "اااييهك", strict=True)),
    # Tatweel, and the ayn, hamza and soft signs of romanisation.
    **dict.fromkeys("ـʿʾʻʹʺ", ""),
    "ʼ": " ",
}
_ARABIC_ARTICLE = re.compile(r"\b(?:ال(?=\w{2})|(?:[وب]ال|لل)(?=\w{3}))+")
START = 3
"""The entity layer indexes subjects by so many first letters of each word."""

_ISBN = re.compile(r"\b(?:[0-9]-?){9}(?:(?:[0-9]-?){3}[0-9]|[0-9x])\b")
_WORD = re.compile(r"[^\W_]+")


class _Folding(dict[int, str]):
    def __missing__(self, code: int) -> str:
        folded = self[code] = "".join(map(_plain, _decomposed(_decomposed(chr(code)).casefold())))
        return folded


def _decomposed(text: str) -> str:
    return unicodedata.normalize("NFKD", text)


def _plain(char: str) -> str:
    category = unicodedata.category(char)
    if category in ("Mn", "Mc", "Me", "Cf"):
        return ""
    if category == "Nd":
        return str(unicodedata.digit(char))
    # Chinese and Japanese put no space between words.
    if "\u3040" <= char <= "\u9fff":
        return f" {char} "
    return _ALIKE.get(char, char)


_FOLDING = _Folding()


def words(text: str) -> list[str]:
    """The words of a text, without case, accents, vowel marks or the Arabic article."""
    folded = text.lower() if text.isascii() else text.translate(_FOLDING)
    if not folded.isascii():
        folded = _ARABIC_ARTICLE.sub("", folded)
    if "-" in folded:
        folded = _ISBN.sub(lambda found: found[0].replace("-", ""), folded)
    return _WORD.findall(folded)
