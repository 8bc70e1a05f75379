"""A sort that workers share: each sorts some lines into a file, then each merges one range of all.

`sorting` is the one for a single stream.
"""

import mmap
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from heapq import merge
from itertools import chain, islice
from pathlib import Path
from typing import Final, NamedTuple, Protocol, TypeVar

from wemi.write.sorting import Lines, ordered

_T = TypeVar("_T")
SAMPLE_BYTES, SAMPLES_IN_RANGE = 1 << 15, 128
MOST_RUNS = 128
FIELD: Final = b"\x02"
"""It may part a line's fields. Lines that have the same first field stay in one range."""


class Runner(Protocol):
    def __call__(self, calls: Iterable[Callable[[], _T]], /) -> Iterator[_T]:
        """The result of each call, in order. A call may be pickled, and made elsewhere."""


def serially(calls: Iterable[Callable[[], _T]], /) -> Iterator[_T]:
    return (call() for call in calls)


class Range(NamedTuple):
    """The lines of some runs that come after one line, and not after another."""

    runs: list[Path]
    after: bytes
    """Where the range before ends; empty for the first."""
    until: bytes | None

    def lines(self) -> Lines:
        parts = []
        for run in self.runs:
            with run.open("rb") as file, mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ) as text:
                end = len(text) if self.until is None else _first_after(text, self.until)
                parts.append(text[_first_after(text, self.after) : end])
        return ordered(b"".join(parts).split(b"\n"))


def text_of(lines: Lines) -> bytes:
    return b"\n".join([*lines, b""])


def few_runs(runs: list[Path], runner: Runner) -> list[Path]:
    """Merge runs until a range can read them all at little cost."""
    while len(runs) > MOST_RUNS:
        size = min(MOST_RUNS, -(-len(runs) // (MOST_RUNS // 2)))
        groups = (runs[start : start + size] for start in range(0, len(runs), size))
        runs = list(runner(partial(_merged, group) for group in groups))
    return runs


def ranges(runs: list[Path]) -> Iterator[Range]:
    """All the lines, some megabytes at a time."""
    after = b""
    samples = merge(*map(_samples, runs))
    for until in chain(islice(samples, SAMPLES_IN_RANGE, None, SAMPLES_IN_RANGE), [None]):
        yield Range(runs, after, until)
        after = until or b""


def count_ranges(runs: list[Path]) -> int:
    """About how many there are."""
    return sum(run.stat().st_size for run in runs) // (SAMPLE_BYTES * SAMPLES_IN_RANGE) + 1


def _merged(runs: list[Path]) -> Path:
    path = runs[0].with_name(f"{runs[0].name}+")
    with path.open("wb") as file:
        file.writelines(text_of(each.lines()) for each in ranges(runs))
    for run in runs:
        run.unlink()
    return path


def _samples(run: Path) -> Iterator[bytes]:
    with run.open("rb", buffering=1 << 10) as file:
        while line := file.readline():
            first, parted, _ = line[:-1].partition(FIELD)
            yield first + b"\x03" if parted else first
            file.seek(SAMPLE_BYTES, 1)
            file.readline()


def _first_after(text: mmap.mmap, line: bytes) -> int:
    """Where the first line that sorts after this one starts."""
    low, high = 0, len(text)
    while low < high:
        middle = (low + high) // 2
        start, end = text.rfind(b"\n", low, middle) + 1 or low, text.find(b"\n", middle)
        if text[start:end] <= line:
            low = end + 1
        else:
            high = start
    return low
