"""The remote graphs that follow a store: how each was left by the last push to it.

Each is a small file outside the ledger, so a push never waits for a writer, nor a writer for it.
"""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from hashlib import sha256
from pathlib import Path

from wemi.model.diagnostics import WemiError
from wemi.write.atomic import whole_file

FOLDER = "pushes"


@dataclass(frozen=True)
class Follower:
    address: str
    graph: str
    generation: int
    content: str = ""
    """Names what was sent of that generation. Empty while a push runs, or after it failed."""
    total: int = 0
    sample: list[str] = field(default_factory=list)
    """Some of the lines that were sent last."""
    identity: str = ""
    datestamp: str = ""
    """With the store's identity, this tells the generation from another with its number."""
    receipt: str = ""
    """What the push left on the server, where any later push replaces it."""


def followers(store: Path) -> list[Follower]:
    found = []
    for file in (store / FOLDER).glob("*.json"):
        with suppress(OSError, ValueError, TypeError):  # A damaged one costs a full push.
            follower = Follower(**json.loads(file.read_bytes()))
            if type(follower.generation) is int:
                found.append(follower)
    return found


def remember(store: Path, follower: Follower) -> bool:
    """False if the store cannot be written."""
    try:
        (store / FOLDER).mkdir(exist_ok=True)
        with whole_file(_file(store, follower)) as out:
            out.write(json.dumps(asdict(follower), indent=1).encode())
    except (OSError, WemiError):
        return False
    return True


def forget(store: Path, follower: Follower) -> None:
    with suppress(OSError):
        _file(store, follower).unlink()


def _file(store: Path, follower: Follower) -> Path:
    name = sha256(f"{follower.address} {follower.graph}".encode()).hexdigest()[:16]
    return store / FOLDER / f"{name}.json"
