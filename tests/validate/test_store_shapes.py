"""A user's shapes on the entity layer, and those that a store remembers."""

import json

import pyoxigraph as ox
import pytest

import wemi
from wemi.validate.terms import SHAPE_PREFIXES

from support.commands import invoke
from support.shacl import HEADER
from support.stores import book, codes, saved

DATED = "sh:path wemi:annee ; sh:minCount 1"
SPARQL = """sh:sparql [ sh:select '''SELECT $this {
    FILTER NOT EXISTS { $this <https://w3id.org/wemi/ns#annee> ?year } }''' ]"""
UNDATED = "001 3\n101 0#$afre\n200 1#$aSans date"


def shapes(folder, code, constraint):
    file = folder / f"{code}.ttl"
    file.write_text(
        f'{HEADER} [] sh:targetClass abes:Wemi ; wemi:code_controle "{code}" ; {constraint} .'
    )
    return file


def found(report, *wanted):
    findings = json.loads(report.read_text())["findings"]
    return sorted((one["code"], one["record"]) for one in findings if one["code"] in wanted)


@pytest.mark.parametrize("constraint", [DATED, f"sh:node [ sh:property [ {DATED} ] ]", SPARQL])
def test_build_and_validate_agree_on_a_shape_of_the_layer(tmp_path, constraint):
    source, kb = saved(tmp_path / "in.xml", book("1"), book("2"), UNDATED), tmp_path / "kb"
    file, report = shapes(tmp_path, "undated", constraint), tmp_path / "report.json"
    for options in ({"shapes": file}, {}):
        assert wemi.build(source, kb, jobs=1, **options).details["validation"]["violations"] == 1
    for subject, options in ((kb, {}), (source, {"shapes": file})):
        wemi.validate(subject, report=report, **options)
        assert found(report, "undated") == [("undated", "3")]
    converted = wemi.convert(source, tmp_path / "out.nt", validate=True, shapes=file, jobs=1)
    assert converted.conforms and "shapes-not-run" in codes(converted)


def test_validate_holds_each_catalogue_to_the_shapes_it_was_built_with(tmp_path):
    kb, report, w3c = tmp_path / "kb", tmp_path / "report.json", tmp_path / "report.ttl"
    for name, last in (("north", "abes:isbn13"), ("south", "abes:isbn10")):
        file = shapes(tmp_path, name, f"sh:path (wemi:manifestation {last}) ; sh:minCount 1")
        source = saved(tmp_path / "in.xml", book(name[0]))
        wemi.build(source, kb, catalogue=name, shapes=file, jobs=1)
    wemi.validate(kb, report=report, shacl_report=w3c)
    assert found(report, "north", "south") == [("north", "n"), ("south", "s")]
    graph = ox.Store()
    graph.load(path=w3c)
    lasts = graph.query(
        "SELECT ?last { [] sh:resultPath/rdf:rest/rdf:first ?last }", prefixes=SHAPE_PREFIXES
    )
    assert sorted(row[0].value[-6:] for row in lasts) == ["isbn10", "isbn13"]

    wemi.validate(kb, report=report, shapes=file)
    assert found(report, "north", "south") == [("south", "n"), ("south", "s")]
    file.unlink()
    assert "south.ttl, which cannot be found" in invoke("validate", "--store", kb).output
