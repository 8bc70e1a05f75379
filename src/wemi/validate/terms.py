"""RDF terms as the engines hold them: in their N-Triples spelling."""

from collections.abc import Callable
from typing import Any, TypeAlias

from pyoxigraph import BlankNode, Literal, NamedNode, RdfFormat, parse

from wemi.model.triples import text_of
from wemi.model.vocabulary import PREFIXES, RDF, XSD, Namespace

SH = Namespace("http://www.w3.org/ns/shacl#")
SHAPE = Namespace("https://w3id.org/wemi/shapes#")
SHAPE_PREFIXES = {**PREFIXES, "sh": SH.iri, "shape": SHAPE.iri}

Term: TypeAlias = NamedNode | BlankNode | Literal

_STRING, _TAGGED = XSD.string, RDF.langString
Comparison = Callable[[Any, Any], Any]


def is_literal(term: str) -> bool:
    return term[0] == '"'


def datatype_of(term: str) -> str:
    """A literal's datatype; nothing for another term."""
    if term[0] != '"':
        return ""
    if term[-1] == '"':
        return _STRING
    return term[term.rindex("<") :] if term[-1] == ">" else _TAGGED


def language_of(term: str) -> str:
    return term[term.rindex("@") + 1 :].lower() if datatype_of(term) == _TAGGED else ""


def to_oxigraph(term: str) -> Term:
    if term.startswith("_:"):
        return BlankNode(term[2:])
    if term[0] == "<" and term[1] != "<":
        return NamedNode(term[1:-1])
    return next(parse(f"_:s <a:p> {term} .", RdfFormat.N_TRIPLES)).object  # type: ignore[no-any-return]


def bare(term: str) -> str:
    """An IRI without its brackets. Other terms keep their spelling, so `spelt` undoes this."""
    return term[1:-1] if term.startswith("<") else term


def spelt(name: str) -> str:
    return name if name.startswith(('"', "_:")) else f"<{name}>"


def short(term: str) -> str:
    """A term for people to read: a prefixed name where we know the prefix."""
    for prefix, iri in SHAPE_PREFIXES.items():
        if term.startswith(iri, 1) and term[0] == "<":
            return f"{prefix}:{term[len(iri) + 1 : -1]}"
    return text_of(term) if datatype_of(term) == XSD.integer else term
