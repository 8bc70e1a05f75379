"""A work, with the expressions, manifestations and items that its records describe."""

from typing import NamedTuple

from starlette.responses import Response

from wemi.model.vocabulary import ABES, WEMI
from wemi.search import kinds, layer, records
from wemi.search.entries import copies_elsewhere
from wemi.search.nodes import Node
from wemi.views import marc
from wemi.web.page_context import PageContext
from wemi.web.pages import frame, isbd
from wemi.web.pages.facts import Facts, Piece, address, facts, named, properties
from wemi.web.pages.listings import listing, listings

_RECORDS_A_PAGE = 10
_MARKS = (ABES.cote, ABES.inventaire, ABES.code_barre, WEMI.numero_exemplaire)
_IN_ISBD = (
    *(ABES.mention_edition, WEMI.complement_edition, WEMI.numerotation, WEMI.type_document),
    *(WEMI.a_pour_adresse, ABES.annee_publication, ABES.annee_publication_debut),
    *(ABES.annee_publication_fin, WEMI.importance_materielle, WEMI.autres_caracteristiques),
    WEMI.annee_publication_au_plus_tard,
    *(WEMI.dimensions, WEMI.materiel_accompagnement, WEMI.a_pour_collection, ABES.uri),
    *(ABES.isbn10, ABES.isbn13, ABES.issn, ABES.format, WEMI.qualificatif_numero, WEMI.prix),
)
_FROM_AUTHORITY = (WEMI.a_pour_contribution, ABES.a_pour_sujet, ABES.a_pour_indexation)
_OF_RECORD = (
    ABES.id_externe,
    WEMI.adresse_notice,
    WEMI.adresse_autre_notice,
    WEMI.note_catalogueur,
)


class Issue(NamedTuple):
    """One of the Manifestations of a record, which differ only by these."""

    number: str
    addresses: list[Piece]


class Copy(NamedTuple):
    href: str
    library: Piece | None
    shelfmark: str
    place: str


class Branch(NamedTuple):
    """All that one record says below the Work."""

    iri: str
    identifier: str
    languages: list[str]
    of_expression: Facts
    kind: str
    description: list[list[str]]
    issues: list[Issue]
    of_manifestation: Facts
    copies: list[Copy]


def page(context: PageContext, node: Node, record: Node) -> Response:
    """With a 579 a Work has many records. A node of one of them puts that record first."""
    work = layer.group(record.node(WEMI.oeuvre) or record)
    total = context.index.totals(context.snapshot, work.iri).get("work", 0)
    editions = listing(context, work.iri, "work", total, size=_RECORDS_A_PAGE)
    iris = [card.iri for card, _ in editions.rows]
    is_whole = node.iri == work.iri and not record.text(WEMI.decrit)
    if is_whole and iris:
        record = context.stored.node(iris[0])
    elif editions.pager.number == 1:
        iris = list(dict.fromkeys([record.iri, *iris]))
    described = descriptions(context, iris)
    branches = [_branch(context, context.stored.node(iri), described[iri]) for iri in iris]

    holder = records.holder(record)
    of_work = facts(context, holder, properties(context, holder, _OF_RECORD))
    authorities = _authorities(context, record)
    for authority in authorities:
        facts(context, authority, _FROM_AUTHORITY, of_work)
    title, crumbs = layer.label(record), [named(context, each) for each in authorities]
    if is_whole:
        title = named(context, work).text
    elif holder.iri != work.iri:
        crumbs.append(named(context, work))
    cited = [work, *records.levels(record)[1:]]
    lists = listings(context, [each.iri for each in cited], without="work")
    neighbours = frame.linked(of_work)
    for branch in branches[:1]:
        neighbours += frame.linked(branch.of_expression | branch.of_manifestation)
        held = context.say("held-by")
        neighbours.append([frame.Neighbour(held, *c.library) for c in branch.copies if c.library])
    return frame.render(
        context,
        "work",
        frame.Frame(node, "work", title, record, tuple(crumbs)),
        neighbours + frame.listed(context, lists),
        facts=of_work,
        work=named(context, work),
        branches=branches,
        editions=editions,
        listings=lists,
    )


def _authorities(context: PageContext, wemi: Node) -> list[Node]:
    """A UNIMARC-LRM record names its Work (506, 576), or only its Expression (507, 577)."""
    works = records.holder(wemi).nodes(WEMI.est_identifie_par)
    for expression in wemi.nodes(WEMI.expression):
        for iri in expression.texts(WEMI.est_identifie_par):
            works += context.stored.citing(WEMI.version, iri)
    return list({work.iri: work for work in works}.values())


def descriptions(context: PageContext, iris: list[str]) -> dict[str, list[list[str]]]:
    """By record. The graph keeps values in no order, so they are taken from its UNIMARC view."""
    # A dump that was edited by hand may have no UNIMARC view. It still has titles.
    records = dict(marc.stored(context.snapshot, iris))
    return {
        iri: isbd.areas(records[iri])
        if iri in records
        else [[layer.label(context.stored.node(iri))]]
        for iri in iris
    }


def _branch(context: PageContext, wemi: Node, description: list[list[str]]) -> Branch:
    expression = wemi.node(WEMI.expression) or wemi
    main = wemi.node(WEMI.manifestation_principale) or wemi
    issued = [each for each in wemi.nodes(WEMI.manifestation) if each.iri != main.iri] or [main]
    issues = [Issue(isbd.numbers(m), list(map(address, m.texts(ABES.uri)))) for m in issued]
    of_manifestation = facts(context, main, properties(context, main, _IN_ISBD))
    items = wemi.nodes(WEMI.item) + copies_elsewhere(main.iri, context.stored)
    of_expression = facts(context, expression, properties(context, expression, [WEMI.code_langue]))
    languages = expression.texts(WEMI.code_langue)
    for authority in expression.nodes(WEMI.est_identifie_par):
        facts(context, authority, [WEMI.a_pour_contribution], of_expression)
        languages += authority.texts(WEMI.code_langue)
    return Branch(
        wemi.iri,
        wemi.text(WEMI.identifiant),
        [context.say.code("languages", code) for code in dict.fromkeys(languages)],
        of_expression,
        kinds.record_kind(wemi),
        description,
        [issue for issue in issues if any(issue)],
        facts(context, wemi, [WEMI.adresse_notice], of_manifestation),
        [_copy(context, item) for item in items],
    )


def mark(item: Node) -> str:
    """What a copy goes by: its shelfmark, or else some number."""
    return item.text(*_MARKS, ABES.id_source)


def _copy(context: PageContext, item: Node) -> Copy:
    library = records.library(item)
    return Copy(
        context.link(item.iri),
        named(context, library) if library else None,
        mark(item),
        " · ".join(item.texts(WEMI.localisation, WEMI.etat_collection)),
    )
