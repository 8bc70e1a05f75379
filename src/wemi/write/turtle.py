"""N-Triples to Turtle that a person can read.

In between, a *block* is one line that holds a subject and what is said of it, already abbreviated.
There are ten times fewer blocks to sort than triples, and they take a third of the room.

That is why this is not left to pyoxigraph, whose serializer needs every triple sorted, then parsed
again. With it, `convert` to Turtle takes about a sixth more time, which brings it to the target's
limit of twice the time of N-Triples.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Final

from wemi.model.vocabulary import RDF, XSD
from wemi.write.sorting import FIELD, Lines

# It stands for rdf:type, and sorts before every other predicate.
_MARK: Final = b"\x01"
_MARKED: Final = b"\x01 "
_NAME: Final = re.compile(rb"<(.*[#/])([A-Za-z_][A-Za-z0-9_-]*)>")
_INTEGER: Final = XSD.integer.encode()


class _Names:
    """The prefixed name of each IRI, where it has one."""

    def __init__(self, prefixes: Mapping[str, str]) -> None:
        self._prefixes = {iri.encode(): f"{name}:".encode() for name, iri in prefixes.items()}
        self._namespaces = tuple(b"<" + iri for iri in self._prefixes)
        self._terms: dict[bytes, bytes] = {}
        self._type = RDF.type.encode()

    def of_node(self, iri: bytes) -> bytes:
        return self._of_term(iri) if iri.startswith(self._namespaces) else iri

    def of_statement(self, rest: bytes) -> bytes:
        """`rest` is what follows the subject in a line of N-Triples."""
        space = rest.index(b" ")
        predicate, value = rest[:space], rest[space + 1 : len(rest) - 2]
        verb = _MARK if predicate == self._type else self._of_term(predicate)
        return verb + b" " + self._of_value(value)

    def _of_value(self, term: bytes) -> bytes:
        if not term.endswith(b">"):  # Only <iri> and "1"^^<datatype> have something to shorten.
            return term
        if not term.startswith(b'"'):
            return self.of_node(term)
        value, _, datatype = term.rpartition(b"^^")
        if datatype == _INTEGER and _is_plain_integer(value[1:-1]):
            return value[1:-1]
        return value + b"^^" + self._of_term(datatype)

    def _of_term(self, iri: bytes) -> bytes:
        name = self._terms.get(iri)
        if name is None:
            found = _NAME.fullmatch(iri)
            prefix = self._prefixes.get(found[1]) if found else None
            name = self._terms[iri] = prefix + found[2] if found and prefix else iri
        return name


def blocks(chunks: Iterable[bytes], prefixes: Mapping[str, str]) -> Lines:
    """The blocks of some canonical N-Triples, in order."""
    names = _Names(prefixes)
    # Three statements in four have been said of another subject already.
    known: dict[bytes, bytes] = {}
    subjects: dict[bytes, Lines] = {}
    subject = b"\n"
    said: Lines = []
    for chunk in chunks:
        for line in chunk.split(b"\n"):
            if not line.startswith(subject):
                if not line:
                    continue
                subject = line[: line.index(b" ") + 1]
                said = subjects.setdefault(subject[:-1], [])
            rest = line[len(subject) :]
            statement = known.get(rest)
            if statement is None:
                statement = known[rest] = names.of_statement(rest)
            said.append(statement)
    return sorted([node + FIELD + FIELD.join(sorted(set(of))) for node, of in subjects.items()])


def document(ntriples: bytes, prefixes: Mapping[str, str]) -> bytes:
    """A small graph, whole."""
    return opening(prefixes) + text(blocks([ntriples], prefixes), prefixes)[0]


def opening(prefixes: Mapping[str, str]) -> bytes:
    return "".join(
        f"@prefix {name}: <{iri}> .\n" for name, iri in sorted(prefixes.items())
    ).encode()


def text(blocks: Lines, prefixes: Mapping[str, str]) -> tuple[bytes, int]:
    """The Turtle of blocks that are in order, and its number of triples."""
    names = _Names(prefixes)
    paragraphs: Lines = []
    count = 0
    for subject, said in _descriptions(blocks):
        count += len(said)
        parts = [b"\n", names.of_node(subject)]
        verb = b"\n"
        for statement in said:
            if statement.startswith(verb):
                parts.append(b", " if verb == _MARKED else b",\n        ")
                parts.append(statement[len(verb) :])
            else:
                parts.append(b"\n    " if verb == b"\n" else b" ;\n    ")
                verb = statement[: statement.index(b" ") + 1]
                parts.append(b"a" + statement[1:] if verb == _MARKED else statement)
        parts.append(b" .\n")
        paragraphs.append(b"".join(parts))
    return b"".join(paragraphs), count


def statements(blocks: Lines, prefixes: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """Each triple's predicate; and its object, if that is a class, as in N-Triples."""

    def expanded(name: str) -> str:
        prefix, _, rest = name.partition(":")
        return f"<{prefixes[prefix]}{rest}>" if prefix in prefixes else name

    for _, said in _descriptions(blocks):
        for statement in said:
            verb, _, value = statement.decode().partition(" ")
            yield (RDF.type, expanded(value)) if statement[:1] == _MARK else (expanded(verb), "")


def _descriptions(blocks: Lines) -> Iterator[tuple[bytes, Lines]]:
    """Each subject with its statements, which may lie in several blocks."""
    subject = b""
    said: Lines = []
    for block in blocks:
        fields = block.split(FIELD)
        if fields[0] == subject:
            said = sorted({*said, *fields[1:]})
        else:
            if said:
                yield subject, said
            subject, said = fields[0], fields[1:]
    if said:
        yield subject, said


def _is_plain_integer(digits: bytes) -> bool:
    return digits.isdigit() and (digits == b"0" or not digits.startswith(b"0"))
