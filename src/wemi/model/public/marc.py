"""Takes a MARC record's private subfields out of its triples: values, residue and checksums."""

import re
from typing import Final

from wemi.model.pointers import checksum
from wemi.model.public.fields import Sorting, is_local
from wemi.model.public.statements import spelt, stating, subject_of, text_of, without
from wemi.model.triples import says
from wemi.model.vocabulary import ABES, PREFIXES, WEMI

_LAYOUT: Final = spelt(WEMI.plan_marc)
_RESIDUE: Final = spelt(WEMI.residu)
_OPENED: Final = spelt(WEMI.zones_publiques)
# Only these fields give these properties, so a value goes even if no layout points to it.
_STAFF_NOTES: Final = {"345": spelt(WEMI.note_acquisition), "830": spelt(WEMI.note_catalogueur)}
LIBRARY_NAME: Final = re.compile(rf'/rcr/[^ ]* (?:{ABES.valeur}|{ABES.id_source}) "[^\n]*'.encode())
_POINTER: Final = re.compile(r"([^ |]+) (\w+):(\w+) ([0-9]+)")
_MANIFESTATION: Final = re.compile(r"/m_\w+$")


def count_private(own: bytes, shared: bytes) -> int:
    layouts = stating(own, _LAYOUT)
    if len(layouts) != 1:
        return without_private(own, shared)[2]
    return len(_sorted(layouts[0], own, shared).private)


def without_private(own: bytes, shared: bytes) -> tuple[bytes, bytes, int]:
    """A record's public N-Triples, and how many values were left out."""
    strays = _staff_only(shared)
    shared = without(shared, strays)
    layouts = stating(own, _LAYOUT)
    if len(layouts) != 1:
        unsorted = _staff_only(own)
        return without(own, unsorted), shared, len(strays) + len(unsorted)
    sorting, residues = _sorted(layouts[0], own, shared), stating(own, _RESIDUE)
    record = subject_of(layouts[0])
    gone = _private_values(own, record, sorting)
    opened = {name[:3] for name in _opened(own)}
    for tag, note in _STAFF_NOTES.items():
        if tag not in opened:
            gone += stating(own, note)
    public = []
    for predicate, stated, lines in (
        (WEMI.plan_marc, layouts, sorting.layout),
        (WEMI.residu, residues, sorting.residue()),
    ):
        text = "\n".join(lines)
        if [text] != [text_of(line) for line in stated]:
            gone += stated
            public += [f"<{record}> {says(predicate, text)} .\n".encode()] if text else []
    return b"".join([without(own, gone), *public]), shared, len(sorting.private)


def _staff_only(ntriples: bytes) -> list[bytes]:
    """What must go whole where no one layout tells the public from the private."""
    predicates = (_LAYOUT, _RESIDUE, *_STAFF_NOTES.values())
    return [line for predicate in predicates for line in stating(ntriples, predicate)]


def _opened(own: bytes) -> list[str]:
    return [name for line in stating(own, _OPENED) for name in text_of(line).split()]


def _sorted(layout: bytes, own: bytes, shared: bytes) -> Sorting:
    residue = "\n".join([text_of(line) for line in stating(own, _RESIDUE)])
    has_local = any(is_local(line[:3]) for line in residue.split("\n") if line)
    libraries = {text_of(line) for line in LIBRARY_NAME.findall(shared)} if has_local else set()
    return Sorting(text_of(layout), residue, libraries, _opened(own))


def _private_values(own: bytes, record: str, sorting: Sorting) -> list[bytes]:
    """Where a private subfield points, only a value that a public one points to may stay.

    So a private value that was corrected in a dump, and matches no checksum, goes too.
    """
    private = {place for place, _ in _targets(record, "|".join(sorting.private))}
    if not private:
        return []
    slots = [slot[1:] for line in sorting.layout[1:] for slot in line.split("\t")[1:]]
    public = _targets(record, "|".join(slots))
    gone = []
    for predicate in {predicate for _, predicate in private}:
        for line in stating(own, spelt(predicate)):
            place = _place(subject_of(line), predicate)
            if place in private and (place, checksum(text_of(line))) not in public:
                gone.append(line)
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
