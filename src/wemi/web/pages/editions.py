"""An edition as a work's tree shows it: its description, its numbers and its copies."""

from typing import NamedTuple

from wemi.catalogue import kinds, naming, structure
from wemi.catalogue.nodes import Node
from wemi.catalogue.stored_graph import copies_elsewhere
from wemi.model.vocabulary import ABES, WEMI
from wemi.views import marc
from wemi.web.page_context import PageContext
from wemi.web.pages import isbd
from wemi.web.pages.facts import facts, properties
from wemi.web.pages.values import Facts, Piece, address, named

_COPIES_IN_BRIEF = 3
_MARKS = (ABES.cote, ABES.inventaire, ABES.code_barre, WEMI.numero_exemplaire)
_IN_ISBD = (
    *(ABES.mention_edition, WEMI.complement_edition, WEMI.numerotation, WEMI.type_document),
    *(WEMI.a_pour_adresse, ABES.annee_publication, ABES.annee_publication_debut),
    *(ABES.annee_publication_fin, WEMI.importance_materielle, WEMI.autres_caracteristiques),
    *(WEMI.annee_publication_au_plus_tard, WEMI.annee_incertaine),
    *(WEMI.dimensions, WEMI.materiel_accompagnement, WEMI.a_pour_collection, ABES.uri),
    *(ABES.isbn10, ABES.isbn13, ABES.issn, ABES.format, WEMI.qualificatif_numero, WEMI.prix),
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


class Edition(NamedTuple):
    iri: str
    identifier: str
    kind: str
    description: list[list[str]]
    issues: list[Issue]
    details: Facts
    copies: list[Copy]
    has_other_copies: bool
    reason: str
    """Why it belongs to its work, in words."""


def editions(context: PageContext, wemis: list[Node]) -> dict[str, Edition]:
    """By record. One alone is given in full, and several in brief."""
    described = descriptions(context, [wemi.iri for wemi in wemis])
    return {w.iri: _edition(context, w, described[w.iri], in_full=len(wemis) == 1) for w in wemis}


def descriptions(context: PageContext, iris: list[str]) -> dict[str, list[list[str]]]:
    """By record. The graph keeps values in no order, so they are taken from its MARC view."""
    # A dump that was edited by hand may have no MARC view. It still has titles.
    found = dict(marc.stored(context.snapshot, iris))
    return {
        iri: isbd.areas(found[iri]) if iri in found else [[naming.label(context.stored.node(iri))]]
        for iri in iris
    }


def reason(context: PageContext, node: Node) -> str:
    motive = node.text(WEMI.motif)
    return motive and context.say.known("reason", motive)


def mark(item: Node) -> str:
    """What a copy goes by: its shelfmark, or else some number."""
    return item.text(*_MARKS, ABES.id_source)


def _edition(
    context: PageContext, wemi: Node, description: list[list[str]], *, in_full: bool
) -> Edition:
    main = wemi.node(WEMI.manifestation_principale) or wemi
    issued = [each for each in wemi.nodes(WEMI.manifestation) if each.iri != main.iri] or [main]
    issues = [Issue(isbd.numbers(m), list(map(address, m.texts(ABES.uri)))) for m in issued]
    details: Facts = {}
    if in_full:
        facts(context, main, properties(context, main, (*_IN_ISBD, WEMI.avait_pour_item)), details)
        facts(context, wemi, [WEMI.adresse_notice], details)
    items = wemi.nodes(WEMI.item) + copies_elsewhere(main.iri, context.stored)
    shown = items if in_full else items[:_COPIES_IN_BRIEF]
    return Edition(
        wemi.iri,
        wemi.text(WEMI.identifiant),
        kinds.record_kind(wemi),
        description,
        [issue for issue in issues if any(issue)],
        details,
        [_copy(context, item) for item in shown],
        len(shown) < len(items),
        reason(context, wemi),
    )


def _copy(context: PageContext, item: Node) -> Copy:
    library = structure.library(item)
    return Copy(
        context.link(item.iri),
        named(context, library) if library else None,
        mark(item),
        " · ".join(item.texts(WEMI.localisation, WEMI.etat_collection)),
    )
