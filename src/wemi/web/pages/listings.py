"""The records that cite an entity, a page at a time."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from wemi.model.iris import digest
from wemi.model.vocabulary import ABES, OWL
from wemi.search import Card, layer
from wemi.web.page_context import PageContext

PAGE = 20

_HEADINGS = {
    "expression": "kinds-expression",
    "work": "list-work",
    "title": "list-work",
    "by-work": "list-by-work",
    "by": "list-by",
    "by-unit": "list-by-unit",
    "about-work": "list-about-work",
    "about": "list-about",
    "about-unit": "list-about-unit",
    "mention": "list-mention",
    "held-unit": "list-held-unit",
    "held": "list-held",
    ABES.est_agrege_dans: "list-volumes",
    ABES.est_traduit_de: "list-translations",
}


class Pager(NamedTuple):
    number: int
    last: int
    previous: str
    next: str


class Listing(NamedTuple):
    key: str
    heading: str
    total: int
    rows: list[tuple[Card, list[str]]]
    pager: Pager


def pager(number: int, total: int, address: Callable[[int], str], size: int = PAGE) -> Pager:
    last = max(-(-total // size), 1)
    previous = address(min(number - 1, last)) if number > 1 else ""
    return Pager(number, last, previous, address(number + 1) if number < last else "")


def listing(
    context: PageContext,
    target: str,
    relation: str,
    total: int,
    heading: str = "",
    size: int = PAGE,
) -> Listing:
    """A page has several lists. `list` names the one that `page` is about."""
    key = f"l{digest(target + relation)[:6]}"
    number = context.number("page") if context.arguments.get("list") == key else 1
    rows = context.index.citing(context.snapshot, target, relation, (number - 1) * size, size)
    pages = pager(number, total, lambda other: f"{context.here(list=key, page=other)}#{key}", size)
    return Listing(key, heading, total, rows, pages)


def listings(context: PageContext, iris: Iterable[str], *, without: str = "") -> list[Listing]:
    """A list for each way in which records cite these nodes, or their groups."""
    nodes = [context.stored.node(iri) for iri in iris]
    nodes += [alias for node in nodes for alias in context.stored.citing(OWL.sameAs, node.iri)]
    targets = [each.iri for node in nodes for each in (layer.group(node), node)]
    totals = {target: context.index.totals(context.snapshot, target) for target in targets}
    for counts in totals.values():
        if "work" in counts:
            counts.pop("title", None)
    others = sorted({r for each in totals.values() for r in each if r.startswith("<")})
    return [
        listing(context, target, relation, counts[relation], _heading(context, relation))
        for relation in dict.fromkeys([*_HEADINGS, *others])
        for target, counts in totals.items()
        if relation in counts and relation != without
    ]


def _heading(context: PageContext, relation: str) -> str:
    if relation in _HEADINGS:
        return context.say(_HEADINGS[relation])
    return context.say("list-citing", relation=context.say.term(relation))
