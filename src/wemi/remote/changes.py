"""The triples that came and went between two generations of a store, from its journal."""

import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, count, groupby
from pathlib import Path

from pyoxigraph import RdfFormat, parse

from wemi.model.lexical_forms import as_kept
from wemi.store import Snapshot, journal
from wemi.store.entry import lines, unpack
from wemi.write.sorting import sort_unique

_MARKS = {1: b"+", -1: b"-"}


class UnknownChangesError(Exception):
    """The message says why, in words that follow "Sending everything:"."""


@dataclass(frozen=True)
class Origin:
    """The state of a store that is pushed."""

    snapshot: Snapshot
    content: str = "all"
    """Names what is sent of it. Changes are sent only after a push with the same name."""
    shown: Callable[[bytes, bytes], tuple[bytes, bytes]] | None = None
    """What is sent of a record's own and shared triples, if not all."""
    can_follow: Callable[[], bool] = lambda: True
    """Asked once everything is sent: whether the journal will tell how that changes."""

    @property
    def store(self) -> Path:
        return self.snapshot.path

    @property
    def generation(self) -> int:
        return self.snapshot.generation


def changes(origin: Origin, since: int) -> Iterator[tuple[int, bytes]]:
    """Each line that came (1) or went (-1), once, in flat memory."""
    if not journal.covers(origin.store, since, origin.generation):
        raise UnknownChangesError("the store has not kept all its changes since the last push")
    entries = journal.entries(origin.store, since, origin.generation, journal.LINES)
    # A serial number keeps the sort from merging two changes of one line.
    numbered = (
        text.replace(b"\n", b"\0%d%b\n" % (serial, _MARKS[sign]))
        for serial, (sign, text) in zip(count(), chain(entries, _corrections(origin, since)))
    )
    try:
        ordered = chain.from_iterable(sort_unique(numbered))
        for line, group in groupby(ordered, lambda marked: marked.rpartition(b"\0")[0]):
            if total := sum(1 if marked.endswith(b"+") else -1 for marked in group):
                yield (1 if total > 0 else -1), line
    except (OSError, zlib.error) as error:
        raise UnknownChangesError("the store's journal cannot be read") from error


def _corrections(origin: Origin, since: int) -> Iterator[tuple[int, bytes]]:
    """Changes that cancel those of withheld lines, and that add those of their substitutes."""
    if not origin.shown:
        return
    for sign, packed in journal.entries(origin.store, since, origin.generation, journal.RECORD):
        own, shared = unpack(packed)
        shown_own, shown_shared = origin.shown(own, shared)
        if shown_shared != shared:
            raise UnknownChangesError("a record withholds something that others may state")
        if shown_own != own:
            whole, shown = set(lines(as_kept(own))), set(lines(as_kept(shown_own)))
            yield -sign, _as_in_journal(whole - shown)
            yield sign, _as_in_journal(shown - whole)


def _as_in_journal(written: set[bytes]) -> bytes:
    quads = parse(b"\n".join(written), RdfFormat.N_TRIPLES, lenient=True)
    return "".join(f"{quad.triple} .\n" for quad in quads).encode()
