"""The graph under validation, and its form for one record: N-Triples indexed in memory."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping

from wemi.model.record_graph import RecordGraph
from wemi.model.vocabulary import RDF, RDFS

Values = Collection[str]
Description = Mapping[str, Values]
"""What is said of a node: its distinct values, by predicate."""
Described = Iterable[tuple[str, Description]]

TYPE, SUBCLASS = RDF.type, RDFS.subClassOf
_NOTHING: Description = {}


class Data(ABC):
    """Every method gives each term once."""

    has_subclasses: bool

    @abstractmethod
    def describe(self, node: str) -> Description: ...

    @abstractmethod
    def objects(self, node: str, predicate: str) -> Values: ...

    @abstractmethod
    def subjects(self, predicate: str, node: str) -> Values: ...

    @abstractmethod
    def holds(self, node: str, predicate: str, value: str) -> bool: ...

    @abstractmethod
    def all_subjects(self, predicate: str) -> Iterable[str]: ...

    @abstractmethod
    def all_objects(self, predicate: str) -> Iterable[str]: ...

    @abstractmethod
    def typed(self, classes: Collection[str], predicates: Collection[str]) -> Described:
        """At least the nodes of these types, with at least their types and these predicates."""

    def described(self, nodes: Iterable[str], predicates: Collection[str]) -> Described:
        """Each node, with at least these predicates."""
        return [(node, self.describe(node)) for node in nodes]

    def is_a(self, node: str, name: str) -> bool:
        if self.holds(node, TYPE, name):
            return True
        return self.has_subclasses and name in self.superclasses(self.objects(node, TYPE))

    def superclasses(self, classes: Iterable[str]) -> set[str]:
        found = list(classes)
        for name in found:
            found += (c for c in self.objects(name, SUBCLASS) if c not in found)
        return set(found)

    def subclasses(self, classes: Iterable[str]) -> set[str]:
        found = list(classes)
        for name in found:
            found += (c for c in self.subjects(SUBCLASS, name) if c not in found)
        return set(found)


class TextData(Data):
    """A graph given as text, and held in memory."""

    def __init__(self, graph: RecordGraph) -> None:
        self.text, self.nodes, self._predicates = graph.ntriples, graph.nodes, graph.predicates
        self._inverses: dict[str, dict[str, list[str]]] = {}
        self.has_subclasses = SUBCLASS in self._predicates

    def describe(self, node: str) -> Description:
        return self.nodes.get(node, _NOTHING)

    def objects(self, node: str, predicate: str) -> Values:
        return self.nodes.get(node, _NOTHING).get(predicate, ())

    def subjects(self, predicate: str, node: str) -> Values:
        return self._inverse(predicate).get(node, ())

    def holds(self, node: str, predicate: str, value: str) -> bool:
        return value in self.nodes.get(node, _NOTHING).get(predicate, ())

    def all_subjects(self, predicate: str) -> Iterable[str]:
        if predicate not in self._predicates:
            return ()
        return [subject for subject, node in self.nodes.items() if predicate in node]

    def all_objects(self, predicate: str) -> Iterable[str]:
        return self._inverse(predicate)

    def typed(self, classes: Collection[str], predicates: Collection[str]) -> Described:
        return self.nodes.items()

    def _inverse(self, predicate: str) -> dict[str, list[str]]:
        if predicate not in self._inverses:
            inverse = self._inverses[predicate] = {}
            for subject in self.all_subjects(predicate):
                for value in self.nodes[subject][predicate]:
                    inverse.setdefault(value, []).append(subject)
        return self._inverses[predicate]
