"""Where a record declares its character sets: in its 100 $a."""

import re

from wemi.formats.unimarc.kinds import kind_of
from wemi.read.records import Record

# It opens with a date or its fillers. What does not is no coded data, and is left alone.
_CODED_DATA = re.compile(r"[0-9 #|?u_-]{8}")
_CHARACTER_SETS_AT = {"bibliographic": 26, "authority": 13, "holdings": 12}
_UTF8 = "50"


def declaring_utf8(record: Record) -> Record:
    """The record, with UTF-8 as its only character set."""
    start, fields = _CHARACTER_SETS_AT[kind_of(record)], []
    for tag, indicators, subfields in record.fields:
        if tag == "100":
            subfields = [
                (code, _declared(data, start) if code == "a" else data) for code, data in subfields
            ]
        fields.append((tag, indicators, subfields))
    return Record(record.leader, fields, record.diagnostics)


def _declared(data: str, start: int) -> str:
    if not _CODED_DATA.match(data) or data[start : start + 2] == _UTF8:
        return data
    return data[:start].ljust(start) + _UTF8.ljust(8) + data[start + 8 :]
