"""Records that came from MARC, as they came: values from the entities, order from the layout.

docs/marc.md gives the form of a layout, which wemi.formats.marc.layout writes.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, lru_cache
from typing import NamedTuple, cast

import pyoxigraph as ox

from wemi.formats.shared_nodes import SEPARATORS
from wemi.formats.table import dialect_named, dialect_of
from wemi.model.diagnostics import WemiError
from wemi.model.pointers import Place, Pointer, Slot, checksum, fields, leader_and_dialect
from wemi.model.resources import QUERIES
from wemi.model.text import NON_SORT_BEGIN, NON_SORT_END
from wemi.model.vocabulary import PREFIXES, prefixed
from wemi.read.records import Field, Record, Subfield

_VALUE, _NON_SORTING = "abes:valeur", "wemi:non_classe"
NAMES = (_VALUE, "abes:nom")
"""The properties whose values may have non-sorting marks."""
_SEPARATORS = {prefixed(part): separator for part, separator in SEPARATORS.items()}


class Token(NamedTuple):
    code: str
    pointers: list[Pointer]
    residue: str | None


Line = tuple[str, str, list[Token]]


class Replayed(NamedTuple):
    record: Record
    filler: "_Filler"

    def used(self) -> list[list[tuple[Place, str]]]:
        """For each of the record's fields, the values that it took from the graph."""
        return self.filler.used()

    def trimmed(self, trim: Callable[[Line], Line]) -> "Replayed":
        """The record, once each line of its layout has lost what `trim` takes from it."""
        self.filler.trim(trim)
        record = replace(self.record, fields=self.filler.fields())
        return Replayed(dialect_of(record).as_typed(record), self.filler)


def replay(graph: ox.Store, iris: Sequence[str]) -> dict[str, Replayed | WemiError]:
    """The record of each of these nodes that has a layout, or what is wrong with that layout."""
    replayed: dict[str, Replayed | WemiError] = {}
    layouts = {}
    for record, layout, residue in _select(graph, "layouts", (f"<{iri}>" for iri in iris)):
        try:
            layouts[record.value] = _parse(record.value, layout.value, residue)
        except WemiError as error:
            replayed[record.value] = error
    values = _values(graph, {p for _, lines in layouts.values() for p in _places(lines)})
    for iri, (head, lines) in layouts.items():
        leader, dialect = leader_and_dialect(head)
        if not (known := dialect_named(dialect)):
            replayed[iri] = WemiError(
                f"its wemi:plan_marc is in the unknown dialect {dialect[:20]!r}"
            )
            continue
        filler = _Filler(values, lines)
        replayed[iri] = Replayed(
            known.as_typed(Record(leader, filler.fields(), format=dialect)), filler
        )
    return replayed


@cache
def _query(name: str) -> str:
    return (QUERIES / "views" / "unimarc" / f"{name}.rq").read_text("utf-8")


def _select(graph: ox.Store, name: str, rows: Iterable[str]) -> ox.QuerySolutions:
    before, after = re.split(r"\(UNDEF UNDEF\)|UNDEF", _query(name))
    return cast(ox.QuerySolutions, graph.query(before + " ".join(rows) + after))


def _values(graph: ox.Store, places: set[Place]) -> dict[Place, list[str]]:
    rows, names = [], {}
    for node, name in places:
        prefix, _, local = name.partition(":")
        names[iri := PREFIXES.get(prefix, prefix) + local] = name
        with suppress(ValueError):  # A pointer that is no IRI points to nothing.
            rows.append(f"({ox.NamedNode(node)} {ox.NamedNode(iri)})")
    values = defaultdict(list)
    for subject, predicate, value in _select(graph, "values", rows):
        values[subject.value, names[predicate.value]].append(value.value)
    return values


def _parse(iri: str, layout: str, residue: ox.Literal | None) -> tuple[str, list[Line]]:
    texts = iter(residue.value.split("\n") if residue else ())

    def token(slot: Slot) -> Token:
        text = next(texts, "")[len(slot.code) + 5 :] if slot.has_residue else None
        return Token(slot.code, slot.pointers, text)

    lines = [(tag, marks, list(map(token, slots))) for tag, marks, slots in fields(iri, layout)]
    return layout.partition("\n")[0], lines


def _pointers(lines: list[Line]) -> Iterator[Pointer]:
    return (pointer for _, _, tokens in lines for token in tokens for pointer in token.pointers)


