"""pymarc's Records as MARC-in-JSON, which has no limit on the size of a field.

pymarc's own writers will not do: one overwrites leader/09, and the others fail on raw bytes.
"""

import json
import re
from collections.abc import Iterable
from typing import BinaryIO

from pymarc import Field, Record

from wemi._api.arguments import wrong
from wemi.model.diagnostics import WemiError

# What MARC-8 makes of é, è, ê and ç in UTF-8, and of the accents of ISO 5426.
_MISREAD = re.compile(r"\w*(?:©[♭·®ʹ]|[^\W\d][℗ℓ©][aeu])\w*")
# The reader rejects this, so a record that pymarc lost is counted.
_UNREADABLE = b'{"leader": "", "fields": []}\n'


def write_records(records: Iterable[Record | None], out: BinaryIO, *, force: bool) -> int:
    """Write a line for each, and return how many were not None."""
    count = 0
    for rank, record in enumerate(records, 1):
        if record is None:
            out.write(_UNREADABLE)
            continue
        fields = b", ".join(_field(field, rank) for field in record.fields)
        if not force:
            _refuse_misread(record, rank)
        out.write(b'{"leader": %s, "fields": [%s]}\n' % (_string(str(record.leader)), fields))
        count += 1
    return count


def _field(field: Field, rank: int) -> bytes:
    values = [field.data] if field.control_field else [value for _, value in field.subfields]
    for value in values:
        if not isinstance(value, str | bytes | None):
            raise wrong(f"record #{rank}: the text of field {field.tag}", "a string", value)
    if field.control_field:
        return b"{%s: %s}" % (_string(field.tag), _string(field.data))
    subfields = (b"{%s: %s}" % (_string(code), _string(value)) for code, value in field.subfields)
    return b'{%s: {"ind1": %s, "ind2": %s, "subfields": [%s]}}' % (
        *map(_string, (field.tag, field.indicator1, field.indicator2)),
        b", ".join(subfields),
    )


def _string(value: str | bytes | None) -> bytes:
    """Text is escaped to ASCII, which no `encoding` can spoil. Bytes are left for the reader."""
    if isinstance(value, bytes):
        return json.dumps(value.decode("latin-1"), ensure_ascii=False).encode("latin-1")
    return json.dumps("" if value is None else str(value)).encode()


def _refuse_misread(record: Record, rank: int) -> None:
    texts = (value for field in record.fields for _, value in field.subfields)
    if found := _MISREAD.search(" ".join(text for text in texts if isinstance(text, str))):
        raise WemiError(
            f"record #{rank}: {found[0]!r} shows that pymarc took the text for MARC-8; give the "
            "file itself, or read it with to_unicode=False; force=True goes on as it is"
        )
