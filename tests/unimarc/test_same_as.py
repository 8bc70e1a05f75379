"""Links to other people's IRIs, spelt so that they join."""

import pytest

from wemi.model.external_ids import parse

from support.records import AUTHORITY, column, graph_of, record

SAND = "ark:/12148/cb12127997d"
ISNI = "0000000120228449"
BNF = [f"http://data.bnf.fr/{SAND}", f"https://data.bnf.fr/{SAND}"]
ABOUT = [f"{iri}#about" for iri in BNF]
ISNIS = [f"http://isni.org/isni/{ISNI}", f"https://isni.org/isni/{ISNI}"]


@pytest.mark.parametrize(
    ("typed", "source", "expected"),
    [
        ("https://www.idref.fr/026927608/id", "", ("idref", "026927608")),
        ("(Sudoc)026927608", "", ("idref", "026927608")),
        ("026927609", "idref", None),
        ("http://www.sudoc.fr/026927608", "", ("sudoc", "026927608")),
        (f"https://data.bnf.fr/{SAND}#about", "", ("bnf", "12127997")),
        ("http://catalogue.bnf.fr/ark:/12148/cb12127998d", "", None),
        ("FRBNF121279970000005", "", ("bnf", "12127997")),
        ("FRBNF121279970010005", "", None),
        ("FRBNF99999999", "", None),
        ("ISNI 0000 0001 2022 8449", "", ("isni", ISNI)),
        ("0000 0000 0000 0000", "isni", None),
        ("https://orcid.org/0000-0002-1825-0097", "isni", ("orcid", "0000000218250097")),
        ("https://viaf.org/viaf/12345/", "", ("viaf", "12345")),
        ("12345", "", None),
        ("https://www.wikidata.org/wiki/Q42", "", ("wikidata", "Q42")),
        ("(DE-588)4005728-8", "", ("gnd", "4005728-8")),
        ("(DLC)n  79021164", "", ("lc", "n79021164")),
        ("https://id.loc.gov/authorities/names/n79021164.html", "", ("lc", "n79021164")),
        ("https://example.org/viaf/12345", "viaf", None),
    ],
)
def test_reading_an_identifier(typed, source, expected):
    assert parse(typed, source) == expected


@pytest.mark.parametrize(
    ("field", "links"),
    [
        ("700 #1$312127997$97$aSand", ABOUT),
        ("700 #1$3026927608$97$aSand", ["http://www.idref.fr/026927608/id"]),
        ("700 #1$399999999$97$aSand", []),
        (f"700 #1$oISNI{ISNI}$aSand", ISNIS),
        (f"600 #1$oISNI{ISNI}$aSand", ISNIS),
        (f"605 ##$oISNI{ISNI}$aIndiana", []),
        ("702 #1$RFRBNF12127997$aSand", ABOUT),
        ("606 ##$312127997$97$aMer$2rameau", BNF),
    ],
)
def test_the_numbers_of_a_heading(field, links):
    graph = graph_of(f"001 1\n{field}", profile="koha")
    assert column(graph, "?x abes:a_pour_nomen [] ; owl:sameAs ?v") == links


@pytest.mark.parametrize(
    ("profile", "fields", "links"),
    [
        ("sudoc", "001 026927608", ["http://www.sudoc.fr/026927608/id"]),
        ("generic", "001 026927608", []),
        ("koha", "001 1\n035 ##$aPPN026927608", ["http://www.sudoc.fr/026927608/id"]),
        ("koha", f"001 1\n033 ##$ahttp://catalogue.bnf.fr/{SAND}", ABOUT),
        ("koha", f"001 1\n009 http://catalogue.bnf.fr/{SAND}", ABOUT),
        ("koha", "001 1\n035 ##$zFRBNF12127997", []),
        ("bnf", "001 FRBNF121279970000005", [f"http://catalogue.bnf.fr/{SAND}", *ABOUT]),
    ],
)
def test_the_numbers_of_an_edition(profile, fields, links):
    graph = graph_of(fields, profile=profile)
    assert column(graph, "[] wemi:manifestation_principale/owl:sameAs ?v") == links


def test_the_numbers_of_an_authority():
    fields = """001 7
        017 7#$a118540238$2gnd
        035 ##$aQ42$2WIKIDATA
        035 ##$a(DLC)n79021164
        035 ##$a026927608$9sudoc
        200 #1$aSand"""
    assert column(graph_of(record(fields, AUTHORITY), profile="koha"), "[] owl:sameAs ?v") == [
        "http://id.loc.gov/rwo/agents/n79021164",
        "http://www.wikidata.org/entity/Q42",
        "https://d-nb.info/gnd/118540238",
    ]
