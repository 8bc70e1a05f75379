"""The triple builder: what one record says, as N-Triples, with no RDF library on the way."""

import re
from typing import Final, final

from wemi.model.vocabulary import ABES, RDF, XSD

Statements = tuple[str, ...]
"""Ready-made `predicate object` strings, to be said of any node."""

_INTEGER: Final = XSD.integer
_YEAR: Final = XSD.gYear
_ADDRESS: Final = XSD.anyURI
_ID_SOURCE: Final = ABES.id_source
_CITE_DANS: Final = ABES.cite_dans
_RARE_ESCAPE: Final = re.compile(r"\\([tbf']|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8})")
_CONTROLS: Final = {"t": "\t", "b": "\b", "f": "\f", "'": "'"}


def escape(text: str) -> str:
    """Text as it stands between the quotes of a literal."""
    if text.isalnum():
        return text
    if '"' in text or "\\" in text or "\n" in text or "\r" in text:
        text = text.replace("\\", "\\\\").replace('"', '\\"')
        return text.replace("\n", "\\n").replace("\r", "\\r")
    return text


def unescape(text: str) -> str:
    """What stands between the quotes of a literal, as text. Any escape of N-Triples is read."""
    if "\\" not in text:
        return text
    return "\\".join([_unescape_part(part) for part in text.split("\\\\")])


def _unescape_part(part: str) -> str:
    """Unescape text that has no escaped backslash. The usual escapes need no regular expression."""
    part = part.replace("\\n", "\n").replace("\\r", "\r").replace('\\"', '"')
    return _RARE_ESCAPE.sub(_character, part) if "\\" in part else part


def _character(escaped: re.Match[str]) -> str:
    code = escaped[1]
    return _CONTROLS[code] if len(code) == 1 else chr(int(code[1:], 16))


def text_of(term: str) -> str:
    """A literal's lexical form, an IRI without its brackets, or a blank node's label."""
    if term[0] == '"':
        return unescape(term[1 : term.rindex('"')])
    return term[1:-1] if term[0] == "<" else term


def says(predicate: str, text: str) -> str:
    """The statement that gives `predicate` a plain literal."""
    return f'{predicate} "{escape(text)}"'


def types(*classes: str) -> Statements:
    return tuple(f"{RDF.type} {name}" for name in classes)


def origin(source: str, actor: str) -> Statements:
    """What every entity says of where it comes from."""
    return says(ABES.meta_source, source), says(ABES.meta_acteur, actor)


@final
class Node:
    """A subject and its statements."""

    def __init__(self, iri: str, statements: Statements = ()) -> None:
        self.iri: Final = iri
        self.statements: Final = list(statements)

    def append(self, statement: str) -> None:
        self.statements.append(statement)

    def extend(self, statements: Statements) -> None:
        self.statements.extend(statements)

    def link(self, predicate: str, iri: str) -> None:
        self.append(f"{predicate} <{iri}>")

    def text(self, predicate: str, text: str) -> None:
        """State a plain literal, unless it is empty."""
        if text:
            self.append(says(predicate, text))

    def lines(self, predicate: str, lines: list[str]) -> None:
        """State one literal of several lines, unless there are none."""
        if lines:
            text = "\\n".join([escape(line) for line in lines])
            self.append(f'{predicate} "{text}"')

    def integer(self, predicate: str, number: int) -> None:
        self.append(f'{predicate} "{number}"^^{_INTEGER}')

    def year(self, predicate: str, year: int) -> None:
        digits = str(year) if year >= 1000 else f"{'-' * (year < 0)}{abs(year):04d}"
        self.append(f'{predicate} "{digits}"^^{_YEAR}')

    def address(self, predicate: str, url: str) -> None:
        """State a URL as typed. It is a literal because real ones are often no valid IRI."""
        self.append(f'{predicate} "{escape(url)}"^^{_ADDRESS}')


@final
class Graph:
    """The triples of one record or finding aid.

    *Own* triples are ones that no other record can state; the store deletes them with the record.
    Any triple that another record might also state must be *shared*; the store counts those.
    """

    def __init__(self, origin: Statements) -> None:
        self.origin: Final = origin
        self._included: Final[list[bytes]] = []
        self._own: Final[list[Node]] = []
        self._shared: Final[list[Node]] = []
        self.meta = origin
        self.citation = ""

    def begin(self, id_source: str, identifier: str) -> None:
        """Name the record, or unit of description, that the next entities come from."""
        self.meta = self.meta_of(id_source)
        self.citation = says(_CITE_DANS, identifier)

    def meta_of(self, id_source: str) -> Statements:
        """The provenance of an entity that has an identifier of its own."""
        return (*self.origin, says(_ID_SOURCE, id_source))

    def own(self, iri: str, statements: Statements = ()) -> Node:
        node = Node(iri, statements)
        self._own.append(node)
        return node

    def share(self, iri: str, statements: Statements = ()) -> Node:
        node = Node(iri, statements)
        self._shared.append(node)
        return node

    def describe(self, iri: str, classes: Statements) -> Node:
        """An entity that belongs to this record alone."""
        return self.own(iri, classes + self.meta)

    def cite(self, iri: str, classes: Statements, id_source: str) -> Node:
        """A shared entity, with the note that this record cites it."""
        node = self.share(iri, classes + self.meta_of(id_source))
        if self.citation:
            node.append(self.citation)
        return node

    def include(self, triples: bytes) -> None:
        """Add ready-made shared triples."""
        self._included.append(triples)

    def state(self, iri: str, statement: str) -> None:
        """Add one shared triple."""
        self._included.append(f"<{iri}> {statement} .\n".encode())

    def own_blocks(self) -> list[bytes]:
        """N-Triples, a node at a time. No node repeats itself."""
        return _blocks(self._own)

    def shared_blocks(self) -> list[bytes]:
        """N-Triples, a node or two at a time. Records that say the same give equal blocks."""
        return self._included + _blocks(self._shared)


def _blocks(nodes: list[Node]) -> list[bytes]:
    return [
        _block(node.iri, list(dict.fromkeys(node.statements))) for node in nodes if node.statements
    ]


def _block(iri: str, statements: list[str]) -> bytes:
    separator = f" .\n<{iri}> "
    if all(statement.isascii() for statement in statements):
        return f"<{iri}> {separator.join(statements)} .\n".encode()
    # ASCII is only copied, but one accent would have the whole block encoded letter by letter.
    between = separator.encode()
    body = between.join([statement.encode() for statement in statements])
    return b"%b%b .\n" % (between[3:], body)
