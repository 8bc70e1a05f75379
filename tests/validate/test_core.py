"""Each part of SHACL Core: the answer that the specification gives, from both engines."""
# ruff: noqa: E501

import pytest

from support.shacl import EX, engines, ntriples, store_of

# Like ON_VALUES, where pySHACL has Python's verdict and not the standards'.
WHERE_PYSHACL_DIFFERS = [
    (
        'sh:languageIn ("zh-Hant")',
        '"a"@zh-Hant-TW, "b"@zh, "c"@zh-Hans',
        ["LanguageIn b", "LanguageIn c"],
    ),
    ('sh:uniqueLang "1"^^xsd:boolean', '"a"@fr, "b"@fr', []),
    ('sh:pattern "^[0-9]{3}$"', '007, 7, "123\\n"', ["Pattern 7", "Pattern 123\\n"]),
    (
        'sh:minInclusive "1450"^^xsd:gYear',
        '"1450"^^xsd:gYear, "0999"^^xsd:gYear, 1500',
        ["MinInclusive 0999", "MinInclusive 1500"],
    ),
    (
        "sh:lessThanOrEquals :q",
        '"-0100"^^xsd:gYear, "-0044"^^xsd:gYear, "-0001"^^xsd:gYear ; :q "-0044"^^xsd:gYear',
        ["LessThanOrEquals -0001"],
    ),
    ("sh:lessThan :q", ":b ; :q :c", ["LessThan b"]),
]
# The constraint on :p, the values of `:a :p`, and each fault as `Component value`.
ON_VALUES = [
    ("sh:minCount 2", "1", ["MinCount"]),
    ("sh:maxCount 1", "1, 2", ["MaxCount"]),
    ("sh:maxCount 1", "1, 1", []),
    ("sh:maxCount 0", "1", ["MaxCount"]),
    ("sh:datatype xsd:string", '"x", "y"@fr, 1, :b', ["Datatype y", "Datatype 1", "Datatype b"]),
    ("sh:datatype xsd:integer", '1, "x"^^xsd:integer, "2"', ["Datatype x", "Datatype 2"]),
    ("sh:datatype xsd:date", '"2024-02-29"^^xsd:date, "2023-02-29"^^xsd:date', ["Datatype 2023-02-29"]),
    ("sh:datatype rdf:langString", '"x", "y"@fr', ["Datatype x"]),
    ("sh:nodeKind sh:IRI", ':b, "x", _:n', ["NodeKind x", "NodeKind _:n"]),
    ("sh:nodeKind sh:BlankNodeOrLiteral", ':b, "x", _:n', ["NodeKind b"]),
    ('sh:in ("x" :b)', '"x", "x"@fr, :b, :c', ["In x", "In c"]),
    ('sh:hasValue "x"', '"y"', ["HasValue"]),
    ('sh:hasValue "x"', '"x", "y"', []),
    ('sh:pattern "b+"', '"abc", "B", :b, _:n', ["Pattern B", "Pattern _:n"]),
    ('sh:pattern "^b$" ; sh:flags "im"', '"a\\nB", "ab"', ["Pattern ab"]),
    ('sh:pattern "^\\"a\\\\\\\\$"', '"\\"a\\\\", "a"', ["Pattern a"]),
    ("sh:minLength 2 ; sh:maxLength 3", '"é", "\\"\\"", "abcd"', ["MinLength é", "MaxLength abcd"]),
    ('sh:languageIn ("fr")', '"a"@fr-CA, "b"@ar, "c"', ["LanguageIn b", "LanguageIn c"]),
    ('sh:languageIn ("fr" "*")', '"a"@fry, "b"', ["LanguageIn b"]),
    ('sh:languageIn ("fr")', '"a"@fry', ["LanguageIn a"]),
    ("sh:datatype xsd:byte", '"12"^^xsd:byte, "128"^^xsd:byte, "z"^^xsd:byte, 13', ["Datatype 128", "Datatype z", "Datatype 13"]),
    ("sh:datatype xsd:integer", '"7"^^xsd:long, 8', ["Datatype 7"]),
    ("sh:maxCount 1", "007, 7", ["MaxCount"]),
    ("sh:hasValue 1.50 ; sh:in (1.50)", "1.50, 1.5", ["In 1.5"]),
    ("sh:equals :q", "01 ; :q 1", ["Equals 01", "Equals 1"]),
    ("sh:not [ sh:path :q ; sh:minCount 1 ]", "_:n . _:n :q 1", ["Not _:n"]),
    ("sh:uniqueLang true", '"a"@fr, "b"@fr, "c"@ar, "d", "e"', ["UniqueLang"]),
    ("sh:minInclusive 2", '1, 2, 10, "3", :b', ["MinInclusive 1", "MinInclusive 3", "MinInclusive b"]),
    ("sh:minExclusive 2", "2, 2.5", ["MinExclusive 2"]),
    ("sh:maxInclusive 2", "2, 3", ["MaxInclusive 3"]),
    ("sh:maxExclusive 2", "-5, 2", ["MaxExclusive 2"]),
    ("sh:equals :q", "1, 2 ; :q 2, 3", ["Equals 1", "Equals 3"]),
    ("sh:disjoint :q", "1, 2 ; :q 2, 3", ["Disjoint 2"]),
    ("sh:lessThan :q", "9, 10 ; :q 10", ["LessThan 10"]),
    ("sh:lessThan :q", '"a", "c" ; :q "b"', ["LessThan c"]),
    ("sh:lessThan :q", '"0999"^^xsd:gYear, "2001"^^xsd:gYear ; :q "2000"^^xsd:gYear', ["LessThan 2001"]),
    ("sh:lessThanOrEquals :q", "10, 11 ; :q 10", ["LessThanOrEquals 11"]),
    ("sh:class :C", ':b, :c, "x" . :b a :C', ["Class c", "Class x"]),
    ("sh:class :C", ":b . :b a :E . :E rdfs:subClassOf :D . :D rdfs:subClassOf :C, :E", []),
    ("sh:not [ sh:class :C ]", ":b, :c . :b a :C", ["Not b"]),
    ("sh:or ([ sh:class :C ] [ sh:in (1) ])", ":b, 1, 2 . :b a :C", ["Or 2"]),
    ("sh:and ([ sh:in (1 2) ] [ sh:in (2 3) ])", "1, 2", ["And 1"]),
    ("sh:xone ([ sh:in (1 2) ] [ sh:in (2 3) ])", "1, 2, 4", ["Xone 2", "Xone 4"]),
    ("sh:node [ sh:property [ sh:path :q ; sh:minCount 1 ] ]", ":b, :c . :b :q 1", ["Node c"]),
    ("sh:property [ sh:path :q ; sh:in (1) ]", ":b . :b :q 1, 2", ["In 2"]),
    ("sh:qualifiedValueShape [ sh:in (1 2) ] ; sh:qualifiedMinCount 2", "1, 3", ["QualifiedMinCount"]),
    ("sh:qualifiedValueShape [ sh:in (1 2) ] ; sh:qualifiedMaxCount 1", "1, 2", ["QualifiedMaxCount"]),
    ("sh:closed true ; sh:ignoredProperties (:q)", ":b . :b :q 1 ; :r 2", ["Closed 2"]),
    ("sh:minCount 5 ; sh:deactivated true", "1", []),
    ("sh:not [ sh:in (2) ; sh:deactivated true ]", "1", ["Not 1"]),
]  # fmt: skip

