"""Roles: the codes in a $4, and what the wording of a publisher's name says that it did."""

import re
from typing import Final

from wemi.formats.marc.contributors import Role, role_by_wording
from wemi.formats.marc.mapped_field import MappedField

_CODE = re.compile(r"[(\[]?([0-9]{2,3})(?![0-9])")
# By the second indicator of a 214 or 219. Who produced an unpublished document has no code.
_BY_STATEMENT: Final = {"1": "", "2": "310", "3": "610"}


def roles(field: MappedField, among: list[int] | None, default: str = "") -> list[Role]:
    """A role for each code. Words in a $4 are a role only where no $4 has a code."""
    coded: list[Role] = []
    worded: list[tuple[int, str]] = []
    for index, text in field.each("4"):
        if among and index not in among:
            continue
        if text.isdigit():
            coded.append(Role(text, index))
        elif found := _CODE.match(text):
            coded.append(Role(found[1], index))
        else:
            (coded[-1].remarks if coded else worded).append((index, text))
    if coded:
        coded[0].remarks += worded
    return coded or [Role(text, index) for index, text in worded] or [Role(default)]


def role_in_imprint(field: MappedField, name: str) -> str:
    """The code for a name in the $c of a 210, 214 or 219: publisher, distributor or printer."""
    if field.tag != "210" and field.indicators[1] in _BY_STATEMENT:
        return _BY_STATEMENT[field.indicators[1]]
    return role_by_wording(name)
