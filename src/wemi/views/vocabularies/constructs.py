"""Runs the CONSTRUCT queries of a view on some nodes.

A query says which kind of node it describes by the variable in its `VALUES ?work { UNDEF }`, which
is filled in here. With `VALUES (?agent ?class) { UNDEF }` it is also told each node's main class.

The kinds are `?record`, `?unit`, or either as `?resource`; `?described` adds authority records, and
`?holder` holdings records; `?work`, `?expression`, `?agent` and `?subject` take groups; `?node`
takes all that the others mention. The folder queries/views/vocabularies/ is part of every view.
"""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import NamedTuple, cast

from pyoxigraph import Literal, NamedNode, QueryTriples, RdfFormat, Store

from wemi import codes
from wemi.model.resources import QUERIES

Nodes = Mapping[str, Mapping[str, str]]
"""By kind, then by IRI in angle brackets: the node's main class."""

_SLOT = re.compile(r"VALUES (?:\?(\w+)|\(\?(\w+) \?class\)) \{ (UNDEF) \}")
_RICO = "https://www.ica.org/standards/RiC/ontology#"
_SET_LEVELS = {"fonds", "subfonds", "collection", "recordgrp", "subgrp", "class"}
_SET_LEVELS |= {"series", "subseries", "file"}
_SINE_NOMINE = re.compile(
    r"\W*(s\. ?n|[ée]diteur (inconnu|non identifié)|publisher not identified|б\. ?и|د\. ?ن)\W*",
    re.IGNORECASE,
)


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
            text = file.read_text("utf-8")
            slot = _SLOT.search(text)
            assert slot, file
            before, after = text[: slot.start(3)], text[slot.end(3) :]
            found[file.stem] = Query(slot[1] or slot[2], bool(slot[2]), before, after)
    return found


def construct(graph: Store, view: str, nodes: Nodes) -> Iterator[bytes]:
    """N-Triples from each query that has nodes of its kind."""
    for query in queries(view).values():
        if chosen := nodes.get(query.kind):
            triples = graph.query(query.text(chosen), custom_functions=_FUNCTIONS)  # type: ignore[arg-type]
            yield cast(QueryTriples, triples).serialize(format=RdfFormat.N_TRIPLES) or b""


def _language_tag(code: Literal) -> Literal | None:
    tag = codes.LANGUAGES.shortest_codes.get(code.value.lower())
    return Literal(tag) if tag else None


def _is_nobody(name: Literal) -> Literal:
    return Literal(bool(_SINE_NOMINE.fullmatch(name.value)))


def _record_class(has_children: Literal, level: Literal) -> NamedNode | None:
    """RiC-O's class for a unit, if its children or its level tell."""
    if has_children.value == "true" or level.value in _SET_LEVELS:
        return NamedNode(f"{_RICO}RecordSet")
    return NamedNode(f"{_RICO}Record") if level.value == "item" else None


_FUNCTIONS = {
    NamedNode("urn:wemi:record-class"): _record_class,
    NamedNode("urn:wemi:language-tag"): _language_tag,
    NamedNode("urn:wemi:is-nobody"): _is_nobody,
}
