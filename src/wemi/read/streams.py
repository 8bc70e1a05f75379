"""A file's bytes, a block at a time: unpacked, and in an encoding of which ASCII is a part."""

import codecs
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import IO, Any

from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.read.limits import UnreadableError, check_expansion

BLOCK = 1 << 18
GZIP = b"\x1f\x8b"

Opener = Callable[[], IO[bytes]]

_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_WITHOUT_BOM = {
    re.compile(rb"(?:[\t-~]\0\0\0){4}"): "utf-32-le",
    re.compile(rb"(?:\0\0\0[\t-~]){4}"): "utf-32-be",
    re.compile(rb"(?:[\t-~]\0){4}"): "utf-16-le",
    re.compile(rb"(?:\0[\t-~]){4}"): "utf-16-be",
}


@dataclass(slots=True)
class Archive:
    """A .zip, whose members share one limit on expansion."""

    size: int
    expanded: int = 0


class Reading:
    """One pass over a file. A fault ends the blocks early and is left in `fault`."""

    def __init__(self, opener: Opener, archive: Archive | None = None) -> None:
        self._open, self._archive = opener, archive
        self.consumed = 0
        self.fault: Diagnostic | None = None

    def blocks(self) -> Generator[bytes, None, None]:
        try:
            with self._open() as file:
                first, blocks = _peek(self._counted(file))
                if first.startswith(GZIP):
                    first, blocks = _peek(self._unpacked(blocks))
                if wide := wide_encoding(first):
                    texts = codecs.iterdecode(blocks, wide, "replace")
                    first, blocks = _peek(text.encode() for text in texts)
                next(blocks, None)
                yield from filter(None, chain([first.removeprefix(codecs.BOM_UTF8)], blocks))
        except UnreadableError as error:
            self.fault = error.diagnostic
        except FAULTS as error:
            self.fault = cannot_read(error)

    def _counted(self, file: IO[bytes]) -> Iterator[bytes]:
        while block := file.read(BLOCK):
            self.consumed += len(block)
            yield block

    def _unpacked(self, blocks: Iterator[bytes]) -> Iterator[bytes]:
        expanded = 0
        pending = bytearray()
        file = gzip.GzipFile(fileobj=BlockFile(blocks))
        try:
            # `read` would lose the text before a fault along with the rest.
            while part := file.read1(BLOCK):
                pending += part
                expanded += len(part)
                check_expansion(expanded, self.consumed)
                if self._archive:
                    self._archive.expanded += len(part)
                    check_expansion(self._archive.expanded, self._archive.size)
                if len(pending) >= BLOCK:
                    yield bytes(pending)
                    pending.clear()
        except FAULTS as error:
            self.fault = cannot_read(error)
        yield bytes(pending)


# zipfile raises RuntimeError for a password or a method that it lacks, and more for bad offsets.
FAULTS = (
    OSError,
    EOFError,
    zlib.error,
    zipfile.BadZipFile,
    RuntimeError,
    ValueError,
    OverflowError,
)


def cannot_read(error: Exception) -> Diagnostic:
    if isinstance(error, OSError) and error.strerror:
        cause = error.strerror.lower()
    elif isinstance(error, EOFError):
        cause = "the compressed file is cut short"
    else:
        cause = f"damaged or unsupported archive ({error})"
    return Diagnostic("file-unreadable", "error", f"cannot be read: {cause}")


def _peek(blocks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    first = next(blocks, b"")
    return first, chain([first], blocks)


def wide_encoding(head: bytes) -> str | None:
    marked = (name for mark, name in _BOMS.items() if head.startswith(mark))
    bare = (name for pattern, name in _WITHOUT_BOM.items() if pattern.match(head))
    return next(chain(marked, bare), None)


class BlockFile(io.RawIOBase):
    """Blocks as a file."""

    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks = filter(None, blocks)
        self._pending = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if not self._pending:
            self._pending = memoryview(next(self._blocks, b""))
        count = min(len(buffer), len(self._pending))
        buffer[:count], self._pending = self._pending[:count], self._pending[count:]
        return count


class Pipe:
    """Opens a stream that cannot be rewound more than once, by remembering how it began."""

    def __init__(self, name: str, file: IO[bytes], memory: int) -> None:
        self._name, self._file, self._memory = name, file, memory
        self._start: list[bytes] | None = []

    def __call__(self) -> IO[bytes]:
        if self._start is None:
            raise WemiError(f"{self._name}: a pipe can be read only once")
        return io.BufferedReader(BlockFile(chain(list(self._start), self._more())))

    def _more(self) -> Iterator[bytes]:
        while block := self._file.read(BLOCK):
            if self._start is not None and len(self._start) * BLOCK < self._memory:
                self._start.append(block)
            else:
                self._start = None
            yield block
