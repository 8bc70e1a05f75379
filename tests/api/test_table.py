import sys
from datetime import date

import pytest
from lxml import html

import wemi

GAPS = """SELECT * {
  VALUES (?a ?b ?c) { (1 true 'x') (UNDEF UNDEF UNDEF) (9007199254740993 false '') } }"""


@pytest.mark.parametrize(
    ("term", "value"),
    [
        ("12", 12),
        ("'0846'^^xsd:gYear", 846),
        ("'-0044Z'^^xsd:gYear", -44),
        ("false", False),
        ("1.5", 1.5),
        ("'1846-02-06'^^xsd:date", date(1846, 2, 6)),
        ("'007'", "007"),
        ("'12'@fr", "12"),
        ("'18..'^^xsd:gYear", "18.."),
        ("<urn:x>", "urn:x"),
        ("1 / 0", None),
    ],
)
def test_a_value_has_the_type_of_its_literal(kb, term, value):
    ((found,),) = kb.table(f"SELECT ({term} AS ?v) {{}}").rows
    assert (found, type(found)) == (value, type(value))


def test_a_query_gives_text_where_a_table_gives_values(kb):
    assert kb.query("works-by-agent", name="Sand")[0]["year"] == "1990"
    assert kb.table("works-by-agent", name="Sand")[0]["year"] == 1990
    assert list(kb.table("ASK { ?s ?p ?o }")) == [{"answer": True}]
    assert kb.table("counts-by-decade").to_pandas()["records"].sum() == 3


def test_an_empty_table_keeps_its_columns(kb):
    table = kb.table("SELECT ?b ?a { ?a <urn:none> ?b }")
    assert (len(table), table.columns, table["a"]) == (0, ("b", "a"), [])
    assert list(table.to_pandas().columns) == ["b", "a"]
    with pytest.raises(KeyError, match="no column c; the table has b, a"):
        table["c"]


def test_whole_numbers_with_gaps_sum_exactly(kb):
    frame = kb.table(GAPS).to_pandas()
    assert (frame["a"].sum(), frame["b"].sum()) == (9007199254740994, 1)
    assert frame["c"].isna().tolist() == [False, True, False]


def test_pandas_is_an_extra(kb, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(wemi.WemiError, match=r"wemi\[pandas\]"):
        kb.table(GAPS).to_pandas()


def test_a_notebook_shows_text_as_text_and_says_what_it_leaves_out():
    table = wemi.Table(["title", "n"], [("<b>A & B</b>", None)] * 31)
    page = html.fromstring(table._repr_html_())
    assert [cell.text for cell in page.iter("td")] == ["<b>A & B</b>", None] * 30
    assert page.findtext("p") == "31 rows, the first 30 shown"
    assert repr(table[:1]) == "title         n\n------------  -\n<b>A & B</b>\n(1 row)"


def test_a_query_file_is_named_by_a_string_or_a_path(kb, tmp_path):
    (file := tmp_path / "two.rq").write_text("SELECT (2 AS ?n) {}")
    assert kb.table(file) == kb.table(str(file)) == wemi.Table(["n"], [[2]])


@pytest.mark.parametrize("name", [None, ["Sand"], b"Sand"])
def test_a_parameter_is_not_turned_into_text_that_finds_nothing(kb, name):
    with pytest.raises(wemi.WemiError, match="parameter name must be a string or a number"):
        kb.table("works-by-agent", name=name)


def test_a_search_is_a_table_that_says_what_was_cut_or_mended(kb):
    assert kb.search("livre", sort="title")["identifier"] == ["2", "3"]
    assert kb.search("livre", limit=1).note == "2 results; the first 1 shown."
    mended = kb.search("geroge", kind="book", by_work=True)
    assert (mended["title"], mended["editions"]) == (["L'été"], [1])
    assert "for: george" in repr(mended)
    assert list(kb.search("zzzz").to_pandas().columns[:3]) == ["kind", "identifier", "title"]
    with pytest.raises(wemi.WemiError, match="search has no option lang; is it language"):
        kb.search("livre", lang="fre")
