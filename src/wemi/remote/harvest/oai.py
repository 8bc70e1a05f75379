"""Harvesting by OAI-PMH 2.0."""

from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from itertools import islice
from pathlib import Path

from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.remote.harvest import formats, replies
from wemi.remote.harvest.feed import STAMP, Feed, UnusableError, now
from wemi.remote.harvest.oai_requests import ExpiredError, OaiError, Page, Repository
from wemi.remote.http import BusyError

# A change that the server was just committing may bear a slightly earlier stamp.
_OVERLAP = timedelta(seconds=2)
# With more to fetch one by one, it is better to try the page again in the next run.
_MOST_SINGLY = 1000
_FAILURES_IN_A_ROW = _PAGES_TRIED = 3


class OaiFeed(Feed):
    def __init__(
        self, repository: Repository, set_spec: str, folder: Path, advance: Callable[[int], None]
    ) -> None:
        super().__init__(repository.server, set_spec and f"--set {set_spec}", folder, advance)
        self._repository, self._set = repository, set_spec
        self._fetched: set[str] = set()

    def fetch(self, held: set[str] | None) -> None:
        progress = self.pages.progress
        progress.began = progress.began or _just_before(self._repository.date)
        for path in self.pages.files(first=progress.first_page):
            self._fetched.update(_given(path.read_bytes()))
        if not progress.format:
            self._start(progress.format_option)
        elif not progress.is_listed:
            self._list_records()
        self._check_length()
        if held is not None:
            self._compare(held)
        self._get_missed()
        self.pages.finish()

    def _start(self, wanted: str) -> None:
        """Take the richest format that turns out to have records, and readable ones."""
        offered, progress = self._repository.formats, self.pages.progress
        causes = []
        empty: dict[str, list[Page]] = {}
        has_unreadable = False
        for prefix in [wanted] if wanted else formats.ranked(offered):
            if prefix not in offered:
                break
            tried: list[Page] = []
            pages = self._repository.pages("ListRecords", self._selection(prefix))
            # With one finding aid to a page, a bad one must not condemn the format.
            for page in islice(pages, _PAGES_TRIED):
                tried.append(page)
                if not (cause := _fault(page)):
                    break
            if cause:
                causes.append(f"; {prefix}: {cause}")
                has_unreadable |= any(page.headers for page in tried)
            elif tried[-1].token or any(not h.is_deleted for one in tried for h in one.headers):
                self._take(prefix, tried)
                return
            else:
                # Alma offers every format, and has a set only in those that it is published in.
                empty[prefix] = tried
        if empty and not has_unreadable:
            prefix = max(empty, key=lambda one: len(empty[one][-1].headers))
            if not empty[prefix][-1].headers:
                self._check_set()
            progress.must_repeat = True  # The next run chooses again.
            self._take(prefix, empty[prefix])
            return
        lack = f"no readable format {wanted}" if wanted else "no format that wemi reads"
        raise UnusableError(
            f"{self.label} has {lack} (UNIMARC or MARC 21 as MARCXML, EAD or EAC-CPF); "
            f"it offers {', '.join(offered)}{''.join(causes)}"
        )

    def _take(self, prefix: str, first_pages: list[Page]) -> None:
        self.pages.progress.format = prefix
        for page in first_pages:
            self._keep(page)
        if self.pages.progress.next:
            self._list_records()

    def _check_length(self) -> None:
        """If the list gave less than it announced, its identifiers may tell what is missing."""
        progress = self.pages.progress
        seen, announced = self._fetched.union(progress.missed), progress.total or 0
        if len(seen) >= announced:
            return
        try:
            unseen = [one for one in self._identifiers(is_whole=False)[0] if one not in seen]
        except BusyError:
            raise
        except WemiError:
            unseen = []
        if len(unseen) > _MOST_SINGLY or _is_far_short(len(seen) + len(unseen), announced):
            self.fall_short(f"the list ended after {len(seen):,} of {announced:,} records")
        if len(unseen) <= _MOST_SINGLY:
            progress.missed += unseen

    def _check_set(self) -> None:
        if self._set and self._set not in self._repository.sets:
            raise UnusableError(f"{self.server.name} has no set {self._set}; see --list-sets")

    def _selection(self, prefix: str = "", *, is_whole: bool = False) -> dict[str, str]:
        progress = self.pages.progress
        since = "" if is_whole else progress.since[: None if self._repository.has_seconds else 10]
        arguments = {"metadataPrefix": prefix or progress.format, "set": self._set, "from": since}
        return {name: value for name, value in arguments.items() if value}

    def _list_records(self) -> None:
        progress = self.pages.progress
        try:
            for page in self._repository.pages("ListRecords", self._selection(), progress.next):
                self._keep(page)
        except (BusyError, UnusableError):
            raise
        except WemiError as failure:
            # No token leads past a page that fails, but the list of identifiers does.
            is_hopeless = progress.failed_at == progress.next or isinstance(failure, ExpiredError)
            progress.failed_at = progress.next
            self.pages.save()
            try:
                changed, announced = self._identifiers(is_whole=False)
            except WemiError as second:
                raise (second if isinstance(second, BusyError) else failure) from None
            if len(changed.keys() - self._fetched) > _MOST_SINGLY and not is_hopeless:
                raise
            progress.missed += changed
            progress.total = announced or progress.total
            progress.is_listed = True
            self.pages.save()

    def _keep(self, page: Page) -> None:
        progress = self.pages.progress
        if page.refusal:
            if progress.format not in self._repository.formats:
                cause = f"no longer offers {progress.format}; name another with --format"
                raise UnusableError(f"{self.server.name} {cause}")
            self.miss("", page.refusal)
        self._save(page.reply)
        progress.missed += (h.identifier for h in page.headers if h.identifier not in self._fetched)
        progress.total = replies.list_size(page.reply) or progress.total
        progress.next, progress.is_listed = page.token, not page.token
        self.pages.save()

    def _save(self, reply: bytes) -> str:
        """Keep a reply that brings something new. If it is not kept, say why."""
        if not (new := set(_given(reply)) - self._fetched):
            return "its reply has no metadata"
        # A build would take these for signs that something is missing.
        page = replies.without(reply, "resumptionToken")
        page = replies.without(page, "error", rb"\A[^>]*cannotDisseminateFormat")
        if fault := formats.fault(page):
            return fault
        self.keep(page, len(new))
        self._fetched |= new
        return ""

    def _identifiers(self, *, is_whole: bool) -> tuple[dict[str, bool], int]:
        """Whether the record of each listed identifier is deleted, and how many were announced."""
        states: dict[str, bool] = {}
        announced = 0
        for page in self._repository.pages("ListIdentifiers", self._selection(is_whole=is_whole)):
            states.update((header.identifier, header.is_deleted) for header in page.headers)
            announced = replies.list_size(page.reply) or announced
        return states, announced

    def _whole_list(self, held: set[str]) -> dict[str, bool]:
        """A list that is short must not pass for a withdrawal of what it lacks."""
        states, announced = self._identifiers(is_whole=True)
        if len(states) >= announced:
            return states
        unlisted = sorted(held - states.keys())
        if _is_far_short(len(states), announced) or len(unlisted) > _MOST_SINGLY:
            raise WemiError(f"their list ended after {len(states):,} of {announced:,}")
        for identifier in unlisted:
            try:
                reply = self._repository.record(identifier, self.pages.progress.format)
            except OaiError as error:
                states[identifier] = error.code == "idDoesNotExist"
            else:
                states[identifier] = any(header.is_deleted for header in replies.headers(reply))
        return states

    def _compare(self, held: set[str]) -> None:
        try:
            states = self._whole_list(held)
        except BusyError:
            raise
        except WemiError as failure:
            message = f"nothing is withdrawn, since the identifiers could not be listed: {failure}"
            self.diagnostics.append(Diagnostic("harvest-incomplete", "error", message, self.label))
            return
        self.listed = {identifier for identifier, is_deleted in states.items() if not is_deleted}
        missed = self.listed.intersection(self.pages.progress.missed)
        self.pages.progress.missed = sorted(missed | (self.listed - held))

    def _get_missed(self) -> None:
        progress, failures = self.pages.progress, 0
        progress.missed = [
            one for one in dict.fromkeys(progress.missed) if one not in self._fetched
        ]
        self.pages.save()
        gone = set()
        for identifier in progress.missed:
            try:
                cause = self._save(self._repository.record(identifier, progress.format))
                failures = 0
            except OaiError as error:
                cause = str(error)
                if error.code == "idDoesNotExist":
                    gone.add(identifier)
            except BusyError:
                raise
            except WemiError as error:
                cause, failures = str(error), failures + 1
                if failures % _FAILURES_IN_A_ROW == 0:
                    self._repository.identify()  # Raises if the server as a whole is down.
            if identifier not in self._fetched:
                self.miss(identifier, cause)
        gone |= self._fetched
        progress.missed = [identifier for identifier in progress.missed if identifier not in gone]


def _is_far_short(given: int, announced: int) -> bool:
    """`completeListSize` may be an estimate, so a tenth is allowed, or a few in a small list."""
    return announced - given > min(announced / 2, max(announced / 10, 10))


def _fault(page: Page) -> str:
    if any(header.has_metadata for header in page.headers):
        return formats.fault(page.reply)
    return "" if page.token else page.refusal


def _given(reply: bytes) -> Iterator[str]:
    """The identifiers whose record, or deletion, is in a reply."""
    return (h.identifier for h in replies.headers(reply) if h.is_deleted or h.has_metadata)


def _just_before(date: str) -> str:
    try:
        moment = datetime.fromisoformat(date)
        moment = moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC) - _OVERLAP
    except (ValueError, OverflowError):
        # Our own clock may be far from the server's.
        moment = datetime.fromisoformat(now()) - timedelta(days=1)
    return moment.strftime(STAMP)
