import gzip
import io
import os
import pickle
import subprocess
import sys
import tarfile
import zipfile

import openpyxl
import pytest

from wemi.model.diagnostics import WemiError
from wemi.read import parse, sources

from support.reading import FRENCH, ead, marcjson, mrk, read_paths
from support.records import iso2709, marcxml, record

ISO = iso2709(FRENCH)


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return out.getvalue()


def workbook():
    openpyxl.Workbook().save(out := io.BytesIO())
    return out.getvalue()


def tar():
    with tarfile.open(fileobj=(out := io.BytesIO()), mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("a"))
    return out.getvalue()


CONTAINERS = {
    "plain": ISO,
    "gz": gzip.compress(marcxml(FRENCH)),
    "gz of several members": gzip.compress(ISO[:100]) + gzip.compress(ISO[100:]),
    "gz of UTF-16": gzip.compress(marcxml(FRENCH).decode().encode("utf-16")),
    "zip": zipped({"b/2": mrk(FRENCH[1:]), "a.gz": gzip.compress(marcjson(FRENCH[:1]))}),
}


@pytest.mark.parametrize("form", CONTAINERS)
def test_containers_by_name_and_on_standard_input(read, monkeypatch, form):
    assert read(CONTAINERS[form]).records == FRENCH
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CONTAINERS[form])))
    assert read_paths("-").records == FRENCH


def test_a_pipe_longer_than_what_is_remembered_of_it(tmp_path):
    (path := tmp_path / "a").write_bytes(ISO * 6000)
    with subprocess.Popen(["cat", path], stdout=subprocess.PIPE) as cat:
        [source] = sources([f"/dev/fd/{cat.stdout.fileno()}"])
        assert b"".join(piece.data for piece in source.pieces()) == ISO * 6000
        assert source.size is None


def test_a_folder(tmp_path):
    files = {
        "b/notices.txt": ISO,
        "a.xml": ead().encode(),
        "c.zip": zipped({"__MACOSX/._x": b"\0", "lisez-moi": b"Bonjour", "x": ISO}),
        "d.pdf": b"%PDF-1.4",
        ".git/x.mrc": ISO,
        "kb/wemi.json": b"{}",
        "kb/x.mrc": ISO,
    }
    for name, data in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(data)
    (tmp_path / "b/loop").symlink_to(tmp_path)
    (tmp_path / "e").symlink_to("nowhere")
    os.mkfifo(tmp_path / "f")
    found = list(sources([tmp_path]))
    assert [(s.name.removeprefix(f"{tmp_path}/"), s.kind) for s in found] == [
        (".git", "skipped"),
        ("a.xml", "ead"),
        ("b/loop", "skipped"),
        ("b/notices.txt", "marc"),
        ("c.zip/__MACOSX/._x", "skipped"),
        ("c.zip/lisez-moi", "skipped"),
        ("c.zip/x", "marc"),
        ("d.pdf", "skipped"),
        ("e", "skipped"),
        ("f", "skipped"),
        ("kb", "skipped"),
    ]
    assert {(d.code, d.severity) for s in found for d in s.diagnostics} == {
        ("file-skipped", "info")
    }
    assert [len(list(s.pieces())) for s in found if s.kind == "marc"] == [3, 3]


def test_a_file_name_that_is_not_utf8(tmp_path):
    (tmp_path / os.fsdecode(b"\xe9t\xe9")).write_bytes(ISO)
    [source] = sources([tmp_path])
    assert source.name == f"{tmp_path}/\ufffdt\ufffd"


def test_a_missing_input_is_refused_before_anything_is_read(tmp_path):
    (tmp_path / "a").write_bytes(ISO)
    with pytest.raises(WemiError, match="b: no such file"):
        sources([tmp_path / "a", tmp_path / "b"])


def test_a_folder_with_nothing_to_read(tmp_path):
    with pytest.raises(WemiError, match="no file in it"):
        read_paths(tmp_path)
    (tmp_path / "a.pdf").write_bytes(b"%PDF")
    with pytest.raises(WemiError, match=r"nothing in it can be read.*a PDF"):
        read_paths(tmp_path)