CHAIN = ":a :p :b . :b :p :c ; :q :d . :c :p :b . :e :q :a ."
PATHS = [
    ("(:p :q)", "d"),
    ("[ sh:inversePath :q ]", "e"),
    ("[ sh:alternativePath (:p [ sh:inversePath :q ]) ]", "b e"),
    ("[ sh:zeroOrMorePath :p ]", "a b c"),
    ("[ sh:oneOrMorePath :p ]", "b c"),
    ("[ sh:zeroOrOnePath :p ]", "a b"),
    ("([ sh:zeroOrMorePath :p ] :q)", "d"),
    ("(:p [ sh:inversePath [ sh:oneOrMorePath :p ] ])", "a b c"),
]

TARGETED = ':a a :C, :D ; :p :b, "x" . :b a :E ; :p "x" . :E rdfs:subClassOf :C . :c :q :a .'
TARGETS = [
    (":S sh:targetClass :C", "a b"),
    (":S sh:targetClass :C, :D", "a b"),
    (":S sh:targetNode :z", "z"),
    (":S sh:targetSubjectsOf :p", "a b"),
    (":S sh:targetObjectsOf :p", "b x"),
    (":S sh:targetClass :D ; sh:targetSubjectsOf :p, :q ; sh:targetObjectsOf :p, :q", "a b c x"),
    (":E a rdfs:Class, sh:NodeShape", "b"),
]


