"""The pages of one set or query on disk, and how far its list has got: a harvest can resume."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from wemi.model.diagnostics import WemiError
from wemi.write.atomic import whole_file


@dataclass
class Bookmark:
    """What one finished harvest leaves for the next."""

    format_option: str = ""
    """The format that the user asked for, if any."""
    format: str = ""
    version: str = ""
    """Of SRU."""
    since: str = ""
    """When it began, by the server's clock. Empty if the next must ask for everything."""
    missed: list[str] = field(default_factory=list)
    """The OAI-PMH identifiers of records that were listed, and are still to be fetched."""


@dataclass
class Progress(Bookmark):
    """A harvest under way, which asks for what changed `since` the last."""

    began: str = ""
    first_page: int = 1
    has_all: bool = False
    """Whether the pages on disk go back to a harvest of everything."""
    next: str = ""
    """The resumption token, or SRU's next position."""
    failed_at: str | None = None
    """The value of `next` at which an earlier run gave up."""
    total: int | None = None
    """How many records the server last said that the list has."""
    has_gaps: bool = False
    is_short: bool = False
    """Whether the list ended before it had given them."""
    must_repeat: bool = False
    """Whether the next harvest must ask for the same period again."""
    is_listed: bool = False
    is_done: bool = False

    def bookmark(self) -> Bookmark:
        since = self.since if self.must_repeat else self.began
        return Bookmark(self.format_option, self.format, self.version, since, self.missed)


class Pages:
    def __init__(self, folder: Path, name: str) -> None:
        self._folder, self._name = folder, name
        self._note = folder / f".{name}.json"
        self._last = max(map(_number, self.files()), default=0)
        self.progress = Progress(is_done=True)
        if self._note.exists():
            try:
                self.progress = Progress(**json.loads(self._note.read_bytes()))
            except (ValueError, TypeError) as error:
                raise WemiError(f"{self._note}: damaged; delete it to harvest anew") from error

    def begin(self, earlier: Bookmark, format_option: str | None, *, is_full: bool) -> None:
        """Go on with an unfinished harvest, or start one after the last that finished."""
        left = self.progress
        # Pages of changes are of use only to a store that has what came before them.
        is_usable = bool(left.began and (left.has_all or earlier.since))
        latest = left if is_usable else earlier
        wanted = format_option or latest.format_option
        is_other = wanted not in ("", latest.format)
        if is_usable and not (left.is_done or is_other or (is_full and left.since)):
            return
        if is_usable and left.is_done:
            earlier = left.bookmark()
        if is_full or is_other or not earlier.since:
            self.progress = Progress(has_all=True)
        else:
            self.progress = Progress(**asdict(earlier), has_all=is_usable and left.has_all)
        self.progress.format_option, self.progress.first_page = wanted, self._last + 1

    def give_up(self) -> None:
        """The next harvest must not try to go on from here."""
        self._note.unlink(missing_ok=True)

    def files(self, *, first: int = 0) -> list[Path]:
        found = self._folder.glob(f"{self._name}-{'[0-9]' * 7}.xml")
        return sorted(path for path in found if _number(path) >= first)

    def add(self, page: bytes) -> None:
        self._last += 1
        with whole_file(self._folder / f"{self._name}-{self._last:07}.xml") as out:
            out.write(page)

    @property
    def is_empty(self) -> bool:
        """Whether this harvest has brought no page so far."""
        return self._last < self.progress.first_page

    def save(self) -> None:
        with whole_file(self._note) as out:
            out.write(json.dumps(vars(self.progress)).encode())

    def finish(self) -> None:
        self.progress.is_done = True
        # A harvest of everything makes the pages of earlier ones stale.
        for path in () if self.progress.since or self.progress.is_short else self.files():
            if _number(path) < self.progress.first_page:
                path.unlink()
        self.save()

    def discard(self) -> None:
        for path in (self._note, *self.files()):
            path.unlink(missing_ok=True)


def _number(path: Path) -> int:
    return int(path.stem[-7:])
