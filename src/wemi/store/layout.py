"""The store's folder: its format mark, its locks, and its generations."""

import fcntl
import json
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from wemi.model.diagnostics import WemiError
from wemi.write.atomic import whole_file

FORMAT = 3
MARK, LEDGER = "wemi.json", "ledger.sqlite"
HARVEST = "harvest-pages"
STAFF = "staff"
"""The staff graph's folder, inside that of the public graph."""

_GRAPH = re.compile(r"graph-([0-9]+)")
_SCRATCH = "scratch-"
# What a folder may hold and still count as empty: the file system's own, a half-written mark,
# and the pages of a first harvest.
_NOTHING = re.compile(r"lost\+found|\.DS_Store|\.wemi\.json\..*|harvest-pages")


class BusyError(WemiError):
    """Another writer has the store."""


def graph_folder(store: Path, generation: int) -> Path:
    return store / f"graph-{generation}"


def scratch_folder(store: Path) -> Path:
    """A new name for working files, which the next sweep removes."""
    return store / f"{_SCRATCH}{os.urandom(4).hex()}"


def write_mark(store: Path) -> None:
    """From then on, a release that knows only an earlier format leaves the store alone."""
    mark = json.dumps({"format": FORMAT}).encode() + b"\n"
    if not (store / MARK).exists() or (store / MARK).read_bytes() != mark:
        with whole_file(store / MARK) as file:
            file.write(mark)
        sync(store / MARK)


def check_format(store: Path) -> None:
    """Refuse a folder that this release must not read or write."""
    if not store.exists():
        raise WemiError(f"{store}: no such store; `wemi build` makes one")
    hint = (
        f'; if it was one, put {{"format": {FORMAT}}} in it' if (store / LEDGER).is_file() else ""
    )
    if not (store / MARK).is_file():
        raise WemiError(f"{store}: not a wemi store: it has no {MARK}{hint}")
    try:
        version = json.loads((store / MARK).read_bytes())["format"]
    except (ValueError, LookupError, TypeError):
        version = None
    if type(version) is not int or version < 1:
        raise WemiError(f"{store}: not a wemi store: its {MARK} gives no format{hint}")
    if version > FORMAT:
        raise WemiError(
            f"{store}: the store has format {version} and this wemi reads up to {FORMAT}; "
            "upgrade wemi"
        )
    # A first build has its ledger in a scratch folder, and moves it into place as it ends.
    has_ledger = any(store.glob(f"{_SCRATCH}*/{LEDGER}")) or (store / LEDGER).exists()
    if _generations(store) and not has_ledger:
        raise WemiError(
            f"{store}: the store is damaged: {LEDGER} is missing, and the graph cannot do without "
            "it; restore a backup, or build a new store in another folder"
        )


def refuse_older_ledger(store: Path, generation: int) -> None:
    """Going back to an old copy of the ledger would drop the only trace of what came since."""
    latest = max(_generations(store), default=0)
    if latest > generation and not graph_folder(store, generation).exists():
        raise WemiError(
            f"{store}: {LEDGER} is older than graph-{latest}. Put back the ledger that goes with "
            f"that graph; or, to return to this one, move graph-{latest} away and run "
            "`wemi check --repair`"
        )


def check_built(store: Path) -> None:
    check_format(store)
    if not (store / LEDGER).exists():
        raise WemiError(
            f"{store}: the first build of this store has not finished; "
            "wait for it, or run `wemi build` again"
        )


@contextmanager
def sole_writer(store: Path, *, create: bool) -> Iterator[None]:
    """Hold the store against other writers. The system lets go if the process dies."""
    made = create and not store.exists()
    if made:
        store.mkdir(parents=True, exist_ok=True)
    elif not store.is_dir():
        check_format(store)
    descriptor = os.open(store, os.O_RDONLY)
    try:
        if not try_lock(descriptor):
            raise BusyError(f"{store}: another wemi is writing to this store; wait for it to end")
        fresh = create and all(_NOTHING.fullmatch(path.name) for path in store.iterdir())
        try:
            if fresh:
                write_mark(store)
            (check_format if create else check_built)(store)
            yield
        finally:
            if fresh and not (store / LEDGER).exists():
                with suppress(OSError):
                    (store / MARK).unlink(missing_ok=True)
                    if made:
                        store.rmdir()
    finally:
        os.close(descriptor)


def try_lock(descriptor: int) -> bool:
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def pin(folder: Path) -> int | None:
    """Keep a generation from being swept until the descriptor is closed; None if it is gone."""
    try:
        descriptor = os.open(folder, os.O_RDONLY)
    except FileNotFoundError:
        return None
    fcntl.flock(descriptor, fcntl.LOCK_SH)
    if folder.exists():
        return descriptor
    os.close(descriptor)
    return None


def sweep(store: Path, current: int) -> None:
    """Remove working files, and every generation but `current` that no reader has pinned."""
    for generation in _generations(store):
        if generation != current:
            folder = graph_folder(store, generation)
            descriptor = os.open(folder, os.O_RDONLY)
            try:
                # The lock is held until the folder is gone, so no reader can pin a part of it.
                if try_lock(descriptor):
                    shutil.rmtree(folder, ignore_errors=True)
            finally:
                os.close(descriptor)
    for folder in store.glob(f"{_SCRATCH}*"):
        shutil.rmtree(folder, ignore_errors=True)


def sync(path: Path) -> None:
    """Make a file, or a folder's list of names, survive a power cut."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _generations(store: Path) -> list[int]:
    return [int(found[1]) for path in store.iterdir() if (found := _GRAPH.fullmatch(path.name))]
