"""How triplestores lay out their addresses, and which one a push should have been given."""

import re

import httpx

from wemi.remote.http import shown

# By the end of a Graph Store address: the ends of the query and update addresses beside it.
_LAYOUTS = {
    "/store": ("/query", "/update"),  # Oxigraph
    "/sparql-graph-crud-auth": ("/sparql-auth", "/sparql-auth"),  # Virtuoso
    "/sparql-graph-crud": ("/sparql", "/sparql"),
    "/data": ("/sparql", "/update"),  # Fuseki
    "/rdf-graphs/service": ("", "/statements"),  # GraphDB and RDF4J
    "": ("", ""),  # QLever, and a Fuseki dataset's own address
}
_RDF4J = re.compile(r"(.*/repositories/[^/]+)(/statements)?")
_BLAZEGRAPH = re.compile(r"/(blazegraph|bigdata)(/|$)|/namespace/[^/]+/sparql$")
_SPARQL_SERVICE = re.compile(r"/(sparql|sparql-auth|query|update)$")
# The end of the Graph Store's address, by the name in a response's Server header.
_GRAPH_STORES = {"virtuoso": "/sparql-graph-crud-auth", "oxigraph": "/store", "fuseki": "/data"}


def services(address: httpx.URL) -> tuple[httpx.URL, httpx.URL]:
    """The addresses for queries and for updates that go with a Graph Store's."""
    url, path = address.copy_remove_param("graph"), address.path.rstrip("/")
    end = next(end for end in _LAYOUTS if path.endswith(end))
    query, update = (url.copy_with(path=path.removesuffix(end) + to or "/") for to in _LAYOUTS[end])
    return query, update


def is_whole_repository(address: httpx.URL) -> bool:
    """Whether this is one of RDF4J's addresses that ignore `?graph=`.

    Asking would not always tell: a repository that is empty or absent answers as a graph would.
    """
    return bool(_RDF4J.fullmatch(address.path.rstrip("/")))


def advice(address: httpx.URL, software: str) -> str:
    """What to do about an address that is no Graph Store's. `software` is the Server header."""
    path = address.path.rstrip("/")
    if repository := _RDF4J.fullmatch(path):
        return f"push to {shown(address.copy_with(path=f'{repository[1]}/rdf-graphs/service'))}"
    if _BLAZEGRAPH.search(path):
        return "Blazegraph has none, so load what `wemi export` writes with its own loader"
    folder = _SPARQL_SERVICE.sub("", path)
    for name, end in _GRAPH_STORES.items():
        if name in software.lower() and not path.endswith(end):
            return f"push to {shown(address.copy_with(path=folder + end))}"
    return (
        "such an address ends in /store (Oxigraph), /data (Fuseki), "
        "/rdf-graphs/service (GraphDB, RDF4J) or /sparql-graph-crud-auth (Virtuoso)"
    )
