"""One sorted run from N-Triples of any size, with only a part of them in memory."""

import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

from wemi.write import parallel_sort
from wemi.write.rdf import as_run, in_lots

_HELD_BYTES = 24 << 20


def write_run(chunks: Iterable[bytes], format: str, out: BinaryIO, folder: Path | None) -> None:
    """Write what `as_run` would give. What does not fit is sorted in files under `folder`."""
    lots = in_lots(chunks, _HELD_BYTES)
    lot = next(lots, [])
    if sum(map(len, lot)) < _HELD_BYTES:
        out.write(as_run(lot, format))
        return
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        runs: list[Path] = []
        while lot:
            runs.append(Path(scratch, str(len(runs))))
            runs[-1].write_bytes(as_run(lot, format))
            lot.clear()
            lot = next(lots, [])
        for each in parallel_sort.ranges(runs):
            out.write(parallel_sort.text_of(each.lines()))
