"""What search engines ask for: robots.txt, and a sitemap of the records, works and names."""

from collections.abc import Iterable
from xml.sax.saxutils import escape

from starlette.responses import PlainTextResponse, Response

from wemi.web import linked
from wemi.web.page_context import PageContext

# Endless, or costly, or a page that the sitemap has under another address.
_NOT_FOR_ROBOTS = ("/search", "/query", "/sparql?", "/parts", "/quality", "/void")
_NOR_WITH = ("format", "lang")
# The protocol's limit. With the size of a part, it keeps a file under the other: 50 MB.
_LONGEST_ADDRESS = 2047


def robots(context: PageContext) -> Response:
    if context.settings.staff:
        return PlainTextResponse(f"User-agent: *\nDisallow: {context.url('/')}\n")
    # A bare path would also shut out the records whose numbers start with it.
    paths = [path + end for path in _NOT_FOR_ROBOTS for end in (("",) if "?" in path else "$?")]
    paths += [f"/*{mark}{name}=" for name in _NOR_WITH for mark in "?&"]
    rules = "".join(f"Disallow: {context.url(path)}\n" for path in paths)
    return PlainTextResponse(f"User-agent: *\n{rules}\nSitemap: {context.root}/sitemap.xml\n")


def sitemap(context: PageContext) -> Response:
    """With no `part`, the index of the parts. There is always a first, for the home page."""
    if "part" not in context.arguments:
        numbers = dict.fromkeys([0, *context.index.parts(context.snapshot)])
        parts = (f"{context.root}/sitemap.xml?part={number}" for number in numbers)
        return _listed("sitemapindex", "sitemap", parts)
    number = context.number("part", 0)
    pages = [f"{context.root}/"] * (number == 0)
    pages += map(context.absolute, context.index.part(context.snapshot, number))
    return _listed("urlset", "url", pages) if pages else linked.refusal("no such part", 404)


def _listed(whole: str, each: str, addresses: Iterable[str]) -> Response:
    allowed = (text for text in map(escape, addresses) if len(text) <= _LONGEST_ADDRESS)
    lines = "".join(f"<{each}><loc>{text}</loc></{each}>\n" for text in allowed)
    start = f'<{whole} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">'
    content = f'<?xml version="1.0" encoding="UTF-8"?>\n{start}\n{lines}</{whole}>\n'
    return Response(content, media_type="application/xml")
