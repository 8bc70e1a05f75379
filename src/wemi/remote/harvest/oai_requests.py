"""The verbs of OAI-PMH, and its lists page by page."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from wemi.model.diagnostics import WemiError
from wemi.remote.harvest import replies
from wemi.remote.harvest.replies import Header
from wemi.remote.harvest.server import Server

_MOST_IDLE_PAGES = 500


class OaiError(WemiError):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class ExpiredError(WemiError):
    """The server's tokens do not last to the end of its list."""


class Page(NamedTuple):
    reply: bytes
    headers: list[Header]
    token: str
    refusal: str
    """Why the server left a record out of this page, if it says that it did."""


class Repository:
    def __init__(self, server: Server) -> None:
        self.server = server

    def identify(self) -> bytes:
        return self._checked(self._ask("Identify", {}))

    @cached_property
    def _identity(self) -> bytes:
        return self.identify()

    @property
    def date(self) -> str:
        """The server's time, before anything was listed."""
        return replies.value(self._identity, "responseDate")

    @property
    def has_seconds(self) -> bool:
        return "hh" in replies.value(self._identity, "granularity").lower()

    @cached_property
    def formats(self) -> dict[str, str]:
        """Each prefix, with its schema and namespace."""
        reply = self._checked(self._ask("ListMetadataFormats", {}))
        return {
            replies.value(one.content, "metadataPrefix"): replies.text(one.content)
            for one in replies.elements(reply, "metadataFormat")
        }

    @cached_property
    def sets(self) -> dict[str, str]:
        """The name of each set, once, though a server may repeat it."""
        try:
            return {
                replies.value(one.content, "setSpec"): replies.value(one.content, "setName")
                for page in self.pages("ListSets", {})
                for one in replies.elements(page.reply, "set")
            }
        except OaiError as error:
            if error.code != "noSetHierarchy":
                raise
            return {}

    def record(self, identifier: str, prefix: str) -> bytes:
        arguments = {"identifier": identifier, "metadataPrefix": prefix}
        return self._checked(self._ask("GetRecord", arguments, retries=1))

    def pages(self, verb: str, arguments: dict[str, str], token: str = "") -> Iterator[Page]:
        """A list, from a token or from its start, to which it goes back if a token expires."""
        # A token from an earlier run is expected to have expired.
        restarts, idle = 2 if token else 1, 0
        asked: set[tuple[str, tuple[Header, ...]]] = set()
        listed: set[str] = set()
        sizes: list[int] = []
        is_announced = False
        while True:
            reply = self._ask(verb, {"resumptionToken": token} if token else arguments)
            error = self._error(reply)
            # A token promises more. Some servers give one after their last page all the same, but
            # that is only believed of a page that was not full, or of a list that gave its size.
            may_be_over = is_announced or (sizes and sizes[-1] < max(sizes))
            if error and error.code == "noRecordsMatch" and token and not may_be_over:
                if sizes:
                    raise ExpiredError(f"{error} in the middle of its {verb}")
                error.code = "badResumptionToken"  # It is from an earlier run.
            if error and error.code == "badResumptionToken" and token:
                if not restarts:
                    raise ExpiredError(str(error))
                restarts, token = restarts - 1, ""
                asked.clear()
                listed.clear()
                sizes.clear()
                continue
            # AtoM says so in place of one finding aid, and then goes on.
            refusal = str(error) if error and error.code == "cannotDisseminateFormat" else ""
            if error and not refusal and error.code != "noRecordsMatch":
                raise error
            if not (error or any(replies.elements(reply, verb))):
                raise self.server.refusal(reply, "OAI-PMH")
            page = Page(reply, list(replies.headers(reply)), replies.token(reply), refusal)
            yield page
            if not (token := page.token):
                return
            sizes.append(len(page.headers))
            is_announced |= bool(replies.list_size(reply))
            identifiers = {header.identifier for header in page.headers}
            idle = idle + 1 if identifiers <= listed else 0
            listed |= identifiers
            # A server may keep its place itself, and give the same token with each new page.
            mark = token, tuple(page.headers[:1])
            if mark in asked or idle > _MOST_IDLE_PAGES:
                raise ExpiredError(f"{self.server.name}: its {verb} goes round in a circle")
            asked.add(mark)

    def _ask(self, verb: str, arguments: dict[str, str], *, retries: int = 4) -> bytes:
        reply = self.server.ask({"verb": verb, **arguments}, retries=retries)
        if replies.root(reply) != "OAI-PMH":
            advice = "; for SRU, add --query" if verb == "Identify" else ""
            raise self.server.refusal(reply, "OAI-PMH", advice)
        return reply

    def _checked(self, reply: bytes) -> bytes:
        if error := self._error(reply):
            raise error
        return reply

    def _error(self, reply: bytes) -> OaiError | None:
        for error in replies.elements(reply, "error"):
            if code := error.attribute("code"):
                said = self.server.quoted(f"{code} {replies.text(error.content)}".strip())
                return OaiError(code, f"{self.server.name} answered {said}")
        return None
