"""`--complete`, `--dry-run` and `remove --all`."""

import shutil

import pytest

import wemi

from support.commands import invoke
from support.records import AUTHORITY, iso2709, record
from support.stores import book, changes, codes, saved, triples

BOOKS = [book(number) for number in range(20)]
SAND = record("001 1\n200 #1$aSand", AUTHORITY)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("complete")
    wemi.build(saved(folder / "in.xml", *BOOKS, SAND), folder / "kb")
    wemi.build(saved(folder / "in.xml", book(19, "Optique")), folder / "kb", catalogue="other")
    return folder / "kb"


@pytest.fixture
def store(built, tmp_path):
    return shutil.copytree(built, tmp_path / "kb")


def test_it_removes_only_in_the_catalogues_and_kinds_of_its_input(tmp_path, store):
    report = wemi.build(saved(tmp_path / "in.xml", *BOOKS[:18], book(30)), store, complete=True)
    assert changes(report) == (1, 0, 18, 2)
    fresh = tmp_path / "fresh"
    wemi.build(saved(tmp_path / "in.xml", *BOOKS[:18], book(30), SAND), fresh)
    wemi.build(saved(tmp_path / "in.xml", book(19, "Optique")), fresh, catalogue="other")
    assert triples(store) == triples(fresh)


def test_over_a_tenth_needs_force_however_many_are_new(tmp_path, store, built):
    path = saved(tmp_path / "in.xml", *BOOKS[:17], *map(book, range(30, 45)))
    with pytest.raises(wemi.WemiError, match="would remove 3 of the 20 records"):
        wemi.build(path, store, complete=True)
    assert triples(store) == triples(built)
    assert changes(wemi.build(path, store, complete=True, force=True)) == (15, 0, 17, 3)


@pytest.mark.parametrize("fault", ["cut", "cut xml", "empty part"])
def test_a_damaged_input_needs_force(tmp_path, store, built, fault):
    (folder := tmp_path / "export").mkdir()
    if fault == "cut":
        (folder / "a.mrc").write_bytes(iso2709(BOOKS)[:-100])
    else:
        whole = saved(folder / "a.xml", *BOOKS[:19]).read_bytes()
        if fault == "cut xml":
            (folder / "a.xml").write_bytes(whole.replace(b"</collection>", b""))
        else:
            (folder / "b.xml").touch()
    with pytest.raises(wemi.WemiError, match="needs an input that can be read whole"):
        wemi.build(folder, store, complete=True)
    assert triples(store) == triples(built)
    assert changes(wemi.build(folder, store, complete=True, force=True)) == (0, 0, 19, 1)


def test_a_dry_run_names_each_change_and_makes_none(tmp_path, store, built):
    path = saved(tmp_path / "in.xml", *BOOKS[:18], book(18, "Livre 18 revu"), book(30))
    before = invoke("info", "--store", store).stdout
    report = wemi.build(path, store, complete=True, dry_run=True)
    said = [(d.code, d.record) for d in report.diagnostics]
    assert said == [("would-replace", "18"), ("would-add", "30"), ("would-remove", "19")]
    assert (triples(store), invoke("info", "--store", store).stdout) == (triples(built), before)
    assert changes(report) == changes(wemi.build(path, store, complete=True)) == (1, 1, 18, 1)


def test_a_dry_run_says_that_a_real_one_would_stop(tmp_path, store):
    path = saved(tmp_path / "in.xml", *BOOKS[:5])
    done = invoke("build", path, "--store", store, "--complete", "--dry-run")
    assert done.exit_code == 1
    assert "A real one: 0 added, 0 replaced, 15 removed, 5 unchanged." in done.stderr
    assert "a real run would have stopped" in done.stderr


def test_a_dry_run_makes_no_store(tmp_path):
    report = wemi.build(saved(tmp_path / "in.xml", book(1)), tmp_path / "new", dry_run=True)
    assert (changes(report), (tmp_path / "new").exists()) == ((1, 0, 0, 0), False)


def test_remove_all_drops_one_catalogue(tmp_path, store):
    base = "http://example.org/generic"
    assert changes(wemi.remove(store, all=True, base=base, dry_run=True)) == (0, 0, 0, 21)
    assert (
        "Removed 21 records" in invoke("remove", "--store", store, "--all", "--base", base).stderr
    )
    path = saved(tmp_path / "in.xml", book(19, "Optique"))
    wemi.build(path, tmp_path / "fresh", catalogue="other")
    assert triples(store) == triples(tmp_path / "fresh")
    assert "generic/" not in invoke("info", "--store", store).stdout.partition("Last runs")[0]
    assert codes(wemi.remove(store, "7")) == ["remove-unknown"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"all": True}, "--all needs --base or --catalogue; it holds http://example.org/generic/"),
        ({"all": True, "catalogue": "othre"}, "has no catalogue http://example.org/othre/"),
        ({"all": True, "catalogue": "other", "ids": "19"}, "give either"),
        ({"catalogue": "other"}, "give either"),
    ],
)
def test_remove_all_refuses_a_slip(store, options, cause):
    with pytest.raises(wemi.WemiError, match=cause):
        wemi.remove(store, **options)
