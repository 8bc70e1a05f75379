"""The fast engine: finds each shape's focus nodes, each of them once, and screens them."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from wemi.validate.compiler import Compiler
from wemi.validate.data import TYPE, Data
from wemi.validate.shape import Result, Screen, Shape
from wemi.validate.shapes_graph import ShapesGraph
from wemi.validate.terms import SH

_NODE, _SUBJECTS, _OBJECTS = SH.targetNode, SH.targetSubjectsOf, SH.targetObjectsOf
_MOST_SCREENS = 1024


class FastEngine:
    def __init__(self, shapes: ShapesGraph, terms: Iterable[str]) -> None:
        """`terms` are the shapes to run, which have targets."""
        compiler = Compiler(shapes)
        roots = [compiler.shape(term) for term in terms]
        self.uncovered = [shape.term for shape in roots if shape.term in compiler.uncovered]
        """The shapes with targets that are left to pySHACL."""
        self.taken_properties: set[tuple[str, str]] = set()
        """Each of those with a property shape of it that is run here all the same."""
        self._classes: dict[Shape, set[str]] = {}
        self._other_targets: list[tuple[Screen, set[str], list[tuple[str, str]]]] = []
        for shape in roots:
            if shape.term in compiler.uncovered:
                shape = _core_part(shape, shapes, compiler.uncovered)
                self.taken_properties.update((shape.term, part.term) for part in shape.properties)
                if not shape.properties:
                    continue
            classes = self._classes[shape] = set(shapes.objects(shape.term, SH.targetClass))
            if shapes.is_class(shape.term):
                classes.add(shape.term)
            kinds = (_NODE, _SUBJECTS, _OBJECTS)
            if targets := [(k, term) for k in kinds for term in shapes.objects(shape.term, k)]:
                self._other_targets.append((Screen([shape]), classes, targets))
        self._targeted = {name for classes in self._classes.values() for name in classes}
        self._predicates = self._merge(*self._targeted).predicates
        self._screen_for = lru_cache(_MOST_SCREENS)(self._merge)

    def results(self, data: Data) -> Iterator[Result]:
        inherits = data.has_subclasses
        wanted = data.subclasses(self._targeted) if inherits else self._targeted
        for focus, said in data.typed(wanted, self._predicates):
            types = said.get(TYPE, ())
            screen = self._screen_for(*(sorted(data.superclasses(types)) if inherits else types))
            if not screen.passes(data, focus, said):
                for shape in screen.shapes:
                    yield from shape.results(data, focus)
        for screen, classes, targets in self._other_targets:
            for place, target in enumerate(targets):
                for focus, said in data.described(_selected(data, *target), screen.predicates):
                    if screen.passes(data, focus, said):
                        continue
                    reported = any(data.is_a(focus, name) for name in classes) or any(
                        _selects(data, *earlier, focus) for earlier in targets[:place]
                    )
                    if not reported:
                        yield from screen.shapes[0].results(data, focus)

    def _merge(self, *types: str) -> Screen:
        """All that is asked of a node with these types."""
        return Screen([s for s, classes in self._classes.items() if not classes.isdisjoint(types)])


def _core_part(whole: Shape, shapes: ShapesGraph, uncovered: set[str]) -> Shape:
    """The property shapes that can be run apart from a shape that pySHACL must run.

    So a rule on years keeps its meaning when a sh:sparql is written beside it.
    """
    part, said = Shape(whole.term), shapes.describe(whole.term)
    needs_all_its_properties = (
        any(name in said for name in (SH.target, SH.path, SH.closed))
        or any(value == whole.term for _, _, value in shapes.triples)
        or any(shapes.objects(p.term, SH.qualifiedValueShapesDisjoint) for p in whole.properties)
    )
    if not needs_all_its_properties:
        part.properties += [each for each in whole.properties if each.term not in uncovered]
    return part


def _selected(data: Data, kind: str, term: str) -> Iterable[str]:
    if kind == _NODE:
        return (term,)
    return data.all_subjects(term) if kind == _SUBJECTS else data.all_objects(term)


def _selects(data: Data, kind: str, term: str, node: str) -> bool:
    if kind == _NODE:
        return node == term
    return bool(data.objects(node, term) if kind == _SUBJECTS else data.subjects(term, node))
