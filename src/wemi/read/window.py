"""The unread part of a file, from which splitters cut pieces in bounded memory."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from wemi.model.diagnostics import Diagnostic
from wemi.read.limits import MB, exceeded

_OVERLAP = 1 << 13
"""No boundary that a splitter looks for is longer."""


class DumpRecord(NamedTuple):
    """The bytes of one piece, and where they start."""

    offset: int
    line: int
    data: bytes
    syntax: str
    fault: Diagnostic | None = None
    oai_identifier: str = ""
    is_internal: bool = False


class TooLongError(Exception):
    """Nothing ends the piece within its limit."""


class Window:
    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks = blocks
        self.data = bytearray()
        self.offset = 0
        self.line = 1

    def fill(self, size: int) -> bool:
        """Whether that many bytes could be had."""
        while len(self.data) < size:
            block = next(self._blocks, None)
            if block is None:
                return False
            self.data += block
        return True

    def find(self, pattern: re.Pattern[bytes], start: int, limit: int) -> re.Match[bytes] | None:
        """The next match, which holds until `data` changes; None at the end of the file."""
        while True:
            found = pattern.search(self.data, start)
            if (found.start() if found else len(self.data) - _OVERLAP) > limit:
                raise TooLongError
            if found:
                return found
            start = max(start, len(self.data) - _OVERLAP)
            if not self.fill(len(self.data) + 1):
                return None

    def take(self, size: int, syntax: str) -> DumpRecord:
        data = bytes(memoryview(self.data)[:size])
        cut = DumpRecord(self.offset, self.line, data, syntax)
        del self.data[:size]
        self.offset += len(data)
        if b"\n" in data:  # Much quicker than counting none.
            self.line += data.count(b"\n")
        return cut

    def refuse(self, boundary: re.Pattern[bytes], what: str, limit: int) -> DumpRecord:
        """Pass over a piece that is too long, as far as the next boundary."""
        fault = exceeded(f"{what} of over {limit // MB} MB, which is the limit").diagnostic
        refused = self.take(1, "")._replace(data=b"", fault=fault)
        while not (found := boundary.search(self.data)):
            while len(self.data) > _OVERLAP:
                self.take(min(MB, len(self.data) - _OVERLAP), "")
            if not self.fill(len(self.data) + 1):
                break
        rest = found.start() if found else len(self.data)
        while rest:
            rest -= len(self.take(min(MB, rest), "").data)
        return refused

    def spans(self, boundary: re.Pattern[bytes], syntax: str, limit: int) -> Iterator[DumpRecord]:
        """Everything, cut before each boundary."""
        while self.fill(1):
            try:
                found = self.find(boundary, 1, limit)
            except TooLongError:
                yield self.refuse(boundary, "a record", limit)
            else:
                yield self.take(found.start() if found else len(self.data), syntax)
