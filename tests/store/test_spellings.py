"""Literals that the graph rewrites: `007` and `7` are two in the ledger, and one there."""

import json
import sqlite3

import pytest

import wemi
from wemi.pipeline.updates.remove import remove
from wemi.store import triples as changes

from support.commands import invoke
from support.shacl import EX, ntriples, shapes_file
from support.stores import book, saved, triples

SEVEN = ntriples(":a :p 7 .").removesuffix(" .\n")


def load(store, name, turtle):
    dump = store.parent / f"{name}.nt"
    dump.write_text(ntriples(turtle))
    wemi.build([dump], store)


def drop(store, identifier):
    assert remove(store, [identifier], base=None, catalogue=None).removed


def key_of(store, file):
    with sqlite3.connect(store / "ledger.sqlite") as ledger:
        return ledger.execute(
            "SELECT key FROM records WHERE file LIKE ?", (f"%{file}",)
        ).fetchone()[0]


@pytest.mark.parametrize("order", [("padded", "plain"), ("plain", "padded")])
def test_a_triple_stays_while_any_spelling_is_stated(tmp_path, order):
    store = tmp_path / "kb"
    load(store, "padded", ':a :p 007, "7"^^xsd:int .')
    load(store, "plain", ":a :p 7 .")
    for name, left in zip(order, ({SEVEN}, set()), strict=True):
        drop(store, key_of(store, f"{name}.nt"))
        assert triples(store) == left


def test_counts_that_format_1_kept_by_spelling(tmp_path, monkeypatch):
    store = tmp_path / "kb"
    with monkeypatch.context() as released:
        released.setattr(changes, "as_kept", lambda text: text)
        load(store, "one", ":a :p 007 .")
        load(store, "other", ":a :p 007 ; :q 1 .")
    drop(store, key_of(store, "other.nt"))
    assert triples(store) == {SEVEN}
    drop(store, key_of(store, "one.nt"))
    assert triples(store) == set()


@pytest.mark.parametrize("number", ["1", "01"])
def test_a_record_keeps_its_own_triple_when_a_dumps_copy_goes(tmp_path, number):
    store, node = tmp_path / "kb", f"{EX}1/wemi"
    wemi.build([saved(tmp_path / "in.xml", book(1))], store, base=EX)
    before = triples(store)
    load(store, "patch", f"<{node}> abes:meta_nbmanif {number} .")
    assert triples(store) == before
    drop(store, node)
    assert triples(store) == before


def test_validate_finds_what_the_build_found(tmp_path):
    shapes = shapes_file(
        tmp_path,
        """:Padded sh:targetSubjectsOf :p ; sh:path :p ; sh:pattern "^[0-9]{3}$" .
        :Int sh:targetSubjectsOf :p ; sh:path :q ; sh:datatype xsd:int .""",
    )
    dump, store, report = tmp_path / "in.nt", tmp_path / "kb", tmp_path / "report.json"
    dump.write_text(ntriples(':a :p 007, 7, 008 ; :q "5"^^xsd:int, "6"^^xsd:long .'))
    invoke("build", dump, "--store", store, "--shapes", shapes, "--report", report)
    built, graph = json.loads(report.read_bytes())["validation"], triples(store)
    for subject in ([dump], ["--store", store], ["--store", store, "--engine", "pyshacl"]):
        invoke("validate", *subject, "--shapes", shapes, "--report", report)
        found = json.loads(report.read_bytes())
        assert found["validation"] == built
        assert sorted(f["value"].split('"')[1] for f in found["findings"]) == ["6", "7"]
    assert triples(store) == graph
