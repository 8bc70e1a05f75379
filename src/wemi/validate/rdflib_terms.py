"""Terms as rdflib holds them, and its verdicts on literals of unusual form."""

import logging
import warnings
from datetime import date, datetime, time
from decimal import Decimal
from functools import lru_cache
from typing import Any

from pyshacl.rdfutil.compare import compare_literal
from rdflib import XSD, BNode, Literal, URIRef

from wemi.validate.terms import Comparison, datatype_of, is_literal, language_of, text_of

# An ill-formed literal is a finding. rdflib would also log it, with a traceback.
logging.getLogger("rdflib.term").setLevel(logging.ERROR)

_PYTHON_TYPES = {
    XSD.integer: int,
    XSD.float: float,
    XSD.decimal: Decimal,
    XSD.boolean: bool,
    XSD.date: date,
    XSD.time: time,
    XSD.dateTime: datetime,
}


@lru_cache(4096)
def to_rdflib(term: str) -> Any:
    if not is_literal(term):
        return BNode(term[2:]) if term[0] == "_" else URIRef(text_of(term))
    datatype = text_of(datatype_of(term)) if term[-1] == ">" else None
    with warnings.catch_warnings(action="ignore"):
        return Literal(text_of(term), language_of(term) or None, datatype, normalize=False)


def is_well_formed(term: str) -> bool:
    literal = to_rdflib(term)
    expected = _PYTHON_TYPES.get(literal.datatype, object)
    return not literal.ill_typed and isinstance(literal.value, expected)


def is_within(term: str, compare: Comparison, bound: str) -> bool:
    value, limit = to_rdflib(term), to_rdflib(bound)
    try:
        alike = isinstance(value.value, str) == isinstance(limit.value, str)
        return alike and bool(compare(compare_literal(value, limit), 0))  # type: ignore[no-untyped-call]
    except (TypeError, NotImplementedError):
        return False


def is_in_order(term: str, compare: Comparison, other: str) -> bool:
    def comparable(node: Any) -> Any:
        if isinstance(node, URIRef):
            return str(node)
        return node.value if isinstance(node.value, str) else node

    if "_" in (term[0], other[0]):
        return False
    left, right = comparable(to_rdflib(term)), comparable(to_rdflib(other))
    try:
        return isinstance(left, Literal) == isinstance(right, Literal) and bool(
            compare(left, right)
        )
    except TypeError:
        return False
