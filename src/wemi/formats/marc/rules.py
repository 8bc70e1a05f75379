"""The forms that a row of the mapping takes, and their compilation to one step per tag."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, final

from wemi.formats.marc.mapped_field import MappedField, parts
from wemi.formats.marc.scope import Level, Scope
from wemi.model.triples import types

Function = Callable[[Any, MappedField], None]
"""Maps one field. Its first argument is the record's Scope."""


class Copy(NamedTuple):
    """Subfields, such as `205$a` or `327$abc`, that become a plain property."""

    source: str
    predicate: str


class Join(NamedTuple):
    """Subfields, such as `533$abcde`, that become one value, in the order of the field."""

    source: str
    predicate: str


class Group(NamedTuple):
    """A repeatable field whose subfields belong together: each gets a node of its own."""

    tags: str
    predicate: str
    node_class: str
    subfields: dict[str, str]


class Call(NamedTuple):
    """Fields that need a function."""

    tags: str
    function: Function


Rule = Copy | Join | Group | Call


class Step:
    """A rule, ready to run on a field."""

    def run(self, scope: Scope, field: MappedField) -> None:
        raise NotImplementedError


Steps = dict[str, list[Step]]
"""By tag."""


def compile_rules(
    tables: Iterable[tuple[Level, Iterable[Rule]]], coded: tuple[str, ...], notes: tuple[str, ...]
) -> Steps:
    """Each table comes with the level that it describes.

    `coded` and `notes` are how certain tags start. Coded data keeps its spaces, and a note goes to
    the Item that it names, if it names one.
    """
    steps: Steps = {}
    for level, rules in tables:
        copies: dict[str, dict[str, str]] = {}
        for rule in rules:
            if isinstance(rule, Copy):
                tag, _, codes = rule.source.partition("$")
                copies.setdefault(tag, {})[codes] = rule.predicate
                continue
            if isinstance(rule, Join):
                steps.setdefault(rule.source[:3], []).append(_Joining(level, rule))
                continue
            step = _Calling(rule) if isinstance(rule, Call) else _Grouping(level, rule)
            for tag in rule.tags.split():
                steps.setdefault(tag, []).append(step)
        for tag, predicates in copies.items():
            copying = _Copying(level, predicates, tag.startswith(coded), tag.startswith(notes))
            steps.setdefault(tag, []).append(copying)
    return steps


@final
class _Calling(Step):
    def __init__(self, rule: Call) -> None:
        self._function = rule.function

    def run(self, scope: Scope, field: MappedField) -> None:
        function = self._function
        function(scope, field)


@final
class _Copying(Step):
    def __init__(
        self, level: Level, predicates: dict[str, str], is_coded: bool, is_note: bool
    ) -> None:
        self._level, self._table = level, parts(predicates)
        self._is_coded, self._is_note = is_coded, is_note

    def run(self, scope: Scope, field: MappedField) -> None:
        item = scope.named_item(field) if self._is_note else None
        field.copy(item or scope.node(self._level), self._table, coded=self._is_coded)


@final
class _Joining(Step):
    def __init__(self, level: Level, rule: Join) -> None:
        self._level, self._predicate, self._codes = level, rule.predicate, rule.source[4:]

    def run(self, scope: Scope, field: MappedField) -> None:
        field.join(field.places(self._codes), scope.node(self._level), self._predicate)


@final
class _Grouping(Step):
    def __init__(self, level: Level, rule: Group) -> None:
        self._level, self._predicate = level, rule.predicate
        self._classes, self._table = types(rule.node_class), parts(rule.subfields)

    def run(self, scope: Scope, field: MappedField) -> None:
        node = scope.attach(scope.node(self._level), self._predicate, "g", self._classes)
        field.copy(node, self._table)
