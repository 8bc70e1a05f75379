"""The public graph: a generation without what is not public, so that no query can reach that.

It is derived. It starts from hard links to the generation's tables, lies in the generation's
folder, and goes with it.
"""

import shutil
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import closing, suppress
from functools import cache, partial
from hashlib import sha256
from pathlib import Path
from zlib import crc32

from wemi.model import public
from wemi.model.public import public_triples
from wemi.store import journal
from wemi.store.entry import lines, unpack
from wemi.store.followers import Follower, forget, remember
from wemi.store.generation import Generation
from wemi.store.snapshot import Snapshot

_CHUNK_LINES = 20_000
# Marks a graph that lacks shared triples. Any other record may decide those, so it cannot follow.
_SHARED_DIFFER = "shared-differ"
_FOLLOWER = "wemi serve", "public"


@cache
def folder_name() -> str:
    """It changes with the rules, so that a graph made by other ones is never served."""
    sources = sorted(Path(public.__file__).parent.glob("*.py"))
    return f"public-{crc32(b''.join(source.read_bytes() for source in sources)):08x}"


def keep_changes(store: Snapshot) -> None:
    """Have writers keep a journal, from which a running server's public graph follows them."""
    remember(store.path, Follower(*_FOLLOWER, store.generation))


def stop_keeping_changes(store: Path) -> None:
    forget(store, Follower(*_FOLLOWER, 0))


def can_follow(store: Snapshot) -> bool:
    """Whether the changed records alone will tell how a public snapshot's graph changes."""
    return not (store.graph_path / _SHARED_DIFFER).exists()


def derive(
    store: Snapshot,
    folder: Path,
    earlier: Snapshot | None,
    announce: Callable[[str], None],
) -> None:
    """Make a snapshot's public graph, from an `earlier` public snapshot's if that is less work."""
    with tempfile.TemporaryDirectory(prefix="draft-", dir=folder.parent) as scratch:
        draft = Path(scratch, "graph")
        if not (earlier and _followed(store, earlier, draft)):
            announce(f"Setting apart what is public in {store.path}...")
            shutil.rmtree(draft, ignore_errors=True)
            _from_scratch(store, draft)
        try:
            draft.rename(folder)
        except OSError:
            if not folder.is_dir():  # Else another process has just made the same.
                raise


def _from_scratch(store: Snapshot, folder: Path) -> None:
    doubtful: set[bytes] = set()
    substitutes: set[bytes] = set()
    with closing(Generation(folder, store.whole_graph_path, 1)) as graph:
        edits = _Edits(graph)
        for own, shared in store.whole_records():
            shown = public_triples(own, shared)
            if shown.own != own:
                edits.replace(lines(own), lines(shown.own))
            if shown.shared != shared:
                before, after = set(lines(shared)), set(lines(shown.shared))
                doubtful |= before - after
                substitutes |= after - before
        if doubtful or substitutes:
            (folder / _SHARED_DIFFER).touch()
            # A shared triple stays if any record states it in public.
            for record in store.whole_records():
                doubtful.difference_update(lines(b"".join(public_triples(*record)[:2])))
            edits.replace(doubtful, substitutes)
        edits.flush()
        graph.finish()


def _followed(store: Snapshot, earlier: Snapshot, folder: Path) -> bool:
    """Apply the journal to an earlier public graph; False if that cannot be done."""
    if not (
        store.identity == earlier.identity
        and store.has_generation(earlier.generation, earlier.datestamp)
        and journal.covers(store.path, earlier.generation, store.generation)
        and can_follow(earlier)
    ):
        return False
    with suppress(FileNotFoundError), closing(Generation(folder, earlier.graph_path, 1)) as graph:
        for since in range(earlier.generation, store.generation):
            changes = partial(journal.entries, store.path, since, since + 1)
            if not _apply(changes, _Edits(graph)):
                return False
        graph.finish()
        return True
    return False  # A writer has just pruned the journal.


def _apply(changes: Callable[[bytes], Iterable[tuple[int, bytes]]], edits: "_Edits") -> bool:
    """Make one generation's changes, and then take out what is not public in its records."""
    for sign, ntriples in changes(journal.LINES):
        edits.replace(*(([], lines(ntriples)) if sign > 0 else (lines(ntriples), [])))
    # One run may add a record and then replace it.
    balance: Counter[bytes] = Counter()
    for sign, packed in changes(journal.RECORD):
        balance[sha256(packed).digest()] += sign
    for wanted in (-1, 1):
        edits.flush()
        for _, packed in changes(journal.RECORD):
            if balance[sha256(packed).digest()] * wanted <= 0:
                continue
            own, shared = unpack(packed)
            shown = public_triples(own, shared)
            if shown.shared != shared:
                return False
            whole, kept = set(lines(own)), set(lines(shown.own))
            if wanted < 0:
                edits.replace(kept - whole, [])
            else:
                # All that is kept is added: what was private may now be public, with no change.
                edits.replace(whole - kept, kept)
    edits.flush()
    return True


class _Edits:
    """Removals and additions, applied a chunk at a time."""

    def __init__(self, graph: Generation) -> None:
        self._graph = graph
        self._removed: list[bytes] = []
        self._added: list[bytes] = []

    def replace(self, old: Iterable[bytes], new: Iterable[bytes]) -> None:
        before, after = set(old), set(new)
        self._removed += before - after
        self._added += after - before
        if len(self._removed) + len(self._added) > _CHUNK_LINES:
            self.flush()

    def flush(self) -> None:
        self._graph.remove(b"\n".join(self._removed))
        self._graph.add(b"".join(line + b"\n" for line in self._added))
        self._removed, self._added = [], []
