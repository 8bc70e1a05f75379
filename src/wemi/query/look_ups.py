"""What a user types, in the forms that the graph indexes. SPARQL could only compare, row by row."""

import re

from pyoxigraph import Literal

from wemi.model.folding import START, words

_YEAR = re.compile("[0-9]{3,4}")


def folded_forms(name: str, text: str) -> dict[str, str]:
    """By variable, the SPARQL that stands for it. A text with no word matches nothing."""
    found = words(text)
    # The layer keeps the dates of a name out of its words.
    whole = [word for word in found if not _YEAR.fullmatch(word)] or found
    # The last word may be cut short, and then too short to be in the index.
    indexed = found[:-1] + [word for word in found[-1:] if len(word) >= START]
    starts = [word[:START] for word in sorted(indexed, key=len, reverse=True)]
    return {
        f"{name}_folded": str(Literal(" ".join(found))),
        f"{name}_words": _objects(sorted(whole, key=len, reverse=True)),
        f"{name}_starts": _objects(starts) if starts or not found else "[]",
    }


def _objects(texts: list[str]) -> str:
    """The first is looked up and the others checked, so the longest, and likely rarest, leads."""
    return " , ".join(str(Literal(text)) for text in dict.fromkeys(texts or [""]))


def isbn_13(text: str) -> str:
    """As wemi:isbn_normalise has it, with the right check digit. What is no ISBN stays as it is."""
    from wemi.model.isbn import with_13_digits  # Its library is slow to import.

    digits = re.sub("ISBN(-1[03])?|[^0-9X]", "", text.upper())
    return with_13_digits(digits) if len(digits) in (10, 13) and "X" not in digits[:-1] else text
