"""Whether a record is bibliographic, an authority or holdings. Leaders are often wrong."""

from wemi.model.mapped import Kind
from wemi.read.records import Record

_BIBLIOGRAPHIC_TYPES = "abcdefgijklmr"
_ONLY_BIBLIOGRAPHIC = {"181", "182", "183", "205", "214", "225", "702", "712", "995"}
_ONLY_AUTHORITY = {"103", "152", "154", "240", "241", "250", "280", "400", "810"}


def kind_of(record: Record) -> Kind:
    if record.has("004") and (record.has("252") or record.has("256")):
        return "holdings"
    record_type = record.leader[6]
    if record_type in _BIBLIOGRAPHIC_TYPES:
        return "bibliographic"
    tags = {field[0] for field in record.fields}
    # An authority has one kind of heading, and a 100 $a of 24 characters.
    described = "200" in tags and (
        tags & (_ONLY_BIBLIOGRAPHIC | {"210", "215"})
        or (len(record.first("100", "a").rstrip()) > 30 and not tags & _ONLY_AUTHORITY)
    )
    if described:
        return "bibliographic"
    return "authority" if record_type in "xyz" or tags & _ONLY_AUTHORITY else "bibliographic"
