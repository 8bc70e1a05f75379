"""How a record's MARC layout points to the values in the graph. docs/marc.md gives the syntax."""

import re
from collections.abc import Iterator
from typing import Final, NamedTuple
from zlib import crc32

from wemi.model.diagnostics import WemiError

DEFAULT_DIALECT: Final = "unimarc"
"""That of a layout which names none."""

_LEADER_LENGTH: Final = 24

Place = tuple[str, str]
"""A node's IRI, and a property's prefixed name."""

_POINTER: Final = re.compile(
    r"(\S+) (\w+:\w+) ([0-9]+)(?: ~([0-9]+)| #([01])| @([0-9]+)-([0-9]+)| %([0-9]+)-([0-9]*))?"
)


class Pointer(NamedTuple):
    place: Place
    checksum: int
    whole: int | None
    """For a part of a Nomen's value: the checksum of that value."""
    half: int | None
    """For one side of a value that ` | ` divides."""
    stretch: tuple[int, int] | None
    """For a value that fills part of a subfield."""
    words: tuple[int, int | None] | None = None
    """For a subfield that is only some words of a value: where they start, and where they end."""
    before: str = ""
    after: str = ""
    """What the subfield has round the value, such as its punctuation."""


class Slot(NamedTuple):
    """One subfield of a layout."""

    code: str
    pointers: list[Pointer]

    @property
    def has_residue(self) -> bool:
        """Whether some of its text is in no value of the graph."""
        return not self.pointers or self.pointers[0].stretch is not None


def checksum(text: str) -> int:
    """Tells apart the values of one property, which a graph keeps in no order."""
    return crc32(text.encode())


def pointer(node: str, name: str, text: str) -> str:
    """A pointer to one value of a property. One of the four modifiers below may follow it."""
    return f"{node} {name} {checksum(text)}"


def part_of(value: str) -> str:
    return f" ~{checksum(value)}"


def half(side: int) -> str:
    return f" #{side}"


def stretch(start: int, end: int) -> str:
    return f" @{start}-{end}"


def word_range(start: int, end: int | None) -> str:
    return f" %{start}-{'' if end is None else end}"


def verbatim(text: str) -> str:
    """Text that stands beside a pointer in a slot. A `|` separates them."""
    return f"'{text}"


def can_be_verbatim(text: str) -> bool:
    return "|" not in text and "@" not in text


def layout_head(leader: str, dialect: str) -> str:
    """The first line of a layout."""
    return leader if dialect == DEFAULT_DIALECT else f"{leader} {dialect}"


def leader_and_dialect(head: str) -> tuple[str, str]:
    """What the first line of a layout holds."""
    return head[:_LEADER_LENGTH], head[_LEADER_LENGTH:].strip() or DEFAULT_DIALECT


def fields(record: str, layout: str) -> Iterator[tuple[str, str, list[Slot]]]:
    """The tag, indicators and subfields of each field in the layout of a record's node."""
    for line in layout.split("\n")[1:]:
        head, *typed = line.split("\t")
        slots = []
        for slot in typed:
            code = slot[:1] if head[3:] else ""
            slots.append(Slot(code, _pointers(record, slot[len(code) :])))
        yield head[:3], head[3:], slots


def _pointers(record: str, slot: str) -> list[Pointer]:
    found: list[Pointer] = []
    leading = ""
    for text in slot.split("|"):
        if not text.startswith("'"):
            if text:
                found.append(_parsed(record, text))
        elif found:
            found[-1] = found[-1]._replace(after=found[-1].after + text[1:])
        else:
            leading += text[1:]
    if leading and found:
        found[0] = found[0]._replace(before=leading)
    return found


def _parsed(record: str, text: str) -> Pointer:
    if not (found := _POINTER.fullmatch(text)):
        raise WemiError(f"{record}: its wemi:plan_marc is damaged at {text[:60]!r}")
    node, name, crc, whole, side, start, end, first_word, last_word = found.groups()
    return Pointer(
        (node if ":" in node else f"{record.rpartition('/')[0]}/{node}", name),
        int(crc),
        int(whole) if whole else None,
        int(side) if side else None,
        (int(start), int(end)) if start else None,
        (int(first_word), int(last_word) if last_word else None) if first_word else None,
    )
