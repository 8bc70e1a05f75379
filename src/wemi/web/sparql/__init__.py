"""The SPARQL endpoint. Workers import this package too, so it loads Starlette only when asked."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from starlette.routing import Route

    from wemi.web.live_store import LiveStore
    from wemi.web.settings import Settings
    from wemi.web.sparql.runner import Runner


def routes(live: LiveStore, settings: Settings, runner: Runner | None = None) -> list[Route]:
    """The route of /sparql. Pass the `Runner` that the pages use, so that they share workers."""
    from wemi.web.sparql import endpoint
    from wemi.web.sparql.runner import Runner

    return endpoint.routes(runner or Runner(live, settings), settings)
