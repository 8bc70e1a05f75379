"""Finding a property's statements in N-Triples, without parsing the rest."""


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
    escaped = line[line.find(b'"') + 1 : max(line.rfind(b'"'), 0)]
    if b"\\" not in escaped:
        return escaped.decode()
    # The escapes of N-Triples are all Python's too, but its codec takes bytes for Latin-1.
    if not escaped.isascii():
        escaped = escaped.decode().encode("latin-1", "backslashreplace")
    return escaped.decode("unicode_escape")
