"""Exports against the build, Turtle against N-Triples, and MARC from the public graph."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.generate import write_catalogue
from benchmarks.measure import wemi

RECORDS = 8_000


def run(work: Path, records: int = RECORDS) -> Iterator[tuple[str, float, float]]:
    source, store = work / "in.mrc", work / "kb"
    write_catalogue(source, records)
    built = wemi("build", source, "--store", store).seconds
    for name, target in (("out.ttl", 0.4), ("out.marcxml", 0.7)):
        yield (
            f"{name} / build",
            wemi("export", "--store", store, "-o", work / name).seconds / built,
            target,
        )
    first = wemi("export", "--store", store, "-o", work / "out.marcxml", "--public").seconds
    yield "the same with --public / build", first / built, 1
    turtle, ntriples = (wemi("convert", source, "-o", work / name) for name in ("c.ttl", "c.nt"))
    yield "convert to Turtle / to N-Triples", turtle.seconds / ntriples.seconds, 2
    write_catalogue(source, 4 * records)
    large = wemi("convert", source, "-o", work / "c.ttl")
    yield "its memory, for four times the records", large.peak_bytes / turtle.peak_bytes, 1.3
