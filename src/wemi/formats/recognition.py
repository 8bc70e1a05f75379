"""Which dialect of MARC a record is in. It imports neither, so that a run loads only its own."""

import re
from typing import Final

from wemi.read.records import Field

# UNIMARC's 100 $a opens with the date on which the record was made. MARC 21's is a person's name.
_GENERAL_DATA: Final = re.compile(r"[0-9 #|?u_\\-]{8}")
_LETTERS: Final = re.compile(r"[^\W\d]{2}")
# The Sudoc has a short 008 of its own.
_FULL_008: Final = 32


def evident_dialect(leader: str, fields: list[Field]) -> str:
    """`unimarc` or `marc21`; or nothing, if the record does not show which."""
    first_values: dict[str, str] = {}
    for tag, _, subfields in fields:
        if tag not in first_values:
            first_values[tag] = subfields[0][1] if subfields else ""
    has_008 = len(first_values.get("008", "")) >= _FULL_008
    if "200" in first_values and not (has_008 and "245" in first_values):
        return "unimarc"
    # In a UNIMARC authority, a 245 is a collective title.
    if "245" in first_values and "200" not in first_values and not _says_authority(leader):
        return "marc21"
    field_100 = first_values.get("100", "")
    if _GENERAL_DATA.match(field_100) or "252" in first_values:
        return "unimarc"
    if has_008 and ("245" in first_values or "801" not in first_values):
        return "marc21"
    if "801" in first_values or "152" in first_values:
        return "unimarc"
    is_located = any(tag in first_values for tag in ("852", "853", "863", "866"))
    is_holdings = is_located and ("004" in first_values or leader[6:7] in ("u", "v", "x", "y"))
    is_name = _says_authority(leader) and bool(_LETTERS.match(field_100))
    return "marc21" if is_holdings or is_name or "264" in first_values else ""


def _says_authority(leader: str) -> bool:
    return leader[6:7] in ("x", "y", "z")
