"""Giving a store of format 1 its entity layer, when it is first opened."""

import atexit
import os
import shutil
import sqlite3
import stat
import tempfile
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from wemi.store import Snapshot, layout, ledger, open_snapshot


def open_store(path: str | Path, announce: Callable[[str], None] = lambda _: None) -> Snapshot:
    """Open a store for reading, with its entity layer."""
    return open_snapshot(upgraded(Path(path), announce))


def upgraded(store: Path, announce: Callable[[str], None] = lambda _: None) -> Path:
    """The store, once it has today's format; or a passing copy of it, if it cannot be written."""
    layout.check_built(store)
    with ledger.explained(store, "cannot read the store"), closing(ledger.read_only(store)) as db:
        if ledger.has_layer(db):
            return store
    if _is_writable(store):
        announce(f"Adding the entity layer to {store}, which takes it to format {layout.FORMAT}...")
        try:
            return _with_layer(store)
        except layout.BusyError:
            pass
    announce(f"{store} has format 1 and cannot be written now, so a copy gets the entity layer...")
    return _with_layer(_copy(store))


def _with_layer(store: Path) -> Path:
    # Most readers never need these, which are slow to import.
    from wemi.entities.refresh import refresh
    from wemi.store.update import updating

    with updating(store) as update:
        refresh(update)
    return store


def _is_writable(store: Path) -> bool:
    """The owner's permission counts even for root, who is allowed anything."""
    paths = (store, store / layout.LEDGER)
    return all(os.access(path, os.W_OK) and path.stat().st_mode & stat.S_IWUSR for path in paths)


def _copy(store: Path) -> Path:
    with open_snapshot(store) as snapshot, ledger.explained(store, "cannot copy the store"):
        folder = Path(tempfile.mkdtemp(prefix="wemi-store-"))
        atexit.register(shutil.rmtree, folder, True)
        graph = folder / snapshot.graph_path.name
        graph.mkdir()
        for file in filter(Path.is_file, snapshot.graph_path.iterdir()):
            shutil.copyfile(file, graph / file.name)
        shutil.copyfile(store / layout.MARK, folder / layout.MARK)
        with closing(sqlite3.connect(folder / layout.LEDGER)) as target:
            snapshot.copy_ledger(target)
    return folder
