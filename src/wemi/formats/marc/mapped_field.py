"""A MARC field while it is mapped: its subfields, and where in the graph each one went."""

from typing import Final, final

from wemi.model.pointers import pointer, stretch
from wemi.model.text import tidy
from wemi.model.triples import Node, says
from wemi.model.vocabulary import ABES, prefixed
from wemi.read.records import Subfield


@final
class Part:
    """The property that a subfield becomes."""

    def __init__(self, predicate: str) -> None:
        self.predicate: Final = predicate
        self.name: Final = prefixed(predicate)


Parts = dict[str, Part]
"""By subfield code."""


def parts(predicates: dict[str, str]) -> Parts:
    """Compile a table whose keys are one or more subfield codes, or none for a control field."""
    return {code: Part(name) for codes, name in predicates.items() for code in codes or [""]}


@final
class MappedField:
    def __init__(self, tag: str, indicators: str, subfields: list[Subfield], home: str) -> None:
        """Pointers leave out `home`, which is how the IRIs of the record's own nodes start."""
        self.tag = tag
        self.indicators = indicators
        self._home = home
        self.typed = subfields
        self.subfields = subfields
        """As typed, unless a rule has recoded them, as it does for UNIMARC's embedded fields."""
        self.slots = [""] * len(subfields)
        """For each subfield that is mapped: its code and a pointer, as docs/marc.md spells them."""
        self.spliced: tuple[tuple[int, int, int, str], ...] = ()
        """Stretches of subfields that are otherwise residue: subfield, start, end, pointer."""

    def is_complete(self) -> bool:
        """Whether every subfield is mapped."""
        return all(len(slot) > 0 for slot in self.slots)

    def first(self, code: str) -> str:
        for subfield_code, value in self.subfields:
            if subfield_code == code:
                return tidy(value)
        return ""

    def each(self, code: str) -> list[tuple[int, str]]:
        """The place and the text of every such subfield."""
        found = []
        for index, (subfield_code, value) in enumerate(self.subfields):
            if subfield_code == code and (text := tidy(value)):
                found.append((index, text))
        return found

    def copy(self, node: Node, table: Parts, coded: bool = False) -> None:
        """Say of `node` each subfield that the table names. Coded data keeps its spaces."""
        slots, place = self.slots, node.iri.removeprefix(self._home)
        for index, (code, typed) in enumerate(self.subfields):
            if slots[index] or (part := table.get(code)) is None:
                continue
            if text := typed if coded else tidy(typed):
                node.append(says(part.predicate, text))
                slots[index] = code + pointer(place, part.name, text)

    def put(self, index: int, node: Node, predicate: str, text: str) -> None:
        """Say one subfield of `node`."""
        node.append(says(predicate, text))
        self.point(index, node.iri, predicate, text)

    def addresses(self, node: Node) -> None:
        """Say of `node` the URL in each $u."""
        for index, url in self.each("u"):
            node.address(ABES.uri, url)
            self.point(index, node.iri, ABES.uri, url)

    def point(self, index: int, iri: str, predicate: str, text: str, modifier: str = "") -> None:
        """Note that a node already holds one subfield."""
        code, place = self.subfields[index][0], iri.removeprefix(self._home)
        self.slots[index] = code + pointer(place, prefixed(predicate), text) + modifier

    def splice(self, index: int, start: int, iri: str, predicate: str, text: str) -> None:
        """Note that a node holds the stretch of a subfield that starts at `start`."""
        end = start + len(text)
        place = iri.removeprefix(self._home)
        spelt = pointer(place, prefixed(predicate), text) + stretch(start, end)
        self.spliced += ((index, start, end, spelt),)

    def locate(self, index: int, iri: str, predicate: str, text: str) -> None:
        """Note that a node holds `text`, which was taken from all or part of a subfield."""
        value = self.typed[index][1]
        if value == text or tidy(value) == text:
            self.point(index, iri, predicate, text)
        elif (start := value.find(text)) >= 0:
            self.splice(index, start, iri, predicate, text)
