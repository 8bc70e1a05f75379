import pytest

import wemi
from wemi.pipeline import batches, output, run

from support.records import graph_of
from support.stores import SAND, book, saved, stated

BOOKS = [book(number, more=f"700 #1$3{SAND}$aSand$bGeorge$4070") for number in range(30)]
GRAPH = stated(graph_of(*BOOKS, profile="generic"))


@pytest.fixture
def records(tmp_path, monkeypatch):
    monkeypatch.setattr(batches, "_BATCH_ITEMS", 2)
    return saved(tmp_path / "in.xml", *BOOKS)


@pytest.mark.parametrize("name", ["nt", "nt.gz", "ttl", "ttl.gz", "nq", "jsonld", "rdf"])
def test_every_format_holds_the_graph(tmp_path, records, name):
    wemi.convert(records, tmp_path / f"out.{name}", jobs=1)
    assert stated(tmp_path / f"out.{name}") == GRAPH
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.xml", f"out.{name}"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_short_batch_keeps_nothing_of_a_long_one(tmp_path, monkeypatch, jobs):
    monkeypatch.setattr(batches, "_BATCH_ITEMS", 1)
    books = [book(n, more=f"300 ##$a{'note ' * 40 * (20 - n)}") for n in range(20)]
    # The last overrules the first, whose batch is written again, empty.
    wemi.convert(saved(tmp_path / "in.xml", *books, book(0)), tmp_path / "out.nt", jobs=jobs)
    assert stated(tmp_path / "out.nt") == stated(graph_of(*books[1:], book(0), profile="generic"))


def test_shards_replace_earlier_ones_and_build_takes_them(tmp_path, records, monkeypatch):
    folder = tmp_path / "shards"
    monkeypatch.setattr(output, "SHARD_BYTES", 1)
    wemi.convert(records, f"{folder}/", jobs=1)
    assert len(list(folder.iterdir())) == 15
    assert wemi.build(folder, tmp_path / "kb", jobs=1).read == 30
    assert stated(tmp_path / "kb") == GRAPH
    wemi.convert(saved(tmp_path / "one.xml", book(1)), folder)
    assert [path.name for path in folder.iterdir()] == ["part-00001.nt"]


def test_an_output_in_the_input_folder_is_not_read_back(tmp_path, records):
    for _ in range(2):
        assert wemi.convert(tmp_path, tmp_path / "out.nt", jobs=1).read == 30


@pytest.mark.parametrize(
    ("target", "options", "cause"),
    [
        ("out.csv", {}, "the name must end in one of"),
        ("nowhere/out.nt", {}, "cannot write: No such file or directory"),
        (".", {}, "already an input|shards need a new or empty folder"),
        ("out.nt", {"rejects": "in.xml"}, "already an input or an output"),
        ("out.nt", {"report": "nowhere/report.json"}, "report.json: cannot write"),
        ("out.nt", {"base": "http://example.org:port/"}, "no base IRI"),
        ("out.nt", {"jobs": 0}, "at least 1"),
        ("out.nt", {"profile": "nope"}, "no such profile"),
        ("out.nt", {"shapes": ["nope.ttl"]}, "no effect without validation"),
        ("out.nt", {"validate": True, "shapes": ["nope.ttl"]}, "no such shapes file"),
        ("out.nt", {"validate": True, "engine": "nope"}, "no such engine"),
    ],
)
def test_a_slip_is_refused_and_nothing_is_written(
    tmp_path, records, monkeypatch, target, options, cause
):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(wemi.WemiError, match=cause):
        wemi.convert(records, target, **options)
    assert list(tmp_path.iterdir()) == [records]


def test_a_cluster_that_loses_a_worker_gives_the_same_graph(tmp_path, records, monkeypatch):
    distributed = pytest.importorskip("distributed")
    psutil = pytest.importorskip("psutil")
    # Dask serves its status on a port of every address unless it is told one.
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        victims = [psutil.Process(cluster.workers[0].pid)]
        monkeypatch.setattr(run.Listener, "advance", lambda *_: victims and victims.pop().kill())
        address = cluster.scheduler_address
        report = wemi.convert(records, tmp_path / "out.nt", scheduler=address, validate=True)
        wemi.build(records, tmp_path / "kb", scheduler=address)
    assert (victims, report.converted, report.conforms) == ([], 30, True)
    assert stated(tmp_path / "out.nt") == stated(tmp_path / "kb") == GRAPH
    monkeypatch.setattr("wemi.pipeline.cluster._CONNECT_SECONDS", 0.2)
    with pytest.raises(wemi.WemiError, match="cannot reach the Dask scheduler"):
        wemi.convert(records, tmp_path / "out.nt", scheduler=address)
