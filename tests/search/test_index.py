"""The index is derived: it follows the store, and no state of its file is fatal."""

import os
import shutil
import sqlite3
import tempfile
from contextlib import closing
from random import Random

import pytest

import wemi as wemi_api
from wemi.search import Index, Search, files, following, record_entries
from wemi.search.checking import fingerprints, index_faults, make_index_again
from wemi.store import open_public, open_snapshot

from support.records import marcxml
from support.shelf import AUTHORITY, BY_SAND, FONDS, RECORDS, book, holdings, load, wemi

FILE, STAFF_FILE = files.NAMES["public"], files.NAMES["staff"]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return load(tmp_path_factory.mktemp("shelf") / "kb", RECORDS, fonds=FONDS)


@pytest.fixture
def store(built, tmp_path):
    return shutil.copytree(built, tmp_path / "kb")


def search(store, text, opened=open_public, **filters):
    """The titles found, and whether the whole index had to be built."""
    said = []
    with opened(store) as snapshot, Index(said.append) as index:
        cards = index.find(snapshot, Search(text, filters)).cards
    return [card.title for card in cards], bool(said)


def build(store, records, **options):
    """In this process, so that a test can watch it."""
    file = store.with_name("records.xml")
    file.write_bytes(marcxml(records))
    wemi_api.build(file, store, profile="sudoc", validate=False, jobs=1, force=True, **options)


def faults(store):
    with open_public(store) as snapshot:
        return index_faults(snapshot)


def contents(store):
    """All that the index holds, and where each word stands, but for the numbers of its entries."""
    with closing(sqlite3.connect(store / FILE)) as index:
        index.execute("CREATE VIRTUAL TABLE temp.found USING fts5vocab(main, words, instance)")
        query = """SELECT key, sort, doc >> 32, term, offset FROM temp.found
            LEFT JOIN entries ON entry = doc & 0xffffffff"""
        return fingerprints(index), sorted(index.execute(query))


def assert_as_new(store):
    followed = contents(store)
    assert search(store, "")[1] is False
    assert contents(store) == followed, "the update left work for the search"
    (store / FILE).unlink()
    assert search(store, "")[1] is True
    assert contents(store) == followed


def test_the_build_makes_it(store):
    assert search(store, "johannot") == (["La petite Fadette"], False)
    assert_as_new(store)


def test_updates_leave_it_as_a_new_one_would_be(store):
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


@pytest.fixture
def read(monkeypatch):
    """The 001s of the records that are indexed from now on."""
    found, describe = [], record_entries.of_draft

    def noting(draft, facts):
        found.append(draft.card.iri.split("/")[-2])
        return describe(draft, facts)

    monkeypatch.setattr(record_entries, "of_draft", noting)
    return found


def test_an_update_reads_only_what_changed(store, read):
    for new, expected in (("a", ["a"]), ("b", ["a", "b"]), ("c", ["c"])):
        # A record that was alone is read again when it gets a fellow, but not for a third.
        read.clear()
        build(store, [book(new, "Indiana", BY_SAND)])
        assert sorted(read) == expected


def test_an_update_takes_no_more_steps_in_a_larger_index(tmp_path, monkeypatch):
    def numbered(count, title):
        rest = f"{BY_SAND}\n606 ##$3900000066$aBerry\n930 ##$5999990001:1$b999990001$aRES"
        return [book(f"n{n}", f"{title} {n}", f"{rest}\n702 #1$aNom{n}") for n in range(count)]

    steps, connect = [], files.connect

    def counting(*arguments):
        def count():
            steps[-1] += 1

        steps.append(0)
        index = connect(*arguments)
        index.set_progress_handler(count, 10)
        return index

    monkeypatch.setattr(files, "connect", counting)
    for count in (10, 400):
        build(tmp_path / f"kb{count}", numbered(count, "Roman"))
        build(tmp_path / f"kb{count}", numbered(3, "Récit"))
    small, large = steps
    assert 0 < large < small * 1.5


