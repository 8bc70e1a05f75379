"""HTTP to a triplestore or a catalogue: credentials that never reach a message, and retries."""

import re
from base64 import b64encode
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from math import ceil
from time import sleep
from typing import Any, TypeVar
from urllib.parse import quote

import httpx

from wemi.model.diagnostics import WemiError

USER, PASSWORD, TOKEN = "WEMI_PUSH_USER", "WEMI_PUSH_PASSWORD", "WEMI_PUSH_TOKEN"

PAUSES = (1, 2, 4, 8, 16, 32)
"""Seconds before each new try."""

# A server may say Retry-After many times over, to set its pace.
_MOST_WAITS = 10
# An address that has never answered is more likely mistyped than busy.
_RETRIES_UNANSWERED = 2
_UNAVAILABLE = (408, 429, 502, 503, 504)

T = TypeVar("T")


@dataclass(frozen=True, kw_only=True)
class Service:
    """What differs from one kind of server to another."""

    variables: str
    """What the names of the variables that hold its credentials start with."""
    example: str
    hints: Mapping[int, str]
    """By status."""
    headers: Mapping[str, str] = field(default_factory=dict)
    secret_headers: Mapping[str, str] = field(default_factory=dict)
    longest_pause: int = 120
    is_foreign: bool = False
    """Someone else's server: a redirection on its host is followed, and Retry-After is binding."""


TRIPLESTORE = Service(
    variables="WEMI_PUSH",
    example="http://localhost:7878/store",
    hints={
        401: f"check {USER} and {PASSWORD}, or {TOKEN}",
        403: f"check the rights of the account in {USER} or {TOKEN}",
        404: "is this the server's Graph Store address?",
        405: "is this the server's Graph Store address?",
    },
)


class BusyError(WemiError):
    """The server asks to be left alone for longer than is worth waiting."""


class RefusedError(WemiError):
    """The server itself answered, and not with a success."""

    def __init__(self, message: str, status: int, body: bytes = b"") -> None:
        super().__init__(message)
        self.status = status
        self.body = body
        """The start of the answer. It may echo a secret, so it is not for a message as it is."""


class _Login(httpx.Auth):
    """Digest if the server offers it, else Basic. Nothing is sent before the server asks."""

    def __init__(self, user: str, password: str) -> None:
        self._digest = httpx.DigestAuth(user, password)
        self._basic = httpx.BasicAuth(user, password)
        self._chosen: httpx.Auth | None = None

    def auth_flow(self, request: httpx.Request) -> Generator[httpx.Request, httpx.Response, None]:
        if not self._chosen:
            response = yield request
            if response.status_code not in (401, 403):
                return
            offers = response.headers.get_list("www-authenticate")
            has_digest = any(offer.lower().startswith("digest ") for offer in offers)
            self._chosen = self._digest if has_digest else self._basic
        yield from self._chosen.auth_flow(request)


