"""SRU: what every harvest does, whatever the server."""

from datetime import UTC, datetime, timedelta
from xml.sax.saxutils import escape

import pytest

import wemi

from support.catalogue_servers import Reply, marc
from support.commands import invoke
from support.stores import book, changes, codes


@pytest.fixture(autouse=True)
def books(sru):
    sru.records = [marc(book(number)) for number in range(1, 11)]


def test_complete_withdraws_what_the_query_no_longer_finds(sru, harvest, held):
    harvest(sru.url, query="all")
    del sru.records[0]
    assert changes(harvest(sru.url, query="all")) == (0, 0, 9, 0)
    assert changes(harvest(sru.url, query="all", complete=True)) == (0, 0, 9, 1)
    sru.records.clear()
    with pytest.raises(wemi.WemiError, match="would remove 9 of the 9"):
        harvest(sru.url, query="all", complete=True)


def test_a_result_that_shifts_withdraws_nothing(sru, harvest, held):
    harvest(sru.url, query="all")

    def quirk(arguments, _):
        if arguments.get("startRecord") == "4":
            del sru.records[0]

    sru.quirk = quirk
    assert set(codes(harvest(sru.url, query="all", complete=True))) == {"harvest-incomplete"}
    assert len(held()) == 10


def test_since_asks_only_for_changes(sru, harvest):
    days = [datetime.now(UTC) - timedelta(days=1)]
    asked = []
    for options in ({}, {}, {"complete": True}):
        harvest(sru.url, query="changed>={since:%Y%m%d}", **options)
        asked.append(sru.asked[-1]["query"])
    days.append(datetime.now(UTC) - timedelta(days=1))
    assert asked[0] == asked[2] == "changed>=19000101"
    assert asked[1] in [f"changed>={day:%Y%m%d}" for day in days]


@pytest.mark.parametrize("bad", [1, 5, 10])
def test_a_record_that_breaks_its_page_loses_only_itself(sru, harvest, held, bad):
    sru.quirk = lambda arguments, _: bad in sru.positions(arguments) and Reply("", 500)
    report = harvest(sru.url, query="all")
    assert [(d.code, d.record) for d in report.diagnostics] == [("harvest-missed", f"#{bad}")]
    assert set(held()) == {str(number) for number in range(1, 11) if number != bad}


def test_a_server_that_only_counts_is_not_asked_for_every_record(sru, harvest):
    sru.records *= 100
    sru.quirk = lambda arguments, _: int(arguments.get("startRecord", 1)) > 3 and Reply("", 500)
    assert codes(harvest(sru.url, query="all")) == ["harvest-missed"] * 10 + ["harvest-incomplete"]


def test_an_outage_is_resumed(sru, harvest, held):
    def quirk(arguments, _):
        return any(one.get("startRecord") == "7" for one in sru.asked) and Reply("", 503)

    sru.quirk = quirk
    assert (codes(harvest(sru.url, query="all")), len(held())) == (["harvest-incomplete"], 6)
    sru.quirk = lambda *_: None
    sru.asked.clear()
    assert (harvest(sru.url, query="all").ok, len(held())) == (True, 10)
    assert [one["startRecord"] for one in sru.asked] == ["7", "10"]


def test_a_server_that_cannot_page_is_not_followed_for_ever(sru, harvest):
    sru.quirk = lambda arguments, _: sru.answer({**arguments, "startRecord": "1"})
    (error,) = harvest(sru.url, query="all").diagnostics
    assert "the same page for every startRecord" in error.message


def test_a_bad_query_is_an_error_and_withdraws_nothing(sru, harvest, store):
    sru.quirk = lambda *_: sru.refusal(10)
    with pytest.raises(wemi.WemiError, match="diagnostic/1/10"):
        harvest(sru.url, query="all=", complete=True, force=True)
    assert not store.exists()


def test_the_wrong_protocol_is_named(sru, harvest):
    sru.quirk = lambda *_: sru.refusal(7)
    with pytest.raises(wemi.WemiError, match=r"does not answer in OAI-PMH .* add --query"):
        harvest(sru.url)


def asks_for_everything(sru, harvest):
    sru.quirk = lambda *_: None
    assert harvest(sru.url, query="changed>={since}").ok
    return sru.asked[-1]["query"] == "changed>=1900-01-01"


@pytest.mark.parametrize("ending", ["none", "fewer", "past the end", "past the end, as 400"])
def test_a_list_that_ends_early_is_asked_for_again(sru, harvest, held, ending):
    reply = {
        "none": sru.reply(0, ""),
        "fewer": sru.reply(6, ""),
        "past the end": sru.refusal(61),
        "past the end, as 400": Reply(sru.refusal(61), 400),
    }[ending]
    sru.quirk = lambda arguments, _: arguments.get("startRecord") == "7" and reply
    report = harvest(sru.url, query="changed>={since}")
    assert (codes(report), report.ok, len(held())) == (["harvest-incomplete"], False, 6)
    assert asks_for_everything(sru, harvest) and len(held()) == 10
    assert not asks_for_everything(sru, harvest)


@pytest.mark.parametrize("packed", [str, escape, lambda _: ""], ids=["xml", "string", "empty"])
def test_a_diagnostic_in_place_of_a_record_is_asked_for_again(sru, harvest, held, packed):
    record, sru.records[4] = sru.records[4], packed(sru.diagnostic(131))
    report = harvest(sru.url, query="changed>={since}")
    assert [d.record for d in report.diagnostics if d.code == "harvest-missed"] == ["#5"]
    sru.records[4] = record
    assert asks_for_everything(sru, harvest) and len(held()) == 10


def test_a_short_list_leaves_the_pages_that_were_saved_before(sru, tmp_path):
    command = ("harvest", sru.url, "--query", "all", "--pause", 0, "-o", tmp_path / "pages")
    assert invoke(*command).exit_code == 0
    before = set((tmp_path / "pages").iterdir())
    sru.quirk = lambda arguments, _: arguments.get("startRecord") == "4" and sru.reply(0, "")
    assert invoke(*command).exit_code == 1
    assert before <= set((tmp_path / "pages").iterdir())


def test_pages_that_overlap_are_asked_for_again(sru, harvest, held):
    sru.quirk = lambda arguments, _: (
        arguments.get("startRecord") == "4" and sru.answer(arguments | {"startRecord": "3"})
    )
    report = harvest(sru.url, query="changed>={since}")
    assert (codes(report)[-1], report.ok, len(held())) == ("harvest-incomplete", False, 9)
    assert asks_for_everything(sru, harvest) and len(held()) == 10
