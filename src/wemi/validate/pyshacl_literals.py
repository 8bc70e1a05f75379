"""Makes pySHACL judge literals as the fast engine does.

Its own verdicts are Python's and not the standards': it cannot order years, takes `1_000` for an
integer, and has Python's patterns. A shape must not change its meaning when it gains a sh:sparql.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from threading import RLock
from typing import Any

from pyshacl.constraints import CONSTRAINT_PARAMETERS_MAP
from pyshacl.constraints.constraint_component import ConstraintComponent
from rdflib import SH

from wemi.validate.constraints import set_tests, term_tests
from wemi.validate.data import Data
from wemi.validate.rdflib_terms import spelling, to_rdflib
from wemi.validate.shapes_graph import ShapesGraph

_PARAMETERS = """datatype pattern languageIn uniqueLang lessThan lessThanOrEquals
    minInclusive minExclusive maxInclusive maxExclusive"""
_REPLACING = RLock()


class LiteralComponents:
    def __init__(self, shapes: ShapesGraph) -> None:
        self._tests = cache(lambda s: (list(term_tests(shapes, s)), list(set_tests(shapes, s))))
        self._components = {SH[name]: self._component(name) for name in _PARAMETERS.split()}
        self._data: Data

    @contextmanager
    def installed(self, data: Data) -> Iterator[None]:
        """pySHACL has one table of components for the process, so it is put back afterwards."""
        with _REPLACING:
            self._data, original = data, dict(CONSTRAINT_PARAMETERS_MAP)
            CONSTRAINT_PARAMETERS_MAP.update(self._components)
            try:
                yield
            finally:
                CONSTRAINT_PARAMETERS_MAP.update(original)
                del self._data

    def _faults(self, shape: str, component: str, focus: str, values: list[str]) -> Iterator[str]:
        on_terms, on_sets = self._tests(shape)
        for name, passes in on_terms:
            if name == component:
                yield from (value for value in values if not passes(value))
        for name, faults in on_sets:
            if name == component:
                yield from (value for value, _ in faults(self._data, focus, values))

    def _component(self, parameter: str) -> type[ConstraintComponent]:
        name, faults = parameter[0].upper() + parameter[1:], self._faults

        class Component(ConstraintComponent):
            @classmethod
            def constraint_parameters(cls) -> list[Any]:
                return [SH[parameter]]

            @classmethod
            def constraint_name(cls) -> str:
                return f"{name}ConstraintComponent"

            def evaluate(
                self,
                executor: Any,
                target_graph: Any,
                focus_value_nodes: Any,
                _evaluation_path: Any,
            ) -> Any:
                shape = spelling(self.shape.node)
                results = [
                    self.make_v_result(target_graph, focus, to_rdflib(value) if value else None)
                    for focus, values in focus_value_nodes.items()
                    for value in faults(shape, name, spelling(focus), [*map(spelling, values)])
                ]
                return not results, results

        Component.shacl_constraint_component = SH[f"{name}ConstraintComponent"]
        return Component
