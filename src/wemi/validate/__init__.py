"""SHACL validation, by a fast engine compiled from the shapes or by pySHACL."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from pyoxigraph import Store

from wemi.model.diagnostics import WemiError
from wemi.model.record_graph import RecordGraph
from wemi.validate.data import Data, TextData
from wemi.validate.fast import FastEngine
from wemi.validate.findings import Finding, Wording
from wemi.validate.shapes_graph import ShapesGraph, shape_files
from wemi.validate.store_data import StoreData

if TYPE_CHECKING:
    from wemi.validate.reference import ReferenceEngine

__all__ = ["ENGINES", "Finding", "Validator", "check_graph", "check_triples", "validator"]

ENGINES = ("fast", "pyshacl")


class Validator:
    """A set of shapes, ready to run."""

    def __init__(self, files: Sequence[Path], engine: str = "fast") -> None:
        if engine not in ENGINES:
            raise WemiError(f"{engine}: no such engine; choose {' or '.join(ENGINES)}")
        self.shapes = ShapesGraph(files)
        self._wording = Wording(self.shapes)
        # Compiling also finds the faults of a shape, whichever engine is to run it.
        fast = FastEngine(self.shapes)
        self._fast = fast if engine == "fast" else None
        self.left_to_pyshacl = fast.uncovered if self._fast else self.shapes.roots()
        self._reference: ReferenceEngine | None = None
        if self.left_to_pyshacl:
            from wemi.validate import reference

            self._reference = reference.ReferenceEngine(self.shapes, self.left_to_pyshacl)

    def check_triples(self, ntriples: str) -> list[Finding]:
        return self.check_text(TextData(RecordGraph(ntriples)))

    def check_text(self, data: TextData) -> list[Finding]:
        return sorted(self._findings(data, data.text))

    def check_graph(self, graph: Store) -> Iterator[Finding]:
        data = StoreData(graph)
        return self._findings(data, data)

    def _findings(self, data: Data, source: str | StoreData) -> Iterator[Finding]:
        if self._fast:
            yield from (self._wording.finding(r, data) for r in self._fast.results(data))
        if self._reference:
            yield from (
                self._wording.finding(r, data) for r in self._reference.results(source, data)
            )


def validator(engine: str = "fast", shapes: Sequence[str] = ()) -> Validator:
    """The packaged shapes and `shapes`, compiled once for as long as their files stay the same.

    A WemiError says what is wrong with a shapes file.
    """
    files = [Path(name) for name in shapes]
    changed = tuple(file.is_file() and file.stat().st_mtime_ns for file in files)
    return _compiled(engine, tuple(shapes), changed)


@lru_cache(8)
def _compiled(engine: str, shapes: tuple[str, ...], changed: tuple[int, ...]) -> Validator:
    return Validator(shape_files(shapes), engine)


def check_triples(
    ntriples: str, *, engine: str = "fast", shapes: Sequence[str] = ()
) -> list[Finding]:
    """The findings on what one record or finding aid says, in a fixed order."""
    return validator(engine, shapes).check_triples(ntriples)


def check_graph(
    graph: Store, *, engine: str = "fast", shapes: Sequence[str] = ()
) -> Iterator[Finding]:
    """The findings on a store's default graph, as they come."""
    return validator(engine, shapes).check_graph(graph)
