"""The packaged queries on archives, by their answers."""

import pytest

from wemi.query import run

from support import records
from support.archives import SAND, c, ead, graph_of
from support.layered import layered


def titled(title, more=""):
    return f"<unittitle>{title}</unittitle>{more}"


@pytest.fixture(scope="module")
def graph():
    books = records.graph_of(
        "001 b1\n200 1#$aLélia\n700 #1$3900000015$aSand$bGeorge$4070",
        "001 b2\n200 1#$aVie de Sand\n600 #1$3900000015$aSand$3900000023$xBiographies",
        "001 b3\n200 1#$aAutre\n700 #1$aSandeau$bJules$4070",
    )
    letter = titled(
        "Lettre",
        f'<unitid type="division">2</unitid><unitdate normal="1850/">1850-</unitdate>'
        f'<persname role="660" {SAND}/><dao href="http://x.example/1"/>',
    )
    series = titled(
        "Série", '<unitid type="cote">Ms 1</unitid><unitdate normal="0950">950</unitdate>'
    )
    portrait = titled("Portrait", f'<persname role="sujet" {SAND}/><unitdate>1864</unitdate>')
    fonds = ead(c("z", series, c("y", letter)), c("a", portrait), did=titled("Fonds"))
    return layered(graph_of(fonds, ead(c("c1"), header="<eadid>other</eadid>"), graph=books))


def answer(graph, query, columns, **params):
    return [tuple(row[name] for name in columns.split()) for row in run(graph, query, params)]


def test_fonds_tree(graph):
    assert answer(graph, "fonds-tree", "depth shelfmark title", id="AID") == [
        ("0", "", "Fonds"),
        ("1", "Ms 1", "Série"),
        ("2", "2", "Lettre"),
        ("1", "", "Portrait"),
    ]
    assert answer(graph, "fonds-tree", "record", id="z") == [("z",), ("y",)]
    assert answer(graph, "fonds-tree", "record", id="unknown") == []


def test_unit_path(graph):
    assert answer(graph, "unit-path", "title", id="y") == [("Fonds",), ("Série",), ("Lettre",)]
    assert answer(graph, "unit-path", "title", id="b1") == []


@pytest.mark.parametrize(
    ("years", "found"),
    [
        ({}, "zya"),
        ({"to": "1000"}, "z"),
        ({"from": "1860", "to": "1864"}, "ya"),
        ({"from": "1900"}, "y"),
    ],
)
def test_units_by_date(graph, years, found):
    assert answer(graph, "units-by-date", "record", **years) == [(id,) for id in found]


def test_digitised_units(graph):
    assert answer(graph, "digitised-units", "title address") == [("Lettre", "http://x.example/1")]


@pytest.mark.parametrize("agent", ["900000015", "Sand, George"])
def test_by_or_about(graph, agent):
    assert sorted(answer(graph, "by-or-about", "source role title", agent=agent)) == [
        ("archives", "Destinataire de lettres", "Lettre"),
        ("archives", "Sujet", "Portrait"),
        ("library", "Auteur", "Lélia"),
        ("library", "Sujet", "Vie de Sand"),
    ]
