"""Reads the whole of a store's ledger and graphs, and says where they are damaged or disagree."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, groupby

from pyoxigraph import RdfFormat, parse, serialize

from wemi.model.damage import DamageError, as_damage
from wemi.model.lexical_forms import as_kept
from wemi.store import layout, seal
from wemi.store.entry import inflate, unpack
from wemi.store.public_snapshot import PublicSnapshot
from wemi.store.snapshot import Snapshot
from wemi.write.rdf import store_chunks
from wemi.write.sorting import sort_unique


def ledger_faults(snapshot: Snapshot) -> list[str]:
    try:
        faults = snapshot.ledger_faults()
        # Each compressed block has a checksum of its own.
        for packed in () if faults else chain(snapshot.packed_records(), snapshot.packed_layer()):
            inflate(packed)
    except (DamageError, RuntimeError) as error:
        faults = [getattr(error, "cause", str(error))]
    return [f"{layout.LEDGER} is damaged: {fault}" for fault in faults]


def graph_faults(snapshot: Snapshot) -> list[str]:
    """Of the public graph, and of the staff graph if the store has made one."""
    public, staff = snapshot.public_graph_path, snapshot.public_graph_path / layout.STAFF
    faults = list(seal.faults(public, snapshot.state.seal, every_block=True))
    faces: list[Snapshot] = [PublicSnapshot(snapshot)]
    if not faults and staff.is_dir():
        faults += (f"{public.name}/{fault}" for fault in seal.faults(staff, None, every_block=True))
        faces.append(snapshot)
    try:
        return faults or [fault for face in faces for fault in _differences(face)]
    except (OSError, RuntimeError) as error:
        if not as_damage(error):
            raise
        return [f"{public.name} cannot be read: {error}"]


def _differences(snapshot: Snapshot) -> Iterator[str]:
    """Each line is marked with the side that has it, and the sort brings the two sides together."""
    records = (b"".join(unpack(packed, snapshot.audience)) for packed in snapshot.packed_records())
    stated = map(_as_the_graph_spells, chain(records, map(inflate, snapshot.packed_layer())))
    marked = chain(_marked(stated, b"L"), _marked(store_chunks(snapshot.graph), b"G"))
    pairs = groupby(chain.from_iterable(sort_unique(marked)), lambda line: line[:-1])
    sides = Counter(b"".join(line[-1:] for line in both) for _, both in pairs)
    if lacking := sides[b"L"]:
        yield f"the {snapshot.audience} graph lacks {lacking:,} of the ledger's triples"
    if extra := sides[b"G"]:
        yield f"the {snapshot.audience} graph has {extra:,} triples that the ledger does not"


def _as_the_graph_spells(ntriples: bytes) -> bytes:
    quads = parse(as_kept(ntriples), RdfFormat.N_TRIPLES, lenient=True)
    return serialize(quads, format=RdfFormat.N_TRIPLES) or b""


def _marked(chunks: Iterable[bytes], mark: bytes) -> Iterator[bytes]:
    return (chunk.replace(b"\n", mark + b"\n") for chunk in chunks)
