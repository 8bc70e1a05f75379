"""The tokens that stand for an entry in the full-text table.

A sign that no word holds sets each sort of token apart. Unlike a column filter, it gives the sort
its own list of entries, so a word that is common elsewhere is not scanned in vain.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from wemi.model.folding import words
from wemi.model.iris import digest

PROPER, TITLE, AUTHOR, SUBJECT, NOTE, MAIN = "°", "§", "†", "‡", "¬", ""
"""What goes before a word. All but those of notes are also given bare, as `MAIN`."""

AS_ROW, AS_WORK = "¤row", "¤work"
"""An entry is listed among records; among works."""
AS_ENTITY, AS_HEADING = "¤entity", "¤heading"
"""It is a named entity; and one that is no title."""

_ARTICLES = frozenset(("le", "la", "les", "l", "un", "une", "the", "a", "an"))
_PIECE = re.compile(r"[0-9]+|[^0-9 ]+")
_END, _NO_MARK = "¦", "¢"


@dataclass(slots=True)
class Texts:
    titles: list[str] = field(default_factory=list)
    """Titles proper, or an entity's names."""
    authors: list[str] = field(default_factory=list)
    subjects: list[str] = field(default_factory=list)
    other_titles: list[str] = field(default_factory=list)
    shelfmarks: list[str] = field(default_factory=list)
    others: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def lines(texts: Texts) -> Iterator[str]:
    """Each text makes a line, with a token at its end, so that no phrase spans two."""
    for text in dict.fromkeys(texts.titles):
        yield whole_title(words(text))
    yield from (mark for mark in map(shelfmark, texts.shelfmarks) if mark != _NO_MARK)
    for signs, found in (
        ((PROPER, TITLE, MAIN), texts.titles),
        ((TITLE, MAIN), texts.other_titles),
        ((AUTHOR, MAIN), _both_ways(texts.authors)),
        ((SUBJECT, MAIN), _both_ways(texts.subjects)),
        ((MAIN,), texts.shelfmarks + texts.others),
        ((NOTE,), texts.notes),
    ):
        for folded in filter(None, map(words, dict.fromkeys(found))):
            for sign in signs:
                yield f"{sign}{f' {sign}'.join(folded)} {_END}"


def _both_ways(names: list[str]) -> Iterator[str]:
    """So that the phrase "George Sand" finds `Sand, George`."""
    for name in names:
        yield name
        surname, comma, forename = name.partition(" (")[0].partition(", ")
        if comma:
            yield f"{forename} {surname}"


def whole_title(folded: Iterable[str]) -> str:
    """Whatever its articles, and the order of its words: `George Sand` is `Sand, George`."""
    return f"¶{digest(' '.join(sorted(set(folded) - _ARTICLES)))}"


def shelfmark(text: str) -> str:
    """However it is spaced. A lone word, such as `Roman`, is a class rather than a mark."""
    pieces = _PIECE.findall(" ".join(words(text)))
    return f"¢{digest(' '.join(pieces))}" if pieces[1:] or "".join(pieces).isdigit() else _NO_MARK


def with_facet(facet: str, value: str) -> str:
    return f"¤{facet[0]}¤{value.encode(errors='replace').hex()}"


def edition_of(work: str) -> str:
    return f"©{digest(work)}"


def filing(text: str, *, is_title: bool = False) -> str:
    """A text as it is put in alphabetical order."""
    folded = words(text)
    # Once folded, `À` would pass for an article.
    if is_title and folded[1:] and folded[0] in _ARTICLES and text[0] not in "Àà":
        del folded[0]
    return " ".join(folded)[:60]
