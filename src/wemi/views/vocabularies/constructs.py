"""Runs the CONSTRUCT queries of a view on some nodes.

A query says which kind of node it describes by the variable in its `VALUES ?work { UNDEF }`, which
is filled in here. With `VALUES (?agent ?class) { UNDEF }` it is also told each node's main class.

The kinds are `?record`, `?unit`, or either as `?resource`; `?described` adds authority records, and
`?holder` holdings records; `?work`, `?expression`, `?agent` and `?subject` take groups; `?node`
takes all that the others mention. The folder queries/views/vocabularies/ is part of every view.

`@include(thesis)` stands for the text of queries/views/vocabularies/parts/thesis.part, so that the
views answer a question in one way. `@rows` and `@codes` are explained in codes/sparql.py.
"""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple, cast

from pyoxigraph import QueryTriples, RdfFormat, Store

from wemi import codes
from wemi.model.resources import QUERIES
from wemi.views.vocabularies.functions import FUNCTIONS

Nodes = Mapping[str, Mapping[str, str]]
"""By kind, then by IRI in angle brackets: the node's main class."""

_SLOT = re.compile(r"VALUES (?:\?(\w+)|\(\?(\w+) \?class\)) \{ (UNDEF) \}")
_PARTS = QUERIES / "views" / "vocabularies" / "parts"
_INCLUDE = re.compile(r"@include\(([\w-]+)\)")


class Query(NamedTuple):
    kind: str
    takes_class: bool
    before: str
    after: str

    def text(self, nodes: Mapping[str, str]) -> str:
        rows = (f"({iri} {main})" for iri, main in nodes.items()) if self.takes_class else nodes
        return f"{self.before}{' '.join(rows)}{self.after}"


@cache
def queries(view: str) -> dict[str, Query]:
    """By file name: those of the view's folder, and those that the views share."""
    found = {}
    for folder in (view, "vocabularies"):
        for file in sorted((QUERIES / "views" / folder).glob("*.rq")):
            text = codes.fill_in_codes(_with_parts(file))
            slot = _SLOT.search(text)
            assert slot, file
            before, after = text[: slot.start(3)], text[slot.end(3) :]
            found[file.stem] = Query(slot[1] or slot[2], bool(slot[2]), before, after)
    return found


def _with_parts(file: Path) -> str:
    text = file.read_text("utf-8")
    return _INCLUDE.sub(lambda call: _with_parts(_PARTS / f"{call[1]}.part"), text)


def construct(graph: Store, view: str, nodes: Nodes) -> Iterator[bytes]:
    """N-Triples from each query that has nodes of its kind."""
    for query in queries(view).values():
        if chosen := nodes.get(query.kind):
            triples = graph.query(query.text(chosen), custom_functions=FUNCTIONS)  # type: ignore[arg-type]
            yield cast(QueryTriples, triples).serialize(format=RdfFormat.N_TRIPLES) or b""
