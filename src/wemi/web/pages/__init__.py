"""The catalogue's pages. Each is a function of a `PageContext`, and has a template."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route

from wemi.web.page_context import PageContext, Site
from wemi.web.pages import (
    browse,
    crawling,
    editor,
    entity,
    home,
    quality,
    search,
    unit,
    vocabularies,
)
from wemi.web.sparql.runner import Runner

_STATIC = Path(__file__).parent.parent / "static"


def routes(site: Site, runner: Runner) -> list[Route]:
    """The last one takes any path, as a possible IRI."""
    void = vocabularies.Void()
    pages: dict[str, Callable[[PageContext], Response]] = {
        "/": home.page,
        "/search": search.page,
        "/browse": browse.page,
        "/entity": entity.by_argument,
        "/parts": unit.parts,
        "/query/terms": editor.completions,
        "/quality": quality.page,
        "/ontology": vocabularies.ontology,
        "/shapes": vocabularies.shapes,
        "/robots.txt": crawling.robots,
        "/sitemap.xml": crawling.sitemap,
        "/void": void,
        "/.well-known/void": void,
        "/{path:path}": entity.by_path,
    }
    return [
        Route("/query", partial(editor.respond, site, runner)),
        *(Route(f"/static/{file.name}", partial(_static, file)) for file in _STATIC.iterdir()),
        *(Route(path, partial(site.respond, page)) for path, page in pages.items()),
    ]


async def _static(file: Path, _: Request) -> Response:
    return FileResponse(file, headers={"Cache-Control": "max-age=600"})
