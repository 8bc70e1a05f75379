"""What the index keeps of a record, a unit of description or a named entity."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from pyoxigraph import NamedNode, parse

from wemi.model import codes
from wemi.model.resources import ONTOLOGY
from wemi.model.text import tidy
from wemi.model.vocabulary import ABES, OWL, SKOS, WEMI
from wemi.search import names
from wemi.search.nodes import Node, StoredGraph, ranked

FACETS = ("kind", "language", "date", "institution")
BOX_PARTS = (
    ABES.a_pour_sujet_principal,
    ABES.a_pour_specification_sujet,
    ABES.a_pour_specification_lieu,
    ABES.a_pour_specification_temps,
)
# The relations whose target is a named entity, with an entry of its own.
NAMING = (
    *("by", "by-unit", "by-work", "about", "about-unit", "about-work", "mention"),
    *("held", "held-unit", "title", "expression", "names"),
)

_UNDATED = 9999
_LATEST = 2200
_YEARS = (ABES.annee_publication, ABES.annee_publication_debut, WEMI.annee_debut, WEMI.annee_fin)
_TITLE_PARTS = (ABES.valeur, WEMI.complement_titre, WEMI.nom_partie, WEMI.numero_partie)
_STATEMENTS = (WEMI.responsabilite, WEMI.autre_responsabilite)
_NUMBERS = (ABES.isbn10, ABES.isbn13, WEMI.isbn_normalise, ABES.issn)
_MARKS = (ABES.cote, WEMI.ancienne_cote, ABES.code_barre, ABES.inventaire)
_KIN = (SKOS.broader, SKOS.narrower, WEMI.en_relation_avec, ABES.a_pour_contributeur)
_KIN_BY_NAME = (WEMI.a_pour_nom_anterieur, WEMI.a_pour_nom_posterieur)
_ABOUT = (ABES.a_pour_sujet, WEMI.a_pour_theme)


class Card(NamedTuple):
    """An entry as a list shows it."""

    iri: str
    kind: str
    title: str
    identifier: str = ""
    by: str = ""
    date: str = ""
    source: str = ""
    """The publisher, or a unit's fonds."""
    shelfmark: str = ""
    is_parent: bool = False
    citations: int = 0
    """Of a named entity, by records and units."""


class Link(NamedTuple):
    target: str
    relation: str
    position: int = 0
    """Orders the entries that have the same link: a year, or a unit's rank."""
    roles: str = ""


@dataclass(slots=True)
class Entry:
    card: Card
    titles: list[str] = field(default_factory=list)
    """An entry with none cannot be found, and only holds links."""
    others: list[str] = field(default_factory=list)
    facets: list[tuple[str, str]] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)


@cache
def record_links() -> tuple[str, ...]:
    """The properties by which one record cites another, such as its series or its original."""
    quads = parse(path=ONTOLOGY / "links.ttl")
    linking = (quad.subject for quad in quads if str(quad.object) == OWL.ObjectProperty)
    plumbing = (WEMI.a_pour_lien, WEMI.cible)
    return tuple(str(p) for p in linking if isinstance(p, NamedNode) and str(p) not in plumbing)


def of_description(record: Node, stored: StoredGraph) -> Entry:
    if entity := record.node(WEMI.autorite):
        return _of_authority(record, entity, stored)
    if record.is_a(WEMI.Notice_exemplaire):
        return _of_holdings(record, stored)
    return _of_wemi(record, stored)


def of_entity(entity: Node, citations: int) -> Entry | None:
    nomens, kind = names.nomens(entity), names.entity_kind(entity)
    if not (nomens and kind):
        return None
    headings = [names.heading(nomen) for nomen in nomens]
    number = entity.text(ABES.id_source)
    # A heading with no authority number has a digest in its place.
    is_digest = len(number) == 16 and entity.iri.endswith(number) and "/rcr/" not in entity.iri
    card = Card(entity.iri, kind, headings[0], "" if is_digest else number, citations=citations)
    values = [nomen.text(ABES.valeur) for nomen in nomens]
    links = [Link(number, "code")] if "/rcr/" in entity.iri else []
    return Entry(card, values, [*headings, card.identifier], [("kind", kind)], links)


def copies_elsewhere(main: str, stored: StoredGraph) -> list[Node]:
    """The Items that holdings records give to a Manifestation, which they know by its alias."""
    aliases = stored.citing(OWL.sameAs, main)
    return [item for alias in aliases for item in alias.nodes(ABES.a_pour_item)]


