"""The store of a running server, which moves on to each new build between two requests."""

import threading
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from wemi.model.diagnostics import WemiError
from wemi.store import PublicSnapshot, Snapshot, open_snapshot


class LiveStore:
    """Lends the newest snapshot to any thread, and closes an older one once nobody reads it."""

    def __init__(self, store: Path, *, staff: bool, announce: Callable[[str], None]) -> None:
        self.path, self._staff, self._announce = store, staff, announce
        self._lock = threading.Lock()
        self._newest = self._open()
        self._readers: Counter[Snapshot] = Counter({self._newest: 1})

    @contextmanager
    def snapshot(self) -> Iterator[Snapshot]:
        """The store as the last finished build left it. It stays so until the block ends."""
        with self._lock:
            self._follow()
            snapshot = self._newest
            self._readers[snapshot] += 1
        try:
            yield snapshot
        finally:
            with self._lock:
                self._release(snapshot)

    def close(self) -> None:
        with self._lock:
            self._release(self._newest)

    def _open(self) -> Snapshot:
        whole = open_snapshot(self.path, self._announce)
        snapshot = whole if self._staff else PublicSnapshot(whole)
        _ = snapshot.graph  # Now, and not in the middle of a request.
        return snapshot

    def _follow(self) -> None:
        if not self._newest.is_current():
            # While a store is being made anew there is none to open: the last one is still served.
            with suppress(WemiError):
                previous, self._newest = self._newest, self._open()
                self._readers[self._newest] = 1
                self._release(previous)

    def _release(self, snapshot: Snapshot) -> None:
        self._readers[snapshot] -= 1
        if self._readers[snapshot] <= 0:
            del self._readers[snapshot]
            snapshot.close()
