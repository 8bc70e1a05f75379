"""The entry of a work, which has the words of all its editions. A lone record needs none."""

from collections import Counter
from collections.abc import Iterable
from typing import TypeVar

from wemi import codes
from wemi.catalogue.cards import UNDATED, Card, Entry, Link, date_facets
from wemi.catalogue.nodes import Node, texts_of
from wemi.catalogue.relations import WORKS_ABOUT, WORKS_BY
from wemi.model.vocabulary import WEMI
from wemi.search import tokens
from wemi.search.layer import NotedLayer

_T = TypeVar("_T", str, tuple[str, str])
_MOST_NAMED = 3


def of_work(work: Node, members: Iterable[Entry], layer: NotedLayer) -> Entry:
    """`members` are the entries of its records, and of its and its expressions' headings."""
    lines: dict[str, None] = {}
    facets: Counter[tuple[str, str]] = Counter()
    kinds: Counter[str] = Counter()
    links: list[Link] = []
    identifier, bylines = "", Counter[str]()
    for member in members:
        lines.update(dict.fromkeys(member.tokens))
        facets.update(pair for pair in member.facets if pair != ("kind", "expression"))
        links += member.links
        if member.card.editions:
            kinds[member.card.kind] += 1
            bylines[member.card.by] += 1
        elif member.card.iri == work.iri:
            identifier = member.card.identifier
    spoken = texts_of(work.nodes(WEMI.version), WEMI.langue_du_texte)
    facets.update(
        ("language", code) for code in map(codes.LANGUAGES.usual_codes.get, spoken) if code
    )
    year, subjects = work.number(WEMI.premiere_annee), work.texts(WEMI.sujet)
    facets.update(date_facets(year))
    creators = work.texts(WEMI.createur)
    card = Card(
        work.iri,
        "work",
        layer.label(work.iri),
        identifier,
        byline(layer, creators) or "".join(_commonest(bylines)[:1]),
        "" if year is None else str(year),
        languages=" ".join(value for facet, value in _commonest(facets) if facet == "language"),
        editions=kinds.total(),
        kinds=" ".join(_commonest(kinds)),
        year=year,
    )
    texts = tokens.Texts([card.title], [card.by], [*map(layer.label, subjects)], others=[card.date])
    lines.update(dict.fromkeys(tokens.lines(texts)))
    of_members = tokens.AS_ROW, tokens.AS_ENTITY, tokens.edition_of(work.iri)
    said = [line for line in lines if line not in of_members]
    links += [Link(subject, "about") for subject in subjects]
    named = {link.target for link in links if link.relation in ("by", "by-work")}
    links += [Link(agent, "by", 0, "Créateur") for agent in creators if agent not in named]
    listed = links_as_work(links, UNDATED if year is None else year)
    return Entry(card, [*said, tokens.AS_WORK], sorted(facets), listed)


def links_as_work(links: list[Link], position: int) -> list[Link]:
    listed = {(link.target, WORKS_ABOUT) for link in links if link.relation == "about"}
    for link in links:
        if link.relation in ("by", "by-work"):
            listed.update((link.target, WORKS_BY + role) for role in link.roles.split("|"))
    return [Link(*pair, position) for pair in sorted(listed)]


def byline(layer: NotedLayer, agents: list[str]) -> str:
    return " ; ".join(map(layer.label, list(dict.fromkeys(agents))[:_MOST_NAMED]))


def _commonest(counts: Counter[_T]) -> list[_T]:
    return sorted(counts, key=lambda each: (-counts[each], each))
