"""Harvesting by SRU 1.1, 1.2 and 2.0."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from wemi.model.diagnostics import WemiError
from wemi.remote.harvest import formats, replies
from wemi.remote.harvest.feed import Feed, UnusableError, now
from wemi.remote.harvest.server import Server
from wemi.remote.http import BusyError, RefusedError

_VERSIONS = ("1.2", "1.1", "2.0")
_USUAL_SCHEMAS = ("unimarcxchange", "unimarc", "marcxchange", "marcxml")
_PAGE_SIZE = 500
_MOST_SKIPPED = 10
"""In a row. More than that is a broken server, and not a bad record."""
_SINCE = re.compile(r"\{since(?::([^{}]+))?\}")
_BAD_VERSION, _PAST_THE_END = "5", "61"
# Sudoc sends diagnostic 0 with every good reply.
_NO_FAULT = rb"diagnostic/1/0\s*<"
# A record's data that is empty, or that is a diagnostic, be it packed as XML or as text.
_NO_RECORD = re.compile(
    rb"\s*(?:<!\[CDATA\[\s*)?(?:(?:<|&lt;)\?xml[^?]*\?(?:>|&gt;)\s*)?"
    rb"(?:(?:<|&lt;)(?:[\w.-]+:)?diagnostics?\b|\Z)"
)


class _Page(NamedTuple):
    reply: bytes
    total: int | None
    records: list[bytes]
    """The data of each, for which a diagnostic may stand."""
    code: str
    complaint: str


class SruFeed(Feed):
    def __init__(
        self, server: Server, query: str, folder: Path, advance: Callable[[int], None]
    ) -> None:
        super().__init__(server, f"--query {query}", folder, advance)
        self._query, self._has_since = query, bool(_SINCE.search(query))
        self._last: list[bytes] = []
        self._given: set[int] = set()
        """A hash of each record of the earlier pages."""

    def fetch(self, held: set[str] | None) -> None:
        progress = self.pages.progress
        progress.began = progress.began or now()
        if not self._has_since:
            progress.since = ""
        if not progress.format and not self._choose_format(progress.format_option):
            self.pages.finish()
            return
        asked = self.server.url.params.get("maximumRecords", "")
        most = size = int(asked) if re.fullmatch("[1-9][0-9]{0,5}", asked) else _PAGE_SIZE
        position, is_stuck, skipped = int(progress.next or 1), False, 0
        # Zebra sends no nextRecordPosition, so positions are counted here.
        while progress.total is None or position <= progress.total or position == 1:
            try:
                count = self._fetch_page(position, size, retries=1 if is_stuck else 4)
            except (BusyError, UnusableError):
                raise
            except WemiError as failure:
                if not is_stuck or size == 1:
                    self._check_server(failure)
                # Smaller and smaller pages close in on the record that breaks them.
                if size > 1:
                    size, is_stuck = max(1, size // 8), True
                    continue
                if (skipped := skipped + 1) > _MOST_SKIPPED:
                    raise
                self.miss(f"#{position}", str(failure))
                count = 1
            else:
                size, skipped = min(most, size * 2), 0
                is_stuck = size < most
            if not count:
                break
            position += count
            progress.next = str(position)
            self.pages.save()
        # SRU cannot ask for one record, so what was missed comes only with the same list.
        progress.must_repeat |= progress.has_gaps
        self.pages.finish()

    def _fetch_page(self, position: int, size: int, retries: int) -> int:
        """How many positions it covers: none at the end of the list."""
        progress = self.pages.progress
        page = self._search(progress.version, progress.format, position, size, retries)
        if page.total is not None and (page.records or not page.complaint):
            # When the result changes between two pages, records slip from one to the other.
            progress.has_gaps |= progress.total not in (None, page.total)
            if page.total < (progress.total or 0):
                sizes = f"from {progress.total:,} records to {page.total:,}"
                self.fall_short(f"after {position - 1:,} records, the list shrank {sizes}")
            progress.total = page.total
        if not page.records:
            if page.code == _PAST_THE_END:
                if position <= (total := page.total or progress.total or 0):
                    self.fall_short(f"the list ended after {position - 1:,} of {total:,} records")
                return 0
            if page.complaint or position <= (page.total or 0):
                raise WemiError(f"{self.server.name} answered {page.complaint or 'with no record'}")
            return 0
        if page.records == self._last and not formats.fault(page.reply):
            raise UnusableError(f"{self.server.name} gives the same page for every startRecord")
        self._last = page.records
        if fault := formats.fault(page.reply):
            for skipped in range(position, position + len(page.records)):
                self.miss(f"#{skipped}", self.server.quoted(fault))
        else:
            self.keep(page.reply, len(page.records))
            self._check_overlap(page, position)
            # Without {since}, every run asks for it again, and the build's warning will do.
            for place, data in enumerate(page.records if self._has_since else (), position):
                if _NO_RECORD.match(data):
                    self.miss(f"#{place}", self.server.quoted(replies.text(data)) or "it is empty")
        return len(page.records)

    def _check_overlap(self, page: _Page, position: int) -> None:
        """A server whose order is not stable gives some records twice, and others never."""
        given = {hash(data) for data in page.records if not _NO_RECORD.match(data)}
        # A list that has grown also repeats a record, but it is already to be asked for again.
        if (repeated := given & self._given) and not self.pages.progress.has_gaps:
            self.fall_short(
                f"the page at {position:,} repeats {len(repeated):,} record(s) in place of others"
            )
        self._given |= given

    def _check_server(self, failure: WemiError) -> None:
        """Raise the failure of a page unless the server still counts the query's records."""
        progress = self.pages.progress
        with suppress(RefusedError):
            page = self._search(progress.version, progress.format, 1, 0, retries=0)
            if page.total and not page.complaint:
                progress.total = progress.total or page.total
                return
        raise failure

    def _choose_format(self, wanted: str) -> bool:
        """Find a version and a schema that give readable records; False if nothing is found."""
        given = self.server.url.params
        versions = [given["version"]] if "version" in given else list(_VERSIONS)
        wanted = wanted or given.get("recordSchema", "")
        causes: dict[str, str] = {}
        for schema in [wanted] if wanted else dict.fromkeys(self._schemas(versions[0])):
            try:
                page = self._sample(versions[0], schema)
                while page.code == _BAD_VERSION and versions[1:]:
                    del versions[0]
                    page = self._sample(versions[0], schema)
            except RefusedError as refusal:
                if refusal.status not in (400, 500):
                    raise
                causes.setdefault(str(refusal), schema)
                continue
            if page.total == 0 and not page.complaint:
                return False
            if cause := formats.fault(page.reply) if page.records else page.complaint or "nothing":
                causes.setdefault(cause, schema)
            else:
                self.pages.progress.version, self.pages.progress.format = versions[0], schema
                self.pages.progress.total = page.total
                return True
        tried = "; ".join(f"as {schema}: {cause}" for cause, schema in causes.items())
        raise UnusableError(f"{self.label} gives no record that wemi reads; {tried}")

    def _sample(self, version: str, schema: str) -> _Page:
        """The first few records, or just one if another of them breaks the reply."""
        for position, size in ((1, 5), (1, 1)):
            with suppress(RefusedError):
                return self._search(version, schema, position, size, retries=1)
        return self._search(version, schema, 2, 1, retries=1)

    def _schemas(self, version: str) -> Iterator[str]:
        offered = {}
        with suppress(RefusedError):
            reply = self.server.ask({"operation": "explain", "version": version}, retries=1)
            for schema in replies.elements(reply, "schema"):
                identifier = schema.attribute("identifier")
                offered[schema.attribute("name") or identifier] = identifier
        yield from (*formats.ranked(offered), *_USUAL_SCHEMAS)

    def _search(self, version: str, schema: str, position: int, size: int, retries: int) -> _Page:
        parameters = {
            "operation": "searchRetrieve",
            "version": version,
            "query": _SINCE.sub(self._day, self._query),
            "recordSchema": schema,
            "startRecord": str(position),
            "maximumRecords": str(size),
        }
        reply = self.server.ask(parameters, retries=retries)
        # Sudoc does not escape the query that it echoes.
        reply = replies.without(reply, "echoedSearchRetrieveRequest")
        reply = replies.without(reply, "diagnostic", _NO_FAULT)
        total = replies.value(reply, "numberOfRecords")
        records = [data.content for data in replies.elements(reply, "recordData")]
        fault = None if records else next(replies.elements(reply, "diagnostic"), None)
        if not (fault or records or total.isdecimal()):
            raise self.server.refusal(reply, "SRU")
        code = replies.value(fault.content, "uri").rpartition("/")[2] if fault else ""
        complaint = self.server.quoted(replies.text(fault.content)) if fault else ""
        return _Page(
            reply, int(total[:12]) if total.isdecimal() else None, records, code, complaint
        )

    def _day(self, placeholder: re.Match[str]) -> str:
        """The day before the last harvest, since the server's days may not be ours."""
        since = self.pages.progress.since
        day = datetime.fromisoformat(since) - timedelta(days=1) if since else datetime(1900, 1, 1)
        return day.strftime(placeholder[1] or "%Y-%m-%d")
