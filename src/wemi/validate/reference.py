"""pySHACL, the reference engine. It is slow to import, so only those who need it do."""

import logging
import warnings
from collections.abc import Collection, Iterator
from typing import Any

import pyoxigraph as ox
import pyshacl
from rdflib import SH as SHACL
from rdflib import Graph, URIRef
from rdflib.plugins.sparql.parser import parseQuery
from rdflib.store import Store
from rdflib.term import Node

from wemi.model.diagnostics import WemiError
from wemi.model.triples import text_of
from wemi.model.vocabulary import OWL, RDF
from wemi.validate.rdflib_terms import spelling, to_rdflib
from wemi.validate.shape import Result
from wemi.validate.shapes_graph import TARGETS, ShapesGraph
from wemi.validate.store_data import StoreData, written
from wemi.validate.terms import SH

logging.getLogger("pyshacl-validate").disabled = True


class ReferenceEngine:
    """Runs the shapes `roots`. The others lose their targets, but can still be referred to."""

    def __init__(
        self, shapes: ShapesGraph, roots: Collection[str], taken: Collection[tuple[str, str]]
    ) -> None:
        """`taken` pairs a shape with each property shape of it that the fast engine runs."""
        _check_queries(shapes)
        idle = set(shapes.roots()).difference(roots)
        self._shapes = Graph()
        for subject, predicate, value in (*shapes.triples, *_imported_prefixes(shapes)):
            if predicate == SH.property and (subject, value) in taken:
                continue
            if subject not in idle or predicate not in (*TARGETS, RDF.type):
                self._shapes.add((to_rdflib(subject), to_rdflib(predicate), to_rdflib(value)))

    def results(self, source: str | StoreData) -> Iterator[Result]:
        graph = Graph(_StoreView(source)) if isinstance(source, StoreData) else parsed(source)
        try:
            with warnings.catch_warnings(action="ignore"):
                _, report, text = pyshacl.validate(
                    graph, shacl_graph=self._shapes, advanced=True, inplace=True
                )
        except OSError:
            raise
        except Exception as error:  # A faulty shape can make pySHACL raise nearly anything.
            raise _failure(error) from error
        if not isinstance(report, Graph):
            raise _failure(text)
        for node in report.objects(None, SHACL.result):
            yield _result(report, node)


def _imported_prefixes(shapes: ShapesGraph) -> Iterator[tuple[str, str, str]]:
    """A query has the prefixes of what its sh:prefixes imports, which pySHACL does not follow."""
    for holder in shapes.all_objects(SH.prefixes):
        reached = [holder]
        for node in reached:
            reached += (
                other for other in shapes.objects(node, OWL.imports) if other not in reached
            )
            yield from ((holder, SH.declare, one) for one in shapes.objects(node, SH.declare))


def parsed(ntriples: str) -> Graph:
    graph = Graph()
    for s, p, o, _ in ox.parse(ntriples, ox.RdfFormat.N_TRIPLES):
        graph.add((to_rdflib(str(s)), to_rdflib(str(p)), to_rdflib(str(o))))
    return graph


class _StoreView(Store):
    """An Oxigraph store as a read-only rdflib one, so that pySHACL needs no copy of it."""

    # pySHACL wraps its data in a Dataset, which insists on these.
    context_aware = graph_aware = True

    def __init__(self, data: StoreData) -> None:
        super().__init__()
        self._data = data

    def __len__(self, context: Any = None) -> int:
        """pySHACL only asks whether there is a triple, and counting would read them all."""
        return int(next(self._data.quads(None, None, None), None) is not None)

    def add_graph(self, graph: Graph) -> None:
        """There is one graph, whatever its name."""

    def triples(self, triple_pattern: Any, context: Any = None) -> Iterator[Any]:
        # To word a result on a blank node, pySHACL asks which graph has it.
        graphs = [Graph(self)]
        for s, p, o, _ in self._data.quads(*(spelling(t) or None for t in triple_pattern)):
            yield (to_rdflib(str(s)), to_rdflib(str(p)), to_rdflib(written(o))), iter(graphs)


def _result(report: Graph, node: Node) -> Result:
    def said(predicate: URIRef) -> str:
        return spelling(report.value(node, predicate))

    component, message = said(SHACL.sourceConstraintComponent), ""
    if component.startswith(SH.iri, 1):
        component = text_of(component).removeprefix(SH.iri).removesuffix("ConstraintComponent")
    if component == "SPARQL" or component[0] == "<":
        message = min(map(str, report.objects(node, SHACL.resultMessage)), default="")
    path = said(SHACL.resultPath)
    shape, focus, value = said(SHACL.sourceShape), said(SHACL.focusNode), said(SHACL.value)
    return Result(shape, component, focus, value, path if path[:1] == "<" else "", message)


def _failure(cause: object) -> WemiError:
    first_line = (str(cause).strip() or type(cause).__name__).splitlines()[0]
    return WemiError(f"pySHACL cannot run these shapes: {first_line}")


def _check_queries(shapes: ShapesGraph) -> None:
    """Refuse bad SPARQL before any work is done, and SPARQL that would make rdflib fetch."""
    for holder, predicate, query in shapes.triples:
        if predicate in (SH.select, SH.ask):
            try:
                tree = parseQuery(text_of(query))
            except Exception as error:  # pyparsing's, or a ValueError for a bad escape
                raise shapes.fault(holder, f"bad SPARQL: {' '.join(str(error).split())}") from error
            if _fetches(tree):
                raise shapes.fault(holder, "SERVICE and FROM are not allowed: nothing is fetched")


def _fetches(tree: Any) -> bool:
    if isinstance(tree, dict):
        name = getattr(tree, "name", "")
        return name in ("ServiceGraphPattern", "DatasetClause") or _fetches(list(dict.values(tree)))
    return not isinstance(tree, str) and hasattr(tree, "__iter__") and any(map(_fetches, tree))
