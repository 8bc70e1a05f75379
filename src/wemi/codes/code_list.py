"""One file of ontology/codes/, read when it is first asked about."""

from collections import defaultdict
from functools import cache, cached_property

from pyoxigraph import Literal, NamedNode, RdfFormat, parse

from wemi.model.resources import ONTOLOGY

Row = dict[str, list[Literal | NamedNode]]
"""One concept's values by column, in the order of the file."""


class CodeList:
    """A column is named by the last word of its property: `apport` for wemi:apport.

    A concept's codes are in the column `notation`. If it has several, the first is the usual one.
    """

    def __init__(self, name: str) -> None:
        self._path = ONTOLOGY / "codes" / f"{name}.ttl"

    @cached_property
    def rows(self) -> list[Row]:
        rows: dict[object, Row] = defaultdict(dict)
        for concept, predicate, value, _ in parse(path=self._path, format=RdfFormat.TURTLE):
            column = predicate.value.rpartition("#")[2]
            rows[concept].setdefault(column, []).append(value)
        return [row for row in rows.values() if "notation" in row]

    @cached_property
    def labels(self) -> dict[str, str]:
        """By code: the French label, which is the one that the graph holds."""
        return self.labels_in("fr")

    def labels_in(self, language: str) -> dict[str, str]:
        return {
            code.value: label.value
            for row in self.rows
            for label in row["prefLabel"]
            if isinstance(label, Literal) and label.language == language
            for code in row["notation"]
        }

    @cached_property
    def usual_codes(self) -> dict[str, str]:
        """By any code: the usual one, such as `fre` for `fr` and `fra`."""
        return self.column("notation")

    @cached_property
    def shortest_codes(self) -> dict[str, str]:
        """By any code: the shortest one. For a language, that is its BCP 47 tag."""
        spellings = ([code.value for code in row["notation"]] for row in self.rows)
        return {code: min(codes, key=len) for codes in spellings for code in codes}

    @cached_property
    def codes_by_label(self) -> dict[str, str]:
        """By French label, in lower case: the usual code."""
        return {label.casefold(): code for code, label in reversed(self.labels.items())}

    def column(self, name: str) -> dict[str, str]:
        """By code: the first value in a column. A code that has none is left out."""
        self.check_column(name)
        filled = (row for row in self.rows if name in row)
        return {code.value: row[name][0].value for row in filled for code in row["notation"]}

    def codes_with(self, column: str, *values: str) -> frozenset[str]:
        """The codes that have one of these values in a column, or any value if none is given."""
        found = self.column(column)
        if unknown := set(values).difference(found.values()):
            raise KeyError(f"{self._path.name} has no {column} {min(unknown)!r}")
        return frozenset(code for code, value in found.items() if not values or value in values)

    def check_column(self, name: str) -> None:
        """A mistyped name must not pass for an empty column."""
        if not any(name in row for row in self.rows):
            raise KeyError(f"{self._path.name} has no column {name!r}")


@cache
def code_list(name: str) -> CodeList:
    """The list in ontology/codes/NAME.ttl."""
    return CodeList(name)
