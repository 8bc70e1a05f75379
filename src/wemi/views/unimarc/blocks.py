"""Runs the queries of queries/views/unimarc/ on a batch of records.

`nodes.rq` finds each record's nodes and their `?level`. Each file of `common/` and of the folder
for its kind then gives one block of fields, a row for each subfield. `headings.rq` spells names.
The same rows tell what was added to a record that has a layout. rule_rows.py explains the `@`.

?tag ?code ?value     A subfield. `?text` is its text, if that is not the value; `?list` names a
                      code list whose label the value is; `?skipped` is what sorting skips.
?a ?5 ...             More subfields, which are never additions.
?property ?holder     The triple that the value is from, if it can be an addition. The holder is
                      `?node` by default.
?field ?apart         Rows that agree on these and on the tag make one field. By default each
                      value makes one.
?part ?rank           The order of subfields, and of fields.
?cites ?named         An entity to name, and by which Nomen. `?subdivision` says in which subfield.
?target               A node that the field only links to.
?indicators ?at       Indicators that depend on the graph; a position in the leader or the 100.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple, cast

import pyoxigraph as ox

from wemi.model.resources import QUERIES
from wemi.views.unimarc.rule_rows import fill_in_rules

Row = dict[str, str]
"""The cells of a solution that are bound."""

_FOLDER = QUERIES / "views" / "unimarc"
_PLACEHOLDER = re.compile(r"VALUES ([^{]+) \{ [(UNDEF )]+ \}")
_BLANK = "urn:wemi:blank:"
_BLOCKS = {
    "bibliographic": ("common", "bibliographic"),
    "authority": ("common", "authority"),
    "holdings": ("common", "holdings"),
}


class Description(NamedTuple):
    """All that the queries say of one record."""

    iri: str
    kind: str
    nodes: list[Row]
    rows: list[Row]
    headings: dict[tuple[str, str], list[Row]]
    """By entity, and by Nomen where a field names one."""


def describe(graph: ox.Store, iris: list[str]) -> dict[str, Description]:
    nodes: dict[str, list[Row]] = defaultdict(list)
    for row in select(graph, "nodes.rq", [(_term(iri),) for iri in iris]):
        nodes[row["record"]].append(row)
    headings: dict[tuple[str, str], list[Row]] = defaultdict(list)
    found = {}
    for iri, own in nodes.items():
        levels = {row["level"] for row in own}
        if "group" in levels:  # The record's own node then has what it says of the work.
            own.append({"record": iri, "level": "work", "node": iri})
        if kind := next((kind for kind in _BLOCKS if kind in levels), None):
            found[iri] = Description(iri, kind, own, [], headings)

    for kind, folders in _BLOCKS.items():
        table = [_node(row) for one in found.values() if one.kind == kind for row in one.nodes]
        for name in (name for folder in folders for name in _files(folder)):
            for row in select(graph, name, table):
                found[row["record"]].rows.append(row)

    cited = {heading_key(row) for one in found.values() for row in one.rows if "cites" in row}
    pairs = [(_term(entity), _term(nomen) if nomen else '""') for entity, nomen in cited]
    for row in select(graph, "headings.rq", pairs):
        headings[row["cites"], row["named"]].append(row)
    return found


def heading_key(row: Row) -> tuple[str, str]:
    return row["cites"], row.get("named", "")


def select(graph: ox.Store, name: str, table: Sequence[tuple[str, ...]]) -> Iterator[Row]:
    """The rows of a query, with this table of terms as its first VALUES."""
    if not table:
        return
    before, columns, after = _query(name)
    solutions = cast(ox.QuerySolutions, graph.query(before + _values(columns, table) + after))
    answer = json.loads(solutions.serialize(format=ox.QueryResultsFormat.JSON) or b"")
    for cells in answer["results"]["bindings"]:
        if cells.get("cites", {}).get("type") == "literal":
            continue  # Text where the pivot wants a node; validation reports it.
        yield {
            column: f"_:{cell['value']}" if cell["type"] == "bnode" else cell["value"]
            for column, cell in cells.items()
        }


def _values(columns: str, table: Sequence[tuple[str, ...]]) -> str:
    """VALUES cannot hold a blank node, but Oxigraph's BNODE gives the one that has a label."""
    names, binds = columns.strip("()").split(), ""
    for place, name in enumerate(names):
        if any(row[place][0] == "_" for row in table):
            names[place] = given = f"{name}_given"
            blank = f'BNODE(STRAFTER(STR({given}), "{_BLANK}"))'
            binds += f' BIND(IF(STRSTARTS(STR({given}), "{_BLANK}"), {blank}, {given}) AS {name})'
    rows = (" ".join(f"<{_BLANK}{t[2:]}>" if t[0] == "_" else t for t in row) for row in table)
    return f"VALUES ({' '.join(names)}) {{ ({') ('.join(rows)}) }}{binds}"


def _term(node: str) -> str:
    return node if node.startswith("_:") else f"<{node}>"


@cache
def _query(name: str) -> list[str]:
    return _PLACEHOLDER.split(fill_in_rules((_FOLDER / name).read_text("utf-8")), maxsplit=1)


@cache
def _files(folder: str) -> list[str]:
    return sorted(f"{folder}/{file.name}" for file in (_FOLDER / folder).glob("*.rq"))


def _node(row: Row) -> tuple[str, ...]:
    copy = str(ox.Literal(row.get("copy", "")))
    return _term(row["record"]), f'"{row["level"]}"', _term(row["node"]), copy
