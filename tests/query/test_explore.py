"""The packaged questions on books, each on its answer."""

from pathlib import Path

import pytest
from pyoxigraph import Store

from wemi.query import packaged, run

from support.catalogue import SAND, library
from support.layered import layered
from support.records import AUTHORITY, graph_of, record

GRAPH = layered(library())


def answer(query, columns, **params):
    rows = run(GRAPH, query, params)
    return ["|".join(row[column] for column in columns.split()) for row in rows]


@pytest.mark.parametrize(
    "name", ["Sand", "sand, george (1804-1876)", "George  SAND", "Aurore Dupin", "Dupin"]
)
def test_works_by_an_agent_under_any_of_her_names(name):
    rows = answer("works-by-agent", "record title year", name=name)
    assert sorted(rows) == [
        "indiana-en|Indiana, a love story|1900",
        "indiana|Indiana|1832",
        "mare|La mare au diable|1846",
        "u|Lettres à Flaubert|1866",
    ]


def test_works_by_agent_gives_all_the_roles_in_one_row():
    (roles,) = (
        row["role"]
        for row in run(GRAPH, "works-by-agent", {"name": "Sand"})
        if row["record"] == "mare"
    )
    assert sorted(roles.split(", ")) == ["Auteur", "Illustrateur"]


@pytest.mark.parametrize("name", ["emile dupre", "DUPRÉ", "Dupre\u0301"])
def test_works_by_an_agent_with_no_authority_whatever_the_accents(name):
    assert answer("works-by-agent", "agent role record", name=name) == [
        "Dupré, Émile|Ancien possesseur|indiana",
        "Dupré, Émile|Auteur|essai",
    ]


def test_works_by_agent_in_arabic_without_vowels_or_hamza():
    assert answer("works-by-agent", "title", name="الادريسي") == ["فهرس الفهارس"]


@pytest.mark.parametrize("name", ["", ".*", "San", "A", '" } #'])
def test_works_by_agent_matches_whole_words_and_no_library(name):
    assert answer("works-by-agent", "record", name=name) == []


def test_works_on_subject():
    assert answer("works-on-subject", "heading record", subject="femme") == [
        "Femmes écrivains|essai",
        "Femmes|indiana",
        "Femmes de lettres|u",
    ]
    assert answer("works-on-subject", "record", subject="reunion") == ["indiana"]
    assert answer("works-on-subject", "record", subject="19e") == ["indiana"]
    assert answer("works-on-subject", "record", subject="19") == ["indiana"]
    assert answer("works-on-subject", "record", subject="femmes d") == ["u"]
    assert answer("works-on-subject", "record", subject="emmes") == []
    assert answer("works-on-subject", "record", subject="") == []
    assert answer("works-on-subject", "record", subject="berry") == ["mare"]
    assert answer("works-on-subject", "record", subject="Sand") == ["essai"]


@pytest.mark.parametrize("id", ["indiana", "indiana-en", "w1"])
def test_work_tree(id):
    assert answer("work-tree", "record language manifestation isbn library shelfmark", id=id) == [
        "indiana-en|anglais|1|||",
        "indiana|français|1|2-07-036822-X||",
        "indiana|français|2|978-2-266-11156-0||",
        "indiana|français|manifNotice||A|R 2",
        "indiana|français|manifNotice||B|L 7",
    ]


def test_work_tree_has_the_items_of_holdings_records():
    assert answer("work-tree", "library shelfmark", id="mare") == ["|", "A|R 1", "B|L 1"]


@pytest.mark.parametrize("isbn", ["2-07-036822-X", "207036822x", "ISBN-13 978-2-07-036822-8"])
def test_who_holds_isbn(isbn):
    assert answer("who-holds-isbn", "library shelfmark barcode record", isbn=isbn) == [
        "|||essai",
        "A|R 2|B001|indiana",
        "B|L 7||indiana",
    ]


def test_part_of_an_isbn_finds_nothing():
    assert answer("who-holds-isbn", "record", isbn="978") == []


def test_translations():
    assert answer("translations", "record to from original translator") == [
        "junior|fre|dan||",
        "indiana-en|eng|fre|Indiana|Ives, George",
        "pool|eng|fre|La mare au diable|",
    ]
    assert len(answer("translations", "record", language="eng")) == 2
    assert answer("translations", "record", language="ara") == []


@pytest.mark.parametrize("serial", ["aube", "soir", "nuit", "1111-1119", "2222-2227"])
def test_serial_history(serial):
    assert answer("serial-history", "title from to issn record", serial=serial) == [
        "Le Zéphyr||||",
        "L'Aube|1900|1910|1111-1119|aube",
        "Matin (Le)|||2222-2227|",
        "Le Soir|1920|||soir",
        "La Nuit|1950|||nuit",
    ]


def test_series_volumes_in_the_order_of_their_numbers():
    linked = ["no 9|mare", "10|indiana"]
    assert answer("series-volumes", "volume record", series="Folio") == [*linked, "100|essai"]
    assert answer("series-volumes", "volume record", series="0768-0732") == linked


def test_series_volumes_needs_the_whole_title():
    assert answer("series-volumes", "record", series="folio, JUNIOR") == ["junior"]
    assert answer("series-volumes", "record", series="junior") == []
    assert answer("series-volumes", "record", series="") == []


def test_a_persons_works_rather_than_her_records():
    assert answer("agent-works", "title year editions", name="Sand") == [
        "Indiana|1832|2",
        "La mare au diable|1846|2",
        "Lettres à Flaubert|1866|1",
    ]