def test_it_follows_a_decision_that_changes_no_record(store, read, tmp_path):
    for verdict, editions in (("same", 2), ("different", 1)):
        (tmp_path / "verdicts.csv").write_text(f"a,b,verdict\nfadette,ayyam,{verdict}\n")
        read.clear()
        wemi_api.build([], store, decisions=tmp_path / "verdicts.csv")
        with open_snapshot(store) as snapshot, Index() as index:
            (card,) = index.find(snapshot, Search("johannot", by_work=True)).cards
        assert (card.editions, sorted(read)) == (editions, ["ayyam", "fadette"])
        assert_as_new(store)


def test_after_a_crash_between_the_two_commits_it_catches_up(store, read, monkeypatch):
    def crash(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patched, pytest.raises(KeyboardInterrupt):
        patched.setattr(files, "put_stamp", crash)
        build(store, [book("fadette", "La grande Fadette", BY_SAND)])
    read.clear()
    assert search(store, "fadette") == (["La grande Fadette"], False)
    assert read == ["fadette"]
    assert_as_new(store)


def test_a_build_catches_up_an_index_that_is_behind(store, tmp_path):
    shutil.copy(store / FILE, tmp_path / "earlier")
    wemi_api.remove(store, "fadette")
    shutil.copy(tmp_path / "earlier", store / FILE)
    build(store, [book("new", "Indiana", BY_SAND)])
    assert_as_new(store)


def test_a_full_disk_in_the_index_does_not_cost_the_build(store, monkeypatch):
    def fill_disk(*_):
        error = sqlite3.OperationalError("database or disk is full")
        error.sqlite_errorcode = sqlite3.SQLITE_FULL
        raise error

    with monkeypatch.context() as patched:
        patched.setattr(following.Writer, "_enter_entity", fill_disk)
        build(store, [book("new", "Indiana", BY_SAND)])
    assert search(store, "indiana") == (["Indiana"], False)
    assert_as_new(store)


def test_a_dry_run_leaves_it_alone(store):
    before = contents(store)
    build(store, [book("new", "Indiana", BY_SAND)], dry_run=True)
    assert contents(store) == before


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
    dice, store = Random(seed), tmp_path / "kb"
    for step in range(8):
        build(store, dice.sample(VERSIONS, 3))
        if step % 3 == 2:
            wemi_api.remove(store, dice.choice(["a", "b", "900000015", "900000031"]), force=True)
        assert_as_new(store)


def overwrite_pages(file):
    content = file.read_bytes()
    file.write_bytes(content[:8192] + b"\xff" * (len(content) - 8192))


def run(statement):
    def change(file):
        with closing(sqlite3.connect(file)) as index, index:
            index.execute(statement)

    return change


DAMAGES = [
    lambda file: file.write_bytes(b"not a database" * 100),
    lambda file: os.truncate(file, 10_000),
    overwrite_pages,
    run("DROP TABLE ranks"),
    run("UPDATE entries SET card = x'c1'"),
]


@pytest.mark.parametrize(
    "damage",
    [
        *DAMAGES,
        lambda file: file.unlink(),
        lambda file: file.write_bytes(b""),
        run("UPDATE state SET rules = 7"),  # Those of an earlier release.
        run("UPDATE state SET identity = 'another store'"),
    ],
)
def test_a_file_of_no_use_is_made_anew(store, damage):
    damage(store / FILE)
    assert search(store, "johannot") == (["La petite Fadette"], True)


@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_file_does_not_stop_a_build(store, damage):
    damage(store / FILE)
    build(store, [book("new", "Indiana", BY_SAND)])
    assert "Indiana" in search(store, "sand")[0]


def test_it_goes_back_with_a_store_that_is_put_back_from_a_copy(store, tmp_path):
    copy = shutil.copytree(store, tmp_path / "copy")
    build(store, [book("new", "Indiana", BY_SAND)])
    shutil.copy(store / FILE, copy)
    assert search(copy, "indiana")[0] == []
    # The copy now gets another second generation than the one that the index knew.
    build(copy, [book("new", "Lélia", BY_SAND)])
    shutil.copy(store / FILE, copy)
    assert (search(copy, "indiana")[0], search(copy, "lelia")[0]) == ([], ["Lélia"])
    assert_as_new(copy)


@pytest.mark.parametrize(
    "damage",
    [
        *DAMAGES,
        run("DELETE FROM links WHERE relation = 'by'"),
        run("UPDATE totals SET total = total + 1 WHERE relation = 'book'"),
        run("DELETE FROM readers"),
        run("INSERT INTO words (words, rowid, tokens) SELECT 'delete', rank, tokens FROM tokens"),
    ],
)
def test_a_check_finds_what_a_search_may_not(store, damage):
    assert faults(store) == []
    damage(store / FILE)
    assert faults(store)[0].startswith(FILE)
    with open_public(store) as snapshot:
        make_index_again(snapshot)
    assert faults(store) == []
    assert search(store, "johannot") == (["La petite Fadette"], False)


@pytest.mark.parametrize("has_index", [True, False])
def test_a_read_only_store_has_its_index_in_a_temporary_folder(
    store, tmp_path, monkeypatch, has_index
):
    if not has_index:
        (store / FILE).unlink()
    # Permissions would not stop root, who runs the tests in a container.
    monkeypatch.setattr(os, "access", lambda *_: False)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert search(store, "johannot") == (["La petite Fadette"], not has_index)
    assert search(store, "johannot") == (["La petite Fadette"], False)
    assert [file.name for file in store.glob("search*")] == [FILE] * has_index


def test_the_staff_need_no_index_of_their_own_for_what_is_never_searched(store):
    build(store, [book("new", "Indiana", "830 ##$aÀ revoir\n999 ##$aLocal")])
    assert search(store, "indiana", open_snapshot) == (["Indiana"], False)
    assert not (store / STAFF_FILE).exists()


def with_internal_unit(title):
    unit = f"""<c id="hidden" audience="internal"><did><unittitle>{title}</unittitle></did>
        <controlaccess><persname>Zzyzx, Quentin</persname></controlaccess></c>"""
    return FONDS.replace("</dsc>", f"{unit}</dsc>")


def test_only_the_staff_find_an_internal_unit(store, read):
    for title, gone in (("Confidentiel", "secretissime"), ("Secretissime", "confidentiel")):
        load(store, fonds=with_internal_unit(title), options=["--include-internal"])
        read.clear()
        assert search(store, title, open_snapshot) == ([title], False)
        assert "fadette" not in read
        assert search(store, gone, open_snapshot)[0] == []
        assert search(store, "zzyzx", open_snapshot)[0] == ["Zzyzx, Quentin", title]
        assert search(store, title)[0] == search(store, "zzyzx")[0] == []
        public = b"".join(file.read_bytes() for file in store.glob(f"{FILE}*")).lower()
        assert b"fadette" in public
        assert title.lower().encode() not in public and b"zzyzx" not in public
        assert faults(store) == []


def test_a_store_made_from_a_dump_has_the_same_index(store, tmp_path):
    dump, copy = tmp_path / "dump.nt", tmp_path / "copy"
    assert wemi("export", "--store", store, "--view", "ntriples", "-o", dump).returncode == 0
    assert wemi("build", dump, "--store", copy).returncode in (0, 1)
    assert search(store, "johannot") == search(copy, "johannot")
    # The two ledgers number their records otherwise.
    (found, words), (expected, expected_words) = contents(copy), contents(store)
    for part in ("entries", "records and groups"):
        assert found.pop(part)[0] == expected.pop(part)[0]
    assert (found, words) == (expected, expected_words)
