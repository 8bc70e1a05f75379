"""The index is derived: it follows the store, and no state of its file is fatal."""

import os
import shutil
import sqlite3
import tempfile
from contextlib import closing
from random import Random

import pytest

import wemi as wemi_api
from wemi.search import Index, Search, entries
from wemi.search.index import FILE
from wemi.store import open_snapshot

from support.records import marcxml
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
    assert_as_new(store)


def assert_as_new(store):
    assert search(store, "")[1] is False
    followed = contents(store)
    (store / FILE).unlink()
    search(store, "")
    assert followed == contents(store)


@pytest.fixture
def read(monkeypatch):
    """The 001s of the records that are indexed from now on."""
    found, describe = [], entries.of_description

    def noting(record, layer):
        found.append(record.iri.split("/")[-2])
        return describe(record, layer)

    monkeypatch.setattr(entries, "of_description", noting)
    return found


def test_an_update_reads_only_what_changed(store, read):
    search(store, "")
    for new, expected in (("a", ["a"]), ("b", ["a", "b"]), ("c", ["c"])):
        # A record that was alone is read again when it gets a fellow, but not for a third.
        load(store, [book(new, "Indiana", BY_SAND)])
        read.clear()
        assert search(store, "indiana")[1] is False
        assert sorted(read) == expected


def test_it_follows_a_decision_that_changes_no_record(store, read, tmp_path):
    search(store, "")
    for verdict, editions in (("same", 2), ("different", 1)):
        (tmp_path / "verdicts.csv").write_text(f"a,b,verdict\nfadette,ayyam,{verdict}\n")
        wemi_api.build([], store, decisions=tmp_path / "verdicts.csv")
        read.clear()
        with open_snapshot(store) as snapshot, Index() as index:
            (card,) = index.find(snapshot, Search("johannot", by_work=True)).cards
        assert (card.editions, sorted(read)) == (editions, ["ayyam", "fadette"])
        assert_as_new(store)


VERSIONS = [
    book("a", "Indiana", "700 #1$aSand$bGeorge", 1832),
    book("a", "Lélia", "700 #1$aSand$bGeorge$f1804-1876\n606 ##$3900000066$aBerry"),
    book("b", "Indiana", BY_SAND, 1850),
    book("b", "Indiana, a novel", f"{BY_SAND}\n454 #1$0a$tIndiana", 1900, "eng"),
    book("c", "Indiana", "700 #1$3900000023$aSand$bGeorge$f1950-....", 1999),
    book("c", "Étude", "600 #1$aSand$bGeorge\n500 10$3900000031$aIndiana"),
    book("d", "Indiana", "500 10$3900000031$aIndiana\n702 #1$aSand$bG.$f1804-1876$4730"),
    book("d", "Valentine", "507 #0$3900000058$aIndiana"),
    AUTHORITY,
    AUTHORITY.replace("$aSand$bGeorge", "$aDudevant$bAurore"),
    f"LDR 00000nx##f2200000###450#\n001 900000031\n231 ##$aIndiana\n5{BY_SAND[1:]}",
    "LDR 00000nx##f2200000###450#\n001 900000058\n101 ##$aeng\n232 ##$3900000031$aIndiana$meng",
]


@pytest.mark.parametrize("seed", range(3))
def test_any_history_of_groups_leaves_it_as_a_new_one_would_be(tmp_path, seed):
    dice, store, file = Random(seed), tmp_path / "kb", tmp_path / "records.xml"
    for step in range(8):
        file.write_bytes(marcxml(dice.sample(VERSIONS, 3)))
        wemi_api.build(file, store, profile="sudoc", validate=False, jobs=1, force=True)
        if step % 3 == 2:
            wemi_api.remove(store, dice.choice(["a", "b", "900000015", "900000031"]))
        search(store, "")
        assert_as_new(store)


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
        run("UPDATE state SET version = 2"),  # That of the first release.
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
