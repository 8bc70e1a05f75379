"""Fields embedded with $1, read as the standard subfields that mean the same."""

from collections.abc import Callable

from wemi.formats.marc.mapped_field import MappedField

_IGNORED = "?"


def unfold(field: MappedField, standard_code: Callable[[str, str], str]) -> None:
    """Recode the entry's subfields, given the standard code for an embedded tag and code.

    The data of an embedded control field stands in the $1 itself, under the code `standard_code`
    gives for an empty one.
    """
    recoded, tag = [], ""
    for code, value in field.subfields:
        if code == "1" and value[:3].isdigit():
            tag = value[:3]
            recoded.append((standard_code(tag, "") or _IGNORED, value[3:]))
        else:
            recoded.append((standard_code(tag, code) or _IGNORED if tag else code, value))
    if tag:
        field.subfields = recoded
