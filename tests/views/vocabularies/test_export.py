"""The views as files: syntaxes, workers, selections and VoID."""

import pyoxigraph as ox
import pytest

import wemi
from wemi.store import open_snapshot
from wemi.views.exporting import export_store
from wemi.views.table import VIEWS, VOCABULARY_VIEWS
from wemi.views.vocabularies import writing

from support.commands import invoke
from support.records import marcxml
from support.vocabularies import BASE, View


def export(store, *arguments):
    return invoke("export", "--store", store, "-j", 1, *arguments)


def triples(path):
    return [str(quad.triple) for quad in ox.parse(path=path)]


def void_of(path):
    quads = ox.parse(path=path, base_iri="http://site.test/")
    return View(ox.serialize((quad.triple for quad in quads), format=ox.RdfFormat.N_TRIPLES))


@pytest.mark.parametrize("view", VOCABULARY_VIEWS)
def test_only_public_standard_terms_once_each_whatever_the_workers(
    store, tmp_path, monkeypatch, view
):
    with open_snapshot(store) as snapshot:
        export_store(snapshot, view, tmp_path / "one.ttl", jobs=1)
        monkeypatch.setattr(writing, "_BATCH", 1)
        count = export_store(snapshot, view, tmp_path / "two.ttl", jobs=2).written
    text, found = (tmp_path / "one.ttl").read_text("utf-8"), triples(tmp_path / "one.ttl")
    assert text == (tmp_path / "two.ttl").read_text("utf-8")
    assert count == len(found) == len(set(found))
    assert f"@prefix {VIEWS[view].prefix or view}:" in text
    assert [word for word in ("abes.fr/ontologie", "w3id.org/wemi", "Secret") if word in text] == []


def test_the_extension_gives_the_syntax(store, tmp_path):
    paths = [tmp_path / f"out.{suffix}" for suffix in ("nt", "ttl", "jsonld", "rdf")]
    for path in paths:
        assert export(store, "--view", "schema", "--id", "mare", "-o", path).exit_code == 0
    assert len({frozenset(triples(path)) for path in paths}) == 1
    refused = export(store, "--view", "schema", "-o", tmp_path / "out.csv")
    assert (refused.exit_code, "out.csv" in refused.stderr) == (2, True)


def test_a_record_comes_with_its_work_and_agents_and_its_void(store, tmp_path):
    dump, void = tmp_path / "out.nt", tmp_path / "void.ttl"
    export(store, "--view", "lrm", "--id", "pool", "-o", dump, "--void", void)
    view = View(dump.read_bytes())
    assert view["mare/w"]["R5"] == ["Sand, George (1804-1876)"]
    assert view.links("mare/w", "R2") == ["pool/e"]
    assert "mare/m" not in dump.read_text("utf-8")
    dataset = void_of(void)["#dataset/lrm"]
    assert dataset["triples"] == [str(len(triples(dump)))]
    assert "http://iflastandards.info/ns/lrm/lrmer/" in dataset["vocabulary"]


def test_rico_covers_archives_only(store):
    refused = export(store, "--view", "rico", "--id", "mare")
    assert (refused.exit_code, "none was selected" in refused.stderr) == (2, True)
    whole = export(store, "--view", "rico")
    assert "view-archives-only" in whole.stderr and "mare" not in whole.stdout


def test_void_credits_come_from_options_then_from_profiles_that_agree(tmp_path):
    profile, void = tmp_path / "ours.toml", tmp_path / "void.ttl"
    profile.write_text(
        '[dataset]\ntitle = "Fonds"\npublisher = "La \\"BM\\""\nlicence = "http://l.test/"'
    )
    (tmp_path / "in.xml").write_bytes(marcxml(["001 1\n200 1#$aIndiana"]))
    options = {"validate": False, "jobs": 1}
    wemi.build(tmp_path / "in.xml", tmp_path / "kb", base=BASE, profile=str(profile), **options)
    export(tmp_path / "kb", "--view", "schema", "--void", void, "--title", "Catalogue")
    dataset = void_of(void)["/dataset/schema"]
    credits = [dataset[key] for key in ("title", "publisher", "license")]
    assert credits == [["Catalogue"], ['La "BM"'], ["http://l.test/"]]

    (tmp_path / "other.xml").write_bytes(marcxml(["001 2\n200 1#$aLélia"]))
    wemi.build(tmp_path / "other.xml", tmp_path / "kb", base="http://other.test/", **options)
    result = export(tmp_path / "kb", "--view", "turtle", "--void", void)
    assert "give --licence" in result.stderr and "license" not in void.read_text("utf-8")