def works_of(expression: str, stored: StoredGraph) -> list[Node]:
    """The Works to which an Expression's authority record gives it."""
    return stored.citing(ABES.a_pour_expression, expression)


def _of_authority(record: Node, entity: Node, stored: StoredGraph) -> Entry:
    """It is found as its entity. That of a Work or an Expression is also listed where it cites."""
    cited = [entity.iri, *entity.texts(*_KIN, *_KIN_BY_NAME, *_ABOUT)]
    links = [Link(iri, "names") for iri in cited]
    if (kind := names.entity_kind(entity)) not in names.DESCRIBED_KINDS.values():
        return Entry(Card(record.iri, "", ""), links=links)
    links += [Link(a, "by-work", 0, "|".join(sorted(r))) for a, r in _roles([entity]).items()]
    links += [Link(iri, "about-work") for iri in _subjects(entity)]
    links += [Link(work.iri, "expression") for work in works_of(entity.iri, stored)]
    by = next(_texts(entity.nodes(WEMI.vedette), WEMI.auteur_cite), "")
    card = Card(record.iri, kind, names.name(entity), record.text(WEMI.identifiant), by)
    return Entry(card, links=links)


def _roles(nodes: list[Node]) -> dict[str, set[str]]:
    roles: dict[str, set[str]] = {}
    for context in _nodes(nodes, WEMI.a_pour_contribution):
        if not context.iri.endswith("/possession") and (agent := context.text(WEMI.agent)):
            roles.setdefault(agent, set()).add(names.role(context))
    return roles


def _subjects(work: Node) -> list[str]:
    return [*work.texts(ABES.a_pour_sujet), *_texts(work.nodes(ABES.a_pour_indexation), *BOX_PARTS)]


def _of_holdings(record: Node, stored: StoredGraph) -> Entry:
    item = record.node(WEMI.item) or record
    identifier = record.text(WEMI.identifiant)
    card = Card(record.iri, "item", item.text(*_MARKS) or identifier, identifier)
    entry = Entry(card, [card.title], [identifier, *item.texts(*_MARKS)], [("kind", "item")])
    entry.links += [Link(m.iri, "copy") for m in stored.citing(ABES.a_pour_item, item.iri)]
    if library := names.library(item):
        # The institution's facet goes to the bibliographic record, or a copy would count twice.
        entry.links.append(Link(library.iri, "names"))
    return entry


def _of_wemi(wemi: Node, stored: StoredGraph) -> Entry:
    is_unit, levels, items = names.is_unit(wemi), names.levels(wemi), wemi.nodes(WEMI.item)
    lineage = [wemi, *names.ancestors(wemi)]
    year = next((y for each in lineage if (y := _year(each)) is not None), None)
    languages = next(filter(None, map(_languages, lineage)), [])
    position, suffix = _UNDATED if year is None else year, "-unit" * is_unit

    entry = Entry(_card(wemi, lineage, year))
    proper = [n for n in levels[-1].nodes(ABES.a_pour_nomen) if n.is_a(ABES.Titre_propre)]
    entry.titles = list(dict.fromkeys([entry.card.title, *_texts(proper, ABES.valeur)]))
    entry.others = [entry.card.identifier, *_other_words(wemi, levels, items)]
    roles, subjects = _roles(levels + items), _subjects(levels[0])
    libraries = [library for item in items if (library := names.library(item))]
    cited = {"about" + suffix: subjects, "mention": levels[0].texts(WEMI.mentionne)}
    for iri in dict.fromkeys([*roles, *subjects, *cited["mention"]]):
        for nomen in Node(wemi.source, iri).nodes(ABES.a_pour_nomen) if not is_unit else ():
            entry.others += nomen.texts(ABES.valeur, WEMI.titre_cite)

    if is_unit:
        entry.links += [Link(up.iri, "part", wemi.number(WEMI.rang) or 0) for up in lineage[1:2]]
    else:
        elsewhere = copies_elsewhere(levels[-1].iri, stored)
        libraries += [library for item in elsewhere if (library := names.library(item))]
        cited["work"] = wemi.texts(WEMI.oeuvre)
        cited["title"] = levels[0].texts(ABES.est_regroupe_par, WEMI.est_identifie_par)
        for expression in _texts(wemi.nodes(WEMI.expression), WEMI.est_identifie_par):
            cited["title"] += [expression, *(work.iri for work in works_of(expression, stored))]
        cited |= {p: iris for p in record_links() if (iris := [*_texts(levels, p)])}
    if len(lineage) == 1:
        cited["held" + suffix] = [library.iri for library in libraries]
    entry.links += [Link(iri, to, position) for to, iris in cited.items() for iri in set(iris)]
    entry.links += [Link(a, "by" + suffix, position, "|".join(sorted(r))) for a, r in roles.items()]

    entry.facets = [("kind", entry.card.kind), *(("language", code) for code in languages)]
    entry.facets += [_institution(library) for library in libraries]
    if year is not None:
        entry.facets += [("date", _span(year, 100)), ("date", _span(year, 10))]
    return entry


