"""A graph in any RDF syntax, streamed. The same graph always gives the same bytes."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import chain, count, islice
from pathlib import Path
from typing import BinaryIO

from pyoxigraph import DefaultGraph, RdfFormat, Store, serialize

from wemi.model.diagnostics import WemiError
from wemi.model.dump_notes import partial_mark
from wemi.model.vocabulary import PREFIXES, RDF
from wemi.write import parallel_sort, syntaxes, turtle
from wemi.write.parallel_sort import Runner, serially
from wemi.write.scratch import scratch_beside
from wemi.write.sorting import cut
from wemi.write.void import Statistics

FORMATS = {
    ".ttl": "turtle",
    ".nt": "ntriples",
    ".nq": "nquads",
    ".jsonld": "jsonld",
    ".rdf": "rdfxml",
}

Lot = Callable[[], tuple[bytes, int]]
"""Gives some N-Triples, about LOT_BYTES of them, and a number that the caller wants summed."""
LOT_BYTES = 8 << 20

_BATCH = 4096
# Text is split into lines this much at a time, to stay in the processor's cache.
_PIECE_BYTES = 1 << 16


def format_for(path: Path | str) -> str:
    """The format that a file's extension asks for."""
    suffix = Path(Path(path).name.lower().removesuffix(".gz")).suffix
    if suffix not in FORMATS:
        raise WemiError(f"{path}: the name must end in one of {' '.join(FORMATS)}, or that and .gz")
    return FORMATS[suffix]


def store_chunks(graph: Store) -> Iterator[bytes]:
    """The default graph as N-Triples, in the store's own order."""
    quads = graph.quads_for_pattern(None, None, None, DefaultGraph())
    while chunk := serialize(islice(quads, _BATCH), format=RdfFormat.N_TRIPLES):
        yield chunk


def write_rdf(
    chunks: Iterable[bytes], format: str, out: BinaryIO, *, graph_name: str | None = None
) -> int:
    """Write the distinct triples of some N-Triples, and return their number.

    Each chunk is whole lines, with one space between terms and no comments. `graph_name` is the
    fourth term of N-Quads.
    """
    with scratch_beside(Path("-")) as folder:
        writer = RdfWriter(format, folder)
        writer.sort(partial(as_lot, b"".join(lot)) for lot in in_lots(chunks, LOT_BYTES))
        return writer.write(out, graph_name=graph_name)


def as_lot(ntriples: bytes) -> tuple[bytes, int]:
    return ntriples, 0


def in_lots(chunks: Iterable[bytes], size: int) -> Iterator[list[bytes]]:
    lot: list[bytes] = []
    total = 0
    for chunk in chunks:
        lot.append(chunk)
        if (total := total + len(chunk)) >= size:
            yield lot
            lot, total = [], 0
    if lot:
        yield lot


class RdfWriter:
    """`write_rdf` on all cores. The bytes depend neither on the runner nor on the lots."""

    def __init__(
        self,
        format: str,
        folder: Path,
        runner: Runner = serially,
        prefixes: Mapping[str, str] = PREFIXES,
    ) -> None:
        """`folder` needs room for the graph as N-Triples."""
        self._format, self._folder, self._runner = format, folder, runner
        self._prefixes = prefixes
        self._runs: list[Path] = []
        self._count = 0

    def sort(self, lots: Iterable[Lot]) -> int:
        """Take in the graph. Return the sum of the lots' numbers."""
        paths = (self._folder / f"run-{number}" for number in count())
        calls = (partial(_sort, lot, self._format, self._prefixes, next(paths)) for lot in lots)
        total = sum(self._runner(calls))
        self.take(sorted(self._folder.glob("run-*")))
        return total

    def take(self, runs: Iterable[Path]) -> None:
        """Take in the graph as files that `as_run` has filled."""
        filled = [run for run in runs if run.stat().st_size]
        self._runs = parallel_sort.few_runs(filled, self._runner)

    def write(
        self,
        out: BinaryIO,
        *,
        graph_name: str | None = None,
        advance: Callable[[int, int], None] = lambda *_: None,
        is_partial: bool = False,
    ) -> int:
        """Return the number of triples. `advance` is told how much is done, and of how much.

        With `is_partial`, the file ends by saying that it lacks staff data.
        """
        mark = partial_mark(self._format) if is_partial else b""
        texts = self._texts(advance)
        if self._format == "turtle":
            texts = chain([turtle.opening(self._prefixes)], texts)
        elif self._format == "nquads":
            texts = syntaxes.nquads(texts, graph_name)
        elif self._format == "jsonld":
            texts = syntaxes.jsonld(syntaxes.pages(texts), self._runner, last_node=mark)
        elif self._format == "rdfxml":
            texts = syntaxes.rdfxml(syntaxes.pages(texts), self._runner, self._prefixes)
        for text in texts:
            out.write(text)
        if self._format != "jsonld":
            out.write(mark)
        return self._count

    def statistics(self) -> Statistics:
        """Of the graph that was taken in."""
        total = Statistics(Counter(), Counter())
        ranges = parallel_sort.ranges(self._runs)
        for part in self._runner(partial(_count, r, self._format, self._prefixes) for r in ranges):
            total.properties.update(part.properties)
            total.classes.update(part.classes)
        return total

    def _texts(self, advance: Callable[[int, int], None]) -> Iterator[bytes]:
        total = parallel_sort.count_ranges(self._runs)
        ranges = parallel_sort.ranges(self._runs)
        calls = (partial(_text, each, self._format, self._prefixes) for each in ranges)
        for done, (text, triples) in enumerate(self._runner(calls), 1):
            self._count += triples
            advance(done, total)
            yield text


def as_run(chunks: Iterable[bytes], format: str, prefixes: Mapping[str, str] = PREFIXES) -> bytes:
    """Some N-Triples, in the form and the order from which this format is written."""
    pieces = (syntaxes.canonical(each) for chunk in chunks for each in cut(chunk, _PIECE_BYTES))
    if format == "turtle":
        return parallel_sort.text_of(turtle.blocks(pieces, prefixes))
    # Repeats are left to the merge, which must look for them anyway.
    lines = chain.from_iterable(piece.split(b"\n") for piece in pieces)
    return parallel_sort.text_of(sorted(filter(None, lines)))


def _sort(lot: Lot, format: str, prefixes: Mapping[str, str], run: Path) -> int:
    ntriples, number = lot()
    run.write_bytes(as_run([ntriples], format, prefixes))
    return number


def _count(part: parallel_sort.Range, format: str, prefixes: Mapping[str, str]) -> Statistics:
    found, lines = Statistics(Counter(), Counter()), part.lines()
    said = turtle.statements(lines, prefixes) if format == "turtle" else map(_statement, lines)
    for predicate, value in said:
        found.properties[predicate[1:-1]] += 1
        if predicate == RDF.type and value.startswith("<"):
            found.classes[value[1:-1]] += 1
    return found


def _statement(line: bytes) -> tuple[str, str]:
    _, predicate, rest = line.decode().split(" ", 2)
    return predicate, rest[:-2]


def _text(part: parallel_sort.Range, format: str, prefixes: Mapping[str, str]) -> tuple[bytes, int]:
    lines = part.lines()
    if format == "turtle":
        return turtle.text(lines, prefixes)
    return parallel_sort.text_of(lines), len(lines)
