"""The index is derived: it follows the store, and no state of its file is fatal."""

import os
import shutil
import sqlite3
import tempfile
from contextlib import closing

import pytest

from wemi.search import Index, Search, entries
from wemi.search.index import FILE
from wemi.store import open_snapshot

from support.shelf import AUTHORITY, BY_SAND, FONDS, RECORDS, book, holdings, load, wemi


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return load(tmp_path_factory.mktemp("shelf") / "kb", RECORDS, fonds=FONDS)


@pytest.fixture
def store(built, tmp_path):
    return shutil.copytree(built, tmp_path / "kb")


def search(store, text, **filters):
    """The titles found, and whether the whole index had to be built."""
    said = []
    with open_snapshot(store) as snapshot, Index(said.append) as index:
        cards = index.find(snapshot, Search(text, filters)).cards
    return [card.title for card in cards], bool(said)


def contents(store):
    """All that the index holds, but for the numbers of its entries."""
    named = "LEFT JOIN entries USING (entry)"
    queries = (
        "SELECT * FROM totals",
        "SELECT sort, card FROM entries",
        f"SELECT iri, sort, target, relation, position, roles FROM links {named}",
        f"SELECT iri, sort, facets, year, title, author FROM ranks {named}",
        "SELECT iri, sort, key, gist FROM taken JOIN entries USING (entry)",
        f"SELECT iri, list, filing FROM headings {named}",
        """SELECT DISTINCT iri, sort, doc >> 32, term FROM temp.found
            LEFT JOIN entries ON entry = doc & 0xffffffff""",
    )
    with closing(sqlite3.connect(store / FILE)) as index:
        index.execute("CREATE VIRTUAL TABLE temp.found USING fts5vocab(main, words, instance)")
        return [sorted(index.execute(query)) for query in queries]


def test_it_is_built_once(store):
    assert search(store, "johannot") == (["La petite Fadette"], True)
    assert search(store, "johannot") == (["La petite Fadette"], False)


def test_updates_leave_it_as_a_new_one_would_be(store):
    search(store, "")
    changed = [
        book("fadette", "La grande Fadette", BY_SAND),
        book("new", "Indiana", "700 #1$aDelmare$bRalph"),
        AUTHORITY.replace("Dupin", "Dudevant"),
        holdings("h1", "pool", "999990003", "X 1"),
    ]
    load(store, changed, fonds=FONDS.replace("Brouillons", "Ébauches"))
    assert search(store, "fadette") == (["La grande Fadette"], False)
    assert wemi("remove", "--store", store, "ayyam", "script").returncode == 0

    for gone in ("johannot", "dupin", "brouillons", "ايام", "onerror"):
        assert search(store, gone) == ([], False)
    assert search(store, "dudevant")[0] == ["Sand, George (1804-1876)"]
    assert search(store, "", institution="999990002")[0] == []
    assert search(store, "", institution="999990003", kind="book")[0] == ["The devil's pool"]
    followed = contents(store)
    (store / FILE).unlink()
    search(store, "")
    assert followed == contents(store)


def test_an_update_reads_only_what_changed(store, monkeypatch):
    search(store, "")
    load(store, [book("new", "Indiana", BY_SAND)])
    read, describe = [], entries.of_description
    monkeypatch.setattr(entries, "of_description", lambda *a: read.append(a[0].iri) or describe(*a))
    assert search(store, "indiana") == (["Indiana"], False)
    assert read == ["http://www.abes.fr/new/wemi"]


def overwrite_pages(file):
    content = file.read_bytes()
    file.write_bytes(content[:8192] + b"\xff" * (len(content) - 8192))


def run(statement):
    def change(file):
        with closing(sqlite3.connect(file)) as index, index:
            index.execute(statement)

    return change


@pytest.mark.parametrize(
    "damage",
    [
        lambda file: file.write_bytes(b"not a database" * 100),
        lambda file: file.write_bytes(b""),
        lambda file: os.truncate(file, 10_000),
        overwrite_pages,
        run("UPDATE state SET version = version + 1"),
        run("UPDATE state SET identity = 'another store'"),
        run("UPDATE state SET generation = 7"),
        run("UPDATE state SET datestamp = 'another history'"),
        run("DROP TABLE ranks"),
    ],
)
def test_a_file_of_no_use_is_made_anew(store, damage):
    search(store, "")
    damage(store / FILE)
    assert search(store, "johannot") == (["La petite Fadette"], True)


def test_a_read_only_store_has_its_index_in_a_temporary_folder(store, tmp_path, monkeypatch):
    # Permissions would not stop root, who runs the tests in a container.
    monkeypatch.setattr(os, "access", lambda *_: False)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert search(store, "johannot") == (["La petite Fadette"], True)
    assert search(store, "johannot") == (["La petite Fadette"], False)
    assert not (store / FILE).exists()


def test_a_store_made_from_a_dump_has_the_same_index(store, tmp_path):
    dump, copy = tmp_path / "dump.nt", tmp_path / "copy"
    assert wemi("export", "--store", store, "--view", "ntriples", "-o", dump).returncode == 0
    assert wemi("build", dump, "--store", copy).returncode in (0, 1)
    assert search(store, "johannot") == search(copy, "johannot")
    assert contents(store) == contents(copy)
