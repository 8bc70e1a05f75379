"""The VoID description of a graph."""

from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import PurePosixPath
from typing import NamedTuple, cast
from urllib.parse import quote

from pyoxigraph import NamedNode, QuerySolutions, Store

from wemi.model.iris import digest
from wemi.model.text import tidy
from wemi.model.triples import Graph, Node, types
from wemi.model.vocabulary import PREFIXES, RDF, Namespace
from wemi.profiles import DATASET_KEYS
from wemi.write import turtle
from wemi.write.syntaxes import canonical

DCTERMS = Namespace("http://purl.org/dc/terms/")
FOAF = Namespace("http://xmlns.com/foaf/0.1/")
VOID = Namespace("http://rdfs.org/ns/void#")

_SYNTAXES = {
    ".ttl": "Turtle",
    ".nt": "N-Triples",
    ".nq": "N-Quads",
    ".jsonld": "JSON-LD",
    ".rdf": "RDF_XML",
}


class Statistics(NamedTuple):
    properties: Counter[str]
    """The triples that have each."""
    classes: Counter[str]
    """The nodes that have each."""


def describe(
    graph: Store | Statistics,
    *,
    dataset: str,
    dump: str | None = None,
    endpoint: str | None = None,
    prefixes: Mapping[str, str] = PREFIXES,
    credits: Mapping[str, str] = {},
) -> bytes:
    """Turtle that gives the size of a graph, by class and by property, and where to get it.

    `dump` and `endpoint` may be relative to the description's own address. `credits` may give
    a `title`, and a `publisher` and a `licence`, each as an address or in words.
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
        iri = _part(root, digest(key + term))
        root.link(link, iri)
        node = description.own(iri)
        node.link(key, term)
        return node

    _credit(description, root, credits)
    properties, classes = _statistics(graph) if isinstance(graph, Store) else graph
    for term, count in properties.items():
        partition(VOID.propertyPartition, VOID.property, term).integer(VOID.triples, count)
    for term, count in classes.items():
        partition(VOID.classPartition, f"<{VOID.iri}class>", term).integer(VOID.entities, count)
    root.integer(VOID.triples, sum(properties.values()))
    root.integer(VOID.properties, len(properties))
    root.integer(VOID.classes, len(classes))
    for vocabulary in prefixes.values():
        if any(term.startswith(vocabulary) for term in (*properties, *classes)):
            root.link(VOID.vocabulary, vocabulary.removesuffix("#"))
    ntriples = canonical(b"".join(description.own_blocks()))
    return turtle.document(ntriples, {**prefixes, "dcterms": DCTERMS.iri, "void": VOID.iri})


def _credit(description: Graph, root: Node, credits: Mapping[str, str]) -> None:
    title, publisher, licence = (tidy(credits.get(key, "")) for key in DATASET_KEYS)
    root.text(f"<{DCTERMS.iri}title>", title)
    if _is_address(licence):
        root.link(DCTERMS.license, _reference(licence))
    else:
        root.text(DCTERMS.rights, licence)
    if _is_address(publisher):
        root.link(DCTERMS.publisher, _reference(publisher))
    elif publisher:
        agent = description.own(_part(root, "publisher"), types(FOAF.Agent))
        agent.text(FOAF.name, publisher)
        root.link(DCTERMS.publisher, agent.iri)


def _is_address(text: str) -> bool:
    return text.startswith(("http://", "https://")) and " " not in text


def _part(root: Node, name: str) -> str:
    return f"{root.iri}{'-' if '#' in root.iri else '#'}{name}"


def _statistics(graph: Store) -> Statistics:
    # Only counts by group: a DISTINCT over subjects would hold them all in memory.
    patterns = ("?s ?term ?o", f"?s {RDF.type} ?term")
    return Statistics(*(Counter(dict(_counts(graph, pattern))) for pattern in patterns))


def _counts(graph: Store, pattern: str) -> Iterator[tuple[str, int]]:
    query = f"SELECT ?term (COUNT(*) AS ?count) {{ {pattern} }} GROUP BY ?term"
    for term, count in cast(QuerySolutions, graph.query(query)):
        if isinstance(term, NamedNode):
            yield term.value, int(count.value)


def _reference(address: str) -> str:
    """An address, or a file's name, without the characters that an IRI forbids."""
    return "".join(c if c > "\xa0" else quote(c, safe=":/?#@!$&'()*+,;=%[]") for c in address)