def plain(term: str) -> str:
    return term.split('"')[1] if term.startswith('"') else term.removeprefix(EX)


def agreed(tmp_path, shapes: str, data: str, asks_pyshacl=True):
    """The findings, once both engines have given them on text and on a store."""
    fast, reference = engines(tmp_path, shapes)
    text = ntriples(data)
    findings = fast.check_triples(text)
    assert not fast.left_to_pyshacl
    assert sorted(fast.check_graph(store_of(text))) == findings
    if asks_pyshacl:
        assert reference.check_triples(text) == findings
        assert sorted(reference.check_graph(store_of(text))) == findings
    return findings


@pytest.mark.parametrize(("constraint", "values", "faults"), ON_VALUES + WHERE_PYSHACL_DIFFERS)
def test_constraint(tmp_path, constraint, values, faults):
    shapes = f":S sh:targetClass :T ; sh:property [ sh:path :p ; {constraint} ] ."
    asks_pyshacl = (constraint, values, faults) in ON_VALUES
    found = [
        f"{f.component.split('#')[1].removesuffix('ConstraintComponent')} {plain(f.value)}".strip()
        for f in agreed(tmp_path, shapes, f":a a :T ; :p {values} .", asks_pyshacl)
    ]
    assert sorted(found) == sorted(faults)


@pytest.mark.parametrize(("path", "reached"), PATHS)
def test_path(tmp_path, path, reached):
    shapes = f":S sh:targetNode :a ; sh:path {path} ; sh:nodeKind sh:Literal ."
    assert [plain(f.value) for f in agreed(tmp_path, shapes, CHAIN)] == reached.split()


@pytest.mark.parametrize(("target", "focus"), TARGETS)
def test_each_focus_node_is_checked_once(tmp_path, target, focus):
    findings = agreed(tmp_path, f"{target} ; sh:in () .", TARGETED)
    assert sorted(plain(f.focus) for f in findings) == focus.split()


def test_the_inverse_of_a_sequence_is_walked_backwards(tmp_path):
    shapes = ":S sh:targetNode :d ; sh:path [ sh:inversePath (:p :q) ] ; sh:in () ."
    fast, _ = engines(tmp_path, shapes)
    assert [plain(f.value) for f in fast.check_triples(ntriples(CHAIN))] == ["a", "c"]


def test_a_tab_is_the_same_whether_or_not_it_is_escaped(tmp_path):
    shapes = ':S sh:targetNode :a ; sh:path :p ; sh:hasValue "a\\tb" ; sh:in ("a\\tb") .'
    fast, _ = engines(tmp_path, shapes)
    assert fast.check_triples(f'<{EX}a> <{EX}p> "a\tb" .\n') == []


def test_a_node_with_more_values_than_are_kept(tmp_path):
    shapes = """
        :S sh:targetClass :T ; sh:property
            [ sh:path :p ; sh:minCount 300 ; sh:maxCount 300 ; sh:maxExclusive 299 ],
            [ sh:path :p ; sh:hasValue 250 ], [ sh:path :p ; sh:hasValue 300 ],
            [ sh:path [ sh:inversePath :q ] ; sh:maxCount 299 ; sh:hasValue :n7 ] ."""
    data = "".join(f":a a :T ; :p {n} . :n{n} :q :a ." for n in range(300))
    codes = [finding.code for finding in agreed(tmp_path, shapes, data)]
    assert codes == ["has-value", "max-count", "max-exclusive"]


def test_a_remembered_verdict_is_on_the_value_and_not_on_the_graph(tmp_path):
    fast, _ = engines(tmp_path, ":S sh:targetObjectsOf :p ; sh:nodeKind sh:IRI ; sh:class :C .")
    assert fast.check_triples(ntriples(":a :p :b . :b a :C .")) == []
    assert [f.code for f in fast.check_triples(ntriples(":a :p :b ."))] == ["class"]


def test_text_longer_than_a_chunk_loses_no_line(tmp_path):
    fast, _ = engines(tmp_path, ":S sh:targetSubjectsOf :p ; sh:path :p ; sh:minCount 30000 .")
    lines = [f'<{EX}a> <{EX}p> "{n} . ." .\n' for n in range(30_000)]
    assert fast.check_triples("".join(lines)) == []
    assert len(fast.check_triples("".join(lines[1:] + lines[1:]))) == 1
