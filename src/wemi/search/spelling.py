"""Other spellings of a word that the index has: its plural, or the word with a slip mended."""

import json
import sqlite3
from collections.abc import Iterator
from itertools import compress, islice, product

from wemi.search.terms import Term, other_numbers
from wemi.search.tokens import MAIN, NOTE

_ALPHABETS = (
    "abcdefghijklmnopqrstuvwxyz",
    "ابتثجحخدذرزسشصضطظعغفقكلمنهويء",
    "абвгдежзиклмнопрстуфхцчшщъыьэюя",
    "αβγδεζηθικλμνξοπρστυφχψω",
)
_LENGTHS = range(4, 25)
"""A shorter word is one slip away from too many others."""
_MOST_SLIPS, _MOST_TRIED = 2, 30
# The index is its own dictionary, so it can suggest no word that a reader may not see.
_COUNTED = """SELECT key, (SELECT count(*) FROM (
    SELECT 1 FROM words WHERE words MATCH value LIMIT 200)) FROM json_each(?)"""


def with_plurals(index: sqlite3.Connection, term: Term) -> Term:
    """Only those that occur, so that a search need not go through its results again in vain."""
    forms = [] if term.is_exact or term.is_stem else other_numbers(term.words[0])
    counts = _counts(index, [Term((form,)).within(MAIN, NOTE) for form in forms])
    return term._replace(plurals=tuple(compress(forms, counts)))


def mendings(index: sqlite3.Connection, terms: list[Term]) -> Iterator[list[Term]]:
    """The same terms, with known words for those that no entry has. The likeliest come first."""
    counts = _counts(index, [with_plurals(index, term).within(MAIN, NOTE) for term in terms])
    unknown = [term for term, count in zip(terms, counts, strict=True) if not count]
    if 0 < len(unknown) <= _MOST_SLIPS:
        choices = [_known_near(index, term) if term in unknown else [term] for term in terms]
        yield from map(list, islice(product(*choices), _MOST_TRIED))


def _known_near(index: sqlite3.Connection, term: Term) -> list[Term]:
    word = term.words[0]
    if term.is_exact or len(word) not in _LENGTHS or not word.isalpha():
        return []
    near = [term._replace(words=(each,)) for each in sorted(_one_slip_from(word))]
    counts = _counts(index, [each.within(MAIN, NOTE) for each in near])
    known = [(count, each) for count, each in zip(counts, near, strict=True) if count]
    return [each for _, each in sorted(known, key=lambda pair: -pair[0])]


def _one_slip_from(word: str) -> set[str]:
    """A letter too many, too few or wrong, or two the wrong way round."""
    letters = next((alphabet for alphabet in _ALPHABETS if word[0] in alphabet), word)
    found: set[str] = set()
    for start, end in ((word[:at], word[at:]) for at in range(len(word) + 1)):
        found.update((start + end[1:], start + end[1:2] + end[:1] + end[2:]))
        found.update(start + letter + rest for letter in letters for rest in (end, end[1:]))
    return found - {word}


def _counts(index: sqlite3.Connection, expressions: list[str]) -> list[int]:
    return [count for _, count in sorted(index.execute(_COUNTED, (json.dumps(expressions),)))]
