"""Results as rows, for a terminal or a spreadsheet."""

import shlex
from collections.abc import Iterator

from pyoxigraph import Literal, NamedNode

from wemi.model.folding import words
from wemi.model.vocabulary import ABES
from wemi.query import Answer
from wemi.search import names
from wemi.search.entries import Card
from wemi.search.finding import Results
from wemi.search.nodes import StoredGraph
from wemi.store import Snapshot

_BRIEF = ("kind", "identifier", "title", "by", "date")
_FULL = (*_BRIEF, "source", "shelfmark", "iri")


def tabulated(cards: list[Card], *, brief: bool = False) -> Answer:
    columns = _BRIEF if brief else _FULL
    rows = (
        tuple((NamedNode if name == "iri" else Literal)(getattr(card, name)) for name in columns)
        for card in cards
    )
    return Answer("select", columns, rows)


def introduction(snapshot: Snapshot, card: Card, text: str) -> Iterator[str]:
    """For a name or a subject: the variant that was found, and how to list an agent's records."""
    if card.kind not in names.ENTITY_KINDS:
        return
    entity, sought = StoredGraph(snapshot.graph).node(card.iri), words(text)

    def matches(heading: str) -> int:
        return sum(any(word.startswith(start) for word in words(heading)) for start in sought)

    closest = max([card.title, *map(names.heading, names.nomens(entity))], key=matches)
    if closest != card.title:
        yield f"{closest} is another name of {card.title}."
    number = entity.text(ABES.id_source)
    if entity.is_a(ABES.Agent) and card.citations and number:
        query, param = "by-or-about", f"agent={number}"
        if "/rcr/" in card.iri:
            query, param = "library-holdings", f"library={number}"
        command = ["wemi", "query", "--store", str(snapshot.path), query, "--param", param]
        yield f"For the records of {card.title}: {shlex.join(command)}"


def summary(results: Results) -> str:
    if not results.total:
        return "No result."
    count = f"{'More than ' * results.is_cut}{results.total:,} result{'s' * (results.total > 1)}"
    stems = ", for words that start so" * results.is_by_stems
    shown = f"; the first {len(results.cards)} shown" * (len(results.cards) < results.total)
    return f"{count}{stems}{shown}."
