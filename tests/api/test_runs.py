import doctest
import io
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import wemi

from support.stores import book, codes, saved

ROOT = Path(__file__).parents[2]


def test_the_examples_in_the_manual_run(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    result = doctest.testfile(str(ROOT / "docs/api.md"), module_relative=False, encoding="utf-8")
    assert result.attempted > 10
    assert not result.failed


def test_a_knowledge_base_keeps_its_state_until_it_is_closed(tmp_path):
    identifiers = "SELECT ?id { ?record wemi:identifiant ?id } ORDER BY ?id"
    wemi.build(saved(tmp_path / "in.xml", book(1), book(22)), tmp_path / "kb")
    with wemi.open(tmp_path / "kb") as kb:
        wemi.build(saved(tmp_path / "in.xml", book(3)), tmp_path / "kb")
        assert kb.query(identifiers) == [{"id": "1"}, {"id": "22"}]
        assert kb.export("iso2709", tmp_path / "one.mrc", ids="22") == 1
    with pytest.raises(wemi.WemiError, match="has been closed"):
        kb.query(identifiers)


def test_the_systems_errors_are_wemi_errors(tmp_path):
    path = saved(tmp_path / "in.xml", book(1))
    with pytest.raises(wemi.WemiError, match="Not a directory"):
        wemi.build(path, path / "kb")
    with pytest.raises(wemi.WemiError, match="no input"):
        wemi.convert([], tmp_path / "out.nt")


@pytest.fixture
def store(tmp_path):
    wemi.build(saved(tmp_path / "in.xml", book(1), book(2), book(3)), tmp_path / "kb", jobs=1)
    return tmp_path / "kb"


def test_a_knowledge_base_sees_what_it_removes(store):
    with wemi.open(store) as kb:
        assert kb.remove(1, dry_run=True).details["store"]["removed"] == 1
        assert "3 records" in repr(kb)
        report = kb.remove(["1", "9"])
        assert (report.ok, codes(report)) == (False, ["remove-unknown"])
        assert kb.table("SELECT ?id { ?r wemi:identifiant ?id } ORDER BY ?id")["id"] == ["2", "3"]


def test_a_store_its_files_and_a_knowledge_base_are_validated_alike(store, tmp_path):
    shapes = tmp_path / "isbn.ttl"
    shapes.write_text("""@prefix sh: <http://www.w3.org/ns/shacl#> .
        @prefix abes: <http://www.abes.fr/ontologie/> .
        <urn:s> sh:targetClass abes:Manifestation ; sh:property <urn:p> .
        <urn:p> sh:path abes:isbn ; sh:minCount 1 .""")
    with wemi.open(store) as kb:
        assert kb.validate().ok
        reports = [kb.validate(shapes=shapes, report=tmp_path / "report.json")]
    reports += [
        wemi.validate(store, shapes=shapes, shacl_report=tmp_path / "w3c.ttl"),
        wemi.validate((tmp_path / "in.xml").read_bytes(), shapes=[shapes]),
    ]
    for report in reports:
        assert (report.ok, report.conforms, report.read) == (False, False, 3)
        assert report.details["validation"]["violations"] == 3
    findings = json.loads((tmp_path / "report.json").read_bytes())["findings"]
    assert sorted(f["record"] for f in findings if f["severity"] == "violation") == ["1", "2", "3"]
    assert "MinCountConstraintComponent" in (tmp_path / "w3c.ttl").read_text()


def test_a_subpackage_does_not_hide_the_function_of_its_name():
    program = "import wemi.search, wemi.validate; print(wemi.search, wemi.validate)"
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert printed.count("<function ") == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: wemi.build(42, "kb"), "an input must be a path, bytes, .* not int"),
        (lambda: wemi.build(None, "kb"), "an input must be .* not None"),
        (lambda: wemi.build({"leader": ""}, "kb"), "an input must be .* not dict"),
        (lambda: wemi.build("<collection/>", "kb"), "a string is a path"),
        (lambda: wemi.build(io.StringIO("x"), "kb"), "open it with 'rb'"),
        (lambda: wemi.build("in.xml", None), "store must be a path, not None"),
        (lambda: wemi.build("in.xml", "kb", jobs="2"), "jobs must be a whole number, not str"),
        (lambda: wemi.build("in.xml", "kb", force="no"), "force must be True or False"),
        (lambda: wemi.build("in.xml", "kb", shapes=[1]), "shapes must be a path or several"),
        (lambda: wemi.build("in.xml", "kb", catalog="x"), "no option catalog; is it catalogue"),
        (lambda: wemi.build("in.xml", "kb", public=True), "build has no option public"),
        (lambda: wemi.convert("in.xml", "o.nt", complete=True), "an option of build"),
        (lambda: wemi.convert("in.xml", io.BytesIO()), "output must be a path, not BytesIO"),
        (lambda: wemi.validate("in.xml", jobs=1), "validate has no option jobs; it has"),
        (lambda: wemi.harvest(None, "kb"), "url must be a string"),
        (lambda: wemi.harvest("x", "kb", pause="1"), "pause must be a number"),
        (lambda: wemi.remove("kb", b"12"), "ids must be an identifier or several, not bytes"),
        (lambda: wemi.open(3), "store must be a path, not int"),
    ],
)
def test_a_wrong_argument_is_named_before_anything_is_done(call, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(wemi.WemiError, match=message) as raised:
        call()
    assert isinstance(raised.value, TypeError)
    assert list(tmp_path.iterdir()) == []
