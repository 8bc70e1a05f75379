"""Opening a store of any released format: an earlier one is upgraded first."""

import atexit
import os
import shutil
import sqlite3
import stat
import tempfile
from contextlib import closing
from pathlib import Path

from wemi.model.mapped import ARCHIVAL_AUTHORITY, FINDING_AID
from wemi.store import Snapshot, layout, ledger, open_snapshot
from wemi.store.snapshot import Announce, open_unchecked


def open_store(path: str | Path, announce: Announce = lambda _: None) -> Snapshot:
    """Open a store for reading."""
    return open_snapshot(upgraded(Path(path), announce), announce)


def upgraded(store: Path, announce: Announce = lambda _: None) -> Path:
    """The store, once it has today's format; or a passing copy of it, if it cannot be written."""
    layout.check_built(store)
    with ledger.explained(store, "cannot read the store"):
        if not ledger.present_state(store).is_outdated:
            return store
    if _is_writable(store):
        announce(f"Upgrading {store} to format {layout.FORMAT}...")
        try:
            return _upgrade(store, announce)
        except layout.BusyError:
            pass
    announce(f"{store} has an earlier format and cannot be written now, so a copy is upgraded...")
    return _upgrade(_copy(store), announce)


def _upgrade(store: Path, announce: Announce) -> Path:
    with open_snapshot(rebuilt(store)) as snapshot:
        if snapshot.counts.keys() & {FINDING_AID, ARCHIVAL_AUTHORITY}:
            announce(
                "warning: the earlier release did not note which archival descriptions are drafts; "
                "build your EAD and EAC-CPF files again before you publish"
            )
    return store


def rebuilt(store: Path) -> Path:
    """Make a store's graph again from its ledger, and bring its entity layer up to date."""
    # Most readers never need these, which are slow to import.
    from wemi.entities.refresh import refresh
    from wemi.store.update import updating

    with updating(store, rebuild=True) as update:
        refresh(update)
    return store


def _is_writable(store: Path) -> bool:
    """The owner's permission counts even for root, who is allowed anything."""
    paths = (store, store / layout.LEDGER)
    return all(os.access(path, os.W_OK) and path.stat().st_mode & stat.S_IWUSR for path in paths)


def _copy(store: Path) -> Path:
    with open_unchecked(store) as snapshot, ledger.explained(store, "cannot copy the store"):
        folder = Path(tempfile.mkdtemp(prefix="wemi-store-"))
        atexit.register(shutil.rmtree, folder, True)
        shutil.copyfile(store / layout.MARK, folder / layout.MARK)
        with closing(sqlite3.connect(folder / layout.LEDGER)) as target:
            snapshot.copy_ledger(target)
    return folder
