"""A folder that `convert --shared` wrote: its manifest says which shards make the graph."""

import json
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any, NamedTuple

from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.read.source import Source
from wemi.read.streams import cannot_read

MANIFEST, WORK = "manifest.json", ".wemi-work"
FORMAT = "wemi-shards-1"
SHARD_NAME = re.compile(r"part-[0-9]+-[0-9a-f]+\.nt\.gz")
_MARK = re.compile(rb'\s*\{\s*"format"\s*:\s*"wemi-shards-')


class Shard(NamedTuple):
    name: str
    size: int
    sha256: str
    records: int
    non_public: int
    """How many such values its records have, whether or not they were left out."""


def is_url(name: str) -> bool:
    return bool(re.match(r"[A-Za-z][\w+.-]+://", name))


def file_system(location: str) -> tuple[Any, str]:
    """The fsspec file system of a URL or a path, and the path within it."""
    import fsspec

    if not is_url(location):
        return fsspec.filesystem("file"), location.rstrip("/")
    try:
        system, path = fsspec.core.url_to_fs(location)
    except (ImportError, ValueError) as error:
        raise WemiError(f"{location}: {error}") from error
    return system, path.rstrip("/")


def manifest_of(shards: list[Shard]) -> bytes:
    listed = [shard._asdict() for shard in shards]
    return json.dumps({"format": FORMAT, "shards": listed}, indent=2).encode() + b"\n"


def is_manifest(start: bytes) -> bool:
    return bool(_MARK.match(start))


def is_shard_folder(folder: Path) -> bool:
    if (folder / WORK).is_dir():
        return True
    if not (folder / MANIFEST).is_file():
        return False
    with (folder / MANIFEST).open("rb") as file:
        return is_manifest(file.read(100))


def shard_sources(location: str, label: str) -> Iterator[Source]:
    """Every shard; or, since part of a graph is not the graph, only the reason why not."""
    system, root = file_system(location)

    def opener(shard: Shard) -> Callable[[], IO[bytes]]:
        return lambda: system.open(f"{root}/{shard.name}", "rb")

    try:
        shards = _whole(system, root)
    except WemiError as error:
        message = f"{error}; run `wemi convert` again, which makes only what is missing"
        yield Source(label).skip(Diagnostic("shards-incomplete", "error", message))
    except OSError as error:
        yield Source(label).skip(cannot_read(error))
    else:
        for shard in shards:
            yield Source(f"{label.rstrip('/')}/{shard.name}", opener(shard), shard.size).recognise()


def sizes(system: Any, folder: str) -> dict[str, int]:
    """By name, the size of each entry of a folder."""
    system.invalidate_cache()
    entries = system.ls(folder, detail=True) if system.exists(folder) else []
    paths = {entry["name"].rstrip("/"): entry["size"] for entry in entries}
    return {path.rpartition("/")[2]: size for path, size in paths.items() if path != folder}


def _whole(system: Any, root: str) -> list[Shard]:
    found = sizes(system, root)
    if MANIFEST not in found:
        raise WemiError(f"there is no {MANIFEST}, so the shards are not finished")
    try:
        manifest = json.loads(system.cat_file(f"{root}/{MANIFEST}"))
        shards = [Shard(**shard) for shard in manifest["shards"]]
        is_sound = manifest["format"] == FORMAT and all(
            SHARD_NAME.fullmatch(s.name) for s in shards
        )
    except (ValueError, KeyError, TypeError):
        is_sound = False
    if not is_sound:
        raise WemiError(f"{MANIFEST} is damaged, or comes from a later release")
    for shard in shards:
        if found.get(shard.name) != shard.size:
            raise WemiError(f"{shard.name} is {'damaged' if shard.name in found else 'missing'}")
    return shards
