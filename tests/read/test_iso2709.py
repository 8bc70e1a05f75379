import re

import pytest

from wemi.read import sources

from support.reading import FRENCH, raw_record
from support.records import iso2709

ONE, TWO, THREE = (iso2709([each]) for each in FRENCH)


def entries(data):
    end = data.index(b"\x1e")
    return [data[at : at + 12] for at in range(24, end, 12)]


def with_entries(data, new):
    return data[:24] + b"".join(new) + data[data.index(b"\x1e") :]


def in_characters(data, order=list):
    _, *bodies, _ = data.decode().split("\x1e")
    new, offset = [], 0
    for entry, body in zip(entries(data), bodies, strict=True):
        new.append(b"%s%04d%05d" % (entry[:3], len(body) + 1, offset))
        offset += len(body) + 1
    return b"%05d" % len(data.decode()) + with_entries(data, order(new))[5:]


def test_clean(read):
    result = read(ONE + TWO + THREE)
    assert (result.records, result.codes) == (FRENCH, [])


def test_positions(tmp_path):
    (path := tmp_path / "a").write_bytes(ONE + b"\n" + TWO)
    [source] = sources([path])
    assert [piece.position for piece in source.pieces()] == [
        "#1, byte 0",
        f"#2, byte {len(ONE) + 1}",
    ]
    assert source.progress() == source.size == len(ONE + TWO) + 1


DAMAGE = {
    "line feed after": lambda data: data + b"\n",
    "CRLF and padding after": lambda data: data + b"\r\n\0\0  \x1a",
    "BOM before": lambda data: b"\xef\xbb\xbf" + data,
    "two terminators": lambda data: data + b"\x1d",
    "no terminator": lambda data: data[:-1],
    "line end for terminator": lambda data: data[:-1] + b"\r\n",
    "no last field terminator": lambda data: data[:-2] + b"\x1d",
    "zero length": lambda data: b"00000" + data[5:],
    "blank length": lambda data: b"     " + data[5:],
    "short length": lambda data: b"00050" + data[5:],
    "long length": lambda data: b"99999" + data[5:],
    "length that takes in the next": lambda data: b"%05d" % len(data + TWO) + data[5:],
    "wrong base": lambda data: data[:12] + b"00007" + data[17:],
    "counted in characters": in_characters,
    "zero offsets": lambda data: with_entries(data, [e[:7] + b"00000" for e in entries(data)]),
    "one wild offset": lambda data: data[:31] + b"90000" + data[36:],
    "letters for lengths": lambda data: data[:27] + b"XXXX" + data[31:],
    "folded at 40": lambda data: b"\r\n".join(re.findall(rb"(?s).{1,40}", data)),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_damage_that_loses_nothing(read, damage):
    result = read(b"".join(map(DAMAGE[damage], (ONE, TWO, THREE))))
    assert (result.records, result.rejects) == (FRENCH, [])


@pytest.mark.parametrize(
    "data",
    [
        with_entries(TWO, entries(TWO)[::-1]),
        in_characters(TWO, lambda new: new[::-1]),
        with_entries(TWO, [e[:7] + b"%05d" % (int(e[7:]) + 3) for e in entries(TWO)[::-1]]),
    ],
)
def test_a_directory_in_another_order_than_its_fields(read, data):
    assert read(data).records[0].fields == FRENCH[1].fields[::-1]


@pytest.mark.parametrize("stray", [b"\x1d", b"\x1e"])
def test_a_terminator_within_a_field(read, stray):
    data = raw_record(("001", b"1"), ("200", b"1 \x1faTi" + stray + b"tle"), ("300", b"  \x1faN"))
    result = read(data + THREE)
    assert (result.titles, result.codes) == (["Title", "Plain words"], ["control-character"])


def test_an_overwritten_field_terminator(read):
    assert read(TWO.replace(b"vre\x1e 1", b"vre  1")).records == [FRENCH[1]]


def test_a_record_too_long_for_its_own_figures(read):
    fields = [("001", b"1"), *[("995", b"  \x1fa" + b"x" * 5000)] * 30]
    area = b"".join(body + b"\x1e" for _, body in fields)
    directory = b"".join(
        b"%s%04d%05d" % (tag.encode(), len(body) + 1, (2 + (n - 1) * 5005 if n else 0) % 100_000)
        for n, (tag, body) in enumerate(fields)
    )
    result = read(b"99999nam0 2200397   450 " + directory + b"\x1e" + area + b"\x1d" + THREE)
    assert [len(each.fields) for each in result.records] == [31, 3]
    assert result.records[0].first("001") == "1"


@pytest.mark.parametrize("sizes", [[12_000], [5000] * 30])
def test_a_record_whose_figures_have_gained_a_digit(read, sizes):
    data = raw_record(("001", b"1"), *[("995", b"  \x1fa" + b"x" * size) for size in sizes])
    first, second = read(data + THREE).records
    assert [len(subfields[0][1]) for _, _, subfields in first.fields] == [1, *sizes]
    assert (first.leader, second) == (FRENCH[0].leader, FRENCH[2])


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (TWO[:-10], "cut short after 2 of 3 fields"),
        (TWO[:40], "cut short within its directory"),
        (b"not a record\x1d", "no leader"),
        (b"not a record", "no leader"),
        (TWO[:30] + TWO[35:], "no leader"),
        (TWO[:36] + TWO[48:], "lists 2 fields, but there are 3"),
        (with_entries(TWO, [b"\xff" * 12] * 3), "tags cannot be read"),
        (raw_record(("200", b"1 \x1fa")), "no field"),
    ],
)
@pytest.mark.parametrize("place", [0, 1, 2])
def test_an_unreadable_record_is_kept_byte_for_byte(read, bad, cause, place):
    parts = [ONE, THREE]
    parts.insert(place, bad)
    result = read(b"".join(parts))
    assert result.records == [FRENCH[0], FRENCH[2]]
    [reject] = result.rejects
    assert reject.data == bad
    assert cause in reject.diagnostic.message


