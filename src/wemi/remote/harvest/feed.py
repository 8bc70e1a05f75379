"""A feed: one set of an OAI-PMH server, or one query of an SRU server."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from datetime import UTC, datetime
from hashlib import sha256
from pathlib import Path

from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.remote.harvest.pages import Pages
from wemi.remote.harvest.server import Server

STAMP = "%Y-%m-%dT%H:%M:%SZ"


class UnusableError(WemiError):
    """The server works, but will never give what was asked for: there is nothing to resume."""


class Feed(ABC):
    def __init__(
        self, server: Server, selection: str, folder: Path, advance: Callable[[int], None]
    ) -> None:
        """`selection` says which set or query. `advance` is told of the records in each page."""
        self.server, self._advance, self.count = server, advance, 0
        self.label = f"{server.name} {selection}".strip()
        path, mark, query = str(server.url).partition("?")
        address = path.rstrip("/") + mark + query
        # A digest, since the address may hold a secret.
        self.name = sha256(f"{address} {selection}".encode(errors="replace")).hexdigest()[:12]
        self.pages = Pages(folder, self.name)
        self.diagnostics: list[Diagnostic] = []
        self.listed: set[str] | None = None
        """For `--complete` by OAI-PMH: the server's identifiers, if it gave them all."""

    @abstractmethod
    def fetch(self, held: set[str] | None) -> None:
        """Save pages until the list ends. `held`, for `--complete`, is what the store has of it."""

    def keep(self, page: bytes, records: int) -> None:
        self.pages.add(page)
        self.count += records
        self._advance(records)

    def miss(self, record: str, cause: str) -> None:
        self.pages.progress.has_gaps = True
        message = f"the server lists a record that it does not give: {cause}"
        self.diagnostics.append(Diagnostic("harvest-missed", "error", message, self.label, record))

    def fall_short(self, cause: str) -> None:
        """There is no telling which records are missing, so all are asked for again."""
        progress = self.pages.progress
        if not progress.is_short:
            message = f"{cause}; the next run asks for it again"
            self.diagnostics.append(Diagnostic("harvest-incomplete", "error", message, self.label))
        progress.is_short = progress.must_repeat = progress.has_gaps = True


def now() -> str:
    return datetime.now(UTC).strftime(STAMP)
