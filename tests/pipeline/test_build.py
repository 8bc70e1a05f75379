import json
import subprocess
import sys

import pytest

import wemi
from wemi.pipeline import batches, digests, map_batch, public_mapping
from wemi.store import open_snapshot

from support.records import graph_of, iso2709
from support.stores import SAND, book, changes, codes, finding_aid, saved, stated, triples

UNTITLED = "001 9\n100 ##$a20200101d1990    k  y0frey50      ba\n215 ##$a12 p."
BAD_ISBN = book(8, more="010 ##$a2070360021")


def generation(store):
    with open_snapshot(store) as snapshot:
        return snapshot.generation


def test_a_repeated_run_maps_nothing_and_reports_the_same(tmp_path, monkeypatch):
    path, store = saved(tmp_path / "in.xml", book(1), BAD_ISBN, UNTITLED), tmp_path / "kb"
    first = wemi.build(path, store)
    monkeypatch.setattr(map_batch, "process", None)
    second = wemi.build(path, store)
    assert (first.ok, first.conforms, changes(first)) == (False, False, (3, 0, 0, 0))
    assert (second.ok, changes(second), generation(store)) == (False, (0, 0, 3, 0), 1)
    assert "isbn-checksum" in codes(first)
    assert second.diagnostics == first.diagnostics
    assert {**second.details, "store": None} == {**first.details, "store": None}


def test_the_same_records_in_another_syntax_are_unchanged(tmp_path):
    wemi.build(saved(tmp_path / "in.xml", book(1), book(2)), tmp_path / "kb")
    (tmp_path / "in.mrc").write_bytes(iso2709([book(2), book(1)]))
    assert changes(wemi.build(tmp_path / "in.mrc", tmp_path / "kb")) == (0, 0, 2, 0)
    assert generation(tmp_path / "kb") == 1


def test_a_new_release_maps_unchanged_records_again(tmp_path, monkeypatch):
    path = saved(tmp_path / "in.xml", book(1))
    wemi.build(path, tmp_path / "kb")
    release = public_mapping.map_document

    def next_release(*arguments):
        mapped, profile = release(*arguments)
        mapped.own_blocks.append(b'<urn:a> <urn:b> "new rule" .\n')
        return mapped, profile

    monkeypatch.setattr(map_batch, "map_document", next_release)
    monkeypatch.setattr(digests, "code_digest", lambda: b"next")
    assert changes(wemi.build(path, tmp_path / "kb")) == (0, 1, 0, 0)
    assert '<urn:a> <urn:b> "new rule"' in triples(tmp_path / "kb")


def test_records_are_validated_when_they_never_were_or_the_shapes_change(tmp_path):
    path, store = saved(tmp_path / "in.xml", UNTITLED), tmp_path / "kb"
    assert wemi.build(path, store, validate=False).conforms is None
    violations = wemi.build(path, store).details["validation"]["violations"]
    assert violations > 0
    shapes = tmp_path / "mine.ttl"
    shapes.write_text("""@prefix sh: <http://www.w3.org/ns/shacl#> .
        <urn:s> sh:targetClass <http://www.abes.fr/ontologie/Wemi> ;
            sh:property [ sh:path <urn:stamp> ; sh:minCount 1 ] .""")
    for engine in ("fast", "pyshacl"):
        report = wemi.build(path, store, shapes=[shapes], engine=engine)
        assert report.details["validation"]["violations"] == violations + 1
    assert wemi.build(path, store, validate=False).ok


@pytest.mark.parametrize(("run", "name"), [(wemi.build, "kb"), (wemi.convert, "out.nt")])
def test_the_last_of_a_repeated_identifier_wins_whatever_the_jobs(tmp_path, monkeypatch, run, name):
    monkeypatch.setattr(batches, "_BATCH_ITEMS", 3)
    author = f"700 #1$3{SAND}$aSand$bGeorge"
    last = [*map(book, range(10, 24)), book(9), book(1, "Lélia")]
    path = saved(tmp_path / "in.xml", book(1, "Indiana", author), UNTITLED, *last)
    reports = []
    for jobs in (1, 2):
        reports.append(
            run(path, tmp_path / f"{jobs}{name}", profile="sudoc", validate=True, jobs=jobs)
        )
        assert stated(tmp_path / f"{jobs}{name}") == triples(graph_of(*last))
    assert reports[0] == reports[1]
    assert (reports[0].read, reports[0].conforms) == (18, True)
    assert [d.record for d in reports[0].diagnostics if d.code == "record-repeated"] == ["9", "1"]
    if run is wemi.build:
        assert changes(run(path, tmp_path / "1kb", profile="sudoc")) == (0, 0, 16, 0)
        assert generation(tmp_path / "1kb") == 1
    else:
        assert (tmp_path / "1out.nt").read_bytes() == (tmp_path / "2out.nt").read_bytes()


