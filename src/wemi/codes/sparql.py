"""Writes the code lists into the text of a query, so that no store has to hold them.

    VALUES (?role ?part) { @rows(roles: notation apport) }      ("005" "contenu") ("010" ...
    FILTER(?role IN (@codes(roles: apport = diffusion)))        "160", "310"

`@rows` gives a row for each combination of a concept's values, and UNDEF where it has none.
`@codes` takes any number of values after its `=`.
"""

import re
from itertools import product

from pyoxigraph import Literal

from wemi.codes.code_list import code_list

_ROWS = re.compile(r"@rows\(([\w-]+): ([\w ]+)\)")
_CODES = re.compile(r"@codes\(([\w-]+): (\w+) = ([\w ]+)\)")


def fill_in_codes(query: str) -> str:
    return _CODES.sub(_codes, _ROWS.sub(_rows, query))


def _rows(call: re.Match[str]) -> str:
    table, columns = code_list(call[1]), call[2].split()
    for column in columns:
        table.check_column(column)
    cells = ([row.get(column, ["UNDEF"]) for column in columns] for row in table.rows)
    return " ".join(f"({' '.join(map(str, line))})" for each in cells for line in product(*each))


def _codes(call: re.Match[str]) -> str:
    codes = code_list(call[1]).codes_with(call[2], *call[3].split())
    return ", ".join(str(Literal(code)) for code in sorted(codes))
