import gzip
import io

import pymarc
import pytest

import wemi
from wemi.write.marc import to_iso2709

from support.records import marcxml, record
from support.stores import book, changes, codes, triples

TEXTS = [book(1, "L'été à Nohant"), book(2, "كتاب الأغاني")]
PLACE = record("001 3\n215 ##$aNohant", leader="00000nx  c2200000   450 ")
XML = marcxml([*TEXTS, PLACE])
ISO = b"".join(map(to_iso2709, [*map(record, TEXTS), PLACE]))


def parsed():
    return pymarc.parse_xml_to_array(io.BytesIO(XML))


@pytest.fixture
def graph(tmp_path):
    def converted(inputs, **options):
        assert wemi.convert(inputs, tmp_path / "out.nt", jobs=1, **options).ok
        return triples(tmp_path / "out.nt")

    return converted


@pytest.mark.parametrize(
    "inputs",
    [
        lambda: XML,
        lambda: bytearray(gzip.compress(ISO)),
        lambda: io.BytesIO(ISO),
        lambda: gzip.GzipFile(fileobj=io.BytesIO(gzip.compress(XML))),
        parsed,
        lambda: (each for each in parsed()),
        lambda: pymarc.MARCReader(ISO),
        lambda: list(pymarc.MARCReader(ISO, to_unicode=False)),
        lambda: list(pymarc.MARCReader(ISO, force_utf8=True)),
        lambda: [parsed()[0], marcxml(TEXTS[1:]), parsed()[2:]],
    ],
)
def test_every_kind_of_input_gives_the_graph_of_the_file(inputs, graph, tmp_path):
    (tmp_path / "in.xml").write_bytes(XML)
    assert graph(inputs()) == graph(tmp_path / "in.xml")


def test_one_record_updates_a_store_and_is_not_changed(tmp_path):
    wemi.build(XML, tmp_path / "kb", jobs=1)
    first = parsed()[0]
    first.add_field(pymarc.Field("330", subfields=[pymarc.Subfield("a", "long " * 3000)]))
    before = str(first)
    assert changes(wemi.build(first, tmp_path / "kb", jobs=1)) == (0, 1, 0, 0)
    assert str(first) == before


def test_a_records_text_is_not_decoded_again(graph):
    assert graph(parsed(), encoding="cp1256") == graph(XML)


def test_raw_records_are_decoded_as_their_file_would_be(graph):
    data = to_iso2709(record(book(1, "L'XetXe")), lambda _: None).replace(b"Xe", b"\xc2e")
    assert any("L'été" in line for line in graph(list(pymarc.MARCReader(data, to_unicode=False))))


def test_text_that_pymarc_misread_is_refused(tmp_path):
    records = list(pymarc.MARCReader(ISO, hide_utf8_warnings=True))
    with pytest.raises(wemi.WemiError, match=r"record #1: .* MARC-8"):
        wemi.convert(records, tmp_path / "out.nt")
    assert wemi.convert(records[0], tmp_path / "out.nt", force=True, jobs=1).converted == 1


def test_a_record_that_pymarc_lost_is_rejected_and_the_rest_go_on(tmp_path):
    report = wemi.convert([None, *parsed()], tmp_path / "out.nt", jobs=1)
    assert (report.converted, report.rejected) == (3, 1)
    assert "record-unreadable" in codes(report)
    assert {each.file for each in report.diagnostics} == {"<records>"}


def test_a_generator_that_fails_changes_nothing(tmp_path):
    def records():
        yield from parsed()
        raise ValueError("mine")

    with pytest.raises(ValueError, match="mine"):
        wemi.build(records(), tmp_path / "kb")
    assert list(tmp_path.iterdir()) == []


def test_a_file_object_goes_by_its_name_and_stays_open(tmp_path):
    (path := tmp_path / "notes.nt").write_text("nothing")
    with path.open("rb") as file:
        with pytest.raises(wemi.WemiError, match=r"notes\.nt: this is plain text"):
            wemi.build(file, tmp_path / "kb")
        with pytest.raises(wemi.WemiError, match="already an input"):
            wemi.convert(file, path)
    with pytest.raises(wemi.WemiError, match="the file is closed"):
        wemi.build(file, tmp_path / "kb")
    with pytest.raises(wemi.WemiError, match="cannot be a stream"):
        wemi.convert(XML, f"{tmp_path}/shards/", shared=True)


@pytest.mark.parametrize("view", ["marcxml", "turtle", "dc-simple"])
def test_a_file_object_gets_what_a_path_gets(kb, view, tmp_path):
    binary, text = io.BytesIO(), io.StringIO()
    with gzip.open(tmp_path / "out.gz", "wb") as packed:
        outputs = (tmp_path / "out", binary, text, packed)
        assert len({kb.export(view, output, jobs=1) for output in outputs}) == 1
    unpacked = gzip.decompress((tmp_path / "out.gz").read_bytes())
    assert (tmp_path / "out").read_bytes() == binary.getvalue() == text.getvalue().encode()
    assert unpacked == binary.getvalue() != b""


def test_an_export_refuses_a_file_that_would_spoil_it(kb):
    with pytest.raises(wemi.WemiError, match="this view is not text"):
        kb.export("iso2709", io.StringIO())
    with pytest.raises(wemi.WemiError, match="not UTF-8"):
        kb.export("marcxml", io.TextIOWrapper(io.BytesIO(), "latin-1"))
    with pytest.raises(wemi.WemiError, match="output must be a path or a file, not None"):
        kb.export("marcxml", None)


def test_an_export_can_be_enriched(tmp_path):
    editions = [book(n, "Indiana", "700 #1$aSand$bGeorge$4070") for n in (1, 2)]
    wemi.build(marcxml(editions), tmp_path / "kb", jobs=1)
    with wemi.open(tmp_path / "kb") as kb:
        kb.export("marcxml", plain := io.BytesIO(), jobs=1)
        kb.export("marcxml", enriched := io.BytesIO(), enrich=True, jobs=1)
    assert [file.getvalue().count(b'tag="506"') for file in (plain, enriched)] == [0, 2]
