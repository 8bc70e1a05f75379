"""The constraint components of SHACL Core that need no other shape, as tests."""

import operator
import re
from collections import Counter
from collections.abc import Collection, Iterator
from functools import partial

from wemi.model.triples import escape, text_of
from wemi.model.vocabulary import RDF, RDFS, XSD
from wemi.validate import literals, patterns
from wemi.validate.data import Data, Values
from wemi.validate.shape import SetTest, TermTest
from wemi.validate.shapes_graph import BadShape, ShapesGraph
from wemi.validate.terms import SH, Comparison, datatype_of, is_literal, language_of, short

Faults = Iterator[tuple[str, str]]
NO_VALUE = ("", "")

# Each kind of node, by the first character of its spelling.
_NODE_KINDS = {
    SH.IRI: "<",
    SH.Literal: '"',
    SH.BlankNode: "_",
    SH.BlankNodeOrIRI: "_<",
    SH.BlankNodeOrLiteral: '_"',
    SH.IRIOrLiteral: '<"',
}
_RANGES = {
    "MinInclusive": (SH.minInclusive, operator.ge),
    "MinExclusive": (SH.minExclusive, operator.gt),
    "MaxInclusive": (SH.maxInclusive, operator.le),
    "MaxExclusive": (SH.maxExclusive, operator.lt),
}


def count(shapes: ShapesGraph, shape: str, parameter: str, default: int) -> int:
    term = shapes.one(shape, parameter)
    if term and (datatype_of(term) != XSD.integer or not re.fullmatch(r"\+?[0-9]+", text_of(term))):
        raise BadShape(f"{short(parameter)} takes a whole number, not {short(term)}")
    return int(text_of(term)) if term else default


def flag(shapes: ShapesGraph, shape: str, parameter: str) -> bool:
    term = shapes.one(shape, parameter)
    if term and datatype_of(term) != XSD.boolean:
        raise BadShape(f"{short(parameter)} takes true or false, not {short(term)}")
    return bool(term) and text_of(term) in ("true", "1")


def iris(shapes: ShapesGraph, shape: str, parameter: str) -> Values:
    for term in shapes.objects(shape, parameter):
        if is_literal(term):
            raise BadShape(f"{short(parameter)} takes an IRI, not {term}")
    return shapes.objects(shape, parameter)


def term_tests(shapes: ShapesGraph, shape: str) -> Iterator[tuple[str, TermTest]]:
    if iris(shapes, shape, SH.datatype):
        yield "Datatype", _datatype(shapes.one(shape, SH.datatype))
    if kind := shapes.one(shape, SH.nodeKind):
        if kind not in _NODE_KINDS:
            raise BadShape(f"{short(kind)} is not a value of sh:nodeKind")
        yield "NodeKind", lambda term: term[0] in _NODE_KINDS[kind]
    if head := shapes.one(shape, getattr(SH, "in")):
        yield "In", _spellings(*shapes.items(head)).__contains__
    for pattern in shapes.objects(shape, SH.pattern):
        yield "Pattern", _pattern(pattern, shapes.one(shape, SH.flags))
    if shortest := count(shapes, shape, SH.minLength, 0):
        yield "MinLength", lambda term: term[0] != "_" and len(text_of(term)) >= shortest
    if (longest := count(shapes, shape, SH.maxLength, -1)) >= 0:
        yield "MaxLength", lambda term: term[0] != "_" and len(text_of(term)) <= longest
    if head := shapes.one(shape, SH.languageIn):
        yield "LanguageIn", partial(_in_language, {text_of(t).lower() for t in shapes.items(head)})
    for component, (parameter, compare) in _RANGES.items():
        for bound in shapes.objects(shape, parameter):
            if not is_literal(bound):
                raise BadShape(f"{short(parameter)} takes a literal, not {short(bound)}")
            yield component, partial(literals.in_order, compare=compare, other=bound)


