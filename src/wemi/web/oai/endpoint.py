"""OAI-PMH over HTTP."""

import logging
from datetime import UTC, datetime

from pyoxigraph import NamedNode
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from wemi.model.diagnostics import WemiError
from wemi.views.dc import OAI
from wemi.web.live_store import LiveStore
from wemi.web.oai import formats
from wemi.web.oai.arguments import Arguments, OaiError, checked
from wemi.web.oai.markup import branch, leaf
from wemi.web.oai.verbs import Repository
from wemi.web.settings import Settings
from wemi.web.sparql import forms

_MAX_BODY = 16_384
_HEADERS = {"Access-Control-Allow-Origin": "*", "X-Content-Type-Options": "nosniff"}
_NAMESPACES = {
    "xmlns": OAI,
    "xmlns:xsi": formats.XSI,
    "xsi:schemaLocation": f"{OAI} {OAI}OAI-PMH.xsd",
}


def routes(live: LiveStore, settings: Settings) -> list[Route]:
    def answer(arguments: Arguments, root: str) -> str:
        with live.snapshot() as snapshot:
            return Repository(snapshot, settings, root).answer(arguments)

    async def respond(request: Request) -> Response:
        # Read before the store is, since a harvester will ask for what changed after it.
        now = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
        root, arguments = settings.root(request.base_url), {}
        try:
            arguments = checked(await _pairs(request))
            content = await run_in_threadpool(answer, arguments, root)
        except OaiError as error:
            content = leaf("error", str(error), code=error.code)
        except WemiError as error:
            logging.getLogger("wemi").error("%s", error)
            return PlainTextResponse("the store cannot be read\n", 503, {"Retry-After": "60"})
        asked = leaf("request", f"{root}/oai", **_echoed(arguments))
        document = branch("OAI-PMH", leaf("responseDate", now), asked, content, **_NAMESPACES)
        return _xml(f'<?xml version="1.0" encoding="UTF-8"?>\n{document}\n')

    async def qualified_schema(_: Request) -> Response:
        return _xml(formats.QUALIFIED_SCHEMA)

    return [
        Route("/oai", respond, methods=["GET", "POST"], name="oai"),
        Route("/oai/", respond, methods=["GET", "POST"]),
        Route(formats.QUALIFIED_PATH, qualified_schema),
    ]


async def _pairs(request: Request) -> list[tuple[str, str]]:
    try:
        pairs = forms.pairs(request.scope["query_string"])
        if request.method == "POST":
            pairs += forms.pairs(await forms.body(request, _MAX_BODY))
    except forms.Unreadable as error:
        raise OaiError("badArgument", str(error)) from error
    return pairs


def _echoed(arguments: Arguments) -> Arguments:
    """An identifier that is no URI does not exist, and the schema does not let it be repeated."""
    try:
        NamedNode(arguments.get("identifier", OAI))
    except ValueError:
        return {name: value for name, value in arguments.items() if name != "identifier"}
    return arguments


def _xml(document: str) -> Response:
    return Response(document, media_type="text/xml", headers=_HEADERS)
