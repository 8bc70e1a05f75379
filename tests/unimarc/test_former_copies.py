"""Copies that Koha marks as lost or withdrawn."""

import pytest

from support.records import column, graph_of, record
from support.unimarc_view import bare, exported_alone, lines, unimarc

BASE = "http://example.org/koha/"
BOOK = """001 1
200 1#$aLa mare
995 ##$00$20$91$bKER$f01$kR SAN
995 ##{}$92$bSUD$f02$kR PERDU"""


@pytest.mark.parametrize("status", ["$00$21", "$24", "$01$20"])
def test_it_is_held_by_no_library_and_comes_back_in_marc(status):
    source = record(BOOK.format(status))
    graph = graph_of(source, profile="koha")
    assert column(graph, "?m abes:a_pour_item|wemi:item ?v", BASE) == ["1/i/1"]
    assert column(graph, "?f a abes:Fonds ; abes:id_source ?v", BASE) == ["KER"]
    assert column(graph, "?m wemi:avait_pour_item ?v", BASE) == ["1/i/2"]
    assert lines(unimarc(graph)["1"]) == lines(source)
    assert lines(exported_alone(source, "koha"), "852") == ["852 ##$aKER$jR SAN$p01"]


def test_its_status_is_in_the_graph():
    rebuilt = unimarc(bare(BOOK.format("$21"), profile="koha"))["1"]
    (lost,) = (set(subfields) for _, _, subfields in rebuilt.fields if ("f", "02") in subfields)
    assert lost == {("2", "1"), ("9", "2"), ("b", "SUD"), ("f", "02"), ("k", "R PERDU")}


def test_another_field_about_it_does_not_bring_it_back():
    source = record("001 1\n200 1#$aA\n930 ##$5751052105:02$aL 70\n995 ##$21$92$bSUD$f02")
    assert column(graph_of(source, profile="koha"), "?m abes:a_pour_item ?v") == []
    assert lines(exported_alone(source, "koha"), "852") == []
