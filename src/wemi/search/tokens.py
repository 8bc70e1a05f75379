"""The tokens that stand for an entry in the full-text table.

A sign that no word holds sets each sort of token apart. Unlike a column filter, it gives the sort
its own list of entries, so a word that is common elsewhere is not scanned in vain.
"""

import re
from collections.abc import Iterable
from itertools import chain
from typing import Final

from wemi.codes.articles import ARTICLES, as_words
from wemi.model.folding import words
from wemi.model.iris import digest
from wemi.model.memo import Memo

PROPER, TITLE, AUTHOR, SUBJECT, NOTE, MAIN = "°", "§", "†", "‡", "¬", ""
"""What goes before a word. All but those of notes are also given bare, as `MAIN`."""
END = "¦"
"""It follows each text, so that no phrase spans two."""

AS_ROW, AS_WORK = "¤row", "¤work"
"""An entry is listed among records; among works."""
AS_ENTITY, AS_HEADING = "¤entity", "¤heading"
"""It is a named entity; and one that is no title."""

# A title's language is not known here. These also start French or English titles, as other words.
_ARTICLES = as_words(chain(*ARTICLES.values())) - {"de", "as", "o", "os", "die", "il", "lo"}
_PIECE = re.compile(r"[0-9]+|[^0-9 ]+")
_NO_MARK = "¢"
_RECENT: Final[Memo[str]] = Memo(10_000)
_LONGEST_REMEMBERED: Final = 300


def lines(texts: list[str]) -> list[str]:
    """Each text that has words, folded, with a space between two words."""
    return [line for line in [_folded(text) for text in texts if text] if line]


def name_lines(names: list[str]) -> list[str]:
    """Each name both ways round, so that the phrase "George Sand" finds `Sand, George`."""
    both = names.copy()
    for name in names:
        surname, comma, forename = name.partition(" (")[0].partition(", ")
        if comma:
            both.append(f"{forename} {surname}")
    return lines(both)


def shelfmarks(texts: list[str]) -> list[str]:
    return [mark for mark in [shelfmark(text) for text in texts if text] if mark != _NO_MARK]


def _folded(text: str) -> str:
    line = _RECENT.get(text)
    if line is None:
        line = " ".join(words(text))
        if len(text) < _LONGEST_REMEMBERED:
            _RECENT.put(text, line)
    return line


def whole_title(folded: Iterable[str]) -> str:
    """Whatever its articles, and the order of its words: `George Sand` is `Sand, George`."""
    return f"¶{digest(' '.join(sorted(set(folded) - _ARTICLES)))}"


def shelfmark(text: str) -> str:
    """However it is spaced. A lone word, such as `Roman`, is a class rather than a mark."""
    pieces = _PIECE.findall(_folded(text))
    return f"¢{digest(' '.join(pieces))}" if pieces[1:] or "".join(pieces).isdigit() else _NO_MARK


def with_facet(facet: str, value: str) -> str:
    """The tokenizer would split a value at its punctuation and fold its case, but not in hex."""
    if value.isascii() and (value.isdigit() or (value.isalpha() and value.islower())):
        return f"¤{facet[0]}·{value}"
    return f"¤{facet[0]}¤{value.encode(errors='replace').hex()}"


def edition_of(work: str) -> str:
    return f"©{digest(work)}"


def filing(text: str, *, is_title: bool = False) -> str:
    """A text as it is put in alphabetical order."""
    folded = _folded(text).split()
    # Once folded, `À` would pass for an article.
    if is_title and folded[1:] and folded[0] in _ARTICLES and text[0] not in "Àà":
        del folded[0]
    return " ".join(folded)[:60]
