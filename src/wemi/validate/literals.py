"""Whether a literal is well formed, by XML Schema 1.1, and how two compare, by SPARQL 1.1.

SPARQL leaves it to each engine to order years, dates, times and durations. They are ordered here
as XML Schema orders them, each among its own kind.
"""

import re
from decimal import Decimal
from functools import lru_cache
from math import inf
from typing import Any, NamedTuple

from wemi.model.triples import text_of
from wemi.model.vocabulary import XSD
from wemi.validate import times
from wemi.validate.terms import Comparison, datatype_of, is_literal

_INTEGERS = {
    "integer": (-inf, inf),
    "nonNegativeInteger": (0, inf),
    "positiveInteger": (1, inf),
    "nonPositiveInteger": (-inf, 0),
    "negativeInteger": (-inf, -1),
}
for _name, _bits in {"byte": 8, "short": 16, "int": 32, "long": 64}.items():
    _INTEGERS[_name] = (-(2 ** (_bits - 1)), 2 ** (_bits - 1) - 1)
    _INTEGERS[f"unsigned{_name.title()}"] = (0, 2**_bits - 1)

_DECIMAL = r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)"
_NAME_START = (
    "A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f"
    "\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff"
)
_NAME_REST = f"{_NAME_START}\\-.0-9\xb7\u0300-\u036f\u203f\u2040"
_BASE64 = "([A-Za-z0-9+/] ?)"
_FORMS = {
    **dict.fromkeys(_INTEGERS, "[+-]?[0-9]+"),
    **dict.fromkeys(("float", "double"), f"{_DECIMAL}([Ee][+-]?[0-9]+)?|[+-]?INF|NaN"),
    "decimal": _DECIMAL,
    "boolean": "true|false|1|0",
    "hexBinary": "([0-9A-Fa-f]{2})*",
    "base64Binary": (
        f"({_BASE64}{{4}})*({_BASE64}{{2}}[AEIMQUYcgkosw048] ?=|{_BASE64}[AQgw] ?= ?=)?(?<! )"
    ),
    "normalizedString": "[^\t\n\r]*",
    "token": "([^\t\n\r ]+( [^\t\n\r ]+)*)?",
    "language": "[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*",
    "NMTOKEN": f"[:{_NAME_REST}]+",
    "Name": f"[:{_NAME_START}][:{_NAME_REST}]*",
    "NCName": f"[{_NAME_START}][{_NAME_REST}]*",
}
_TEXTS = ("string", "normalizedString", "token", "language", "NMTOKEN", "Name", "NCName")


class _Value(NamedTuple):
    kind: str
    """Values compare only within a kind; those of no kind do not."""
    amount: Any = None


def has_datatype(term: str, datatype: str) -> bool:
    return datatype_of(term) == datatype and _value(term) is not None


def in_order(term: str, compare: Comparison, other: str) -> bool:
    """False, too, if the two cannot be compared."""
    left, right = _value(term), _value(other)
    if not (left and right and left.kind and left.kind == right.kind):
        return False
    a, b = left.amount, right.amount
    if left.kind == "number" and float in (type(a), type(b)):
        return bool(compare(float(a), float(b)))
    if isinstance(a, times.Time):
        return all(compare(*pair) for pair in times.readings(a, b))
    return bool(compare(a, b))


@lru_cache(4096)
def _value(term: str) -> _Value | None:
    """None for what is no literal, or an ill-formed one."""
    if not is_literal(term):
        return None
    if not (datatype := datatype_of(term)).startswith(XSD.iri, 1):
        return _Value("")
    name, text = datatype[len(XSD.iri) + 1 : -1], text_of(term)
    if name in times.KINDS:
        time = times.read(name, text)
        return time and _Value(times.KINDS[name], time)
    if name in _FORMS and not re.fullmatch(_FORMS[name], text):
        return None
    if name in _INTEGERS or name == "decimal":
        least, most = _INTEGERS.get(name, (-inf, inf))
        return _Value("number", Decimal(text)) if least <= Decimal(text) <= most else None
    if name in ("float", "double"):
        return _Value("number", float(text))
    if name == "boolean":
        return _Value(name, text in ("true", "1"))
    return _Value("text", text) if name in _TEXTS else _Value("")
