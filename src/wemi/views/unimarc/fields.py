"""Fields, from their rows: subfields in order, headings spelt out, and indicators."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from wemi import codes
from wemi.model.text import NON_SORT_BEGIN, NON_SORT_END, tidy
from wemi.read.records import Field
from wemi.views.unimarc import rules
from wemi.views.unimarc.blocks import Description, Row, heading_key
from wemi.views.unimarc.grouping import grouped, number

Statement = tuple[str, str, str]
"""A node, a property's IRI, and a value."""


class Value(NamedTuple):
    """A subfield, and the triple that it stands for if it can be an addition."""

    code: str
    text: str
    source: Statement | None = None
    of_heading: bool = False


@dataclass(slots=True)
class Draft:
    tag: str
    indicators: str
    values: list[Value]
    cites: set[str] = field(default_factory=set)
    """The shared nodes that the field is there to name."""

    def finished(self) -> Field:
        subfields = [(value.code, value.text) for value in self.values]
        return self.tag, self.indicators, subfields


def drafts(record: Description) -> list[Draft]:
    """The record's fields, in order, but for the leader and the 100."""
    made = [
        part for tag, rows in grouped(record) for part in _split(record, _draft(record, tag, rows))
    ]
    distinct: dict[str, Draft] = {}
    for draft in sorted(made, key=lambda draft: draft.tag):
        # Two copies may be alike in all that the graph says of them.
        distinct.setdefault(repr(draft if draft.tag == "995" else draft.finished()), draft)
    return [draft for draft in distinct.values() if draft.values]


def _draft(record: Description, tag: str, rows: list[Row]) -> Draft:
    placed: dict[Value, tuple[int, int, int, str]] = {}
    draft = Draft(tag, "", [])
    for row in rows:
        part, order = number(row.get("part", "0")), number(row.get("order", "0"))
        for value in _values(row):
            place = rules.place(record.kind, tag, value.code)
            placed.setdefault(value, (part, place, order, value.text))
    terms = sorted(
        {
            (number(r.get("part", "0")), r.get("subdivision", ""), heading_key(r))
            for r in rows
            if "cites" in r
        }
    )
    if terms:
        heading = [v for _, code, key in terms for v in _heading(record, tag, code, key, rows[0])]
        before = [value for value in placed if value.code in "0567"]
        # A name with several roles has a link from each, and needs one.
        for extra in sorted(value for value in before if value.code == "6" and not value.source)[
            1:
        ]:
            before.remove(extra)
        after = [value for value in placed if value.code not in "0567"]
        if heading:
            draft.values = sorted(before, key=placed.__getitem__) + heading
            draft.values += sorted(after, key=placed.__getitem__)
    else:
        draft.values = sorted(placed, key=placed.__getitem__)
    draft.cites = {row["target"] for row in rows if "target" in row}
    if "unnumbered" not in rows[0]:
        draft.cites |= {entity for _, _, (entity, _) in terms}
    draft.values = _distinct(draft.values, keep_repeats=bool(terms))
    if tag == "606" and not any(value.code in "23xyz" for value in draft.values):
        draft.tag = "610"  # A term from no list.
    given = max((row["indicators"] for row in rows if "indicators" in row), default="")
    draft.indicators = given or rules.indicators(record.kind, draft.finished())
    return draft


def _distinct(values: list[Value], keep_repeats: bool) -> list[Value]:
    """Several nodes may give one subfield: each Manifestation has the common description."""
    first: dict[object, Value] = {}
    for value in values:
        first.setdefault(value if keep_repeats and value.code != "4" else value[:2], value)
    return list(first.values())


def _values(row: Row) -> Iterator[Value]:
    if "code" in row and "value" in row:
        text = row.get("text", row["value"])
        if "list" in row:
            text = codes.code_list(row["list"]).codes_by_label.get(text.casefold(), "")
        source = None
        if "property" in row:
            source = row.get("holder", row["node"]), row["property"], row["value"]
        if text.strip():
            yield Value(row["code"], text if row["tag"][0] == "1" else _marked(text, row), source)
    for column, text in row.items():
        if len(column) == 1 and text:
            yield Value(column, text)


def _heading(
    record: Description, tag: str, subdivision: str, key: tuple[str, str], citing: Row
) -> list[Value]:
    rows = record.headings.get(key, [])
    rows = sorted(rows, key=lambda row: (number(row.get("part", "-9")), row["code"], row["value"]))
    numbered = "unnumbered" not in citing and "mentioned" not in citing
    values = [Value("3", row["value"]) for row in rows if row["code"] == "3" and numbered][:1]
    for row in (row for row in rows if row["code"] != "3"):
        if "property" in row:
            if not subdivision and (row["code"] != "5" or "unnumbered" in citing):
                source = row["holder"], row["property"], row["value"]
                values.append(Value(row["code"], tidy(row["value"]), source, True))
        elif subdivision:
            values.append(Value(subdivision, _marked(row["whole"], row)))
        elif rules.is_person(record.kind, tag) and "entry" not in row and ", " in row["value"]:
            values += map(Value, "ab", row["value"].split(", ", 1))
        else:
            values.append(Value(row["code"], _marked(row["value"], row)))
    return values


def _marked(text: str, row: Row) -> str:
    """The text, with marks round what sorting skips."""
    text, skipped = tidy(text), row.get("skipped")
    if not skipped or not text.startswith(skipped):
        return text
    end = len(skipped) + text[len(skipped) :].startswith(" ")
    return f"{NON_SORT_BEGIN}{text[:end]}{NON_SORT_END}{text[end:]}"


def _split(record: Description, draft: Draft) -> list[Draft]:
    """A field for each value of a subfield that cannot repeat.

    The graph does not say which of the other subfields went with which, so only those that hold
    for all are repeated, and the rest stand apart.
    """
    single, common = rules.NOT_REPEATED.get((record.kind, draft.tag), ("", ""))
    counted = [value.code for value in draft.values if value.code in single]
    if len(counted) == len(set(counted)):
        return [draft]
    shared = [value for value in draft.values if value.code in common]
    apart = [[value] for value in draft.values if value.code in single]
    apart.append([value for value in draft.values if value.code not in single + common])

    def place(value: Value) -> int:
        return rules.place(record.kind, draft.tag, value.code)

    return [
        Draft(draft.tag, draft.indicators, sorted(shared + values, key=place))
        for values in apart
        if values and (draft.tag != "676" or values[0].code == "a")
    ]
