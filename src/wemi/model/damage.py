"""What a user is told of a store that is damaged."""

import sqlite3
from pathlib import Path

from wemi.model.diagnostics import WemiError

_SQLITE_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
# RocksDB's words for a bad block, and Oxigraph's for an index that names a text which is gone.
_GRAPH_DAMAGE = ("Corruption", "Not able to find the string")

DAMAGED = "the store is damaged; its administrator should run `wemi check --repair`"
"""For a server's visitors, who are not told its paths."""


class DamageError(WemiError):
    def __init__(self, store: Path | None, cause: str) -> None:
        where, option = (f"{store}: ", f" --store {store}") if store else ("", "")
        advice = f"`wemi check{option} --repair` mends what can be mended"
        super().__init__(f"{where}the store is damaged: {cause}; {advice}")
        self.store, self.cause = store, cause

    def __reduce__(self) -> tuple[object, ...]:
        return DamageError, (self.store, self.cause)


def as_damage(error: BaseException, store: Path | None = None) -> DamageError | None:
    """The error to show in its place, if this one of SQLite or Oxigraph means damage."""
    is_damage = getattr(error, "sqlite_errorcode", 0) & 0xFF in _SQLITE_DAMAGE or (
        isinstance(error, RuntimeError | OSError) and any(w in str(error) for w in _GRAPH_DAMAGE)
    )
    return DamageError(store, str(error)) if is_damage else None
