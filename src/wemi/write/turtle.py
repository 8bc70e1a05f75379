"""Sorted N-Triples to Turtle that a person can read."""

import re
from collections.abc import Iterable, Iterator, Mapping

from wemi.model.vocabulary import PREFIXES, RDF, XSD
from wemi.write.sorting import Lines

_TYPE = f" {RDF.type} ".encode()
# It sorts before every IRI, and canonical N-Triples cannot contain it.
_MARK = b"\x01"
_MARKED = b" \x01 "
_NAME = re.compile(rb"<(.*[#/])([A-Za-z_][A-Za-z0-9_-]*)>")
_INTEGER = XSD.integer.encode()
_MOST_NAMES = 10_000
CLOSING = b" .\n"


def types_first(chunk: bytes) -> bytes:
    """Prepare canonical N-Triples for `text`: sorting will put a subject's types first."""
    return chunk.replace(_TYPE, _MARKED)


class _Names(dict[bytes, bytes]):
    """The prefixed name of each IRI, where it has one."""

    def __init__(self, prefixes: Mapping[str, str]) -> None:
        self._prefixes = {iri.encode(): f"{name}:".encode() for name, iri in prefixes.items()}
        self.namespaces = tuple(b"<" + iri for iri in self._prefixes)
        self[_MARK] = b"a"

    def __missing__(self, iri: bytes) -> bytes:
        found = _NAME.fullmatch(iri)
        prefix = found and self._prefixes.get(found[1])
        name = prefix + found[2] if found and prefix else iri
        if len(self) < _MOST_NAMES:
            self[iri] = name
        return name


def text(batches: Iterable[Lines], prefixes: Mapping[str, str] = PREFIXES) -> Iterator[bytes]:
    """Turtle for lines that went through `types_first` and were then sorted."""
    yield opening(prefixes)
    last = b""
    for batch in filter(None, batches):
        yield continued(last, batch, prefixes)
        last = batch[-1]
    yield CLOSING if last else b""


def opening(prefixes: Mapping[str, str] = PREFIXES) -> bytes:
    return "".join(
        f"@prefix {name}: <{iri}> .\n" for name, iri in sorted(prefixes.items())
    ).encode()


def continued(last: bytes, lines: Lines, prefixes: Mapping[str, str] = PREFIXES) -> bytes:
    """The text of some lines, given the one before them. So parts can be written apart."""
    names = _Names(prefixes)
    subject, _, rest = last.partition(b" ")
    predicate = rest.partition(b" ")[0]
    # Three statements in four have been said of another subject already.
    known: dict[bytes, tuple[bytes, bytes]] = {}
    parts: list[bytes] = []
    for line in lines:
        s, _, rest = line.partition(b" ")
        said = known.get(rest)
        if said is None:
            p, _, o = rest[:-2].partition(b" ")
            said = known[rest] = p, b" ;\n    %b %b" % (names[p], _object(o, names))
        if s != subject:
            head = names[s] if s.startswith(names.namespaces) else s
            parts += (b" .\n\n" if subject else b"\n", head, said[1][2:])
            subject, predicate = s, said[0]
        elif said[0] != predicate:
            predicate = said[0]
            parts.append(said[1])
        else:
            gap = b", " if predicate == _MARK else b",\n        "
            parts += (gap, said[1][8 + len(names[predicate]) :])
    return b"".join(parts)


def _object(term: bytes, names: _Names) -> bytes:
    if term[-1] != 0x3E:  # ">" ends an IRI or a datatype
        return _unmarked(term)
    if term[0] != 0x22:
        return names[term] if term.startswith(names.namespaces) else term
    value, _, datatype = term.rpartition(b"^^")
    if datatype == _INTEGER and _is_plain_integer(value[1:-1]):
        return value[1:-1]
    return _unmarked(value) + b"^^" + names[datatype]


def _unmarked(literal: bytes) -> bytes:
    return literal.replace(_MARK, _TYPE[1:-1])


def _is_plain_integer(digits: bytes) -> bool:
    return digits.isdigit() and (digits == b"0" or not digits.startswith(b"0"))
