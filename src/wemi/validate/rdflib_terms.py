"""Terms as rdflib holds them, and back, with their spelling kept."""

import logging
import warnings
from functools import lru_cache
from typing import Any

import pyoxigraph as ox
from rdflib import BNode, Literal, URIRef
from rdflib.term import Node

from wemi.model.triples import text_of
from wemi.validate.terms import datatype_of, is_literal, language_of

# An ill-formed literal is a finding. rdflib would also log it, with a traceback.
logging.getLogger("rdflib.term").setLevel(logging.ERROR)


@lru_cache(4096)
def to_rdflib(term: str) -> Any:
    if not is_literal(term):
        return BNode(term[2:]) if term[0] == "_" else URIRef(text_of(term))
    datatype = text_of(datatype_of(term)) if term[-1] == ">" else None
    with warnings.catch_warnings(action="ignore"):
        return Literal(text_of(term), language_of(term) or None, datatype, normalize=False)


def spelling(node: Node | None) -> str:
    if isinstance(node, Literal):
        datatype = ox.NamedNode(str(node.datatype)) if node.datatype else None
        return str(ox.Literal(str(node), language=node.language, datatype=datatype))
    return "" if node is None else f"_:{node}" if isinstance(node, BNode) else f"<{node}>"
