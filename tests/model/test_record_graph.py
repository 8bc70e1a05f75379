"""The one reader of a record's triples."""

import pytest
from pyoxigraph import RdfFormat, parse

from wemi.model.record_graph import RecordGraph
from wemi.model.triples import escape, text_of, unescape


@pytest.mark.parametrize(
    "literal",
    [
        r'"plain"@fr',
        r'"1"^^<a:integer>',
        r'"a\nb\r\t\b\f\'\""',
        r'"C:\\new\\\ntable\\u0041\\"',
        r'"\u00E9t\u00e9 \U0001F4DA \u005Cn كتاب"',
    ],
)
def test_a_literal_is_read_as_oxigraph_reads_it(literal):
    (quad,) = parse(f"<a:s> <a:p> {literal} .", RdfFormat.N_TRIPLES)
    assert text_of(literal) == quad.object.value
    assert unescape(escape(quad.object.value)) == quad.object.value


def test_a_node_is_read_whole_wherever_its_lines_are():
    graph = RecordGraph(
        '<a:s> <a:p> "b . \\"c\\"" .\n<a:t> <a:q> <a:s> .\n'
        '<a:s> <a:p> <a:t> .\n<a:s> <a:p> "a" .\n<a:s> <a:p> "a" .\n'
    )
    assert graph.texts("a:s", "<a:p>") == ["a", 'b . "c"']
    assert graph.links("a:s", "<a:p>") == ["a:t"]
    assert graph.values("a:s", "<a:p>") == ["a", "a:t", 'b . "c"']
    assert graph.subjects("<a:q>") == ["a:t"]
    assert graph.text("a:absent", "<a:p>") == ""
