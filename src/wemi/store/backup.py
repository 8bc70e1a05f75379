"""A copy of a snapshot, which is itself a store."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from wemi.model.damage import DamageError
from wemi.model.diagnostics import WemiError
from wemi.store import layout, ledger, seal
from wemi.store.snapshot import Snapshot, open_snapshot
from wemi.write.scratch import scratch_beside


def back_up(snapshot: Snapshot, target: Path) -> None:
    """The copy appears whole and checked, or not at all.

    It has the ledger and the graph. What is derived is made again when it is needed; and what the
    store knows of its pushes stays behind, so that a restored copy sends everything.
    """
    if target.exists() and (not target.is_dir() or any(target.iterdir())):
        raise WemiError(f"{target}: a backup needs a new or empty folder")
    with ledger.explained(target, "cannot write the backup"), scratch_beside(target) as scratch:
        draft = scratch / "store"
        graph = layout.graph_folder(draft, snapshot.generation)
        graph.mkdir(parents=True)
        source = snapshot.public_graph_path
        for file in (*seal.database_files(source), source / seal.FILE):
            shutil.copyfile(file, graph / file.name)
        with closing(sqlite3.connect(draft / layout.LEDGER)) as copy:
            snapshot.copy_ledger(copy)
        layout.write_mark(draft)
        # A damaged copy would be found out only on the day when it is needed.
        with open_snapshot(draft) as copied:
            tables = seal.faults(graph, copied.state.seal, every_block=True)
            for fault in (*tables, *copied.ledger_faults()):
                raise DamageError(snapshot.path, fault)
        for path in (*draft.rglob("*"), draft):
            layout.sync(path)
        draft.replace(target)
        layout.sync(target.absolute().parent)