def test_a_fault_in_mapping_rejects_that_record_alone(tmp_path, monkeypatch):
    def faulty(record, of_file, settings):
        given = None if record.first("001") == "2" else settings
        return public_mapping.map_document(record, of_file, given)

    monkeypatch.setattr(map_batch, "map_document", faulty)
    (tmp_path / "in.mrc").write_bytes(iso2709([book(1), book(2), book(3)]))
    rejects = tmp_path / "rejects.mrc"
    report = wemi.build(tmp_path / "in.mrc", tmp_path / "kb", profile="sudoc", rejects=rejects)
    assert (report.ok, report.read, report.converted, report.rejected) == (False, 3, 2, 1)
    (failure,) = [d for d in report.diagnostics if d.severity == "error"]
    assert (failure.code, failure.record[:2]) == ("record-failed", "#2")
    assert rejects.read_bytes() == iso2709([book(2)])
    assert stated(tmp_path / "kb") == stated(graph_of(book(1), book(3)))


def test_each_file_gets_its_own_profile(tmp_path):
    saved(tmp_path / "a.xml", book("FRBNF123456780000001"))
    saved(tmp_path / "b.xml", book(1), book(2))
    report = wemi.build(tmp_path, tmp_path / "kb")
    assert report.details["catalogues"] == [
        {"profile": "bnf", "base": "http://example.org/bnf/", "records": 1},
        {"profile": "generic", "base": "http://example.org/generic/", "records": 2},
    ]


def test_the_report_counts_subfields_and_ead_elements(tmp_path):
    saved(tmp_path / "a.xml", "001 1\n200 1#$aTitre$eSuite$fAuteur\n299 ##$aX\n940 ##$aY$aZ")
    secret = '<odd audience="internal"><p>Secret</p></odd><dsc>'
    aid = finding_aid("A").replace("<dsc>", secret).replace("<archdesc", "<frontmatter/><archdesc")
    (tmp_path / "b.xml").write_text(aid, "utf-8")
    inputs = [tmp_path / "a.xml", tmp_path / "b.xml"]
    wemi.build(inputs, tmp_path / "kb", report=tmp_path / "report.json")
    report = json.loads((tmp_path / "report.json").read_text("utf-8"))
    assert report["subfields"] == {
        "mapped": 3,
        "share_mapped": 0.75,
        "unmapped": 3,
        "most_frequent_unmapped": {"940$a": 2, "299$a": 1},
    }
    assert report["ead_elements"]["withheld"] == 2
    assert report["ead_elements"]["unmapped"] == {"ead:frontmatter": 1}
    assert not any("Secret" in triple for triple in triples(tmp_path / "kb"))
    assert changes(wemi.build(inputs, tmp_path / "kb", include_internal=True)) == (0, 1, 1, 0)
    assert any("Secret" in triple for triple in triples(tmp_path / "kb"))


def test_a_finding_aid_that_turns_internal_is_withdrawn_as_itself(tmp_path):
    path = tmp_path / "a.xml"
    path.write_text(finding_aid("A"), "utf-8")
    wemi.build(path, tmp_path / "kb")
    path.write_text(finding_aid("A").replace("<archdesc", '<archdesc audience="internal"'), "utf-8")
    assert codes(wemi.build(path, tmp_path / "kb")) == ["ead-internal"]
    assert not triples(tmp_path / "kb")


def test_the_report_file_has_every_diagnostic_and_memory_the_first(tmp_path, monkeypatch):
    monkeypatch.setattr("wemi.pipeline.report._KEPT_PER_CODE", 2)
    path = saved(tmp_path / "in.xml", *(book(n, more="010 ##$a2070360021") for n in range(5)))
    report = wemi.convert(path, tmp_path / "out.nt", report=tmp_path / "report.json")
    written = json.loads((tmp_path / "report.json").read_text("utf-8"))
    assert codes(report) == ["isbn-checksum"] * 2
    assert [(d["file"], d["record"]) for d in written["diagnostics"]] == [
        (str(path), str(number)) for number in range(5)
    ]
    assert written["diagnostic_counts"] == {"isbn-checksum": 5}
    assert "validation" not in written


def test_a_script_needs_no_main_guard(tmp_path):
    (tmp_path / "in.mrc").write_bytes(iso2709(map(book, range(900))))
    script = tmp_path / "script.py"
    script.write_text("import wemi\nprint(wemi.convert('in.mrc', 'out.nt', jobs=2).converted)")
    done = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("900\n", "")
