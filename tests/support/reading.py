"""Files to read, and what reading them gives."""

import json
import re
import unicodedata
from dataclasses import dataclass

from wemi.formats.table import read_piece
from wemi.read import sources
from wemi.read.records import FindingAid, Record, Rejected

from support.records import iso2709, record

FRENCH = [
    record(
        "001 1\n100 ##$a20240101d1846    m  y0frey50      ba\n101 0#$afre\n"
        "200 1#$a\x98La \x9cmare au diable$eédition préfacée$fGeorge Sand\n"
        "330 ##$aÀ la veillée, près de l'âtre, un cœur simple reçoit Noël"
    ),
    record("001 2\n200 1#$aÉtudes & mélanges <1>$fFrançois Lefèvre\n700 #1$aLefèvre$4070"),
    record("001 3\n200 1#$aPlain words\n210 ##$aParis$d1999"),
]


@dataclass
class Result:
    items: list
    file_diagnostics: list

    @property
    def records(self):
        """Without their diagnostics, so that they compare with what was written."""
        return [Record(r.leader, r.fields) for r in self.items if isinstance(r, Record)]

    @property
    def aids(self):
        return [item for item in self.items if isinstance(item, FindingAid)]

    @property
    def rejects(self):
        return [item for item in self.items if isinstance(item, Rejected)]

    @property
    def diagnostics(self):
        found = list(self.file_diagnostics)
        for item in self.items:
            found += (
                [item.diagnostic]
                if isinstance(item, Rejected)
                else getattr(item, "diagnostics", [])
            )
        return found

    @property
    def codes(self):
        return sorted({diagnostic.code for diagnostic in self.diagnostics})

    @property
    def messages(self):
        return "\n".join(diagnostic.message for diagnostic in self.diagnostics)

    @property
    def titles(self):
        return [each.first("200", "a") for each in self.records]


def read_paths(*paths, encoding=None):
    result = Result([], [])
    for source in sources(paths, encoding=encoding):
        result.items += map(read_piece, source.pieces())
        result.file_diagnostics += source.diagnostics
    return result


def titled(*titles):
    return [record(f"001 {n}\n200 1#$a{title}") for n, title in enumerate(titles, 1)]


def raw_record(*fields, leader=b"nam0 "):
    """ISO 2709 from (tag, bytes) pairs, with a directory that is right for them."""
    directory = area = b""
    for tag, body in fields:
        directory += b"%s%04d%05d" % (tag.encode(), len(body) + 1, len(area))
        area += body + b"\x1e"
    base = 25 + len(directory)
    head = b"%05d%s22%05d   450 " % (base + len(area) + 1, leader, base)
    return head + directory + b"\x1e" + area + b"\x1d"


def encoded(records, encode):
    """ISO 2709 in another character set: a codec's name, or a function of the text."""
    convert = encode if callable(encode) else lambda text: windows(text, encode)
    return b"".join(
        raw_record(
            *zip(
                [tag for tag, _, _ in each.fields],
                map(convert, iso2709([each]).decode().split("\x1e")[1:-1]),
                strict=True,
            )
        )
        for each in records
    )


def windows(text, codec):
    """Text in an 8-bit set, with non-sorting marks as the bytes 88 and 89."""
    marks = {"\x98": b"\x88", "\x9c": b"\x89"}
    return b"".join(marks.get(char) or char.encode(codec) for char in text)


def json_record(each):
    fields = [
        {tag: {"ind1": ind[0], "ind2": ind[1], "subfields": [{c: v} for c, v in subfields]}}
        if ind
        else {tag: subfields[0][1]}
        for tag, ind, subfields in each.fields
    ]
    return {"leader": each.leader, "fields": fields}


def marcjson(records, **options):
    return json.dumps([json_record(each) for each in records], **options).encode()


def mrk(records):
    lines = []
    for each in records:
        lines.append("=LDR  " + each.leader.replace(" ", "\\"))
        for tag, indicators, subfields in each.fields:
            body = "".join(f"${code}{value}" if code else value for code, value in subfields)
            lines.append(f"={tag}  " + indicators.replace(" ", "\\") + body)
        lines.append("")
    return "\n".join(lines).encode()


def ead(body="<p>Notes</p>", title="Fonds Sand", prolog="", eadid="F1"):
    return (
        f"{prolog}<ead><eadheader><eadid>{eadid}</eadid></eadheader>\n"
        f'<archdesc level="fonds"><did><unittitle>{title}</unittitle></did>\n'
        f"<odd>{body}</odd></archdesc></ead>\n"
    )


def assert_as_promised(each):
    """What `wemi.read.records` says of every record."""
    assert re.fullmatch("[ -~]{24}", each.leader)
    assert each.fields
    for tag, indicators, subfields in each.fields:
        assert re.fullmatch("[0-9A-Za-z]{3}", tag)
        codes = [code for code, _ in subfields]
        if tag.startswith("00"):
            assert (indicators, codes) == ("", [""])
        else:
            assert re.fullmatch("[ -~]{2}", indicators)
            assert codes
            assert all(len(code) == 1 and code.isprintable() for code in codes)
        for _, value in subfields:
            assert value.strip()
            assert_clean(value)


def assert_clean(text):
    assert unicodedata.is_normalized("NFC", text)
    assert not re.search(
        "[\0-\x1f\x88\x89\u200e\u200f\u202a-\u202e\ud800-\udfff\ufffe\uffff]", text
    )
    assert re.fullmatch("(\x98\x9c)*", re.sub("[^\x98\x9c]", "", text))
