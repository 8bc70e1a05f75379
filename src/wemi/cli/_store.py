"""Opening a store for a command that queries its graph."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Event, Timer

from wemi.cli import COULD_NOT_RUN
from wemi.cli._terminal import say
from wemi.entities.upgrade import open_store
from wemi.model.damage import DamageError
from wemi.store import Snapshot

_PATIENCE_SECONDS = 2


@contextmanager
def watched_store(path: Path) -> Iterator[Snapshot]:
    """When Oxigraph sorts, counts or joins, it asks for a damaged block again for ever.

    It cannot be interrupted. So while a long command runs, another thread verifies the graph's
    files, and ends the process if one is damaged.
    """
    is_over = Event()

    def verify() -> None:
        if (fault := snapshot.damaged_table()) and not is_over.is_set():
            say(f"wemi: {DamageError(path, fault)}")
            os._exit(COULD_NOT_RUN)

    with open_store(path, say) as snapshot:
        watch = Timer(_PATIENCE_SECONDS, verify)
        watch.daemon = True
        watch.start()
        try:
            yield snapshot
        finally:
            is_over.set()
            watch.cancel()
