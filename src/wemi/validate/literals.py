"""Whether a literal is well formed, and how two compare, as pySHACL sees it.

The forms that wemi writes are settled here. Any other is put to rdflib, which is only then
imported, so the two engines cannot disagree on an odd value.
"""

import operator
import re

from wemi.model.vocabulary import RDF, RDFS, XSD
from wemi.validate.terms import Comparison, datatype_of, text_of

_ANY_TEXT = frozenset((XSD.string, RDF.langString, XSD.anyURI))
_USUAL_FORM = {
    XSD.integer: re.compile("-?[0-9]{1,18}"),
    XSD.boolean: re.compile("true|false"),
    XSD.gYear: re.compile("-?[0-9]{4}"),
}


def has_datatype(term: str, datatype: str) -> bool:
    actual = datatype_of(term)
    if actual != datatype:
        if datatype == RDFS.Datatype:
            return bool(actual) and term[-1] == ">"
        return bool(actual) and datatype == RDFS.Literal
    if _is_usual(term):
        return True
    from wemi.validate.rdflib_terms import is_well_formed

    return is_well_formed(term)


def within(term: str, compare: Comparison, bound: str) -> bool:
    """For sh:minInclusive and its like."""
    if not datatype_of(term):
        return False
    if _alike(term, bound, XSD.integer):
        return bool(compare(int(text_of(term)), int(text_of(bound))))
    from wemi.validate.rdflib_terms import is_within

    return is_within(term, compare, bound)


def in_order(term: str, compare: Comparison, other: str) -> bool:
    """For sh:lessThan and sh:lessThanOrEquals."""
    if _alike(term, other, XSD.integer):
        return bool(compare(int(text_of(term)), int(text_of(other))))
    if compare is operator.lt and _alike(term, other, XSD.gYear):
        return text_of(term) < text_of(other)
    from wemi.validate.rdflib_terms import is_in_order

    return is_in_order(term, compare, other)


def _is_usual(term: str) -> bool:
    datatype = datatype_of(term)
    if datatype in _ANY_TEXT:
        return True
    return datatype in _USUAL_FORM and bool(_USUAL_FORM[datatype].fullmatch(text_of(term)))


def _alike(term: str, other: str, datatype: str) -> bool:
    same = datatype_of(term) == datatype_of(other) == datatype
    return same and _is_usual(term) and _is_usual(other)
