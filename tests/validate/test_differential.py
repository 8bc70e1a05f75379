"""Random shapes on random graphs: the fast engine finds what pySHACL finds."""

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from support.shacl import engines, ntriples, store_of

nodes = st.sampled_from([":a", ":b", ":c", "_:n"])
classes = st.sampled_from([":C", ":D"])
predicates = st.sampled_from([":p", ":q"])
# No truth value and no year: pySHACL misjudges those, as docs/validation.md says.
literals = st.sampled_from(
    [
        *("1", "7", "-3", "2.5", '""', '"a"', '"ab \\"c\\""', '"a"@fr', '"b"@fr'),
        *('"x"^^xsd:integer', '"a b"^^xsd:anyURI'),
        *('"2020-01-01"^^xsd:date', '"2020-13-01"^^xsd:date', '"1"^^:odd'),
    ]
)
constants = literals | st.sampled_from([":a", ":b"])
small = st.integers(0, 2)
datatypes = st.sampled_from(["string", "integer", "gYear", "date", "anyURI", "decimal", "boolean"])


def form(template: str, *parts):
    return st.tuples(*parts).map(lambda values: template.format(*values))


paths = st.recursive(
    predicates | form("[ sh:inversePath {} ]", predicates),
    lambda path: (
        form("({} {})", path, path)
        | form("[ sh:alternativePath ({} {}) ]", path, path)
        | form("[ sh:{}Path {} ]", st.sampled_from(["zeroOrMore", "oneOrMore", "zeroOrOne"]), path)
    ),
    max_leaves=3,
)
on_values = st.one_of(
    form("sh:class {}", classes),
    form("sh:datatype xsd:{}", datatypes),
    form("sh:nodeKind sh:{}", st.sampled_from(["IRI", "Literal", "BlankNodeOrIRI"])),
    form("sh:in ({} {})", constants, constants),
    form("sh:hasValue {}", constants),
    form('sh:pattern "{}"', st.sampled_from(["^a", "[0-9]$", "c"])),
    form("sh:{}Length {}", st.sampled_from(["min", "max"]), small),
    form("sh:{}clusive {}", st.sampled_from(["minIn", "minEx", "maxIn", "maxEx"]), small),
    form("sh:{} {}", st.sampled_from(["equals", "disjoint"]), predicates),
    st.sampled_from(['sh:languageIn ("fr")', "sh:closed true", "sh:deactivated true"]),
)
on_sets = form("sh:{}Count {}", st.sampled_from(["min", "max"]), small) | st.just(
    "sh:uniqueLang true"
)
constraints = st.recursive(
    on_values | form("sh:property [ sh:path {} ; {} ; {} ]", paths, on_sets, on_values),
    lambda inner: st.one_of(
        form("sh:property [ sh:path {} ; sh:severity sh:Warning ; {} ]", paths, inner),
        form("sh:{} [ {} ]", st.sampled_from(["not", "node"]), inner),
        form("sh:{} ([ {} ] [ {} ])", st.sampled_from(["and", "or", "xone"]), inner, inner),
        form(
            "sh:property [ sh:path {} ; sh:qualifiedValueShape [ {} ] ; sh:qualified{}Count {} ]",
            *(paths, inner, st.sampled_from(["Min", "Max"]), small),
        ),
    ),
    max_leaves=3,
)
targets = st.one_of(
    form("sh:targetClass {}", classes),
    form("sh:target{}Of {}", st.sampled_from(["Subjects", "Objects"]), predicates),
    form("sh:targetNode {}", constants),
)
shapes = st.lists(form("[] {} ; {} ; {} .", targets, targets, constraints), min_size=2, max_size=4)
triples = st.one_of(
    form("{} {} {} .", nodes, predicates, nodes),
    form("{} {} {} .", nodes, predicates, literals),
    form("{} a {} .", nodes, classes),
    form("{} rdfs:subClassOf {} .", classes, classes),
)


@settings(
    derandomize=True, max_examples=150, deadline=None, suppress_health_check=list(HealthCheck)
)
@given(shapes, st.lists(triples, min_size=6, max_size=16))
def test_same_findings(tmp_path, shapes, triples):
    fast, reference = engines(tmp_path, "\n".join(shapes))
    text = ntriples("\n".join(triples))
    expected = reference.check_triples(text)
    assert not fast.left_to_pyshacl
    assert fast.check_triples(text) == expected
    assert sorted(fast.check_graph(store_of(text))) == expected
