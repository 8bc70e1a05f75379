import contextlib
import gzip
import io
import re
import unicodedata

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from wemi.model.diagnostics import WemiError
from wemi.read.charsets import iso5426, mojibake
from wemi.read.cleaning import clean_subfield, is_clean
from wemi.read.records import Record
from wemi.write.marc import write_iso2709, write_marcxml

from support.reading import FRENCH, assert_as_promised, assert_clean, ead, encoded, marcjson, mrk
from support.records import AUTHORITY, BOOK, SERIAL, iso2709, marcxml

seeded = settings(
    derandomize=True, database=None, deadline=None, max_examples=150,
    suppress_health_check=list(HealthCheck),
)  # fmt: skip

texts = (
    st.text(st.characters(categories=["L", "N", "P", "S", "Mn", "Zs"]), min_size=1, max_size=30)
    .map(lambda text: unicodedata.normalize("NFC", text))
    # Text that spells a mark or a double encoding is rightly read as that.
    .filter(lambda text: text.strip() and not re.search("<<|>>|[ˆ˜]", text))
    .filter(lambda text: mojibake.repair(text) == text)
)
values = texts | texts.map(lambda text: f"\x98Le \x9c{text}")
control_fields = st.builds(
    lambda tag, text: (tag, "", [("", text)]), st.sampled_from(["001", "003", "009"]), texts
)
data_fields = st.tuples(
    st.integers(10, 999).map("{:03d}".format).filter(lambda tag: tag not in ("100", "245")),
    st.text("0129 ", min_size=2, max_size=2),
    st.lists(st.tuples(st.sampled_from("abz049A"), values), min_size=1, max_size=4),
)
records = st.builds(
    lambda leader, control, data: Record(leader, control + data),
    st.sampled_from([BOOK, SERIAL, AUTHORITY]),
    st.lists(control_fields, max_size=2),
    st.lists(data_fields, min_size=1, max_size=5),
)


@seeded
@given(st.lists(records, min_size=1, max_size=3), st.sampled_from([write_iso2709, write_marcxml]))
def test_what_we_write_we_read_back_equal(read, written, write):
    write(written, out := io.BytesIO())
    result = read(out.getvalue())
    assert result.records == written
    assert set(result.codes) <= {"subfield-code"}  # For a code that is a capital.


SAMPLES = [
    iso2709(FRENCH),
    encoded(FRENCH, "cp1252"),
    marcxml(FRENCH),
    marcjson(FRENCH),
    mrk(FRENCH),
    gzip.compress(iso2709(FRENCH), mtime=0),
    ead("&e;", prolog='<!DOCTYPE ead [<!ENTITY e "<p>é</p>">]>').encode(),
]
SYNTAX = [b"\x1d", b"\x1e", b"\x1f", b"<", b">", b"&", b'"', b"<!--", b"{", b"\n", b"\xc3", b"9"]
edits = st.tuples(
    st.floats(0, 1), st.integers(0, 30), st.sampled_from(SYNTAX) | st.binary(max_size=5)
)


@st.composite
def damaged(draw):
    data = draw(st.sampled_from(SAMPLES))
    for where, length, new in draw(st.lists(edits, min_size=1, max_size=4)):
        at = int(where * len(data))
        data = data[:at] + new + data[at + length :]
    return data


@settings(seeded, max_examples=600)
@given(damaged() | st.binary(max_size=200))
def test_any_bytes_give_records_or_a_diagnostic(read, data):
    with contextlib.suppress(WemiError):
        result = read(data)
        # An RDF dump has no pieces, and none of these is one.
        assert result.items or result.diagnostics
        for each in result.records:
            assert_as_promised(each)


awkward = st.text(
    st.sampled_from("ae Ã©Â\x98\x9c\x88\x89<>˜œ\u0301\u200e\x01\x1bHI\n'") | st.characters()
)


@settings(seeded, max_examples=600)
@given(awkward)
def test_the_fast_check_never_passes_text_that_needs_cleaning(text):
    cleaned = clean_subfield(text, [])
    assert cleaned == text or not is_clean(text)
    assert_clean(cleaned)


@seeded
@given(st.binary(max_size=40))
def test_iso5426_keeps_every_separator_in_its_place(data):
    separators = "[\x1d-\x1f]"
    parts = re.split(separators.encode(), data)
    assert re.split(separators, iso5426.decode(data)) == list(map(iso5426.decode, parts))
