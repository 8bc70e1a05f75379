"""The triples that came and went between two generations of a store, from its journal."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, count, groupby
from pathlib import Path

from wemi.store import Snapshot, journal
from wemi.write.sorting import sort_unique

_MARKS = {1: b"+", -1: b"-"}


class UnknownChangesError(Exception):
    """The message says why, in words that follow "Sending everything:"."""


@dataclass(frozen=True)
class Origin:
    """The state of a store that is pushed."""

    snapshot: Snapshot
    is_view: bool = False
    """A view is always sent whole, since the journal does not tell how it changes."""

    @property
    def content(self) -> str:
        """Names what is sent. Changes are sent only after a push with the same name."""
        return "" if self.is_view else self.snapshot.audience

    @property
    def store(self) -> Path:
        return self.snapshot.path

    @property
    def generation(self) -> int:
        return self.snapshot.generation


def changes(origin: Origin, since: int) -> Iterator[tuple[int, bytes]]:
    """Each line that came (1) or went (-1), once, in flat memory."""
    span = origin.store, since, origin.generation, origin.snapshot.audience
    if not journal.covers(*span):
        raise UnknownChangesError("the store has not kept all its changes since the last push")
    # A serial number keeps the sort from merging two changes of one line.
    numbered = (
        text.replace(b"\n", b"\0%d%b\n" % (serial, _MARKS[sign]))
        for serial, (sign, text) in zip(count(), journal.entries(*span))
    )
    try:
        ordered = chain.from_iterable(sort_unique(numbered))
        for line, group in groupby(ordered, lambda marked: marked.rpartition(b"\0")[0]):
            if total := sum(1 if marked.endswith(b"+") else -1 for marked in group):
                yield (1 if total > 0 else -1), line
    except (OSError, RuntimeError) as error:
        raise UnknownChangesError("the store's journal cannot be read") from error
