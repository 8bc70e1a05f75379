"""The entry of a record or of a unit of description. Its names and its work are the layer's."""

from wemi import codes
from wemi.catalogue import kinds, structure
from wemi.catalogue.cards import LATEST_YEAR, UNDATED, Card, Entry, Link, date_facets
from wemi.catalogue.nodes import Node, nodes_of, ranked, texts_of
from wemi.catalogue.relations import BOX_PARTS, OF_EXPRESSION, record_links
from wemi.catalogue.stored_graph import copies_elsewhere
from wemi.model.kinds import TITLES
from wemi.model.text import tidy
from wemi.model.vocabulary import ABES, SKOS, WEMI
from wemi.search import record_texts, tokens
from wemi.search.layer import WORK_OF, NotedLayer
from wemi.search.works import byline, links_as_work

_YEARS = (ABES.annee_publication, ABES.annee_publication_debut, WEMI.annee_debut, WEMI.annee_fin)
_KIN = (SKOS.broader, SKOS.narrower, WEMI.en_relation_avec, ABES.a_pour_contributeur)
_KIN_BY_NAME = (WEMI.a_pour_nom_anterieur, WEMI.a_pour_nom_posterieur)
_ABOUT = (ABES.a_pour_sujet, WEMI.a_pour_theme)


def of_description(record: Node, layer: NotedLayer) -> Entry:
    if entity := record.node(WEMI.autorite):
        return _of_authority(record, entity, layer)
    if record.is_a(WEMI.Notice_exemplaire):
        return _of_holdings(record, layer)
    return _of_wemi(record, layer)


def _of_authority(record: Node, entity: Node, layer: NotedLayer) -> Entry:
    """It is found as its entity. That of a Work or an Expression is also listed where it cites."""
    cited = [entity.iri, *entity.texts(*_KIN, *_KIN_BY_NAME, *_ABOUT)]
    links = [Link(layer.group(iri), "names") for iri in cited]
    if (kind := kinds.entity_kind(entity)) not in TITLES:
        return Entry(Card(record.iri, "", ""), links=links)
    links += [Link(agent, "by-work", 0, roles) for agent, roles in _roles([entity], layer).items()]
    links += [Link(layer.group(iri), "about-work") for iri in _subjects(entity)]
    links += [Link(work, "expression") for work in layer.values(entity.iri, WORK_OF)]
    links += [Link(layer.group(entity.iri), "heading")] * (kind == "work")
    by = byline(layer, layer.values(record.iri, WEMI.createur))
    card = Card(record.iri, kind, layer.label(record.iri), record.text(WEMI.identifiant), by)
    return Entry(card, links=links)


def _of_holdings(record: Node, layer: NotedLayer) -> Entry:
    item = record.node(WEMI.item) or record
    identifier, marks = record.text(WEMI.identifiant), item.texts(*record_texts.MARKS)
    card = Card(record.iri, "item", item.text(*record_texts.MARKS) or identifier, identifier)
    texts = tokens.Texts([card.title], shelfmarks=marks, others=[identifier])
    entry = Entry(card, [*tokens.lines(texts), tokens.AS_ROW, tokens.AS_WORK], [("kind", "item")])
    entry.links += [Link(m.iri, "copy") for m in layer.stored.citing(ABES.a_pour_item, item.iri)]
    for library in structure.libraries(item):
        # The institution's facet goes to the bibliographic record, or a copy would count twice.
        entry.links.append(Link(layer.group(library.iri), "names"))
    return entry


def _of_wemi(wemi: Node, layer: NotedLayer) -> Entry:
    is_unit, levels, items = structure.is_unit(wemi), structure.levels(wemi), wemi.nodes(WEMI.item)
    lineage = [wemi, *structure.ancestors(wemi)]
    year = next((y for each in lineage if (y := _year(each)) is not None), None)
    languages = next(filter(None, map(_languages, lineage)), []) or _inherited(wemi, layer)
    position, suffix = UNDATED if year is None else year, "-unit" * is_unit
    work = layer.node(layer.group(wemi.text(WEMI.oeuvre) or levels[0].iri))

    card = _card(wemi, lineage, year, layer)._replace(languages=" ".join(languages))
    card = card._replace(by=_byline(wemi, work, layer), year=year)
    entry = Entry(card)
    roles, subjects = _roles(levels + items, layer), _subjects(levels[0])
    libraries = [library for item in items for library in structure.libraries(item)]
    cited = {"about" + suffix: subjects, "mention": levels[0].texts(WEMI.mentionne)}
    if is_unit:
        entry.links += [Link(up.iri, "part", wemi.number(WEMI.rang) or 0) for up in lineage[1:2]]
    else:
        elsewhere = copies_elsewhere(levels[-1].iri, layer.stored)
        libraries += [library for item in elsewhere for library in structure.libraries(item)]
        cited["work"] = [work.iri]
        cited["title"] = texts_of(levels[:-1], ABES.est_regroupe_par, WEMI.est_identifie_par)
        for link in record_links():
            cited[link] = texts_of(levels, link)
        for expression in map(layer.group, wemi.texts(WEMI.expression)):
            entry.links.append(Link(work.iri, OF_EXPRESSION + expression, position))
    if len(lineage) == 1:
        cited["held" + suffix] = [library.iri for library in libraries]
    entry.links += [Link(layer.group(i), to, position) for to, iris in cited.items() for i in iris]
    entry.links += [Link(agent, "by" + suffix, position, roles[agent]) for agent in roles]

    texts = record_texts.of_record(wemi)
    texts.titles.insert(0, card.title)
    texts.authors += [card.by, *_names(wemi, _agents(levels + items)), *map(layer.label, roles)]
    texts.subjects += [*_names(wemi, subjects), *map(layer.label, subjects)]
    if not is_unit:
        texts.others += [layer.label(work.iri), *_names(wemi, cited["mention"])]
    is_alone = is_unit or len(work.texts(WEMI.notice)) < 2
    entry.tokens = [*tokens.lines(texts), tokens.AS_ROW]
    entry.tokens.append(tokens.AS_WORK if is_alone else tokens.edition_of(work.iri))
    if is_alone:
        entry.links += links_as_work(entry.links, position)

    entry.facets = [("kind", kind) for kind in kinds.filters_of(wemi)]
    entry.facets += [("language", code) for code in languages]
    entry.facets += [("institution", tidy(each.text(ABES.id_source))) for each in libraries]
    entry.facets += date_facets(year)
    return entry


