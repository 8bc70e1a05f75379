"""The ontology, the shapes, and the VoID description of the graph."""

import threading
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from pyoxigraph import Quad, RdfFormat, parse
from starlette.responses import Response

from wemi.model.resources import ONTOLOGY, SHAPES
from wemi.model.vocabulary import ABES
from wemi.web import linked
from wemi.web.page_context import PageContext
from wemi.web.wording import local_name, terms
from wemi.write import void

_DATASET, _ENDPOINT = "void#dataset", "sparql"


def ontology(context: PageContext) -> Response:
    if (media_type := linked.wanted(context)) != linked.HTML:
        return linked.rdf(_merged(ONTOLOGY, "**/*.ttl"), media_type)
    rows = [
        ("abes" if name[1:].startswith(ABES.iri) else "wemi", local_name(name), name, term)
        for name, term in terms().items()
    ]
    return context.render("ontology", rows=rows)


def shapes(context: PageContext) -> Response:
    media_type = linked.wanted(context, has_page=False)
    return linked.rdf(_merged(SHAPES, "*.ttl"), media_type, sh="http://www.w3.org/ns/shacl#")


@cache
def _merged(folder: Path, pattern: str) -> list[Quad]:
    return list(_quads(sorted(folder.glob(pattern))))


def _quads(files: Iterable[Path]) -> Iterator[Quad]:
    for file in files:
        yield from parse(path=file, rename_blank_nodes=True)


class Void:
    """Counting reads the whole graph, so it is done once for each generation."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._known = "", 0
        self._turtle = b""

    def __call__(self, context: PageContext) -> Response:
        snapshot = context.snapshot
        with self._lock:
            if self._known != (wanted := (snapshot.identity, snapshot.generation)):
                self._turtle = void.describe(snapshot.graph, dataset=_DATASET, endpoint=_ENDPOINT)
                self._known = wanted
            turtle = self._turtle
        try:
            quads = list(parse(turtle, RdfFormat.TURTLE, base_iri=f"{context.root}/"))
        except ValueError:
            return linked.refusal("the Host header does not name a host", 400)
        return linked.rdf(quads, linked.wanted(context, has_page=False), void=void.VOID.iri)
