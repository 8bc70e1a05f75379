"""The entry of a person, a body, a subject or a cited title: one for each group."""

from collections.abc import Mapping

from wemi.catalogue import kinds
from wemi.catalogue.cards import Card, Entry, Link
from wemi.catalogue.naming import heading
from wemi.catalogue.nodes import texts_of
from wemi.catalogue.stored_graph import nomens
from wemi.model.kinds import AGENTS, TITLES
from wemi.model.vocabulary import ABES, WEMI
from wemi.search import tokens
from wemi.search.layer import WORK_OF, NotedLayer
from wemi.search.works import byline

_BY = ("by", "by-unit", "by-work")
_ABOUT = ("about", "about-unit", "about-work")
NAMING = frozenset((*_BY, *_ABOUT, "mention", "held", "held-unit", "title", "expression", "names"))
"""The relations whose target has an entry of its own."""


def of_entity(iri: str, totals: Mapping[str, int], layer: NotedLayer) -> Entry | None:
    """`totals` says how many entries cite it, by relation."""
    entity, forms = layer.node(iri), nomens(layer.stored, iri)
    if not (forms and (kind := kinds.entity_kind(entity))):
        return None
    number = entity.text(ABES.id_source)
    # A heading with no authority number has a digest in its place.
    is_digest = len(number) == 16 and iri.endswith(number) and "/rcr/" not in iri
    counted = {to: total for to, total in totals.items() if to in NAMING or to.startswith("<")}
    counted["title"] = max(totals.get("title", 0), totals.get("work", 0))
    citations = sum(counted.values()) - counted.get("names", 0)
    works = [iri] if entity.is_a(WEMI.Groupe_oeuvre) else entity.texts(WORK_OF)
    by = byline(layer, texts_of([*map(layer.node, works)], WEMI.createur))
    card = Card(iri, kind, layer.label(iri), "" if is_digest else number, by, citations=citations)

    names, headings = texts_of(forms, ABES.valeur), [card.title, *map(heading, forms)]
    texts = tokens.Texts(names or [card.title], [by], others=[*headings, card.identifier])
    texts.authors += texts_of(forms, WEMI.auteur_cite)
    entry = Entry(card, [tokens.AS_ROW, tokens.AS_ENTITY], [("kind", kind)])
    # Among works, a work's own entry stands for its headings and its expressions'.
    entry.links += [Link(work, "heading") for work in works]
    if not works:
        entry.tokens.append(tokens.AS_WORK)
    if kind not in ("title", *TITLES):
        entry.tokens.append(tokens.AS_HEADING)
        entry.index = "names" if kind in AGENTS else "subjects"
    if kind in AGENTS and (totals.keys() & _BY or not totals.keys() & _ABOUT):
        texts.authors += names
    if entry.index == "subjects" or totals.keys() & _ABOUT:
        texts.subjects += names
    if "/rcr/" in iri:
        entry.links.append(Link(number, "code"))
    entry.tokens += tokens.lines(texts)
    return entry
