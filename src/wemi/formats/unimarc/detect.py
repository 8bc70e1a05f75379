"""Which packaged profile some records come from."""

import re
from collections import Counter
from collections.abc import Sequence

from wemi.model.iris import is_ppn
from wemi.read.records import Record

_ABES_ADDRESS = re.compile(r"https?://(?:www\.)?(?:sudoc|idref)\.fr/(\w+)")
_SUDOC_COPY = re.compile(r"[0-9AB]{9}:[0-9X]{9,}")
# Koha's own types of authority, which it keeps in 152 $b, and the heading that each goes with.
# Elsewhere that subfield names a subject system.
_KOHA_TYPES = {
    "NP": "200", "SAUT": "200", "CO": "210", "SCO": "210", "SNG": "215", "FAM": "220",
    "TU": "230", "STU": "230", "SAUTTIT": "240", "SNC": "250", "GENRE/FORM": "280",
}  # fmt: skip


def detect(records: Sequence[Record]) -> str:
    """The profile that most of the records which give a clue point to."""
    votes = Counter(filter(None, map(_profile_of, records)))
    winner, count = votes.most_common(1)[0] if votes else ("", 0)
    # A few copied records don't make a catalogue someone else's.
    return winner if count * 4 >= len(records) > 0 else "generic"


def _profile_of(record: Record) -> str:
    number = record.first("001").strip()
    agencies = {
        value.strip().upper()
        for tag, _, subfields in record.fields
        for code, value in subfields
        if (tag, code) == ("801", "b")
    }
    if number.startswith("MABNRM") or "BNRM" in agencies:
        return "bnrm"
    # A Koha catalogue may keep the 001 of the record that it copied.
    if _is_from_koha(record, number):
        return "koha"
    if number.startswith("FRBNF"):
        return "bnf"
    address = _ABES_ADDRESS.match(record.first("003").strip())
    if address and address[1] == number:
        return "sudoc"
    if is_ppn(number) and ("ABES" in agencies or _SUDOC_COPY.fullmatch(record.first("930", "5"))):
        return "sudoc"
    return ""


def _is_from_koha(record: Record, number: str) -> bool:
    if record.first("099", "t") or record.first("995", "9").strip().isdigit():
        return True
    if number.isdigit() and number in (record.first("090", "a"), record.first("090", "9")):
        return True
    heading = _KOHA_TYPES.get(record.first("152", "b").strip())
    return bool(heading and record.has(heading) and number.isdigit())
