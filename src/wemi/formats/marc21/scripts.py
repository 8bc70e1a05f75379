"""Fields in another script: an 880 is the field that its $6 names, as in `245-01/(3/r`."""

import re
from typing import Final

from wemi.formats.marc.mapped_field import MappedField
from wemi.model.triples import Node
from wemi.model.vocabulary import WEMI
from wemi.read.records import Field, Subfield

_LINKAGE: Final = re.compile(r" ?([0-9]{3})-? ?([0-9]{1,3})")
# A record has one of each, so the numbers of their links cannot matter.
_NOT_REPEATED: Final = frozenset(["100", "110", "111", "130", "240", "243", "245"])


def _linkage(subfields: list[Subfield]) -> tuple[str, str]:
    """The tag and the occurrence number in a field's $6."""
    for code, value in subfields:
        if code == "6":
            found = _LINKAGE.match(value)
            return (found[1], found[2]) if found else ("", "")
    return "", ""


def meant_tag(tag: str, subfields: list[Subfield]) -> str:
    if tag != "880":
        return tag
    linked = _linkage(subfields)[0]
    return linked if linked >= "010" else tag


def pairs_in(fields: list[Field]) -> set[str]:
    """The links that join an 880 to one other field. A number that two fields claim joins none."""
    claims: dict[str, int] = {}
    alternates = set()
    for tag, _, subfields in fields:
        if tag == "880":
            alternates.add(link_of(meant_tag(tag, subfields), subfields))
        elif link := link_of(tag, subfields):
            claims[link] = claims.get(link, 0) + 1
    return {link for link in alternates if claims.get(link) == 1}


def link_of(tag: str, subfields: list[Subfield]) -> str:
    """What a field has in common with the same one in another script. 00 means that it has none."""
    if tag in _NOT_REPEATED:
        return tag
    number = _linkage(subfields)[1].lstrip("0")
    return f"{tag}-{number}" if number else ""


def put_linkage(field: MappedField, node: Node) -> None:
    """Say of `node` the occurrence number in the $6. The rest of it stays in the layout."""
    for index, (code, value) in enumerate(field.subfields):
        if code == "6" and not field.slots[index] and (found := _LINKAGE.match(value)):
            field.put(index, node, WEMI.code_lien, found[2])
            field.surround(index, value[: found.start(2)], value[found.end(2) :])
            return
