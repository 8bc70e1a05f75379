"""What each command publishes, and what it says of it."""

import json
import re
from functools import partial

import httpx
import pytest

import wemi
from wemi.remote import sources

from support.commands import invoke
from support.records import marcxml
from support.server import serving

RECORDS = [
    "001 7\n200 1#$aLes dunes\n010 ##$a12\n830 ##$aSECRET de l\x92an\n"
    "995 ##$91$aLa Criée$bKER$kR 1$uSECRET note$nSECRET date",
    "001 8\n200 1#$aLes vagues\n856 4#$uhttp://a.example/$kSECRET",
]
BASE = "http://example.org/koha/"
PATHS = [
    "/",
    "/search?q=dunes",
    "/quality",
    "/void",
    "/sparql?query=SELECT * { ?s ?p ?o }",
    "/query?query=SELECT ?o { ?s ?p ?o FILTER contains(str(?o), concat('SEC', 'RET')) }",
    "/oai?verb=ListRecords&metadataPrefix=marcxml",
    *(f"/entity?iri={BASE}7/{node}" for node in ("w", "i/1", "wemi&format=turtle")),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("outlets")
    (folder / "in.xml").write_bytes(marcxml(RECORDS))
    wemi.build(folder / "in.xml", folder / "kb", profile="koha", jobs=1)
    return folder


def test_only_staff_are_served_what_is_not_public(folder):
    with serving(folder / "kb") as server:
        pages = [httpx.get(server.url + path).raise_for_status().text for path in PATHS]
    assert "SECRET" not in "".join(pages)
    assert "R 1" in pages[-2] and "isbn-malformed" in pages[2]

    with serving(folder / "kb", "--staff", "--no-quality") as server:
        answers = [httpx.get(server.url + path) for path in PATHS]
    assert all("SECRET" in answers[n].text for n in (4, 6, -2, -1))
    assert answers[2].status_code == 404
    assert not any(re.search("/quality|isbn-malformed", answers[n].text) for n in (0, -3))


@pytest.mark.parametrize(
    "command",
    [
        "export --store kb -o out.ttl",
        "export --store kb -o out.nt --id 7 --id 8",
        "export --store kb -o out.mrc",
        "convert in.xml --profile koha -o out.ttl",
        "convert in.xml --profile koha -o out.nt",
    ],
)
def test_rdf_is_public_and_marc_complete_unless_told_otherwise(folder, monkeypatch, command):
    monkeypatch.chdir(folder)
    out = folder / re.search(r"out\.\w+", command)[0]
    written = {}
    for option, said in (("--staff", "with 4 non-public values"), ("--public", "Left out 4 non")):
        assert said in invoke(*command.split(), option).stderr
        written[option] = out.read_text()
    assert written["--staff"].count("SECRET") == 4
    assert "SECRET" not in written["--public"] and "R 1" in written["--public"]
    invoke(*command.split())
    assert out.read_text() == written["--staff" if out.suffix == ".mrc" else "--public"]


def test_the_api_is_public_unless_told_otherwise(folder, tmp_path):
    out = tmp_path / "out.nt"
    with wemi.open(folder / "kb") as kb:
        for write in (partial(kb.export, "ntriples"), partial(wemi.convert, folder / "in.xml")):
            write(out)
            assert "SECRET" not in out.read_text() and "Les dunes" in out.read_text()
            write(out, staff=True)
            assert "SECRET" in out.read_text()
            with pytest.raises(wemi.WemiError, match="not both"):
                write(out, staff=True, public=True)
        with pytest.raises(wemi.WemiError, match="always public"):
            kb.export("schema", out, staff=True)


def test_every_way_gives_one_public_graph_which_loads_again(folder, tmp_path):
    with wemi.open(folder / "kb") as kb:
        kb.export("ntriples", tmp_path / "public.nt", public=True)
        kb.export("ntriples", tmp_path / "whole.nt", staff=True)
        kb.export("marcxml", tmp_path / "public.xml", public=True)
    *lines, mark = (tmp_path / "public.nt").read_bytes().splitlines()
    assert mark.startswith(b"# This is a public dump")
    public = set(lines)
    for source in (
        sources.of_store(folder / "kb", staff=False),
        sources.of_dump(tmp_path / "whole.nt", staff=False),
    ):
        with source as sent:
            assert set(b"".join(sent.chunks).splitlines()) == public

    wemi.build(tmp_path / "public.nt", tmp_path / "again", jobs=1)
    with wemi.open(tmp_path / "again") as again:
        again.export("marcxml", tmp_path / "again.xml")
    assert (tmp_path / "again.xml").read_text() == (tmp_path / "public.xml").read_text()


@pytest.mark.parametrize(
    ("internal", "encoding"),
    [
        ("Dossier d\x92adoption SECRET", "utf-8"),
        ("\x98SECRET &secret;", "utf-8"),
        ("<![CDATA[SECRET", "utf-8"),
        ("<!-- SECRET -- -->", "utf-8"),
        ("<SECRET Anne>", "utf-8"),
        ("SECRET ø", "cp1252"),
    ],
)
@pytest.mark.parametrize("keep", [False, True])
def test_no_diagnostic_quotes_what_is_internal(tmp_path, internal, encoding, keep):
    (tmp_path / "aid.xml").write_bytes(
        f"""<!DOCTYPE ead><ead><eadheader><eadid>F1</eadid></eadheader><archdesc level="fonds">
        <did><unittitle>Fonds</unittitle></did><odd audience="internal"><p>{internal}</p></odd>
        </archdesc></ead>""".encode(encoding)
    )
    report = tmp_path / "report.json"
    options = ["-o", tmp_path / "out.nt", "--report", report, *["--include-internal"] * keep]
    said = invoke("convert", tmp_path / "aid.xml", *options).stderr
    if report.exists():
        said += str(json.loads(report.read_text())["diagnostics"])
    assert re.search(r"\[withheld\]|not well-formed", said)
    assert "secret" not in said.lower()