def _card(wemi: Node, lineage: list[Node], year: int | None, layer: NotedLayer) -> Card:
    title, identifier = layer.label(wemi.iri), wemi.text(WEMI.identifiant)
    card = Card(wemi.iri, kinds.record_kind(wemi), title, identifier)
    if structure.is_unit(wemi):
        return card._replace(
            date=structure.dates(wemi),
            source=layer.label(lineage[-1].iri) if len(lineage) > 1 else "",
            shelfmark=structure.shelfmark(wemi),
            is_parent=wemi.is_a(ABES.Ensemble),
        )
    main = wemi.nodes(WEMI.manifestation_principale)
    mentions = nodes_of(main, ABES.a_pour_mention)
    publishers = [mention for mention in mentions if mention.text(WEMI.code_role) == "650"]
    named = texts_of(nodes_of(publishers, ABES.a_pour_mention_de_contributeur), ABES.valeur)
    latest = texts_of(main, WEMI.annee_publication_au_plus_tard)
    date = "" if year is None else "/".join([str(year), *latest])
    return card._replace(date=date, source="".join(named[:1]), editions=1)


def _byline(wemi: Node, work: Node, layer: NotedLayer) -> str:
    """Its creators, in the record's order; else its work's; else those who had a part in it."""
    named = [_agent(each, layer) for each in _contributions([structure.holder(wemi)])]
    creators = layer.values(wemi.iri, WEMI.createur) or work.texts(WEMI.createur)
    in_order = [agent for agent in named if agent in creators]
    return byline(layer, in_order + creators or named)


def _contributions(nodes: list[Node]) -> list[Node]:
    every = ranked(nodes_of(nodes, WEMI.a_pour_contribution))
    return [c for c in every if not c.iri.endswith("/possession") and c.text(WEMI.agent)]


def _agents(nodes: list[Node]) -> list[str]:
    return texts_of(_contributions(nodes), WEMI.agent)


def _agent(contribution: Node, layer: NotedLayer) -> str:
    meant = layer.values(contribution.iri, WEMI.participant)
    return meant[0] if meant else layer.group(contribution.text(WEMI.agent))


def _roles(nodes: list[Node], layer: NotedLayer) -> dict[str, str]:
    roles: dict[str, set[str]] = {}
    for contribution in _contributions(nodes):
        roles.setdefault(_agent(contribution, layer), set()).add(structure.role(contribution))
    return {agent: "|".join(sorted(labels)) for agent, labels in roles.items()}


def _subjects(work: Node) -> list[str]:
    boxed = texts_of(work.nodes(ABES.a_pour_indexation), *BOX_PARTS)
    return list(dict.fromkeys([*work.texts(ABES.a_pour_sujet), *boxed]))


def _names(wemi: Node, iris: list[str]) -> list[str]:
    """The forms that this record gives. A finding aid's are those of all its units, so no use."""
    cited = [] if structure.is_unit(wemi) else [Node(wemi.source, iri) for iri in iris]
    return texts_of(nodes_of(cited, ABES.a_pour_nomen), ABES.valeur, WEMI.titre_cite)


def _year(wemi: Node) -> int | None:
    years = (main.number(*_YEARS) for main in wemi.nodes(WEMI.manifestation_principale))
    return next((year for year in years if year is not None and 0 < year < LATEST_YEAR), None)


def _languages(wemi: Node) -> list[str]:
    return _codes(texts_of(wemi.nodes(WEMI.expression), WEMI.code_langue))


def _inherited(wemi: Node, layer: NotedLayer) -> list[str]:
    """The languages of its expression; for a collection, of those that it names."""
    own = [] if structure.is_unit(wemi) else wemi.nodes(WEMI.expression)
    texts = (layer.node(layer.group(n.iri)) for n in own + nodes_of(own, WEMI.est_identifie_par))
    return _codes(texts_of([*texts], WEMI.langue_du_texte))


def _codes(typed: list[str]) -> list[str]:
    usual = (codes.LANGUAGES.usual_codes.get(each.lower()) for each in typed)
    return [code for code in dict.fromkeys(usual) if code]