WRONG = [
    (b"", "empty"),
    (b"\xef\xbb\xbf \n", "empty"),
    (gzip.compress(b""), "empty"),
    (b"<collection/>", "holds no record"),
    (b"<!DOCTYPE html><title>404</title>", "HTML"),
    (b"<HTML><body><br></body></HTML>", "HTML"),
    (b"<xsl:stylesheet><datafield tag='200'/></xsl:stylesheet>", "XSLT"),
    (b"<OAI-PMH><record><metadata><oai_dc:dc/></metadata></record></OAI-PMH>", "Dublin Core"),
    (b"<archdesc><did/></archdesc>", "only a part of a finding aid"),
    (b"<books><book/></books>", "root is <books>"),
    (b"<!DOCTYPE ead [ <ead/>", "line 1: the DOCTYPE has no end"),
    (workbook(), "spreadsheet.*wemi migrate"),
    (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "spreadsheet"),
    (b"Titre;Auteur\r\nIndiana;Sand\r\n", "spreadsheet"),
    ("Titre\tAuteur\nIndiana\tSand\n".encode("utf-16"), "spreadsheet"),
    (b'{"name": "x"}', "JSON, but neither"),
    (b"001 123\n200 1 $a Indiana\n", "MARC listing"),
    (b"PREFIX a: <http://a/>\nSELECT * { ?s ?p ?o }", "plain text"),
    (b"Bonjour", "plain text"),
    (bytes(range(256)), "binary"),
    (tar(), "tar archive"),
    (zipped({"a.zip": zipped({"a": ISO})}), "archive within an archive"),
    (zipped({"a": ISO})[:-30], "damaged"),
    (gzip.compress(ISO)[:12], "cut short"),
]  # fmt: skip


@pytest.mark.parametrize(("data", "what"), WRONG, ids=[what for _, what in WRONG])
def test_the_wrong_thing_is_named(read, data, what):
    with pytest.raises(WemiError, match=rf"input\.dat: .*{what}"):
        read(data)


def test_a_wrong_input_among_others_is_an_error_and_the_others_go_on(tmp_path):
    (tmp_path / "a").write_bytes(b"")
    (tmp_path / "b").write_bytes(ISO)
    result = read_paths(tmp_path / "a", tmp_path / "b")
    assert result.records == FRENCH
    assert [(d.code, d.severity) for d in result.diagnostics] == [("wrong-format", "error")]


def test_a_cut_gz_keeps_its_whole_records(read):
    many = [record(f"001 {n}\n200 1#$a{n**9}") for n in range(2000)]
    data = gzip.compress(iso2709(many))
    result = read(data[: len(data) // 2])
    assert 900 < len(result.records) < 1100
    assert result.records == many[: len(result.records)]
    assert "cut short" in result.rejects[-1].diagnostic.message


TRIPLE = b'<http://a/s> <http://a/p> "x y"@fr .\n'


@pytest.mark.parametrize(
    ("data", "extension"),
    [
        (b"# dump\n" + TRIPLE * 2, "nt"),
        (TRIPLE.replace(b" .", b" <http://a/g> ."), "nq"),
        (b"@prefix a: <http://a/> .\na:s a:p a:o .", "ttl"),
        (b"PREFIX a: <http://a/>\na:s a:p a:o .", "ttl"),
        (b"<http://a/s> a <http://a/C> ;\n <http://a/p> 1 .", "ttl"),
        (b'{"@context": {}, "@graph": []}', "jsonld"),
        (b'[{"@id": "http://a/s"}]', "jsonld"),
        (b'<?xml version="1.0"?>\n<rdf:RDF xmlns:rdf="urn:r"></rdf:RDF>', "rdf"),
    ],
)
@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda data: b"\xef\xbb\xbf" + data])
def test_rdf_dumps(tmp_path, data, extension, pack):
    (path := tmp_path / "dump").write_bytes(pack(data))
    [source] = sources([path])
    assert (source.kind, source.rdf_format, source.stream().read()) == ("rdf", extension, data)


def test_a_cut_rdf_dump_is_never_taken_for_a_whole_one(tmp_path):
    (path := tmp_path / "dump").write_bytes(gzip.compress(TRIPLE * 9)[:-4])
    [source] = sources([path])
    with pytest.raises(WemiError, match=r"dump: .*cut short"):
        source.stream().read()


@pytest.mark.parametrize("write", [iso2709, marcxml, marcjson, mrk])
def test_pieces_cross_to_another_process(tmp_path, write):
    (path := tmp_path / "a").write_bytes(write(FRENCH))
    [source] = sources([path])
    assert list(map(parse, pickle.loads(pickle.dumps(list(source.pieces()))))) == FRENCH


def test_iso2709_needs_no_lxml(tmp_path):
    (path := tmp_path / "a").write_bytes(ISO)
    script = (
        "import sys; from wemi.read import parse, sources\n"
        "print(len([parse(p) for s in sources(sys.argv[1:]) for p in s.pieces()]), "
        "'lxml' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script, path]).split() == [b"3", b"False"]
