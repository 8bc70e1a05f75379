"""From a file to a site's first search, against Oxigraph only loading the same triples.

The large store is then updated, and compared with a small one.
"""

import shutil
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

from pyoxigraph import RdfFormat, Store

from benchmarks.generate import write_catalogue
from benchmarks.measure import wemi
from benchmarks.updates import CHANGES, night
from benchmarks.web import serving

SMALL, USUAL, LARGE = 1_000, 5_000, 100_000
ROUNDS = 3


class Round(NamedTuple):
    seconds: float
    time_ratio: float
    disk_bytes: int
    disk_ratio: float
    peak_bytes: int


def run(work: Path) -> Iterator[tuple[str, float, float]]:
    for count, times in ((USUAL, ROUNDS), (LARGE, 1)):
        write_catalogue(work / "in.mrc", count)
        rounds = sorted((_round(work) for _ in range(times)), key=lambda one: one.time_ratio)
        middle, of = rounds[times // 2], f"{count:,} records / the bare load's"
        yield f"time for {of} ({count / middle.seconds:,.0f} a second)", middle.time_ratio, 3
        yield (
            f"disk for {of} ({middle.disk_bytes / count / 1000:.0f} KB each)",
            middle.disk_ratio,
            1.8,
        )
    yield f"GB of memory to build {LARGE:,}, workers included", middle.peak_bytes / 1e9, 2

    write_catalogue(work / "in.mrc", SMALL)
    wemi("build", work / "in.mrc", "--store", work / "small")
    nights = [[night(work, work / name, n, LARGE) for name in ("kb", "small")] for n in range(5)]
    large, small = map(median, zip(*nights, strict=True))
    what = f"{CHANGES} added and {CHANGES} replaced, on {LARGE:,} / on {SMALL:,} ({large:.1f} s)"
    yield what, large / small, 1.5


def _round(work: Path) -> Round:
    store, dump, bare = work / "kb", work / "dump.nt", work / "bare"
    shutil.rmtree(store, ignore_errors=True)
    start = time.perf_counter()
    peak = wemi("build", work / "in.mrc", "--store", store).peak_bytes
    with serving(store) as site:
        site.get("/search?q=de").raise_for_status()
        seconds, size = time.perf_counter() - start, _disk(store)
    wemi("export", "--store", store, "--staff", "-o", dump)
    floor = _bare_load(dump, bare)
    found = Round(seconds, seconds / floor, size, size / _disk(bare), peak)
    shutil.rmtree(bare)
    dump.unlink()
    return found


def _bare_load(dump: Path, folder: Path) -> float:
    start = time.perf_counter()
    graph = Store(str(folder))
    graph.bulk_load(path=dump, format=RdfFormat.N_TRIPLES)
    graph.flush()
    return time.perf_counter() - start


def _disk(folder: Path) -> int:
    """Hard links count once."""
    return sum(
        {(found := path.stat()).st_ino: found.st_size for path in folder.rglob("*")}.values()
    )
