"""A cataloguer's verdicts: read from CSV, kept in the ledger, and tied to what they name."""

import sqlite3
from collections.abc import Iterable, Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

from wemi.entities.matching.clusters import Choice, Decision
from wemi.entities.tables import Tables
from wemi.formats.tables import csvfile
from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.model.kinds import AGENTS, TITLES, TOPICS
from wemi.read.charsets.decoding import Charset

COLUMNS = ("a", "b", "verdict")
_LEGACY = Charset("cp1252", given=True)
_VERDICTS = ("same", "different", "undecided")
_FAMILIES = {
    **dict.fromkeys(AGENTS, "agent"),
    **dict.fromkeys(TOPICS, "subject"),
    **dict.fromkeys(TITLES, "work"),
}


class Verdict(NamedTuple):
    a: str
    b: str
    verdict: str


class Resolved(NamedTuple):
    names: list[Decision]
    """On two agents, or two subjects."""
    works: list[Decision]
    choices: list[Choice]


def read(path: Path) -> list[Verdict]:
    """The lines that have a verdict. One bad line refuses the whole file."""
    rows = iter(csvfile.read(path, _LEGACY, lambda cells: len(set(COLUMNS) & set(cells)), []))
    number, header = next(rows, (1, []))
    names = [name.strip().lower() for name in header]
    if not set(COLUMNS) <= set(names):
        raise WemiError(f"{path}: line {number}: the header must have the columns a, b and verdict")
    found: dict[frozenset[str], tuple[int, Verdict]] = {}
    for number, row in rows:
        cells = dict(zip(names, row, strict=False))
        # A spreadsheet shows no leading apostrophe, which keeps a cell from being a formula.
        a, b, verdict = (cells.get(name, "").strip().removeprefix("'") for name in COLUMNS)
        line = Verdict(a.strip("<>"), b.strip("<>"), verdict.lower())
        earlier, before = found.get(frozenset(line[:2]), (0, line))
        if "b" not in cells or (len(row) > len(names) and any(row[len(names) :])):
            fault = f"it has {len(row)} columns, and the header {len(names)}"
        elif not verdict:
            continue
        elif line.verdict not in _VERDICTS:
            fault = f'the verdict must be same, different or undecided, not "{verdict[:40]}"'
        elif not (a and b) or a == b:
            fault = "a and b must name two things"
        elif before.verdict != line.verdict:
            fault = f"it contradicts line {earlier}"
        else:
            found[frozenset(line[:2])] = number, line
            continue
        raise WemiError(f"{path}: line {number}: {fault}")
    return [line for _, line in found.values()]


def keep(ledger: sqlite3.Connection, verdicts: Iterable[Verdict]) -> None:
    """A later verdict on a pair takes the place of the earlier one."""
    for a, b, verdict in verdicts:
        pair = sorted((a, b))
        ledger.execute("DELETE FROM decisions WHERE a = ? AND b = ?", pair)
        if verdict != "undecided":
            ledger.execute("INSERT INTO decisions VALUES (?, ?, ?)", (*pair, verdict))


def restore(
    ledger: sqlite3.Connection, verdicts: Iterable[tuple[str, str, str]], *, force: bool
) -> list[Diagnostic]:
    """Keep a dump's verdicts. The store's own may be later, so only `force` overrules them."""
    warnings = []
    query = "SELECT verdict FROM decisions WHERE a = ? AND b = ?"
    for a, b, verdict in verdicts:
        kept = ledger.execute(query, sorted((a, b))).fetchone()
        if not kept or force:
            keep(ledger, [Verdict(a, b, verdict)])
        elif kept[0] != verdict:
            message = (
                f'the decision "{a}, {b}, {kept[0]}" stands, though the dump says "{verdict}"; '
                "--decisions or --force changes it"
            )
            warnings.append(Diagnostic("decision-kept", "warning", message))
    return warnings


def resolve(ledger: sqlite3.Connection, tables: Tables) -> tuple[Resolved, list[Diagnostic]]:
    """The kept decisions, in terms of today's records; and a warning for each that cannot apply."""
    resolved, warnings = Resolved([], [], []), []
    for a, b, verdict in ledger.execute("SELECT * FROM decisions ORDER BY a, b").fetchall():
        ones, others = (sorted(set(_meanings(ledger, tables, name))) for name in (a, b))
        pairs = [pair for pair in product(ones, others) if pair[0][0] == pair[1][0]]
        # Failing that, a record and an agent: it is about that name in that record.
        mixed = (sorted(pair, reverse=True) for pair in product(ones, others))
        pairs = pairs or [(x, y) for x, y in mixed if (x[0], y[0]) == ("work", "agent")]
        # In Koha, a book and an authority may have one 001; a bare number then means the book.
        pairs = [pair for pair in pairs if pair[0][1].endswith("/wemi")] or pairs
        if len(pairs) == 1 and _applied(resolved, tables, *pairs[0], verdict == "same"):
            continue
        if not (ones and others):
            code, cause = "decision-absent", f"the store has no {b if ones else a}"
        elif len(pairs) == 1:
            code, cause = "decision-absent", "that record has no such name"
        elif pairs:
            code, cause = "decision-ambiguous", "several records have these numbers: give IRIs"
        else:
            code, cause = "decision-ambiguous", "they are not two works, agents or subjects"
        message = f'the decision "{a}, {b}, {verdict}" is kept, and has no effect: {cause}'
        warnings.append(Diagnostic(code, "warning", message))
    return resolved, warnings


def _applied(
    resolved: Resolved, tables: Tables, one: tuple[str, str], other: tuple[str, str], is_same: bool
) -> bool:
    (family, a), (other_family, b) = one, other
    if family == other_family:
        (resolved.works if family == "work" else resolved.names).append(Decision(a, b, is_same))
        return True
    records = tables.descriptions([a]).values()
    cited = tables.headings(
        {b, *(each.agent for record in records for each in record.contributions)}
    )
    agent = cited.pop(b)
    keys = {name.key for name in (agent.name, *agent.variants)}
    named = [each for each in cited.values() if each.name.key in keys]
    named = named or [each for each in cited.values() if each.name.surname == agent.name.surname]
    if len(named) == 1 and (named[0].is_numbered or named[0].life.is_dated):
        resolved.names.append(Decision(named[0].iri, b, is_same))
    elif len(named) == 1:
        resolved.choices.append(Choice(named[0].iri, b, is_same, a))
    return len(named) == 1


def _meanings(ledger: sqlite3.Connection, tables: Tables, name: str) -> Iterator[tuple[str, str]]:
    """What a 001 or an IRI may name: `work`, `agent` or `subject`, and the node."""
    key = name.removesuffix("/w")
    query = """
        SELECT iri FROM descriptions WHERE record NOT NULL AND (identifier = ?1 OR iri = ?1)
        UNION SELECT iri FROM records JOIN descriptions USING (record) WHERE key = ?2
            AND records.kind != 'finding-aid'"""
    iris = [iri for (iri,) in ledger.execute(query, (name, key))]
    nodes = {name}
    for description in tables.descriptions(iris).values():
        if description.kind == "authority":
            nodes.add(description.key)
        else:
            nodes.discard(name)
            yield "work", description.iri
    for node, heading in tables.headings(nodes).items():
        if heading.kind in _FAMILIES and (heading.is_numbered or heading.kind not in TITLES):
            yield _FAMILIES[heading.kind], node
