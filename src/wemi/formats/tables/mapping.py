"""A mapping file: which tables there are, how they join, and which fields they give."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from wemi.formats.tables.rules import Rule, parse_rule
from wemi.model.diagnostics import WemiError

_FOLDER = Path(__file__).parent
NAMES = tuple(sorted(path.stem for path in _FOLDER.glob("*.toml")))

# By key: its type, and the type of what it contains.
_Shape = dict[str, tuple[type, type | tuple[type, ...]]]
_FILE: _Shape = {
    "encoding": (str, str),
    "articles": (list, str),
    "tables": (dict, dict),
    "records": (list, dict),
}
_TABLE: _Shape = {"key": (str, str), "joins": (dict, str)}
_RECORDS: _Shape = {
    "table": (str, str),
    "leader": (str, str),
    "repeatable": (list, str),
    "expected": (list, str),
    "fields": (list, (str, dict)),
}
_FIELD: _Shape = {"field": (str, str), "needs": (list, str)}


@dataclass(frozen=True)
class Layout:
    """What a table must have."""

    name: str
    key: str
    joins: dict[str, str]
    """By other table: the column of this one that holds its key."""


@dataclass(frozen=True)
class RecordKind:
    """The records made from one table, one for each row."""

    table: str
    leader: str
    rules: list[Rule]
    repeatable: list[str]
    """The tags that are repeated for each joined row; other fields repeat their subfields."""
    expected: list[str]
    """Subfields, such as `200$a`, whose absence deserves a warning."""


@dataclass(frozen=True)
class Mapping:
    encoding: str
    articles: list[str]
    tables: dict[str, Layout]
    kinds: list[RecordKind]

    def columns(self, table: str) -> list[str]:
        """The columns of a table that the rules name, its key first."""
        rules = [rule for kind in self.kinds for rule in kind.rules]
        named = [c.name for rule in rules for c in (*rule.columns, *rule.needs) if c.table == table]
        return list(dict.fromkeys(filter(None, (self.tables[table].key, *named))))


def _source(choice: str) -> str:
    """The text of a packaged mapping, or of a file."""
    path = _FOLDER / f"{choice}.toml" if choice in NAMES else Path(choice)
    try:
        return path.read_text("utf-8-sig")
    except OSError as error:
        known = " or ".join(NAMES)
        raise WemiError(f"{choice}: no such mapping; give a TOML file or {known}") from error
    except UnicodeDecodeError as error:
        raise WemiError(f"{choice}: a mapping must be saved as UTF-8") from error


def load(choice: str) -> Mapping:
    try:
        return _mapping(tomllib.loads(_source(choice)))
    except tomllib.TOMLDecodeError as error:
        raise WemiError(f"{choice}: not valid TOML: {error}") from error
    except ValueError as error:
        raise WemiError(f"{choice}: {error}") from error


def _check(place: str, settings: dict[str, Any], shape: _Shape, *required: str) -> None:
    for key in required:
        if not settings.get(key):
            raise ValueError(f"{place} lacks `{key}`")
    for key, value in settings.items():
        if key not in shape:
            raise ValueError(f"{place} has an unknown key `{key}`; it takes {', '.join(shape)}")
        outer, inner = shape[key]
        items = value.values() if isinstance(value, dict) else value
        if not isinstance(value, outer) or not all(isinstance(item, inner) for item in items):
            raise ValueError(f"`{key}` in {place} has the wrong type; compare with {NAMES[0]}")


def _mapping(settings: dict[str, Any]) -> Mapping:
    _check("the mapping", settings, _FILE, "tables", "records")
    tables = {}
    for name, table in settings["tables"].items():
        _check(f"tables.{name}", table, _TABLE)
        tables[name] = Layout(name, table.get("key", ""), table.get("joins", {}))
    for layout in tables.values():
        for other in layout.joins:
            if other == layout.name or other not in tables or not tables[other].key:
                raise ValueError(f"{layout.name} joins {other}, which is no other table with a key")
    kinds = [_kind(records, tables) for records in settings["records"]]
    return Mapping(settings.get("encoding", ""), settings.get("articles", []), tables, kinds)


def _kind(settings: dict[str, Any], tables: dict[str, Layout]) -> RecordKind:
    _check("[[records]]", settings, _RECORDS, "table", "leader", "fields")
    home, leader = settings["table"], settings["leader"]
    if home not in tables or not tables[home].key:
        raise ValueError(f"records come from {home}, which must be in [tables] with a key")
    if not re.fullmatch(r"[ -~]{24}", leader):
        raise ValueError(f"the leader {leader!r} must have 24 ASCII characters")
    for subfield in settings.get("expected", ()):
        if not re.fullmatch(r"\w{3}\$\w", subfield):
            raise ValueError(f"`expected` takes subfields such as 200$a, not {subfield!r}")
    joined = {home, *tables[home].joins, *(t.name for t in tables.values() if home in t.joins)}
    repeatable = settings.get("repeatable", [])
    rules = []
    for field in settings["fields"]:
        field = {"field": field} if isinstance(field, str) else field
        _check("a field", field, _FIELD, "field")
        try:
            rule = parse_rule(field["field"], field.get("needs", ()), home, tables)
            used = {column.table for column in (*rule.columns, *rule.needs)}
            if apart := sorted(used - joined):
                raise ValueError(f"{apart[0]} is not joined to {home}")
            if rule.tag in repeatable and len(used - {home, *tables[home].joins}) > 1:
                raise ValueError("a repeatable field can follow the rows of one table only")
        except ValueError as error:
            raise ValueError(f"field {' '.join(field['field'].split())!r}: {error}") from error
        rules.append(rule)
    return RecordKind(
        home, leader.replace("#", " "), rules, repeatable, settings.get("expected", [])
    )
