"""A query's answer as Python values, for a program or a notebook."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime
from html import escape
from typing import TYPE_CHECKING, Any, overload

from wemi.model.diagnostics import WemiError

if TYPE_CHECKING:
    import pandas

    from wemi.query.answers import Answer, Cell

_MOST_SHOWN = 30
_XSD = "http://www.w3.org/2001/XMLSchema#"
_INTEGERS = (
    *("integer", "long", "int", "short", "byte", "positiveInteger", "negativeInteger"),
    *("nonNegativeInteger", "nonPositiveInteger"),
    *("unsignedLong", "unsignedInt", "unsignedShort", "unsignedByte"),
)
_READERS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(_INTEGERS, int),
    **dict.fromkeys(("decimal", "double", "float"), float),
    "gYear": lambda text: int(re.sub(r"(?:Z|[+-]\d\d:\d\d)$", "", text)),
    "boolean": {"true": True, "1": True, "false": False, "0": False}.__getitem__,
    "date": date.fromisoformat,
    "dateTime": datetime.fromisoformat,
}


class Table(Sequence[dict[str, Any]]):
    """Rows with named columns. `table[0]` is a row, as a dict, and `table["year"]` a column."""

    def __init__(
        self, columns: Iterable[str], rows: Iterable[Iterable[Any]], note: str = ""
    ) -> None:
        self.columns = tuple(columns)
        self.rows = [tuple(row) for row in rows]
        self.note = note
        """What a search says of its results: their number, and any words that it mended."""

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (dict(zip(self.columns, row, strict=True)) for row in self.rows)

    @overload
    def __getitem__(self, key: int) -> dict[str, Any]: ...
    @overload
    def __getitem__(self, key: slice) -> Table: ...
    @overload
    def __getitem__(self, key: str) -> list[Any]: ...
    def __getitem__(self, key: int | slice | str) -> dict[str, Any] | Table | list[Any]:
        if isinstance(key, slice):
            return Table(self.columns, self.rows[key])
        if not isinstance(key, str):
            return dict(zip(self.columns, self.rows[key], strict=True))
        if key not in self.columns:
            raise KeyError(f"no column {key}; the table has {', '.join(self.columns)}")
        place = self.columns.index(key)
        return [row[place] for row in self.rows]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and (self.columns, self.rows) == (other.columns, other.rows)

    def to_pandas(self) -> pandas.DataFrame:
        """Whole numbers and booleans get pandas's types that allow gaps."""
        try:
            import pandas
        except ImportError as error:
            raise WemiError("to_pandas needs pandas: install wemi[pandas]") from error
        columns = {name: self[name] for name in self.columns}
        series = {name: pandas.Series(each, dtype=_dtype(each)) for name, each in columns.items()}
        return pandas.DataFrame(series, index=range(len(self)))

    def __repr__(self) -> str:
        from wemi.query.formats import table_lines

        rows = (list(map(_shown, row)) for row in self.rows[:_MOST_SHOWN])
        lines = "".join(table_lines(self.columns, rows, None))
        return f"{lines}({self._size()}) {self.note}".rstrip()

    def _repr_html_(self) -> str:
        head = "".join(f"<th>{escape(name)}</th>" for name in self.columns)
        body = "".join(f"<tr>{''.join(map(_html, row))}</tr>" for row in self.rows[:_MOST_SHOWN])
        note = self.note and f"<p>{escape(self.note)}</p>"
        # The classes keep a notebook from reading "$a ... $b" as mathematics.
        return (
            f'<table class="tex2jax_ignore mathjax_ignore"><thead><tr>{head}</tr></thead>'
            f"<tbody>{body}</tbody></table><p>{self._size()}</p>{note}"
        )

    def _size(self) -> str:
        rest = f", the first {_MOST_SHOWN} shown" * (len(self) > _MOST_SHOWN)
        return f"{len(self):,} row{'s' * (len(self) != 1)}{rest}"


def typed(answer: Answer) -> Table:
    """A literal that is not what its datatype says, or that Python cannot hold, stays text."""
    from pyoxigraph import Literal

    from wemi.query.answers import text_of

    def value(cell: Cell) -> object:
        if isinstance(cell, Literal) and (
            read := _READERS.get(cell.datatype.value.removeprefix(_XSD))
        ):
            with suppress(ValueError, KeyError):
                return read(cell.value)
        return None if cell is None else text_of(cell)

    return Table(answer.columns, (map(value, row) for row in answer.rows))


def _dtype(values: list[Any]) -> str | None:
    """None leaves the choice to pandas."""
    kinds = set(map(type, values)) - {type(None)}
    if kinds == {int}:
        return "Int64" if all(abs(value or 0) < 1 << 63 for value in values) else "object"
    return "boolean" if kinds == {bool} else None


def _shown(value: object) -> str:
    return "" if value is None else str(value)


def _html(value: object) -> str:
    side = "right" if type(value) in (int, float) else "start"
    return f'<td dir="auto" style="text-align: {side}">{escape(_shown(value))}</td>'
