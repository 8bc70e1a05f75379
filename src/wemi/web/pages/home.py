"""What the base holds."""

from functools import partial
from typing import NamedTuple

from starlette.responses import Response

from wemi.catalogue.kinds import ENTITY_KINDS, RECORD_KINDS
from wemi.search.browsing import LISTS
from wemi.web.page_context import PageContext
from wemi.web.pages.search import bounds, facet_label

_MOST_BARS, _MOST_COLUMNS = 6, 22


class Bar(NamedTuple):
    label: str
    total: int
    href: str


def page(context: PageContext) -> Response:
    def bars(facet: str, totals: dict[str, int]) -> list[Bar]:
        # They count records, so they lead to records.
        address = partial(context.url, "/search", group="edition")
        return [
            Bar(facet_label(context, facet, value), total, address(**{facet: value}))
            for value, total in totals.items()
        ]

    def largest(facet: str) -> list[Bar]:
        totals = context.index.totals(context.snapshot, facet)
        return bars(facet, dict(list(totals.items())[:_MOST_BARS]))

    kinds = context.index.totals(context.snapshot, "kind")
    kinds.pop("other", None)  # The narrower kinds count its records.
    return context.render(
        "home",
        lists=LISTS,
        records=bars("kind", {kind: kinds[kind] for kind in RECORD_KINDS if kind in kinds}),
        entities=bars("kind", {kind: kinds[kind] for kind in ENTITY_KINDS if kind in kinds}),
        periods=bars("date", _timeline(context.index.totals(context.snapshot, "date"))),
        tongues=largest("language"),
        institutions=largest("institution"),
    )


def _timeline(totals: dict[str, int]) -> dict[str, int]:
    """Every decade from the first to the last; or every century, if those are too many."""
    spans = list(map(bounds, totals))
    decades = [start for start, end in spans if end - start == 9]
    if not decades:
        return {}
    step = 10 if max(decades) - min(decades) < 10 * _MOST_COLUMNS else 100
    starts = range(min(decades) // step * step, max(decades) + 1, step)
    return {span: totals.get(span, 0) for span in (f"{s}-{s + step - 1}" for s in starts)}
