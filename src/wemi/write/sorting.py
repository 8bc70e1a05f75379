"""An external merge sort of lines. Work is done on whole lists, so the loops run in C."""

import tempfile
import zlib
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import chain, compress, islice
from operator import ne
from typing import IO

from wemi.model.diagnostics import WemiError

Lines = list[bytes]
"""Lines without their line feeds."""

_BLOCK_BYTES = 1 << 17


def sort_unique(
    chunks: Iterable[bytes], *, run_bytes: int = 1 << 24, fan_in: int = 64
) -> Iterator[Lines]:
    """The distinct lines of some chunks, in byte order, a batch at a time; no empty line.

    Each `run_bytes` of text is sorted and goes, compressed, to a nameless temporary file. Whenever
    `fan_in` files of one tier exist, they are merged into one file of the next.
    """
    with ExitStack() as files:
        tiers: list[list[IO[bytes]]] = []

        def keep(batches: Iterable[Lines], tier: int) -> None:
            if tier == len(tiers):
                tiers.append([])
            tiers[tier].append(files.enter_context(_spill(batches)))
            if len(tiers[tier]) == fan_in:
                runs, tiers[tier] = tiers[tier], []
                keep(_merge([_read(run) for run in runs]), tier + 1)

        lines: Lines = []
        size = 0
        for chunk in chunks:
            lines += chunk.split(b"\n")
            size += len(chunk)
            if size >= run_bytes:
                keep([ordered(lines)], 0)
                lines, size = [], 0
        last = _blocks([ordered(lines)])
        yield from _merge([last, *(_read(run) for run in chain(*tiers))]) if tiers else last


def cut(text: bytes, size: int) -> Iterator[bytes]:
    """Whole lines, about `size` bytes of them at a time."""
    start = 0
    while start < len(text):
        end = text.find(b"\n", start + size) + 1 or len(text)
        yield text[start:end]
        start = end


def ordered(lines: Lines) -> Lines:
    """The distinct lines, in order; no empty one."""
    lines.sort()
    # Each line is compared with the one before; the first, with the empty line.
    return list(compress(lines, map(ne, lines, chain([b""], lines))))


def _blocks(batches: Iterable[Lines]) -> Iterator[Lines]:
    """The same lines in lists of about _BLOCK_BYTES, none empty."""
    for batch in filter(None, batches):
        step = max(1, _BLOCK_BYTES * len(batch) // sum(map(len, batch)))
        lines = iter(batch)
        while block := list(islice(lines, step)):
            yield block


def _spill(batches: Iterable[Lines]) -> IO[bytes]:
    try:
        file = tempfile.TemporaryFile()  # noqa: SIM115 (the caller closes it)
        for block in _blocks(batches):
            data = zlib.compress(b"\n".join(block), 1)
            file.write(len(data).to_bytes(8) + data)
        file.seek(0)
    except OSError as error:
        cause = f"{tempfile.gettempdir()}: cannot write a sorting file: {error.strerror}"
        raise WemiError(f"{cause}; set TMPDIR to a folder with more room") from error
    return file


def _read(file: IO[bytes]) -> Iterator[Lines]:
    with file:
        while size := int.from_bytes(file.read(8)):
            yield zlib.decompress(file.read(size)).split(b"\n")


def _merge(runs: list[Iterator[Lines]]) -> Iterator[Lines]:
    heads = [(head, run) for run in runs if (head := next(run, None))]
    while heads:
        # No run can still hold a line below the lowest of the blocks' last lines.
        bound = min([head[-1] for head, _ in heads])
        batch: Lines = []
        for head, run in heads:
            if taken := bisect_right(head, bound):
                batch += head[:taken]
                del head[:taken]
                if not head:
                    head += next(run, ())
        heads = [pair for pair in heads if pair[0]]
        yield ordered(batch)
