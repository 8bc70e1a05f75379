"""Results, and the facets that narrow them."""

import re
from typing import NamedTuple

from starlette.responses import Response

from wemi.query import formatted
from wemi.search import FACETS, MOST, Results, Search
from wemi.search.names import ENTITY_KINDS, RECORD_KINDS
from wemi.search.tabulation import tabulated
from wemi.web.page_context import PageContext
from wemi.web.pages.listings import PAGE, pager

_MOST_CHOICES = 16


class Choice(NamedTuple):
    label: str
    total: int | None
    href: str
    is_chosen: bool


def page(context: PageContext) -> Response:
    text, number = context.arguments.get("q", ""), context.number("page")
    filters = {facet: value for facet in FACETS if (value := context.arguments.get(facet))}
    if context.arguments.get("format") == "csv":
        found = context.index.find(context.snapshot, Search(text, filters, limit=MOST))
        return csv("".join(formatted(tabulated(found.cards), "csv")).encode(), "results")
    results = context.index.find(context.snapshot, Search(text, filters, (number - 1) * PAGE, PAGE))
    return context.render(
        "search",
        text=text,
        filters=filters,
        results=results,
        facets={
            facet: _choices(context, results, facet, filters.get(facet, "")) for facet in FACETS
        },
        pager=pager(number, results.total, lambda other: context.here(page=other)),
    )


def csv(content: bytes, name: str) -> Response:
    """With a byte order mark, without which Excel garbles accents and Arabic."""
    headers = {"Content-Disposition": f'attachment; filename="{name}.csv"'}
    return Response(b"\xef\xbb\xbf" + content, media_type="text/csv", headers=headers)


def facet_label(context: PageContext, facet: str, value: str) -> str:
    if facet == "kind":
        return context.say(f"kinds-{value}") if value in RECORD_KINDS + ENTITY_KINDS else value
    if facet == "language":
        return context.say.code("languages", value)
    if facet == "institution":
        return context.institution(value)
    return value.replace("-", "–")


def bounds(span: str) -> tuple[int, int]:
    found = re.fullmatch("([0-9]{1,4})-([0-9]{1,4})", span)
    return (int(found[1]), int(found[2])) if found else (0, 0)


def _choices(context: PageContext, results: Results, facet: str, chosen: str) -> list[Choice]:
    """Where results were cut, a count would mislead, and a value that they lack may yet occur."""
    counts = results.facets[facet]
    values = [value for value, _ in counts.most_common()]
    if results.is_cut:
        values += context.index.totals(context.snapshot, facet)
    if facet == "date":
        values = _periods(values, chosen)
    elif chosen:
        values = [chosen]
    return [
        Choice(
            facet_label(context, facet, value),
            None if results.is_cut else counts[value],
            context.here(**{facet: "" if value == chosen else value}, page=None),
            value == chosen,
        )
        for value in list(dict.fromkeys(values))[:_MOST_CHOICES]
    ]


def _periods(spans: list[str], chosen: str) -> list[str]:
    """Centuries, the latest first; once a century is chosen, its decades."""
    if not chosen:
        centuries = (span for span in spans if bounds(span)[1] - bounds(span)[0] == 99)
        return sorted(centuries, key=bounds, reverse=True)
    start, end = bounds(chosen)
    within = (span for span in spans if start <= bounds(span)[0] and bounds(span)[1] <= end)
    return [chosen, *sorted(within, key=bounds)]
