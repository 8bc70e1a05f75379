"""OAI-PMH lists that are short or empty, and errors that come with an HTTP error."""

import re

import pytest

import wemi

from support.catalogue_servers import SLIM, Reply, marc
from support.stores import book, changes, codes

LISTS = ("ListRecords", "ListIdentifiers")


@pytest.fixture(autouse=True)
def books(oai):
    for number in range(1, 21):
        oai.put(f"oai:x:{number}", marc(book(number)), day="2026-01-01")


def announcing(oai, size, ends_after=None, verbs=LISTS):
    def quirk(arguments, _):
        reply = oai.answer(arguments)
        if arguments["verb"] in verbs:
            reply = re.sub(f"(?<=<resumptionToken>){ends_after}&[^<]*", "", reply)
        return reply.replace("<resumptionToken>", f'<resumptionToken completeListSize="{size}">')

    oai.quirk = quirk


def test_a_list_that_ends_far_short_is_asked_for_again(oai, harvest, held):
    announcing(oai, 20, ends_after=4)
    report = harvest(oai.url)
    assert (codes(report), report.ok, len(held())) == (["harvest-incomplete"], False, 4)
    assert "after 4 of 20" in report.diagnostics[0].message
    announcing(oai, 20)
    assert (harvest(oai.url).ok, len(held())) == (True, 20)


@pytest.mark.parametrize("size", [5, 20, 24])
def test_the_size_may_be_an_estimate(oai, harvest, size):
    announcing(oai, size)
    assert codes(harvest(oai.url)) == []
    assert changes(harvest(oai.url)) == (0, 0, 0, 0)


@pytest.mark.parametrize("ends_after", [4, 18])
def test_what_a_short_list_lacks_is_found_by_its_identifiers(oai, harvest, held, ends_after):
    announcing(oai, 20, ends_after, verbs=["ListRecords"])
    assert (harvest(oai.url).ok, len(held())) == (True, 20)


@pytest.mark.parametrize(("ends_after", "left"), [(4, 20), (18, 19)])
def test_a_short_list_of_identifiers_withdraws_no_live_record(oai, harvest, held, ends_after, left):
    harvest(oai.url)
    del oai.items["oai:x:1"]
    announcing(oai, 19, ends_after)
    report = harvest(oai.url, complete=True, force=True)
    assert (len(held()), report.ok) == (left, left == 19)


def only_in(oai, prefix):
    def quirk(arguments, _):
        return arguments.get("metadataPrefix", prefix) != prefix and oai.error("noRecordsMatch")

    oai.formats["unimarc"] = SLIM
    oai.quirk = quirk


def test_a_format_that_has_no_record_is_passed_over(oai, harvest, held):
    only_in(oai, "marcxml")
    assert (harvest(oai.url, sets=["a"]).ok, len(held())) == (True, 20)


def test_a_set_that_is_empty_in_every_format_settles_none(oai, harvest, held):
    only_in(oai, "marcxml")
    assert harvest(oai.url, sets=["b"]).ok
    oai.put("oai:x:30", marc(book(30)), sets=["b"])
    assert (harvest(oai.url, sets=["b"]).ok, held()) == (True, ["30"])


def test_a_set_whose_records_cannot_be_read_does_not_pass_for_empty(oai, harvest):
    only_in(oai, "marcxml")
    oai.items.clear()
    oai.put("oai:x:1", '<mods xmlns="http://www.loc.gov/mods/v3"><note>A</note></mods>')
    with pytest.raises(wemi.WemiError, match="no format that wemi reads"):
        harvest(oai.url)


@pytest.mark.parametrize("status", [400, 404, 422])
def test_an_error_is_read_whatever_its_status(oai, harvest, held, status):
    expired = []

    def quirk(arguments, _):
        reply = oai.answer(arguments)
        if "resumptionToken" in arguments and not expired:
            expired.append(reply := oai.error("badResumptionToken"))
        return Reply(reply, status if "<error" in reply else 200)

    oai.quirk = quirk
    assert (harvest(oai.url).ok, len(held()), oai.verbs("GetRecord")) == (True, 20, [])
    assert codes(harvest(oai.url)) == []  # noRecordsMatch


@pytest.mark.parametrize("option", [{"encoding": "utf-8"}, {"include_internal": True}])
def test_another_way_of_reading_fetches_everything_once(oai, harvest, option):
    harvest(oai.url)
    assert [harvest(oai.url, **given).read for given in (option, option, {})] == [20, 0, 0]


def ending_at(oai, start, verbs=("ListRecords", "ListIdentifiers")):
    def quirk(arguments, _):
        is_cut = arguments.get("resumptionToken", "").startswith(f"{start}&")
        return is_cut and arguments["verb"] in verbs and oai.error("noRecordsMatch")

    oai.quirk = quirk


def test_a_token_that_matches_no_record_does_not_end_the_list(oai, harvest, held):
    ending_at(oai, 4)
    report = harvest(oai.url)
    assert (codes(report), report.ok, len(held())) == (["harvest-incomplete"], False, 4)
    ending_at(oai, 4, ["ListRecords"])
    assert (harvest(oai.url).ok, len(held())) == (True, len(oai.items))


def test_a_needless_token_after_a_page_that_is_not_full_is_no_fault(oai, harvest, held):
    oai.size, end = 3, "<resumptionToken></"

    def quirk(arguments, _):
        if arguments.get("resumptionToken") == "more":
            return oai.error("noRecordsMatch")
        return oai.answer(arguments).replace(end, "<resumptionToken>more</")

    oai.quirk = quirk
    assert (harvest(oai.url).ok, len(held())) == (True, len(oai.items))