class Connection:
    def __init__(
        self,
        address: str,
        environment: Mapping[str, str],
        say: Callable[[str], None],
        service: Service = TRIPLESTORE,
    ) -> None:
        self._service, names = service, service.variables
        url = _parse(address, service)
        user = url.username or environment.get(f"{names}_USER", "")
        password = url.password or environment.get(f"{names}_PASSWORD", "")
        token = environment.get(f"{names}_TOKEN", "").strip()
        if password and not user:
            raise WemiError(f"{names}_PASSWORD is set, and {names}_USER is not")
        if not re.fullmatch(r"[!-~]*", token):
            raise WemiError(f"{names}_TOKEN holds a space, or a character that HTTP forbids")
        self.url = url.copy_with(userinfo=b"", fragment=None)
        self._say = say
        self._has_answered = False
        self.software = ""
        """What the server calls itself, once it has answered."""
        basic = b64encode(f"{user}:{password}".encode()).decode()
        secrets = [password, token, basic if user else "", *service.secret_headers.values()]
        secrets += [value for name, value in url.params.multi_items() if name != "graph"]
        self._secrets = [form for s in secrets if s for form in (s, quote(s, safe=""))]
        bearer = {"Authorization": f"Bearer {token}"} if token else {}
        self._client = httpx.Client(
            auth=_Login(user, password) if user and not token else None,
            headers={**service.headers, **service.secret_headers, **bearer},
            follow_redirects=service.is_foreign,
            event_hooks={"request": [self._stay] if service.is_foreign else []},
        )

    def close(self) -> None:
        self._client.close()

    def send(
        self,
        method: str,
        url: httpx.URL,
        read: Callable[[httpx.Response], T],
        *,
        patience: float,
        retry: bool = True,
        retries: int = len(PAUSES),
        hopeless: str = "",
        **content: Any,
    ) -> T:
        """Make a request that is safe to repeat, and `read` its answer.

        `patience` is how many seconds of silence mean that the server will not answer. An error
        that holds the text `hopeless` would only come again.
        """
        timeout = httpx.Timeout(patience, connect=15)
        tries = waits = 0
        while True:
            asked = 0
            try:
                with self._exchange(method, url, timeout=timeout, **content) as response:
                    self._has_answered = True
                    self.software = response.headers.get("server", "")
                    if response.is_success:
                        return read(response)
                    failure = self._failure(url, response)
                    # Virtuoso answers 500 to a deadlock, which passes.
                    may_pass = response.status_code in (500, *_UNAVAILABLE)
                    asked = _retry_after(response)
            except httpx.RequestError as error:
                cause = self.hide(str(error)) or type(error).__name__
                failure = WemiError(f"{shown(url)}: no answer: {cause}")
                may_pass = "CERTIFICATE_VERIFY_FAILED" not in cause
            if asked and self._service.is_foreign:
                if asked > self._service.longest_pause or (waits := waits + 1) > _MOST_WAITS:
                    raise BusyError(f"{failure}; it asks to be tried again in {asked:,} s")
                self._wait(failure, asked)
                continue
            most = retries if self._has_answered else min(retries, _RETRIES_UNANSWERED)
            if hopeless and hopeless in str(failure):
                raise failure
            if not (retry and may_pass) or tries >= most:
                raise failure
            self._wait(failure, min(max(PAUSES[tries], asked), self._service.longest_pause))
            tries += 1

    @contextmanager
    def _exchange(self, method: str, url: httpx.URL, **options: Any) -> Iterator[httpx.Response]:
        response = self._client.send(
            self._client.build_request(method, url, **options), stream=True
        )
        try:
            yield response
        finally:
            response.close()
            # httpx leaves a cycle here, which would keep each batch until the next collection.
            response.stream = httpx.ByteStream(b"")

    def _wait(self, failure: WemiError, pause: int) -> None:
        self._say(f"{failure}; trying again in {pause} s")
        sleep(pause)

    def _stay(self, request: httpx.Request) -> None:
        """Credentials are for one server, so a redirection may only lead to it, or to its HTTPS."""
        here, there = self.url, request.url
        is_upgrade = (there.scheme, there.port, here.port) == ("https", None, None)
        is_same = (there.scheme, there.port) == (here.scheme, here.port)
        if there.host != here.host or not (is_same or is_upgrade):
            raise WemiError(f"{shown(here)} has moved to {self.hide(shown(there))}")

    def _failure(self, url: httpx.URL, response: httpx.Response) -> WemiError:
        status = response.status_code
        start = next(response.iter_bytes(1 << 16), b"")
        # Servers echo what they were sent, so secrets are hidden before the text is cut.
        body = self.hide(start.decode(errors="replace"))
        if "html" in response.headers.get("content-type", ""):
            body = re.sub(r"<[^>]*>", " ", body)
        message = f"{shown(url)} answered {status} {httpx.codes.get_reason_phrase(status)}"
        if excerpt := " ".join(body.split())[:200]:
            message += f" ({excerpt})"
        if response.next_request:
            message += f"; it has moved to {self.hide(shown(response.next_request.url))}"
        elif hint := self._service.hints.get(status):
            message += f"; {hint}"
        if status in _UNAVAILABLE:
            return WemiError(message)
        return RefusedError(message, status, start)

    def hide(self, text: str) -> str:
        for secret in sorted(self._secrets, key=len, reverse=True):
            text = text.replace(secret, "***")
        return text


def shown(url: httpx.URL) -> str:
    """An address without the parts that may hold a secret."""
    return str(url.copy_with(userinfo=b"", query=None, fragment=None))


def _retry_after(response: httpx.Response) -> int:
    """Seconds, which a server may give as such or as a date; 0 if it gives neither."""
    after = response.headers.get("retry-after", "").strip()
    if re.fullmatch(r"[0-9]{1,9}", after):
        return int(after)
    try:
        sent = response.headers.get("date")
        now = parsedate_to_datetime(sent) if sent else datetime.now(UTC)
        return max(0, ceil((parsedate_to_datetime(after) - now).total_seconds()))
    except (ValueError, TypeError, OverflowError):
        return 0


def _parse(address: str, service: Service) -> httpx.URL:
    # The address is not quoted: where it cannot be parsed, its password cannot be found.
    if re.match(r"[^/]*//[^/?#]*[/?#].*@", address):
        cause = "the URL has an @ after its host; write it %40"
        names = service.variables
        raise WemiError(f"{cause}, or give the account in {names}_USER and {names}_PASSWORD")
    try:
        url = httpx.URL(address)
        if url.scheme in ("http", "https") and url.host and 0 <= (url.port or 0) < 1 << 16:
            return url
    except (httpx.InvalidURL, UnicodeError):
        pass
    raise WemiError(f"the URL should look like {service.example}")