def set_tests(shapes: ShapesGraph, shape: str) -> Iterator[tuple[str, SetTest]]:
    for term in shapes.objects(shape, SH.hasValue):
        yield "HasValue", partial(_has_value, _spellings(term))
    # SHACL names the term `true`, and its test suite insists that `1` is not that term.
    if flag(shapes, shape, SH.uniqueLang) and text_of(shapes.one(shape, SH.uniqueLang)) == "true":
        yield "UniqueLang", _unique_language
    for predicate in iris(shapes, shape, SH.equals):
        yield "Equals", partial(_equals, predicate)
    for predicate in iris(shapes, shape, SH.disjoint):
        yield "Disjoint", partial(_disjoint, predicate)
    for predicate in iris(shapes, shape, SH.lessThan):
        yield "LessThan", partial(_ordered, operator.lt, predicate)
    for predicate in iris(shapes, shape, SH.lessThanOrEquals):
        yield "LessThanOrEquals", partial(_ordered, operator.le, predicate)
    if flag(shapes, shape, SH.closed):
        allowed = {shapes.one(part, SH.path) for part in shapes.objects(shape, SH.property)}
        for head in shapes.objects(shape, SH.ignoredProperties):
            allowed.update(shapes.items(head))
        yield "Closed", partial(_closed, allowed)


def _datatype(datatype: str) -> TermTest:
    if datatype == XSD.string:
        return lambda term: term[-1] == '"'
    return partial(literals.has_datatype, datatype=datatype)


def _pattern(pattern: str, flags: str) -> TermTest:
    if not is_literal(pattern):
        raise BadShape(f"sh:pattern takes a string, not {short(pattern)}")
    letters = text_of(flags).lower() if flags else ""
    if set(letters) - set(patterns.FLAGS):
        raise BadShape(f"sh:flags {flags}: the flags are {', '.join(patterns.FLAGS)}")
    try:
        regex = patterns.compile_pattern(text_of(pattern), letters)
    except ValueError as error:
        raise BadShape(f"sh:pattern {pattern} is not a regular expression: {error}") from error
    return lambda term: term[0] != "_" and regex.search(text_of(term)) is not None


def _in_language(ranges: set[str], term: str) -> bool:
    language = language_of(term)
    return bool(language) and any(
        wanted == "*" or f"{language}-".startswith(f"{wanted}-") for wanted in ranges
    )


def _spellings(*terms: str) -> frozenset[str]:
    """Oxigraph escapes a tab or another control character, and the mappers do not."""
    escaped = (term for term in terms if is_literal(term) and "\\" in term)
    return frozenset(terms).union(
        f'"{escape(text_of(term))}' + term[term.rindex('"') :] for term in escaped
    )


def _has_value(spellings: frozenset[str], data: Data, focus: str, values: Values) -> Faults:
    if not any(term in values for term in spellings):
        yield NO_VALUE


def _unique_language(data: Data, focus: str, values: Values) -> Faults:
    uses = Counter(filter(None, map(language_of, values)))
    return (NO_VALUE for number in uses.values() if number > 1)


def _equals(predicate: str, data: Data, focus: str, values: Values) -> Faults:
    others = data.objects(focus, predicate)
    yield from ((value, "") for value in values if value not in others)
    yield from ((other, "") for other in others if other not in values)


def _disjoint(predicate: str, data: Data, focus: str, values: Values) -> Faults:
    return ((value, "") for value in values if data.holds(focus, predicate, value))


def _ordered(compare: Comparison, predicate: str, data: Data, focus: str, values: Values) -> Faults:
    for value in values:
        for other in data.objects(focus, predicate):
            if not literals.in_order(value, compare, other):
                yield value, ""


def _closed(allowed: Collection[str], data: Data, focus: str, values: Values) -> Faults:
    for value in values:
        for predicate, others in data.describe(value).items():
            if predicate not in allowed:
                always_true = RDFS.Resource if predicate == RDF.type else ""
                yield from ((other, predicate) for other in others if other != always_true)
