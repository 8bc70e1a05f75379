"""The VoID description of a graph."""

from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import cast
from urllib.parse import quote

from pyoxigraph import NamedNode, QuerySolutions, Store

from wemi.model.iris import digest
from wemi.model.triples import Graph, Node, types
from wemi.model.vocabulary import PREFIXES, RDF, Namespace
from wemi.write import turtle
from wemi.write.sorting import sort_unique

VOID = Namespace("http://rdfs.org/ns/void#")

_SYNTAXES = {
    ".ttl": "Turtle",
    ".nt": "N-Triples",
    ".nq": "N-Quads",
    ".jsonld": "JSON-LD",
    ".rdf": "RDF_XML",
}


def describe(
    graph: Store, *, dataset: str, dump: str | None = None, endpoint: str | None = None
) -> bytes:
    """Turtle that gives the size of a graph, by class and by property, and where to get it.

    `dump` and `endpoint` may be relative to the description's own address.
    """
    description = Graph(())
    root = description.own(_reference(dataset), types(VOID.Dataset))
    if dump:
        root.link(VOID.dataDump, _reference(dump))
        if syntax := _SYNTAXES.get(PurePosixPath(dump.lower().removesuffix(".gz")).suffix):
            root.link(VOID.feature, f"http://www.w3.org/ns/formats/{syntax}")
    if endpoint:
        root.link(VOID.sparqlEndpoint, _reference(endpoint))

    def partition(link: str, key: str, term: str) -> Node:
        iri = f"{root.iri}{'-' if '#' in root.iri else '#'}{digest(key + term)}"
        root.link(link, iri)
        node = description.own(iri)
        node.link(key, term)
        return node

    # Only counts by group: a DISTINCT over subjects would hold them all in memory.
    properties = dict(_counts(graph, "?s ?term ?o"))
    classes = dict(_counts(graph, f"?s {RDF.type} ?term"))
    for term, count in properties.items():
        partition(VOID.propertyPartition, VOID.property, term).integer(VOID.triples, count)
    for term, count in classes.items():
        partition(VOID.classPartition, f"<{VOID.iri}class>", term).integer(VOID.entities, count)
    root.integer(VOID.triples, sum(properties.values()))
    root.integer(VOID.properties, len(properties))
    root.integer(VOID.classes, len(classes))
    for vocabulary in PREFIXES.values():
        if any(term.startswith(vocabulary) for term in (*properties, *classes)):
            root.link(VOID.vocabulary, vocabulary.removesuffix("#"))
    lines = sort_unique([turtle.types_first(b"".join(description.own_blocks()))])
    return b"".join(turtle.text(lines, {**PREFIXES, "void": VOID.iri}))


def _counts(graph: Store, pattern: str) -> Iterator[tuple[str, int]]:
    query = f"SELECT ?term (COUNT(*) AS ?count) {{ {pattern} }} GROUP BY ?term"
    for term, count in cast(QuerySolutions, graph.query(query)):
        if isinstance(term, NamedNode):
            yield term.value, int(count.value)


def _reference(address: str) -> str:
    """An address, or a file's name, without the characters that an IRI forbids."""
    return "".join(c if c > "\xa0" else quote(c, safe=":/?#@!$&'()*+,;=%[]") for c in address)
