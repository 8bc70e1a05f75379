"""HTTP to a triplestore: credentials that never reach a message, and retries."""

import re
from base64 import b64encode
from collections.abc import Callable, Generator, Mapping
from time import sleep
from typing import Any, TypeVar
from urllib.parse import quote

import httpx

from wemi.model.diagnostics import WemiError

USER, PASSWORD, TOKEN = "WEMI_PUSH_USER", "WEMI_PUSH_PASSWORD", "WEMI_PUSH_TOKEN"

PAUSES = (1, 2, 4, 8, 16, 32)
"""Seconds before each new try."""

_LONGEST_PAUSE = 120
# An address that has never answered is more likely mistyped than busy.
_RETRIES_UNANSWERED = 2
_UNAVAILABLE = (408, 429, 502, 503, 504)
_HINTS = {
    401: f"check {USER} and {PASSWORD}, or {TOKEN}",
    403: f"check the rights of the account in {USER} or {TOKEN}",
    404: "is this the server's Graph Store address?",
    405: "is this the server's Graph Store address?",
}

T = TypeVar("T")


class RefusedError(WemiError):
    """The server itself answered, and not with a success."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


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
        self, address: str, environment: Mapping[str, str], say: Callable[[str], None]
    ) -> None:
        url = _parse(address)
        user = url.username or environment.get(USER, "")
        password = url.password or environment.get(PASSWORD, "")
        token = environment.get(TOKEN, "").strip()
        if password and not user:
            raise WemiError(f"{PASSWORD} is set, and {USER} is not")
        if not re.fullmatch(r"[!-~]*", token):
            raise WemiError(f"{TOKEN} holds a space, or a character that HTTP forbids")
        self.url = url.copy_with(userinfo=b"", fragment=None)
        self._say = say
        self._has_answered = False
        basic = b64encode(f"{user}:{password}".encode()).decode()
        secrets = [password, token, basic if user else ""]
        secrets += [value for name, value in url.params.multi_items() if name != "graph"]
        self._secrets = [form for s in secrets if s for form in (s, quote(s, safe=""))]
        self._client = httpx.Client(
            auth=_Login(user, password) if user and not token else None,
            headers={"Authorization": f"Bearer {token}"} if token else {},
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
        hopeless: str = "",
        **content: Any,
    ) -> T:
        """Make a request that is safe to repeat, and `read` its answer.

        `patience` is how many seconds of silence mean that the server will not answer. An error
        that holds the text `hopeless` would only come again.
        """
        timeout = httpx.Timeout(patience, connect=15)
        tries = 0
        while True:
            asked = 0
            try:
                with self._client.stream(method, url, timeout=timeout, **content) as response:
                    self._has_answered = True
                    if response.is_success:
                        return read(response)
                    failure = self._failure(url, response)
                    # Virtuoso answers 500 to a deadlock, which passes.
                    may_pass = response.status_code in (500, *_UNAVAILABLE)
                    after = response.headers.get("retry-after", "")
                    asked = int(after) if re.fullmatch(r"[0-9]{1,9}", after) else 0
            except httpx.RequestError as error:
                cause = self._hide(str(error)) or type(error).__name__
                failure = WemiError(f"{shown(url)}: no answer: {cause}")
                may_pass = "CERTIFICATE_VERIFY_FAILED" not in cause
            most = len(PAUSES) if self._has_answered else _RETRIES_UNANSWERED
            if hopeless and hopeless in str(failure):
                raise failure
            if not (retry and may_pass) or tries >= most:
                raise failure
            pause = min(max(PAUSES[tries], asked), _LONGEST_PAUSE)
            self._say(f"{failure}; trying again in {pause} s")
            sleep(pause)
            tries += 1

    def _failure(self, url: httpx.URL, response: httpx.Response) -> WemiError:
        status = response.status_code
        # Servers echo what they were sent, so secrets are hidden before the text is cut.
        body = self._hide(next(response.iter_bytes(1 << 16), b"").decode(errors="replace"))
        if "html" in response.headers.get("content-type", ""):
            body = re.sub(r"<[^>]*>", " ", body)
        message = f"{shown(url)} answered {status} {httpx.codes.get_reason_phrase(status)}"
        if excerpt := " ".join(body.split())[:200]:
            message += f" ({excerpt})"
        if response.next_request:
            message += f"; it has moved to {self._hide(shown(response.next_request.url))}"
        elif status in _HINTS:
            message += f"; {_HINTS[status]}"
        return WemiError(message) if status in _UNAVAILABLE else RefusedError(message, status)

    def _hide(self, text: str) -> str:
        for secret in sorted(self._secrets, key=len, reverse=True):
            text = text.replace(secret, "***")
        return text


def shown(url: httpx.URL) -> str:
    """An address without the parts that may hold a secret."""
    return str(url.copy_with(userinfo=b"", query=None, fragment=None))


def _parse(address: str) -> httpx.URL:
    # The address is not quoted: where it cannot be parsed, its password cannot be found.
    if re.match(r"[^/]*//[^/?#]*[/?#].*@", address):
        cause = "the URL has an @ after its host; write it %40"
        raise WemiError(f"{cause}, or give the account in {USER} and {PASSWORD}")
    try:
        url = httpx.URL(address)
        if url.scheme in ("http", "https") and url.host and 0 <= (url.port or 0) < 1 << 16:
            return url
    except (httpx.InvalidURL, UnicodeError):
        pass
    raise WemiError("the URL should look like http://localhost:7878/store")
