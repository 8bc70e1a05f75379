"""What the parts of one record's mapping share."""

from collections import Counter
from dataclasses import dataclass, field

from wemi.model.diagnostics import Diagnostic, warning
from wemi.model.triples import Graph, Node, Statements


@dataclass(slots=True)
class Context:
    graph: Graph
    base: str
    key: str
    agency: str
    """Who gave the record its number, and those that it cites."""
    notice: Node
    diagnostics: list[Diagnostic]
    _parts: Counter[str] = field(default_factory=Counter)

    def part(self, letter: str, statements: Statements) -> Node:
        """A node of this record alone. Its number keeps the order of the file."""
        self._parts[letter] += 1
        return self.graph.own(f"{self.key}/{letter}{self._parts[letter]}", statements)

    def warn(self, code: str, message: str) -> None:
        self.diagnostics.append(warning(code, message))
