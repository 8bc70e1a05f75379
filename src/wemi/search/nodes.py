"""Walking a graph one property at a time, so that a much-cited node costs no more than another."""

from __future__ import annotations

import re
from functools import lru_cache
from itertools import islice
from typing import Protocol

from pyoxigraph import DefaultGraph, NamedNode, Store, Triple

from wemi.model.vocabulary import RDF, WEMI

MOST_VALUES = 1000
"""Of one property of one node."""

_DIGITS = re.compile(r"([0-9]+)")


class Source(Protocol):
    def values(self, iri: str, predicate: str, /) -> list[str]: ...


class Node:
    """Predicates and classes are spelt as in wemi.model.vocabulary."""

    __slots__ = ("iri", "source")

    def __init__(self, source: Source, iri: str) -> None:
        self.source, self.iri = source, iri

    def texts(self, *predicates: str) -> list[str]:
        return [text for each in predicates for text in self.source.values(self.iri, each)]

    def text(self, *predicates: str) -> str:
        """A value of the first of these properties that has one."""
        for predicate in predicates:
            if values := self.source.values(self.iri, predicate):
                return min(values)
        return ""

    def number(self, *predicates: str) -> int | None:
        try:
            return int(self.text(*predicates)[:12])
        except ValueError:
            return None

    def nodes(self, *predicates: str) -> list[Node]:
        """In the order of their IRIs' numbers, which is that of the record's fields."""
        iris = self.texts(*predicates)
        if len(iris) > 1:
            iris = sorted(set(iris), key=_natural)
        return [Node(self.source, iri) for iri in iris]

    def node(self, predicate: str) -> Node | None:
        return next(iter(self.nodes(predicate)), None)

    def is_a(self, *classes: str) -> bool:
        return any(f"<{iri}>" in classes for iri in self.source.values(self.iri, RDF.type))


def nodes_of(nodes: list[Node], predicate: str) -> list[Node]:
    return [each for node in nodes for each in node.nodes(predicate)]


def texts_of(nodes: list[Node], *predicates: str) -> list[str]:
    return [text for node in nodes for text in node.texts(*predicates)]


def ranked(nodes: list[Node]) -> list[Node]:
    return sorted(nodes, key=lambda node: node.number(WEMI.rang) or 0)


def _natural(iri: str) -> list[str]:
    return [part.zfill(12) for part in _DIGITS.split(iri)]


@lru_cache(maxsize=1024)
def term(spelt: str) -> NamedNode:
    return NamedNode(spelt[1:-1])


class StoredGraph:
    """The store's graph. It remembers what it has read, so one serves a single page or entity."""

    def __init__(self, graph: Store) -> None:
        self.graph = graph
        self._read: dict[tuple[str, str], list[str]] = {}

    def node(self, iri: str) -> Node:
        return Node(self, iri)

    def values(self, iri: str, predicate: str) -> list[str]:
        if (iri, predicate) not in self._read:
            found = self.triples(iri, predicate, None)
            objects = (t.object for t in found if not isinstance(t.object, Triple))
            self._read[iri, predicate] = sorted(each.value for each in objects)
        return self._read[iri, predicate]

    def citing(self, predicate: str, iri: str, most: int = MOST_VALUES) -> list[Node]:
        """The nodes that have this one as the value of a property."""
        subjects = (triple.subject for triple in self.triples(None, predicate, iri, most))
        iris = sorted(each.value for each in subjects if isinstance(each, NamedNode))
        return [Node(self, each) for each in iris]

    def triples(
        self, subject: str | None, predicate: str | None, to: str | None, most: int = MOST_VALUES
    ) -> list[Triple]:
        try:
            start, end = (None if iri is None else NamedNode(iri) for iri in (subject, to))
        except ValueError:
            return []
        link = term(predicate) if predicate else None
        quads = self.graph.quads_for_pattern(start, link, end, DefaultGraph())
        return [quad.triple for quad in islice(quads, most)]