@pytest.mark.parametrize("id", ["indiana-en", "w1"])
def test_the_editions_of_a_work_by_date(id):
    assert answer("work-editions", "year title language translator", id=id) == [
        "1832|Indiana|fre|",
        "1900|Indiana, a love story|eng|Ives, George",
    ]


def test_the_most_translated_works_come_first():
    translated = "001 {0}\n101 1#$a{1}$cfre\n200 1#$aTitre {0}\n579 ##$3{2}$a{2}"
    texts = ["1 eng A", "2 eng A", "3 eng B", "4 ger B", "5 ara$afre B"]
    graph = layered(graph_of(*(translated.format(*each.split()) for each in texts)))
    rows = run(graph, "most-translated")
    found = [(row["work"], row["languages"], row["translations"]) for row in rows]
    assert found == [("http://www.abes.fr/B/w", "3", "3"), ("http://www.abes.fr/A/w", "1", "2")]


def test_a_work_is_not_translated_into_its_own_language():
    graph = layered(
        graph_of(
            "001 1\n101 1#$afre\n200 1#$aChoix\n579 ##$3W$aChoix\n702 #1$aMolitor$4730",
            record("001 W\n101 ##$afre\n231 ##$aChoix", AUTHORITY),
        )
    )
    assert [(row["to"], row["from"]) for row in run(graph, "translations")] == [("fre", "")]
    assert not list(run(graph, "most-translated"))


def test_translations_of_records_that_say_little():
    graph = graph_of(
        "001 1\n101 1#$ceng\n200 1#$aA",
        "001 2\n101 0#$afre\n200 1#$aB\n702 #1$aDavet$4730",
        "001 3\n101 1#$afre\n200 1#$aC\n454 #1$tBlue eyes\n500 10$aRomans policiers",
    )
    rows = run(layered(graph), "translations")
    assert [(row["record"], row["from"], row["original"]) for row in rows] == [
        ("1", "eng", ""),
        ("2", "", ""),
        ("3", "", "Blue eyes"),
    ]


def test_groups():
    works = dict(row.split("|") for row in answer("work-groups", "record work"))
    assert works["indiana"] == works["indiana-en"] != works["mare"] == works["pool"]
    assert "u" not in works and SAND not in works
    names = answer("agent-groups", "record name authority")
    assert {f"indiana-en|Sand, G.|{SAND}", "indiana-en|Ives, George|"} < set(names)


def test_former_owners():
    assert answer("former-owners", "owner title library shelfmark") == [
        "Dupré, Émile|Indiana|A|R 2"
    ]


def test_library_holdings():
    assert answer("library-holdings", "shelfmark barcode title record", library="B") == [
        "L 1|B002|La mare au diable|mare",
        "L 7||Indiana|indiana",
        "L 9|||elsewhere",
    ]


def test_libraries():
    rows = answer("libraries", "library items")
    assert rows[0] == "B|3" and "A|2" in rows


def test_counts():
    classes = answer("counts-by-class", "class count")
    assert {"Wemi|14", "Notice_exemplaire|2", "Pcp|1"} < set(classes)
    assert answer("counts-by-language", "language records") == [
        "français|8",
        "anglais|2",
        "arabe|1",
    ]
    decades = answer("counts-by-decade", "decade records")
    assert decades == [
        "1830|1",
        "1840|1",
        "1860|1",
        "1900|3",
        "1920|1",
        "1950|1",
        "1970|1",
        "1990|2",
    ]


def test_top_agents():
    first, second = answer("top-agents", "name records agent")[:2]
    assert first == f"Sand, George|4|http://www.idref.fr/{SAND}"
    assert second.startswith("Dupré, Émile|2|")


def test_duplicate_isbns():
    assert answer("duplicate-isbns", "isbn record") == [
        "9782070368228|essai",
        "9782070368228|indiana",
    ]


def test_names_without_authority():
    assert answer("names-without-authority", "name records") == [
        "Dupré, Émile|2",
        "Ives, George|1",
        "Sandeau, Jules|1",
        "الإِدريسي|1",
    ]


@pytest.mark.parametrize("query", packaged().values(), ids=packaged())
def test_every_query_says_what_it_answers_and_is_in_the_docs(query):
    assert query.description
    Store().query(query.text)  # It declares its prefixes, to run elsewhere as it is.
    for parameter in query.parameters:
        place = f"?{parameter.name}" + ("_" if parameter.type == "words" else " { UNDEF }")
        assert parameter.description and place in query.text
    assert f"`{query.name}`" in (Path(__file__).parents[2] / "docs/queries.md").read_text("utf-8")


@pytest.mark.parametrize("id", ["W", "E1", "1", "3"])
def test_work_tree_follows_the_authorities_of_works_and_expressions(id):
    graph = graph_of(
        record("001 W\n231 ##$aDracula", AUTHORITY),
        record("001 E1\n232 ##$3W$aDracula$mAnglais", AUTHORITY),
        record("001 E2\n232 ##$3W$aDracula$mFrançais", AUTHORITY),
        "001 1\n200 1#$aDracula\n507 1#$3E1",
        "001 2\n200 1#$aDracula\n507 1#$3E2",
        "001 3\n200 1#$aDracula\n506 1#$3W",
        "001 4\n200 1#$aCarmilla\n506 1#$3X",
    )
    expected = ["1"] if id == "E1" else ["1", "2", "3"]
    assert [row["record"] for row in run(layered(graph), "work-tree", {"id": id})] == expected
