"""Asking a catalogue's server: politely, and with bounds on what it may answer."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version
from time import monotonic, sleep

import httpx

from wemi.model.diagnostics import WemiError
from wemi.remote import http
from wemi.remote.harvest import replies

API_KEY = "WEMI_HARVEST_API_KEY"
_ACCOUNT = "WEMI_HARVEST_USER and WEMI_HARVEST_PASSWORD, WEMI_HARVEST_TOKEN"
_OURS_TO_SET = {
    *("metadataPrefix", "set", "from", "until", "resumptionToken", "identifier"),
    *("query", "startRecord"),
}


@dataclass(frozen=True, kw_only=True)
class Limits:
    pause: float = 0.5
    """Seconds between two requests."""
    timeout: float = 300
    """Seconds for one reply."""
    max_reply: float = 200
    """Megabytes in one reply, once unpacked."""


class Server:
    def __init__(self, address: str, limits: Limits, say: Callable[[str], None]) -> None:
        if not (0 <= limits.pause < 1e6 and 0 < limits.timeout < 1e6 and limits.max_reply > 0):
            raise WemiError("--timeout and --max-reply must be above 0, and --pause not below")
        key = os.environ.get(API_KEY, "").strip()
        if not re.fullmatch(r"[!-~]*", key):
            raise WemiError(f"{API_KEY} holds a space, or a character that HTTP forbids")
        service = http.Service(
            variables="WEMI_HARVEST",
            example="https://catalogue.example.org/oai",
            hints={
                401: f"check {_ACCOUNT} or {API_KEY}",
                403: f"check {_ACCOUNT} or {API_KEY}",
                404: "is this the right address, and is OAI-PMH or SRU switched on there?",
            },
            headers={"User-Agent": f"wemi/{version('wemi')} (OAI-PMH and SRU harvester)"},
            secret_headers={"X-OAI-API-Key": key} if key else {},
            longest_pause=3600,
            is_foreign=True,
        )
        self._connection = http.Connection(address, os.environ, say, service)
        self.url, self.name = self._connection.url, http.shown(self._connection.url)
        self._limits, self._has_asked = limits, False
        if pasted := _OURS_TO_SET.intersection(self.url.params):
            self.close()
            raise WemiError(
                f"give the server's base URL, without {min(pasted)}=; --set, --format and --query "
                "say what to ask for"
            )

    def close(self) -> None:
        self._connection.close()

    def ask(self, parameters: dict[str, str], *, retries: int = 4) -> bytes:
        if self._has_asked:
            sleep(self._limits.pause)
        self._has_asked = True
        url = self.url.copy_merge_params(parameters)
        try:
            return self._connection.send(
                "GET", url, self._read, patience=self._limits.timeout, retries=retries
            )
        except http.RefusedError as refusal:
            # Some servers give their protocol's own errors a status such as 400, 404 or 422.
            is_request_at_fault = 400 <= refusal.status < 500 and refusal.status != 401
            if is_request_at_fault and replies.is_protocol_error(refusal.body):
                return refusal.body
            raise

    def refusal(self, reply: bytes, protocol: str, advice: str = "") -> WemiError:
        said = self.quoted(replies.text(reply[:4000]))
        return WemiError(f"{self.name} does not answer in {protocol} ({said or 'nothing'}){advice}")

    def quoted(self, said: str) -> str:
        """What the server said, fit for a message."""
        return self._connection.hide(said)[:200]

    def _read(self, response: httpx.Response) -> bytes:
        limits, body = self._limits, bytearray()
        deadline = monotonic() + limits.timeout
        for chunk in response.iter_bytes():
            body += chunk
            if len(body) > limits.max_reply * 1e6:
                raise WemiError(
                    f"{self.name}: a reply is over {limits.max_reply:g} MB (--max-reply)"
                )
            if monotonic() > deadline:
                raise WemiError(f"{self.name}: a reply takes over {limits.timeout:g} s (--timeout)")
        if replies.is_cut_short(body):
            raise httpx.ReadError("the reply is cut short")
        return bytes(body)