def _card(wemi: Node, lineage: list[Node], year: int | None) -> Card:
    kind, identifier = names.record_kind(wemi), wemi.text(WEMI.identifiant)
    creators = ranked(names.holder(wemi).nodes(WEMI.a_pour_contribution))[:3]
    by = " ; ".join(dict.fromkeys(n.text(ABES.valeur) for n in _nodes(creators, WEMI.nomen_cite)))
    card = Card(wemi.iri, kind, names.title(wemi), identifier, by)
    if names.is_unit(wemi):
        return card._replace(
            date=names.dates(wemi),
            source=names.title(lineage[-1]) if len(lineage) > 1 else "",
            shelfmark=names.shelfmark(wemi),
            is_parent=wemi.is_a(ABES.Ensemble),
        )
    mentions = _nodes(wemi.nodes(WEMI.manifestation_principale), ABES.a_pour_mention)
    publishers = [mention for mention in mentions if mention.text(WEMI.code_role) == "650"]
    named = _nodes(publishers, ABES.a_pour_mention_de_contributeur)
    source = next((nomen.text(ABES.valeur) for nomen in named), "")
    latest = _texts(wemi.nodes(WEMI.manifestation_principale), WEMI.annee_publication_au_plus_tard)
    return card._replace(date="" if year is None else "/".join([str(year), *latest]), source=source)


def _other_words(wemi: Node, levels: list[Node], items: list[Node]) -> Iterator[str]:
    main = levels[-1]
    yield from _texts(_nodes(levels, ABES.a_pour_nomen), *_TITLE_PARTS, *_STATEMENTS)
    yield from _texts(wemi.nodes(WEMI.manifestation), *_NUMBERS)
    yield from _texts(items, *_MARKS)
    named = [
        *_nodes(main.nodes(WEMI.a_pour_collection), ABES.a_pour_nomen),
        *_nodes(main.nodes(ABES.a_pour_mention), ABES.a_pour_mention_de_contributeur),
        *_nodes(wemi.nodes(WEMI.point_acces), WEMI.nomen_cite),
    ]
    yield from _texts(named, ABES.valeur)
    if wemi.text(WEMI.decrit) == "":
        yield from _texts(_nodes(wemi.nodes(WEMI.oeuvre), ABES.a_pour_nomen), ABES.valeur)


def _nodes(nodes: list[Node], predicate: str) -> list[Node]:
    return [each for node in nodes for each in node.nodes(predicate)]


def _texts(nodes: list[Node], *predicates: str) -> Iterator[str]:
    return (text for node in nodes for text in node.texts(*predicates))


def _year(wemi: Node) -> int | None:
    years = (main.number(*_YEARS) for main in wemi.nodes(WEMI.manifestation_principale))
    return next((year for year in years if year is not None and 0 < year < _LATEST), None)


def _institution(library: Node) -> tuple[str, str]:
    return "institution", tidy(library.text(ABES.id_source))


def _span(year: int, length: int) -> str:
    start = year - year % length
    return f"{start}-{start + length - 1}"


def _languages(wemi: Node) -> list[str]:
    typed = (code.lower() for code in _texts(wemi.nodes(WEMI.expression), WEMI.code_langue))
    return [code for code in map(language_code, typed) if code]


@cache
def _first_codes() -> dict[str, str]:
    first: dict[str, str] = {}
    for code, label in codes.labels("languages").items():
        first.setdefault(label, code)
    return first


def language_code(code: str) -> str:
    """One code for each language, such as `fre` for `fr` and `fra`; none for an unknown one."""
    return _first_codes().get(codes.labels("languages").get(code, ""), "")
