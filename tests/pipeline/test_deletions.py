import pytest

import wemi

from support.records import AUTHORITY, graph_of, marcxml, record
from support.stores import book, changes, codes, deletion, finding_aid, saved, stated


def harvest(path, *entries):
    """An OAI-PMH response: an identifier alone is a deletion, and a pair is a record."""
    records = []
    for entry in entries:
        if isinstance(entry, str):
            body = f'<header status="deleted"><identifier>{entry}</identifier></header>'
        else:
            body = f"<header><identifier>{entry[0]}</identifier></header>"
            body += f"<metadata>{entry[1]}</metadata>"
        records.append(f"<record>{body}</record>")
    opening = '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>'
    path.write_text(f"{opening}{''.join(records)}</ListRecords></OAI-PMH>", "utf-8")
    return path


def marc(text):
    lines = marcxml([text]).decode().splitlines()[2:-1]
    return "".join(lines).replace("<record>", '<record xmlns="http://www.loc.gov/MARC21/slim">')


@pytest.fixture
def store(tmp_path):
    wemi.build(saved(tmp_path / "in.xml", book(1), book(2)), tmp_path / "kb", profile="sudoc")
    return tmp_path / "kb"


@pytest.fixture(params=["leader", "oai"])
def bare(request, tmp_path):
    """The deletion of record 1, with no clue to its catalogue."""
    if request.param == "oai":
        return harvest(tmp_path / "gone.xml", "oai:example.org:1")
    return saved(tmp_path / "gone.xml", deletion(1))


def test_a_bare_deletion_finds_its_record_in_a_lone_catalogue(store, bare):
    assert changes(wemi.build(bare, store)) == (0, 0, 0, 1)
    assert stated(store) == stated(graph_of(book(2)))
    again = wemi.build(bare, store)
    assert (again.ok, codes(again)) == (True, ["deletion-unmatched"])


def test_among_two_catalogues_it_must_be_told_which(tmp_path, store, bare):
    wemi.build(saved(tmp_path / "other.xml", book(1)), store, catalogue="other")
    assert codes(wemi.build(bare, store)) == ["deletion-ambiguous"]
    assert changes(wemi.build(bare, store, catalogue="other")) == (0, 0, 0, 1)
    assert stated(store) == stated(graph_of(book(1), book(2)))


def test_a_deletion_applied_twice_spares_the_other_catalogues_namesake(tmp_path, store, bare):
    wemi.build(saved(tmp_path / "other.xml", book(1), book(3)), store, catalogue="other")
    wemi.build(bare, store, catalogue="other")
    assert changes(wemi.build(bare, store, catalogue="other")) == (0, 0, 0, 0)
    assert codes(wemi.build(bare, store)) == ["deletion-ambiguous"]


def test_an_authoritys_deletion_spares_the_book_with_its_number(tmp_path, store):
    gone = saved(tmp_path / "gone.xml", deletion(1, AUTHORITY))
    assert codes(wemi.build(gone, store)) == ["deletion-unmatched"]
    wemi.build(
        saved(tmp_path / "a.xml", record("001 1\n200 #1$aSand", AUTHORITY)), store, profile="sudoc"
    )
    assert changes(wemi.build(gone, store)) == (0, 0, 0, 1)
    assert stated(store) == stated(graph_of(book(1), book(2)))


def test_harvested_records_go_by_their_oai_identifier_and_no_other(tmp_path):
    entries = [("oai:x:2", marc(book(1))), ("oai:x:3", marc(book(2))), ("oai:x:4", marc(book(9)))]
    first = harvest(tmp_path / "first.xml", *entries)
    aid = harvest(tmp_path / "aid.xml", ("oai:y:7", finding_aid("A", "Lettres")))
    gone = harvest(tmp_path / "gone.xml", "oai:x:2", "oai:x:9", "oai:y:7")
    wemi.build([first, aid], tmp_path / "kb")
    report = wemi.build(gone, tmp_path / "kb")
    assert (changes(report), codes(report)) == ((0, 0, 0, 2), ["deletion-unmatched"])
    assert (report.read, report.details["records"]["deletions"]) == (0, 3)
    wemi.convert([first, aid, gone], tmp_path / "out.nt")
    expected = stated(graph_of(book(2), book(9), profile="generic"))
    assert stated(tmp_path / "kb") == stated(tmp_path / "out.nt") == expected
