"""A graph folder's seal: the size and checksum of each file, as its writer left them.

The ledger has the digest of the seal. So a graph that is incomplete, or from another night or
another store, is noticed without reading it.
"""

import json
import os
from collections.abc import Iterator
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from isal import isal_zlib

from wemi.store.layout import sync

FILE = "seal.json"

_READ_BYTES = 1 << 22


def database_files(folder: Path) -> list[Path]:
    """What Oxigraph needs of a graph's folder."""
    files = (path for path in sorted(folder.iterdir()) if path.is_file())
    return [file for file in files if not file.name.startswith(("LOG", "LOCK", FILE))]


def write(folder: Path, previous: Path | None) -> str:
    """Seal a closed graph, and return the seal's digest.

    A table that came from the `previous` graph keeps its checksum: reading it would make an update
    slow, and would hide any damage that it has had since.
    """
    known = (previous and _read(previous)) or {}
    sealed = {}
    for file in database_files(folder):
        if file.suffix == ".sst" and file.name in known:
            sealed[file.name] = known[file.name]
        elif size := file.stat().st_size:
            sealed[file.name] = [size, _checksum(file)]
    (folder / FILE).write_text(json.dumps(sealed, indent=0), "ascii")
    sync(folder / FILE)
    return _digest(folder)


def faults(folder: Path, digest: str | None, *, every_block: bool = False) -> Iterator[str]:
    """How a graph differs from its seal, and the seal from the ledger's `digest` if one is given.

    Without `every_block`, a table is read only if it was written, or copied, after the seal.
    """
    if not folder.is_dir():
        yield f"{folder.name} is missing"
    elif (sealed := _read(folder)) is None:
        yield f"{folder.name}/{FILE} is missing or unreadable"
    elif digest not in (None, _digest(folder)):
        yield f"{folder.name} is not the graph that goes with the ledger"
    else:
        yield from _changed_files(folder, sealed, every_block)


def _changed_files(folder: Path, sealed: dict[str, list[int]], every_block: bool) -> list[str]:
    faults = []
    sealed_at = latest = (folder / FILE).stat().st_mtime_ns
    for name, (size, checksum) in sealed.items():
        if not (file := folder / name).is_file():
            faults.append(f"{folder.name}/{name} is missing")
            continue
        status = file.stat()
        latest = max(latest, status.st_mtime_ns)
        is_read = every_block or file.suffix != ".sst" or status.st_mtime_ns > sealed_at
        if status.st_size != size or (is_read and _checksum(file) != checksum):
            faults.append(f"{folder.name}/{name} has changed since it was written")
    if latest > sealed_at and not faults:
        with suppress(OSError):  # So that a store that was copied is read once, if it can be.
            os.utime(folder / FILE, ns=(latest, latest))
    return faults


def _read(folder: Path) -> dict[str, list[int]] | None:
    try:
        sealed = json.loads((folder / FILE).read_bytes())
        return {name: [size, checksum] for name, (size, checksum) in sealed.items()}
    except (FileNotFoundError, ValueError, TypeError, AttributeError):
        return None


def _digest(folder: Path) -> str:
    return sha256((folder / FILE).read_bytes()).hexdigest()[:32]


def _checksum(file: Path) -> int:
    checksum = 0
    with file.open("rb") as opened:
        while data := opened.read(_READ_BYTES):
            checksum = isal_zlib.crc32(data, checksum)
    return checksum
