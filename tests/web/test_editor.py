"""The SPARQL editor's help: its terms, and the line of an error."""

import pytest
from lxml import html


@pytest.mark.parametrize(
    ("query", "marked"),
    [
        ("SELECT * {\n  ?s ?p ?o .\n  ?s dc:title ?t\n}", ["  ?s dc:title ?t"]),
        ("SELECT * {\n  ?s ?p ?o ?o <b> .\n\n  ?a ?b ?c\n}", ["  ?s ?p ?o ?o <b> ."]),
        ("SELECT * {\n  ?s ?p ?o\n\n", ["  ?s ?p ?o"]),
        ("SELECT * {\n ?s ?p ?o ?x .\n ?a ?b ?c }", [" ?s ?p ?o ?x ."]),
        ("DROP ALL", []),
    ],
)
def test_the_line_of_an_error_is_marked(shelf, query, marked):
    page = html.fromstring(shelf.get("/query", params={"query": query}).text)
    assert page.xpath("//mark/text()") == marked


def test_terms_have_their_labels_in_the_reader_s_language(shelf):
    for language, label in (("en", "Grouped work"), ("fr", "Œuvre réunie")):
        labels = shelf.get("/query/terms", headers={"Accept-Language": language}).json()
        assert labels["wemi:Groupe_oeuvre"] == label
        assert "abes:cote" in labels