@pytest.mark.parametrize(
    ("tag", "body", "field", "codes"),
    [
        ("200", b"1\x1faT", ("200", "1 ", [("a", "T")]), []),
        ("200", b"\x1faT", ("200", "  ", [("a", "T")]), []),
        ("200", b"#|\x1faT", ("200", "  ", [("a", "T")]), []),
        ("200", b"1 0\x1faT", ("200", "1 ", [("a", "T")]), ["field-repaired"]),
        ("200", b"1 Title", ("200", "1 ", [("a", "Title")]), ["field-repaired"]),
        ("200", b"Title", ("200", "  ", [("a", "Title")]), ["field-repaired"]),
        ("200", b"1 Title\x1ffX", ("200", "1 ", [("a", "Title"), ("f", "X")]), ["field-repaired"]),
        ("200", b"1 \x1f\x1faT\x1f", ("200", "1 ", [("a", "T")]), []),
        ("995", b"  \x1fAT", ("995", "  ", [("A", "T")]), []),
        ("100", b"  \x1faT\x1fY0", ("100", "  ", [("a", "T"), ("Y", "0")]), []),
        ("995", b"  \x1f?T", ("995", "  ", [("?", "T")]), ["subfield-code"]),
        ("995", "  \x1féT".encode(), ("995", "  ", [("é", "T")]), ["subfield-code"]),
        ("995", b"  \x1f\x01T\x1faU", ("995", "  ", [("a", "U")]), ["field-dropped"]),
        ("009", b"  \x1faT", ("009", "", [("", "T")]), ["field-repaired"]),
        ("FMT", b"BK", ("FMT", "  ", [("a", "BK")]), []),
        ("200", b"1 ", None, []),
        ("2?0", b"1 \x1faT", None, ["field-dropped"]),
    ],
)
def test_odd_fields(read, tag, body, field, codes):
    result = read(raw_record(("001", b"1"), (tag, body), ("005", b"2")))
    assert result.records[0].fields[1:-1] == ([field] if field else [])
    assert result.codes == codes


def test_bytes_missing_within_a_field_reject_the_record(read):
    result = read(THREE.replace(b"Plain w", b"") + TWO)
    assert (result.records, result.codes) == ([FRENCH[1]], ["record-length", "record-unreadable"])
    assert "field 200 lacks 7 " in result.messages


def test_missing_bytes_that_recoding_could_explain_give_a_warning(read):
    result = read(TWO.replace(b"tudes", b"tu"))
    assert result.titles == ["Étu & mélanges <1>"]
    assert result.codes == ["directory-repaired", "record-length"]


def test_a_recoded_file_that_kept_its_lengths_has_lost_nothing(read):
    result = read(TWO.decode().encode("latin-1"), encoding="latin-1")
    assert (result.records, result.codes) == ([FRENCH[1]], ["record-length"])


@pytest.mark.parametrize(("tag", "codes"), [("200", ["subfield-code"]), ("995", [])])
def test_a_capital_code_is_only_at_home_in_a_local_field(read, tag, codes):
    result = read(raw_record(("001", b"1"), (tag, b"  \x1fATitle")))
    assert (result.records[0].first(tag, "A"), result.codes) == ("Title", codes)


def test_a_decomposed_accent_in_the_leader_counts_as_one_character(read):
    damaged = ONE[:9] + "e\u0301".encode() + ONE[10:]
    assert read(damaged + ONE).records[0].fields == FRENCH[0].fields
