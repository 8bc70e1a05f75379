"""Second catalogues, records that gain a 001, and authorities that go while they are cited."""

import pytest

import wemi

from support.commands import invoke
from support.records import AUTHORITY, record
from support.stores import book, changes, codes, deletion, saved, triples

BASE = "https://data.example.org/"
SOUTH = f"{BASE}catalogue/south/"


@pytest.fixture
def kb(tmp_path):
    return tmp_path / "kb"


@pytest.fixture
def build(kb):
    def build(*records, file="in.xml", store=kb, **options):
        return wemi.build(saved(kb.with_name(file), *records), store, jobs=1, **options)

    return build


def titles(store):
    query = """SELECT ?record ?title {
        ?record wemi:manifestation_principale/wemi:titre_principal/abes:valeur ?title }"""
    with wemi.open(store) as opened:
        return {row["record"].removesuffix("/wemi"): row["title"] for row in opened.query(query)}


def test_a_second_name_at_one_base_gets_a_base_of_its_own(kb, build):
    build(book("1", "Nord"), base=BASE, catalogue="north")
    build(book("1", "Sud"), base=BASE, catalogue="south", complete=True)
    assert titles(kb) == {f"{BASE}1": "Nord", f"{SOUTH}1": "Sud"}
    build(book("1", "Nord revu"), base=BASE, catalogue="north")
    build(book("1", "Sud revu"), catalogue="south")
    assert titles(kb) == {f"{BASE}1": "Nord revu", f"{SOUTH}1": "Sud revu"}
    wemi.remove(kb, base=BASE, catalogue="south", all=True)
    assert titles(kb) == {f"{BASE}1": "Nord revu"}


def test_a_name_is_apart_from_a_catalogue_that_was_given_none(kb, build):
    build(book("1", "Nord"), base=BASE)
    build(book("1", "Sud"), base=BASE, catalogue="south")
    assert titles(kb) == {f"{BASE}1": "Nord", f"{SOUTH}1": "Sud"}


def test_a_store_that_noted_no_name_keeps_its_iris_and_is_not_overwritten(kb, build):
    source = saved(kb.with_name("first.xml"), book("1", "Nord"))
    wemi.convert(source, dump := kb.with_name("dump.nt"), base=BASE, catalogue="north", jobs=1)
    wemi.build(dump, kb, jobs=1)
    for _ in range(2):
        with pytest.raises(wemi.WemiError, match=f"if not, give --base {SOUTH}"):
            build(book("1", "Sud"), file="south.xml", base=BASE, catalogue="south")
        build(book("1", "Nord"), book("2", "Cap"), base=BASE, catalogue="north")
    build(book("1", "Autre titre"), file="later.xml", base=BASE, catalogue="north")
    assert titles(kb) == {f"{BASE}1": "Autre titre", f"{BASE}2": "Cap"}


def volume(number, more=""):
    return f"101 0#$afre\n200 1#$aŒuvres\n215 ##$a{number}00 p.\n700 #1$aSand$bGeorge\n{more}"


@pytest.mark.parametrize("complete", [False, True])
def test_a_record_that_gains_its_001_is_not_doubled(kb, build, complete):
    build(volume(1), volume(2))
    now = ["001 41\n005 20240101120000.0\n" + volume(1), volume(2)]
    report = build(*now[: 1 + complete], complete=complete)
    assert "record-numbered" in codes(report)
    build(*now, store=(fresh := kb.with_name("fresh")))
    lasting = [{line for line in triples(at) if "isReplacedBy" not in line} for at in (kb, fresh)]
    assert lasting[0] == lasting[1]


def test_a_record_that_only_looks_like_one_with_no_001_removes_nothing(build):
    build(volume(1))
    report = build("001 41\n" + volume(1, "205 ##$a2e édition"))
    assert (changes(report), codes(report)) == ((1, 0, 0, 0), ["no-100", "record-doubled"])


EXPRESSION = record("001 E1\n101 0#$afre\n232 ##$aLes marées$mFrançais", leader=AUTHORITY)
PERSON = record("001 P1\n200 #1$aSand$bGeorge", leader=AUTHORITY)
EDITION = """001 M1
    100 ##$a20200101d1990    k  y0frey50      ba
    200 1#$aLes marées
    507 0#$3E1$aLes marées$mFrançais
    700 #1$3P1$aSand$bGeorge"""


def test_an_edition_is_not_told_that_it_lacks_the_language_of_its_expression(build):
    bare = EDITION.replace("M1", "M2").replace("507 0#", "300 ##")
    findings = build(EXPRESSION, EDITION, bare).details["validation"]
    assert "M2" in str(findings) and "M1" not in str(findings)


def test_a_cited_expression_is_removed_only_with_its_editions_or_by_force(kb, build):
    build(EXPRESSION, EDITION)
    before = triples(kb)
    for more in ([], ["--dry-run"]):
        with pytest.raises(wemi.WemiError, match=r"E1: 1 record\(s\) still cite .* such as M1"):
            wemi.remove(kb, "E1", dry_run=bool(more))
    assert triples(kb) == before
    assert codes(wemi.remove(kb, ["E1", "M1"])) == []
    build(EXPRESSION, EDITION)
    result = invoke("remove", "--store", kb, "E1", "--force")
    assert result.exit_code == 0 and "[authority-cited]" in result.output


def test_any_cited_authority_that_goes_is_reported(kb, build):
    build(EXPRESSION, PERSON, EDITION)
    assert codes(wemi.remove(kb, "P1")) == ["authority-cited"]
    assert codes(build(deletion("E1", AUTHORITY))) == ["authority-cited"]
