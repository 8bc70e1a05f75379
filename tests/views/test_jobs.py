"""An export is the graph, in the same bytes whatever the workers and the store's history."""

import pyoxigraph as ox
import pytest

import wemi
from wemi.store import open_snapshot
from wemi.views import dump, rows
from wemi.views.exporting import export_store
from wemi.write import sorting

from support.records import marcxml

BOOKS = [
    f"001 {n}\n200 1#$aTome {n % 4}\n700 #1$aAuteur {n % 3}\n995 ##$bKER$f{n}$p{n} EUR"
    for n in range(12)
]
LOOSE = '<http://e.org/a> <http://e.org/p> "007"^^<http://www.w3.org/2001/XMLSchema#int> .\n'


@pytest.fixture(scope="module")
def stores(tmp_path_factory):
    folder = tmp_path_factory.mktemp("jobs")
    (folder / "loose.nt").write_text(LOOSE)
    for name, runs in (("fresh", [BOOKS]), ("updated", [BOOKS[:5:-1], BOOKS[:7]])):
        for records in runs:
            (folder / "in.xml").write_bytes(marcxml(records))
            inputs = [folder / "in.xml", folder / "loose.nt"]
            wemi.build(inputs, folder / name, validate=False, jobs=1)
    with open_snapshot(folder / "fresh") as fresh, open_snapshot(folder / "updated") as updated:
        yield fresh, updated


@pytest.mark.parametrize("view", ["turtle", "marcxml"])
def test_workers_and_history_do_not_show(stores, tmp_path, monkeypatch, view):
    alone = export_store(stores[0], view, tmp_path / "one", jobs=1)
    monkeypatch.setattr(dump, "_PACKED_BYTES", 1)
    monkeypatch.setattr(rows, "BATCH", 2)
    monkeypatch.setattr(sorting, "BLOCKS_IN_RANGE", 2)
    steps = []
    shared = export_store(
        stores[1], view, tmp_path / "two", jobs=2, progress=lambda *step: steps.append(step)
    )
    assert shared == alone and alone.non_public == 12
    assert (tmp_path / "two").read_bytes() == (tmp_path / "one").read_bytes()
    assert len(steps) > 5
    assert sorted(path.name for path in tmp_path.iterdir()) == ["one", "two"]


def test_a_dump_has_each_triple_of_the_graph_once(stores, tmp_path):
    export_store(stores[1], "ntriples", tmp_path / "out.nt", jobs=1)
    graph = ox.serialize(stores[1].graph, format=ox.RdfFormat.N_QUADS)
    assert (tmp_path / "out.nt").read_bytes().splitlines() == sorted(graph.splitlines())
