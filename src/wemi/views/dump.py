"""The whole graph as RDF, read from the ledger, which is much quicker than the graph."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

from wemi.model.dump_notes import decision_triples
from wemi.model.lexical_forms import as_kept
from wemi.model.public import count_withheld, public_triples
from wemi.store import Snapshot
from wemi.store.entry import inflate, lines, unpack
from wemi.write.atomic import whole_file
from wemi.write.parallel_sort import Runner
from wemi.write.rdf import LOT_BYTES, Lot, RdfWriter, as_lot, in_lots
from wemi.write.scratch import scratch_beside

Progress = Callable[[str, int, int], None]
"""Is told the step, how much of it is done, and of how much."""

# The ledger packs N-Triples to about a tenth.
_PACKED_BYTES = LOT_BYTES // 10


def write(
    store: Snapshot, format: str, path: Path | None, runner: Runner, progress: Progress
) -> tuple[int, int]:
    """Return the number of triples, and of non-public values, written or left out."""
    with whole_file(path) as out, scratch_beside(path or Path("-")) as folder:
        writer = RdfWriter(format, folder, runner)
        non_public = writer.sort(_lots(store, progress))
        is_partial = store.is_public and bool(non_public or store.decisions())
        triples = writer.write(out, advance=partial(progress, "Writing"), is_partial=is_partial)
        return triples, non_public


def count_non_public(packed: Iterable[bytes], runner: Runner) -> int:
    """How many non-public values these records of the ledger have."""
    return sum(runner(partial(_count, lot) for lot in in_lots(packed, _PACKED_BYTES)))


def _lots(store: Snapshot, progress: Progress) -> Iterator[Lot]:
    """Every triple of the graph. The records' come first, then the entity layer's."""
    done, total = 0, sum(store.counts.values())
    for lot in in_lots(store.packed_records(), _PACKED_BYTES):
        yield partial(_records, lot, store.is_public)
        progress("Sorting", done := done + len(lot), total)
    yield from (partial(_groups, lot) for lot in in_lots(store.packed_layer(), _PACKED_BYTES))
    if not store.is_public:
        yield partial(as_lot, decision_triples(store.decisions()))


def _groups(lot: list[bytes]) -> tuple[bytes, int]:
    return b"".join(map(inflate, lot)), 0


def _records(lot: list[bytes], only_public: bool) -> tuple[bytes, int]:
    texts: list[bytes] = []
    stated: dict[bytes, None] = {}
    non_public = 0
    for own, shared in map(unpack, lot):
        if only_public:
            own, shared, withheld = public_triples(own, shared)
        else:
            withheld = count_withheld(own, shared)
        non_public += withheld
        texts.append(own)
        stated.update(dict.fromkeys(lines(shared)))
    return as_kept(b"".join([*texts, b"\n".join([*stated, b""])])), non_public


def _count(lot: list[bytes]) -> int:
    return sum(count_withheld(*unpack(packed)) for packed in lot)
