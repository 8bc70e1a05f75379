"""Writes the mapper's tables into the text of a query, so that no tag is typed twice.

    @copied(bibliographic: 020 215$c 300-318)    (wemi:code_pays_bibliographie "020" "a") ...
    @copied(holdings: 252; "")                   (wemi:localisation "252" "b" "") ...
    @links                                       (abes:est_agrege_dans "410") ...
    @cited                                       (wemi:auteur_cite "a") ...

`@copied` takes a kind of record, and then tags, ranges of tags or subfields. What follows its `;`
ends each row. A property that several tags or codes give goes back to the first that is named.
"""

import re
from collections.abc import Iterable, Iterator

from wemi.formats.marc.rules import Copy
from wemi.formats.unimarc.dialect import rule_tables
from wemi.formats.unimarc.item import NOTES_ON_A_COPY
from wemi.formats.unimarc.links import CITATION_PARTS, LINK_PROPERTIES

_COPIED = re.compile(r"@copied\((\w+): ([^;)]+)(?:;([^)]+))?\)")


def fill_in_rules(query: str) -> str:
    links = _rows((predicate, f'"{tag}"') for tag, predicate in LINK_PROPERTIES.items())
    cited = _rows((part.predicate, f'"{code}"') for code, part in CITATION_PARTS.items())
    return _COPIED.sub(_copied, query).replace("@links", links).replace("@cited", cited)


def _copied(call: re.Match[str]) -> str:
    kind, names, ending = call.groups("")
    subfields = sorted(_copied_subfields(kind), key=lambda subfield: subfield[0])
    rows = []
    for name in names.split():
        tags, _, wanted = name.partition("$")
        found = [
            (predicate, f'"{tag}" "{code}"{ending}')
            for tag, code, predicate in subfields
            if tags[:3] <= tag <= tags[-3:] and wanted in ("", code)
        ]
        if not found:
            raise LookupError(f"no rule for a {kind} record copies {name}")
        rows += found
    return _rows(rows)


def _copied_subfields(kind: str) -> Iterator[tuple[str, str, str]]:
    """The tag, the code and the property of each subfield that is mapped as it stands."""
    for _, rules in rule_tables(kind):
        for rule in rules:
            if isinstance(rule, Copy):
                tag, _, codes = rule.source.partition("$")
                yield from ((tag, code, rule.predicate) for code in codes)
    if kind == "bibliographic":
        for tag, table in NOTES_ON_A_COPY.items():
            yield from ((tag, code, part.predicate) for code, part in table.items())


def _rows(rows: Iterable[tuple[str, str]]) -> str:
    """One row for each property, with the other cells that it first came with."""
    first: dict[str, str] = {}
    for predicate, cells in rows:
        first.setdefault(predicate, cells)
    return " ".join(f"({predicate} {cells})" for predicate, cells in first.items())
