"""The W3C validation report, in Turtle, written as the findings come."""

from collections.abc import Iterator
from typing import BinaryIO

from pyoxigraph import Literal

from wemi.validate.findings import Finding
from wemi.validate.shapes_graph import ShapesGraph
from wemi.validate.terms import SH, spelt


class ReportGraph:
    def __init__(self, out: BinaryIO) -> None:
        self._out = out
        self._paths: dict[ShapesGraph, set[str]] = {}
        self._conforms = True
        out.write(f"@prefix sh: <{SH.iri}> .\n\n_:report a sh:ValidationReport .\n".encode())

    def add(self, finding: Finding, shapes: ShapesGraph) -> None:
        self._conforms = False
        paths = self._paths.setdefault(shapes, set())
        shape = spelt(finding.shape)
        path = shapes.one(shape, SH.path)
        if path.startswith("_:") and finding.component != f"{SH.iri}ClosedConstraintComponent":
            paths.add(path)
            path = self._label(path, shapes)
        else:
            path = finding.path and spelt(finding.path)
        said = {
            "resultSeverity": shapes.one(shape, SH.severity) or "sh:Violation",
            "focusNode": spelt(finding.focus),
            "resultPath": path,
            "value": finding.value and spelt(finding.value),
            "resultMessage": str(Literal(finding.message)),
            "sourceShape": self._label(shape, shapes),
            "sourceConstraintComponent": spelt(finding.component),
        }
        lines = "".join(f" ;\n    sh:{name} {term}" for name, term in said.items() if term)
        self._out.write(f"\n_:report sh:result [ a sh:ValidationResult{lines} ] .\n".encode())

    def close(self) -> None:
        """For the W3C, a graph with a mere warning does not conform."""
        paths = "".join(
            line
            for shapes, nodes in self._paths.items()
            for node in sorted(nodes)
            for line in self._copy(node, shapes)
        )
        self._out.write(f"\n{paths}_:report sh:conforms {str(self._conforms).lower()} .\n".encode())

    def _copy(self, node: str, shapes: ShapesGraph) -> Iterator[str]:
        for predicate, values in shapes.describe(node).items():
            for value in values:
                yield f"{self._label(node, shapes)} {predicate} {self._label(value, shapes)} .\n"
                if value.startswith("_:"):
                    yield from self._copy(value, shapes)

    def _label(self, term: str, shapes: ShapesGraph) -> str:
        """Two catalogues' shapes may give one label to different blank nodes."""
        rank = list(self._paths).index(shapes)
        return f"{term}s{rank}" if rank and term.startswith("_:") else term