def _places(lines: list[Line]) -> Iterator[Place]:
    for pointer in _pointers(lines):
        node, name = pointer.place
        yield pointer.place
        if name in NAMES:
            yield from ((node, _VALUE), (node, _NON_SORTING))


class _Filler:
    """Puts the graph's values in one record's layout."""

    def __init__(self, values: dict[Place, list[str]], lines: list[Line]) -> None:
        self._values, self._lines = values, lines
        wanted: dict[Place, dict[int, None]] = defaultdict(dict)
        for pointer in _pointers(lines):
            wanted[pointer.place][pointer.checksum] = None
        self._found: dict[tuple[Place, int], str] = {}
        for place, checksums in wanted.items():
            held = {checksum(value): value for value in sorted(values.get(place, ()))}
            # A value that no pointer knows is the correction of one that is gone.
            corrections = (value for crc, value in held.items() if crc not in checksums)
            for crc in checksums:
                self._found[place, crc] = held.get(crc) or next(corrections, "")

    def trim(self, trim: Callable[[Line], Line]) -> None:
        self._lines = [trim(line) for line in self._lines]

    def fields(self) -> list[Field]:
        return [
            (tag, indicators, subfields)
            for tag, indicators, tokens in self._lines
            if (subfields := self._subfields(tokens))
        ]

    def used(self) -> list[list[tuple[Place, str]]]:
        return [
            [(p.place, self._found[p.place, p.checksum]) for t in tokens for p in t.pointers]
            for _, _, tokens in self._lines
            if self._subfields(tokens)
        ]

    def _subfields(self, tokens: list[Token]) -> list[Subfield]:
        parts = defaultdict(list)
        for token in tokens:
            for pointer in token.pointers:
                if pointer.whole is not None:
                    parts[pointer.place[0]].append(pointer)
        recut: dict[Pointer, str] = {}
        for node, pointers in parts.items():
            recut |= self._from_corrected_value(node, pointers)
        return [(token.code, text) for token in tokens if (text := self._text(token, recut))]

    def _text(self, token: Token, recut: dict[Pointer, str]) -> str:
        values = []
        for pointer in token.pointers:
            node, name = pointer.place
            value = recut.get(pointer, self._found[pointer.place, pointer.checksum])
            if token.residue is None and name in NAMES:
                value = with_marks(value, self._values.get((node, _NON_SORTING), []))
            values.append((pointer, value))
        return filled(token.residue or "", values)

    def _from_corrected_value(self, node: str, parts: list[Pointer]) -> dict[Pointer, str]:
        """If a Nomen's value was corrected and its parts were not, the parts are cut from it."""
        value = min(self._values.get((node, _VALUE), [""]))
        untouched = all(checksum(self._found[p.place, p.checksum]) == p.checksum for p in parts)
        if not value or not untouched or checksum(value) == parts[0].whole:
            return {}
        parts = sorted(parts, key=lambda part: part.place[1] != "abes:nom")
        texts = []
        for following in parts[1:]:
            text, _, value = value.partition(_SEPARATORS.get(following.place[1], " "))
            texts.append(text)
        return dict(zip(parts, [*texts, value], strict=True))


def filled(residue: str, values: list[tuple[Pointer, str]]) -> str:
    """A subfield, from its text in the residue and the value of each of its pointers."""
    if not values or values[0][0].stretch:
        text = residue
        for pointer, value in reversed(values):
            start, end = pointer.stretch or (0, 0)
            text = text[:start] + (value or text[start:end]) + text[end:]
        return text
    taken = [(pointer, _part(pointer, value)) for pointer, value in values]
    pieces = [piece for pointer, part in taken if part for piece in (part, pointer.after)]
    if not pieces:
        return ""
    # What ends the subfield stays, even if the value before it is gone.
    return "".join([values[0][0].before, *pieces[:-1], values[-1][0].after])


def _part(pointer: Pointer, value: str) -> str:
    if pointer.words:
        start, end = pointer.words
        return " ".join(_words(value)[start:end])
    return value if pointer.half is None else value.partition(" | ")[pointer.half * 2]


@lru_cache(1)
def _words(value: str) -> list[str]:
    """Hundreds of subfields in a row may point to one table of contents."""
    return value.split(" ")


def with_marks(text: str, skipped: list[str]) -> str:
    """A name or a title, with non-sorting marks round the words that sorting skips."""
    for words in sorted(skipped):
        marked = f"{NON_SORT_BEGIN}\\g<0>{NON_SORT_END}"
        text = re.sub(rf"(?<![\w{NON_SORT_BEGIN}]){re.escape(words)} ?", marked, text, count=1)
    return text
