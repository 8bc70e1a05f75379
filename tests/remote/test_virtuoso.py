"""A real Virtuoso, whose limit on a transaction is lowered so that a small graph exceeds it."""

import shutil

import httpx
import pyoxigraph as ox
import pytest

from wemi.remote import http

from support import triplestores
from support.commands import invoke
from support.stores import book, saved, triples

pytestmark = pytest.mark.skipif(not shutil.which("virtuoso-t"), reason="Virtuoso is not installed")


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    folder = tmp_path_factory.mktemp("virtuoso")
    with triplestores.virtuoso(folder, "TransactionAfterImageLimit = 1000000") as address:
        yield address


@pytest.fixture(autouse=True)
def login(monkeypatch):
    monkeypatch.setattr(http, "sleep", lambda _: pytest.fail("a request was tried again"))
    monkeypatch.setattr("wemi.remote.batches.BATCH_BYTES", 100_000)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv(http.USER, "dba")
    monkeypatch.setenv(http.PASSWORD, "dba")


def dump(folder, numbers):
    text = "".join(f'<http://e.org/é{n}> <http://e.org/p> "ال \\"{n}\\"\\n" .\n' for n in numbers)
    (folder / "dump.nt").write_text(text, "utf-8")
    return folder / "dump.nt"


def push(root, graph, *options):
    return invoke("push", f"{root}/sparql-graph-crud-auth", "--graph", graph, *options)


def held(root, graph):
    answer = httpx.get(
        f"{root}/sparql-graph-crud-auth",
        params={"graph": graph},
        auth=httpx.DigestAuth("dba", "dba"),
        headers={"Accept": "application/n-triples"},
    )
    return {str(quad.triple) for quad in ox.parse(answer.content, ox.RdfFormat.N_TRIPLES)}


def test_replace_and_append_with_digest(root, tmp_path, monkeypatch):
    for numbers, options, expected in [
        (range(30), [], range(30)),
        (range(20, 120), ["--append"], range(120)),
        (range(20, 120), ["--force"], range(20, 120)),
        (range(30), ["--in-place"], range(30)),
    ]:
        result = push(root, "urn:small", "--from", dump(tmp_path, numbers), *options)
        assert result.stderr.startswith("Sent") and result.exit_code == 0
        assert held(root, "urn:small") == triples(dump(tmp_path, expected))
    monkeypatch.setenv(http.PASSWORD, "wrong")
    assert push(root, "urn:small", "--from", dump(tmp_path, [1])).exit_code == 2
    assert len(held(root, "urn:small")) == 30


def test_a_graph_too_large_for_one_transaction(root, tmp_path):
    result = push(root, "urn:large", "--from", dump(tmp_path, range(40_000)))
    assert "done in many" in result.stderr and "counts 40,000" in result.stderr
    assert held(root, "urn:large-wemi-staging") == set()
    result = push(root, "urn:large", "--from", dump(tmp_path, range(10, 40_005)))
    assert "done in many" in result.stderr and "counts 39,995" in result.stderr
    assert (
        push(root, "urn:large", "--from", dump(tmp_path, [1]), "--in-place", "--force").exit_code
        == 0
    )
    assert held(root, "urn:large") == triples(tmp_path / "dump.nt")


def test_a_graph_too_large_to_copy_is_loaded_in_place(root, tmp_path, monkeypatch):
    monkeypatch.setattr("wemi.remote.triplestore._MOST_STAGED", 30)
    for numbers, is_in_place in ((range(30), False), (range(10, 41), True)):
        result = push(root, "urn:huge", "--from", dump(tmp_path, numbers))
        assert (result.exit_code, "loaded in place" in result.stderr) == (0, is_in_place)
        assert held(root, "urn:huge") == triples(tmp_path / "dump.nt")


def test_only_the_changes_are_sent(root, tmp_path):
    store = tmp_path / "kb"
    invoke("build", saved(tmp_path / "in.xml", book(1), book(2), book(3)), "--store", store)
    assert push(root, "urn:kb", "--store", store).exit_code == 0
    invoke("build", saved(tmp_path / "in.xml", book(1, 'ال "é" \\'), book(4)), "--store", store)
    invoke("remove", "--store", store, 2)
    assert push(root, "urn:kb", "--store", store).stderr.startswith("Sent the changes")
    assert push(root, "urn:again", "--store", store).exit_code == 0
    assert held(root, "urn:kb") == held(root, "urn:again") != set()


@pytest.mark.parametrize("path", ["/sparql", "/sparql-auth/"])
def test_the_address_for_queries_is_told_from_the_right_one(root, tmp_path, path):
    result = invoke("push", root + path, "--from", dump(tmp_path, [1]))
    assert result.exit_code == 2
    assert f"push to {root}/sparql-graph-crud-auth." in result.stderr


def test_someone_elses_graph_is_not_replaced(root, tmp_path):
    assert push(root, "urn:theirs", "--from", dump(tmp_path, range(30))).exit_code == 0
    assert "--force" in push(root, "urn:theirs", "--from", dump(tmp_path, range(50, 60))).stderr
    assert len(held(root, "urn:theirs")) == 30
