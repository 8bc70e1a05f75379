"""A store that is damaged is never taken for a whole one, and `check` mends it."""

import os
import shutil
import sqlite3
import subprocess
from contextlib import closing

import httpx
import pyoxigraph as ox
import pytest

import wemi
from wemi.store import open_snapshot, seal

from support.commands import invoke
from support.server import serving
from support.stores import WEMI, book, paused, saved, triples

NOTE = "830 ##$aÀ revoir"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sound")
    for name, count in (("earlier", 20), ("kb", 40)):
        books = (book(number, more=NOTE) for number in range(count))
        wemi.build(saved(folder / "in.xml", *books), folder / name, validate=False, jobs=1)
    return folder


@pytest.fixture
def store(built, tmp_path):
    return shutil.copytree(built / "kb", tmp_path / "kb", ignore=shutil.ignore_patterns("staff"))


def tables(folder):
    return sorted(folder.glob("*.sst"), key=lambda path: path.stat().st_size)


def zero_blocks(file):
    with file.open("r+b") as opened:
        # Its index, without which it would not even open, is at its end.
        opened.write(bytes(file.stat().st_size // 2))


def gone(store, built):
    shutil.rmtree(store / "graph-1")


def table_lost(store, built):
    tables(store / "graph-1")[-1].unlink()


def from_another_night(store, built):
    gone(store, built)
    shutil.copytree(built / "earlier/graph-1", store / "graph-1")


def edited(store, built):
    ox.Store(str(store / "graph-1")).update("INSERT DATA { <urn:a> <urn:b> <urn:c> }")


def zeroed(store, built):
    for table in tables(store / "graph-1")[1:]:
        zero_blocks(table)


def rotten(store, built):
    """As a disk does it, with no change to a file's date."""
    for table in tables(store / "graph-1")[1:]:
        status = table.stat()
        zero_blocks(table)
        os.utime(table, ns=(status.st_atime_ns, status.st_mtime_ns))


def staff_graph_zeroed(store, built):
    with open_snapshot(store) as snapshot:
        zero_blocks(max(snapshot.graph_path.glob("*.sst")))


@pytest.mark.parametrize("damage", [gone, table_lost, from_another_night, edited, zeroed])
def test_a_graph_that_is_not_the_ledgers_is_refused_at_once(store, built, damage):
    damage(store, built)
    for command in (("query", "ASK {}"), ("build", built / "in.xml"), ("remove", "1")):
        done = invoke(*command, "--store", store)
        assert done.exit_code == 2
        assert f"wemi check --store {store} --repair" in done.stderr


@pytest.mark.parametrize(
    "damage", [gone, table_lost, from_another_night, edited, zeroed, rotten, staff_graph_zeroed]
)
def test_check_finds_and_mends(store, built, damage):
    assert invoke("check", "--store", store).exit_code == 0
    damage(store, built)
    found = invoke("check", "--store", store)
    assert found.exit_code == 1 and "graph-1" in found.stderr
    assert invoke("check", "--store", store, "--repair").exit_code == 0
    assert triples(store) == triples(built / "kb")
    assert invoke("check", "--store", store).exit_code == 0


def test_check_compares_the_triples_themselves(store, built):
    edited(store, built)
    ox.Store(str(store / "graph-1")).update(
        "DELETE WHERE { ?s <https://w3id.org/wemi/ns#plan_marc> ?o }"
    )
    with closing(sqlite3.connect(store / "ledger.sqlite")) as ledger, ledger:
        ledger.execute("UPDATE store SET seal = ?", (seal.write(store / "graph-1", None),))
    said = invoke("check", "--store", store).stderr
    assert "lacks 40 of the ledger's triples" in said and "has 1 triples that the ledger" in said


@pytest.mark.parametrize("query", ["SELECT * { ?s ?p ?o }", "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"])
def test_a_damaged_block_gives_no_short_answer(tmp_path, built, query):
    # With no staff values, there is no staff graph to make, which would meet the damage first.
    store = tmp_path / "plain"
    wemi.build(saved(tmp_path / "in.xml", *map(book, range(40))), store, validate=False, jobs=1)
    rotten(store, built)
    command = [*WEMI, "query", "--store", store, query]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert done.returncode == 2
    assert "wemi check" in done.stderr and "Traceback" not in done.stderr


def test_the_api_says_that_a_block_is_damaged(store, built):
    rotten(store, built)
    with pytest.raises(wemi.WemiError, match="wemi check"), wemi.open(store) as kb:
        kb.query("SELECT * { ?s ?p ?o }")


def test_a_copy_whose_files_have_new_dates_is_sound(store, built):
    for table in tables(store / "graph-1"):
        table.touch()
    assert triples(store) == triples(built / "kb")


def test_a_server_says_that_a_block_is_damaged(store, built):
    with serving(store):
        pass  # It makes the search index.
    rotten(store, built)
    with serving(store, "--timeout", "2") as server:
        everything = {"query": "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"}
        answers = [httpx.get(f"{server.url}/sparql", params=everything, timeout=120)]
        answers.append(
            httpx.get(f"{server.url}/oai?verb=ListRecords&metadataPrefix=oai_dc", timeout=120)
        )
    for answer in answers:
        assert answer.status_code == 503
        assert "wemi check" in answer.text and str(store) not in answer.text


def test_a_graph_whose_ledger_is_missing_is_left_alone(store, built):
    for file in store.glob("ledger.sqlite*"):
        file.unlink()
    before = sorted(store.rglob("*"))
    with pytest.raises(wemi.WemiError, match=r"ledger\.sqlite is missing"):
        wemi.build(built / "in.xml", store)
    assert sorted(store.rglob("*")) == before


def test_a_ledger_from_an_earlier_night_costs_no_graph(store, built, tmp_path):
    wemi.build(saved(tmp_path / "more.xml", book(99)), store)
    shutil.copy(built / "kb/ledger.sqlite", store)
    for command in (("check", "--repair"), ("build", built / "in.xml"), ("query", "ASK {}")):
        done = invoke(*command, "--store", store)
        assert done.exit_code == 2 and "ledger.sqlite is older than graph-2" in done.stderr
    assert "Livre 99" in "".join(triples(ox.Store.read_only(str(store / "graph-2"))))


def test_an_emptied_ledger_is_called_so(store):
    (store / "ledger.sqlite").write_bytes(b"")
    done = invoke("check", "--store", store)
    assert done.exit_code == 1 and "is empty" in done.stderr and "backup" in done.stderr


def test_a_damaged_ledger_is_found_and_nothing_is_made_from_it(store):
    with closing(sqlite3.connect(store / "ledger.sqlite")) as ledger, ledger:
        ledger.execute("UPDATE triples SET packed = substr(packed, 1, 99) WHERE record = 7")
    done = invoke("check", "--store", store, "--repair")
    assert done.exit_code == 1 and "restore a backup" in done.stderr
    assert (store / "graph-1").is_dir()
    assert "wemi check" in invoke("export", "--store", store, "--view", "turtle").stderr


@pytest.mark.parametrize(
    "moment", ["wemi.store.update.Update.add", "wemi.store.generation.Generation.finish"]
)
def test_a_backup_taken_during_a_build_is_the_store_as_it_was(store, built, tmp_path, moment):
    more = saved(tmp_path / "more.xml", book(3, "Livre 3, revu"), book(50), book(51))
    with paused(moment, "build", more, "--store", store, "-j", 1) as process:
        assert invoke("backup", "--store", store, "-o", tmp_path / "copy").exit_code == 0
        process.communicate("\n", timeout=120)
    assert process.returncode == 0
    assert triples(tmp_path / "copy") == triples(built / "kb") != triples(store)
    assert invoke("check", "--store", tmp_path / "copy").exit_code == 0
    wemi.build(more, tmp_path / "copy")
    assert triples(tmp_path / "copy") == triples(store)


def test_a_backup_replaces_nothing_and_is_never_damaged(store, built, tmp_path):
    done = invoke("backup", "--store", store, "-o", built / "earlier")
    assert done.exit_code == 2 and len(triples(built / "earlier")) < len(triples(store))
    assert invoke("backup", "--store", store, "-o", store / "copy").exit_code == 2
    rotten(store, built)
    done = invoke("backup", "--store", store, "-o", tmp_path / "copy")
    assert done.exit_code == 2 and "wemi check" in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["kb"]
