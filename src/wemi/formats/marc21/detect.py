"""What kind of record one is, and which packaged profile some records come from."""

from collections.abc import Sequence

from wemi.model.mapped import Kind
from wemi.read.records import Record


def kind_of(record: Record) -> Kind:
    """By leader/06, unless a title shows that the leader is wrong."""
    record_type = record.leader[6]
    if record_type in "uvxyz" and not record.has("245"):
        return "authority" if record_type == "z" else "holdings"
    is_holdings = record_type == " " and record.has("004") and not record.has("245")
    return "holdings" if is_holdings else "bibliographic"


def detect(records: Sequence[Record]) -> str:
    # A few copied records don't make a catalogue Koha's.
    from_koha = sum(_is_from_koha(record) for record in records)
    return "koha" if from_koha * 4 >= len(records) > 0 else "generic"


def _is_from_koha(record: Record) -> bool:
    """Koha keeps its record number in 999 $c, a type in 942, and each copy in a 952."""
    if record.leader[6] == "z":
        return record.first("942", "a").endswith(("_NAME", "_TITLE", "_TERM", "/FORM"))
    number = record.first("999", "c").strip()
    if number.isdigit() and (number == record.first("999", "d").strip() or record.has("942")):
        return True
    has_type = bool(record.first("942", "c") or record.first("952", "y"))
    has_copy = bool(record.first("952", "p") or record.first("952", "o"))
    return bool(record.first("952", "a")) and has_copy and (has_type or not record.has("999"))
