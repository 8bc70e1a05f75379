"""One read-only connection to a ledger, which threads may share."""

import sqlite3
import threading
from pathlib import Path
from typing import Any

from wemi.store import ledger

END = 2**62
"""Beyond any row's number."""


class Reader:
    def __init__(self, path: Path, connection: sqlite3.Connection) -> None:
        self.path = path
        self._ledger, self._lock = connection, threading.Lock()

    def _rows(self, query: str, *values: object) -> list[Any]:
        with self._lock, ledger.explained(self.path, "cannot read the store"):
            return self._ledger.execute(query, values).fetchall()
