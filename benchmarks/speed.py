"""`convert` against pymarc only reading, and `build` against Oxigraph only loading."""

import shutil
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import pymarc
from pyoxigraph import RdfFormat, Store

from benchmarks import generate_marc21
from benchmarks.generate import write_catalogue
from benchmarks.measure import AtLeast, Cost, wemi

CONVERTED, BUILT = 25_000, 5_000
ROUNDS = 5


def run(work: Path) -> Iterator[tuple[str, float, float]]:
    yield from _convert(work)
    yield from _convert_marc21(work)
    yield from _build(work)


def _convert(work: Path) -> Iterator[tuple[str, float, float]]:
    write_catalogue(work / "small.mrc", CONVERTED // 10)
    write_catalogue(work / "large.mrc", CONVERTED)
    small = wemi("convert", work / "small.mrc", "-o", work / "small.nt")
    rounds = [(_converting(work), _reading(work / "large.mrc")) for _ in range(ROUNDS)]
    large, reading = _middle(rounds)
    rate = f"{CONVERTED / large.seconds:,.0f} records/s"
    yield f"convert's time / pymarc's time to read ({rate})", large.seconds / reading, 1.6
    peak = f"{large.peak_bytes / 2**20:,.0f} MB"
    yield (
        f"convert's memory at ten times the input ({peak})",
        large.peak_bytes / small.peak_bytes,
        1.5,
    )
    slow, fast = _converting(work, interpreted=True), _converting(work)
    yield "convert's time uncompiled / compiled", slow.seconds / fast.seconds, AtLeast(1.5)


def _convert_marc21(work: Path) -> Iterator[tuple[str, float, float]]:
    generate_marc21.write_catalogue(work / "large.mrc", CONVERTED)
    rounds = [(_converting(work), _reading(work / "large.mrc")) for _ in range(ROUNDS)]
    cost, reading = _middle(rounds)
    rate = f"{CONVERTED / cost.seconds:,.0f} records/s"
    yield f"MARC 21: convert's time / pymarc's time to read ({rate})", cost.seconds / reading, 1.6


def _converting(work: Path, *, interpreted: bool = False) -> Cost:
    cost = wemi("convert", work / "large.mrc", "-o", work / "large.nt", interpreted=interpreted)
    (work / "large.nt").unlink()
    return cost


def _reading(path: Path) -> float:
    start = time.perf_counter()
    with path.open("rb") as file:
        for _ in pymarc.MARCReader(file, force_utf8=True):
            pass
    return time.perf_counter() - start


def _build(work: Path) -> Iterator[tuple[str, float, float]]:
    write_catalogue(work / "in.mrc", BUILT)
    wemi("build", work / "in.mrc", "--store", work / "kb")
    wemi("export", "--store", work / "kb", "--view", "ntriples", "-o", work / "dump.nt")
    build, loading = _middle([(_building(work), _loading(work)) for _ in range(ROUNDS)])
    rate = f"{BUILT / build.seconds:,.0f} records/s"
    yield f"validated build's time / bare bulk load's ({rate})", build.seconds / loading, 2


def _building(work: Path) -> Cost:
    shutil.rmtree(work / "kb")
    return wemi("build", work / "in.mrc", "--store", work / "kb")


def _loading(work: Path) -> float:
    with tempfile.TemporaryDirectory(dir=work) as folder:
        start = time.perf_counter()
        bare = Store(folder)
        bare.bulk_load(path=work / "dump.nt", format=RdfFormat.N_TRIPLES)
        bare.flush()
        seconds = time.perf_counter() - start
        del bare  # Closes it, before its folder goes.
    return seconds


def _middle(rounds: list[tuple[Cost, float]]) -> tuple[Cost, float]:
    """The round with the median ratio, since a shared machine's speed changes within seconds."""
    rounds = sorted(rounds, key=lambda pair: pair[0].seconds / pair[1])
    print("  rounds:", *(f"{cost.seconds / floor:.2f}" for cost, floor in rounds), flush=True)
    return rounds[len(rounds) // 2]
