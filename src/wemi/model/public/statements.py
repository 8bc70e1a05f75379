"""Finding a property's statements in N-Triples, without parsing the rest."""

import re
from typing import Final

from wemi.model.triples import unescape

# Oxigraph writes these escapes, and so a record that came from a dump has them; mappers do not.
_RARE_ESCAPE: Final = re.compile(r"\\[tbfuU']")
_ESCAPE: Final = re.compile(r"\\(u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|.)")
_ESCAPED: Final = {"t": "\t", "b": "\b", "n": "\n", "r": "\r", "f": "\f"}


def spelt(predicate: str) -> bytes:
    """A property as it stands in a line."""
    return f" {predicate} ".encode()


def stating(ntriples: bytes, predicate: bytes) -> list[bytes]:
    """The lines that have this property, with their line feeds."""
    found = []
    at = ntriples.find(predicate)
    while at >= 0:
        start, end = ntriples.rfind(b"\n", 0, at) + 1, ntriples.find(b"\n", at) + 1 or len(ntriples)
        if ntriples.find(b" ", start) == at:
            found.append(ntriples[start:end])
        at = ntriples.find(predicate, end)
    return found


def without(ntriples: bytes, lines: list[bytes]) -> bytes:
    if not lines:
        return ntriples
    gone = {line[:-1] for line in lines}
    return b"\n".join([line for line in ntriples.split(b"\n") if line not in gone])


def subject_of(line: bytes) -> str:
    """Its IRI, bare."""
    return line[1 : line.index(b" ") - 1].decode()


def text_of(line: bytes) -> str:
    """The text of a line's literal; empty if it has none."""
    text = line[line.find(b'"') + 1 : max(line.rfind(b'"'), 0)].decode()
    return _ESCAPE.sub(_character, text) if _RARE_ESCAPE.search(text) else unescape(text)


def _character(escape: re.Match[str]) -> str:
    name = escape[1]
    return chr(int(name[1:], 16)) if len(name) > 1 else _ESCAPED.get(name, name)
