"""Takes the passwords out of URLs, in whatever field, element or note they were typed."""

import re
from typing import Final

from wemi.model.pointers import checksum
from wemi.model.statements import spans, spelt, text_of
from wemi.model.vocabulary import WEMI

_LAYOUT: Final = spelt(WEMI.plan_marc)
# The "bob:secret@" of https://bob:secret@example.org/, or the value in "?password=secret".
_PASSWORD: Final = re.compile(
    rb"""(://)[^/?#\s"<>\\:]*:[^/?\s"<>\\]*@"""
    rb"""|([?&;](?i:password|passwd|pwd)=)[^&#\s"<>\\]+"""
)


def has_any(ntriples: bytes) -> bool:
    return _is_possible(ntriples) and bool(_PASSWORD.search(ntriples))


def _is_possible(ntriples: bytes) -> bool:
    """Every record is searched, and finding one rare byte is many times quicker than a pattern."""
    at = ntriples.find(b"@")
    while at >= 0:
        if ntriples[at - 1] not in b'" ':  # Not a language tag, nor a stretch in a layout.
            return True
        at = ntriples.find(b"@", at + 1)
    at = ntriples.find(b"=")
    while at >= 0 and ntriples[at - 1] not in b"dD":
        at = ntriples.find(b"=", at + 1)
    return at >= 0


def without_passwords(own: bytes, shared: bytes) -> tuple[bytes, bytes, int]:
    """A record's N-Triples without them, and how many different ones there were."""
    if not (has_any(own) or has_any(shared)):
        return own, shared, 0
    lines = [line for line in (own + shared).splitlines(keepends=True) if has_any(line)]
    count = len({found[0] for line in lines for found in _PASSWORD.finditer(line)})
    # A MARC layout has the checksum of each value, from which a password could be guessed.
    checksums = {_checksum(line): _checksum(_cleared(line)) for line in lines if b' "' in line}
    for start, end in reversed(spans(own, _LAYOUT)):
        words = re.split(rb"(?<= )([0-9]+)", own[start:end])
        own = b"".join([own[:start], *(checksums.get(word, word) for word in words), own[end:]])
    return _cleared(own), _cleared(shared), count


def _cleared(ntriples: bytes) -> bytes:
    return _PASSWORD.sub(rb"\1\2", ntriples)


def _checksum(line: bytes) -> bytes:
    return b"%d" % checksum(text_of(line))
