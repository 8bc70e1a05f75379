"""Takes a MARC record's private subfields out of its triples: values, residue and checksums."""

import re
from typing import Final

from wemi.formats.marc.privacy import PublicLayout
from wemi.formats.table import dialect_named
from wemi.model.mapped import MarcLines
from wemi.model.pointers import checksum, leader_and_dialect
from wemi.model.statements import Span, spans, spelt, stating, subject_of, text_of, without
from wemi.model.triples import Node
from wemi.model.vocabulary import PREFIXES, WEMI

_LAYOUT: Final = spelt(WEMI.plan_marc)
_RESIDUE: Final = spelt(WEMI.residu)
_OPENED: Final = spelt(WEMI.zones_publiques)
# These go whole where no one layout tells the public from the private.
_STAFF_ONLY: Final = (_LAYOUT, _RESIDUE, spelt(WEMI.note_acquisition), spelt(WEMI.note_catalogueur))
_POINTER: Final = re.compile(r"([^ |]+) (\w+):(\w+) ([0-9]+)")
_NAME_IN_IRI: Final = re.compile("[/#>]")
_MANIFESTATION: Final = re.compile(r"/m_\w+$")


def without_private(own: bytes, shared: bytes) -> tuple[bytes, bytes, int]:
    """A stored record's public N-Triples, and how many values were left out.

    It may have come from a dump that was edited, so any statement may stand anywhere.
    """
    strays = _staff_only(shared)
    shared = without(shared, strays)
    layouts = [(text_of(line).split("\n"), line) for line in stating(own, _LAYOUT)]
    dialects = [dialect_named(leader_and_dialect(lines[0])[1]) for lines, _ in layouts]
    if None in dialects:
        subfields = sum(field.count("\t") for lines, _ in layouts for field in lines)
        return b"", b"", max(subfields, 1)
    if len(layouts) != 1 or (dialect := dialects[0]) is None:
        unsorted = _staff_only(own)
        return without(own, unsorted), shared, len(strays) + len(unsorted)

    layout, record = layouts[0][0], subject_of(layouts[0][1])
    residues = [text_of(line) for line in stating(own, _RESIDUE)]
    residue = "\n".join(residues).split("\n") if residues else []
    opened = [name for line in stating(own, _OPENED) for name in text_of(line).split()]
    public = PublicLayout(dialect.privacy, layout, residue, shared, opened)
    by_tag = dialect.privacy.staff_notes
    closed = set(by_tag.values()) - {by_tag.get(name[:3], "") for name in opened}
    notes = [span for note in closed for span in spans(own, spelt(note))]
    return _edited(own, record, layout, residue, public, notes), shared, len(public.private)


def public_layout(mapped: MarcLines, shared: bytes) -> PublicLayout:
    """The public part of a record that has just been mapped."""
    dialect = dialect_named(leader_and_dialect(mapped.layout[0])[1])
    assert dialect, "it mapped the record"
    return PublicLayout(dialect.privacy, mapped.layout, mapped.residue, shared, mapped.opened)


def public_own(
    own: list[bytes], record: str, mapped: MarcLines, public: PublicLayout
) -> list[bytes]:
    """As `without_private`, for the blocks of a record that has just been mapped.

    Each value has its pointer. If no private subfield has one, only the layout's block changes.
    """
    start = 0
    if not any(public.private):
        start = len(own) - 1
        while start > 0 and _LAYOUT not in own[start]:
            start -= 1
    edited = _edited(b"".join(own[start:]), record, mapped.layout, mapped.residue, public, [])
    return [*own[:start], edited]


def _edited(
    own: bytes,
    record: str,
    layout: list[str],
    residue: list[str],
    public: PublicLayout,
    notes: list[Span],
) -> bytes:
    """The own triples, without `notes` and the private values, and with the public layout."""
    gone = notes + _private_values(own, record, public)
    restated = Node(record)
    if public.layout != layout:
        gone += spans(own, _LAYOUT)
        restated.lines(WEMI.plan_marc, public.layout)
    if (public_residue := public.residue()) != residue:
        gone += spans(own, _RESIDUE)
        restated.lines(WEMI.residu, public_residue)
    added = [f"<{record}> {statement} .\n".encode() for statement in restated.statements]
    return b"".join([without(own, gone), *added])


def _staff_only(ntriples: bytes) -> list[Span]:
    return [span for predicate in _STAFF_ONLY for span in spans(ntriples, predicate)]


def _private_values(own: bytes, record: str, public: PublicLayout) -> list[Span]:
    """Where a private subfield points, only a value that a public one points to may stay.

    So a private value that was corrected in a dump, and matches no checksum, goes too.
    """
    pointers = "|".join([each for each in public.private if each])
    if not pointers:
        return []
    private = {place for place, _ in _targets(record, pointers)}
    gone = []
    for predicate in {predicate for _, predicate in private}:
        name = f":{_NAME_IN_IRI.split(predicate)[-2]} "
        fields = [field for field in public.layout[1:] if name in field]
        slots = [slot[1:] for field in fields for slot in field.split("\t")[1:]]
        shown = _targets(record, "|".join(slots)) if slots else set()
        for start, end in spans(own, spelt(predicate)):
            line = own[start:end]
            place = _place(subject_of(line), predicate)
            if place in private and not (shown and (place, checksum(text_of(line))) in shown):
                gone.append((start, end))
    return gone


def _targets(record: str, pointers: str) -> set[tuple[tuple[str, str], int]]:
    """The place and the checksum of each pointer."""
    root, found = record.rpartition("/")[0], set()
    for node, prefix, name, crc in _POINTER.findall(pointers):
        iri = node if ":" in node else f"{root}/{node}"
        found.add((_place(iri, f"<{PREFIXES.get(prefix, prefix)}{name}>"), int(crc)))
    return found


def _place(node: str, predicate: str) -> tuple[str, str]:
    """A layout points to one Manifestation for what is said of them all."""
    return _MANIFESTATION.sub("/m", node), predicate
