"""Literals as they were written, and as Oxigraph keeps them.

Oxigraph keeps the value of a number, a truth value or a date, and not its spelling: `007` comes
back as `7`, and an `xsd:int` as an `xsd:integer`. The mappers write what it keeps. A dump may not.
"""

import re
from collections.abc import Callable
from functools import lru_cache

from pyoxigraph import RdfFormat, Store

from wemi.model.vocabulary import XSD

_IN_XSD = re.escape(f'"^^<{XSD.iri}')
# The end of a line that has an XSD literal, but for what the mappers write most.
_TYPED = re.compile(
    rf'{_IN_XSD}(?!anyURI>|(?<="[0-9]{{4}}{_IN_XSD})gYear>|(?<="[0-9]{_IN_XSD})integer>)'
    r"\w+>(?= \.$)".encode(),
    re.MULTILINE,
)
_PLAIN_INTEGER = re.compile(rf'"[1-9][0-9]*"\^\^{re.escape(XSD.integer)}')
_MASK = "urn:wemi:as-written:"


def as_kept(ntriples: bytes) -> bytes:
    """These lines as the graph gives them back: the same object, if none is rewritten."""
    return _respelt(ntriples, _kept)


def masked(ntriples: bytes) -> bytes:
    """These lines, with a datatype unknown to Oxigraph on each literal that it would rewrite."""
    return _respelt(ntriples, mask)


def mask(term: str) -> str:
    head, divider, datatype = term.rpartition(f'"^^<{XSD.iri}')
    if not divider or term[0] != '"' or term[-1] != ">" or _kept(term) == term:
        return term
    return f'{head}"^^<{_MASK}{datatype}'


def unmask(term: str) -> str:
    if _MASK not in term or term[0] != '"' or term[-1] != ">":
        return term
    head, divider, datatype = term.rpartition(f'"^^<{_MASK}')
    return f'{head}"^^<{XSD.iri}{datatype}' if divider else term


def _respelt(ntriples: bytes, respell: Callable[[str], str]) -> bytes:
    parts: list[bytes] = []
    done = 0
    for found in _TYPED.finditer(ntriples):
        # No IRI has a quote, so the first of a line opens its literal.
        start = ntriples.index(b'"', ntriples.rfind(b"\n", 0, found.start()) + 1)
        written = ntriples[start : found.end()].decode()
        if (other := respell(written)) != written:
            parts += (ntriples[done:start], other.encode())
            done = found.end()
    return b"".join([*parts, ntriples[done:]]) if parts else ntriples


@lru_cache(4096)
def _kept(literal: str) -> str:
    """Oxigraph itself is asked, since its rules are not quite those of XML Schema."""
    if _PLAIN_INTEGER.fullmatch(literal) or not literal.isprintable():
        return literal
    graph = Store()
    graph.load(f"<a:s> <a:p> {literal} .", RdfFormat.N_TRIPLES, lenient=True)
    return str(next(iter(graph)).object)
