"""What an EAC-CPF record adds to an agent's page: dates, places, functions, relations and fonds."""

from collections.abc import Iterator

from pyoxigraph import Literal, NamedNode

from wemi.catalogue import structure
from wemi.catalogue.nodes import Node
from wemi.catalogue.stored_graph import term
from wemi.model.vocabulary import ABES, WEMI
from wemi.web.page_context import PageContext
from wemi.web.pages.facts import facts
from wemi.web.pages.values import Facts, Piece, Value, address, named, plain

_NOTES = (WEMI.organisation_ou_genealogie, WEMI.contexte_general, WEMI.autre_identifiant)
_TRAITS = (
    *(WEMI.a_pour_lieu_associe, WEMI.a_pour_activite, WEMI.a_pour_profession),
    *(WEMI.a_pour_statut, WEMI.a_pour_mandat, WEMI.a_pour_caracteristique),
)
_RESOURCES = (WEMI.est_producteur_de, WEMI.est_sujet_de, WEMI.a_pour_ressource_liee)
_RELATIONS = {
    "hierarchical-parent": WEMI.depend_de,
    "hierarchical-child": WEMI.a_autorite_sur,
    "temporal-earlier": WEMI.a_pour_predecesseur,
    "temporal-later": WEMI.a_pour_successeur,
    "family": WEMI.a_pour_parente,
}
_UNTYPED = "/autorite/agent/"


def is_untyped_alias(iri: str) -> bool:
    """Whether this is an agent's number as cited by a record that does not say its kind."""
    return _UNTYPED in iri


def with_archival_facts(context: PageContext, agent: Node, found: Facts) -> Facts:
    """The dates come first. A relation that has details replaces its bare link."""
    dates = structure.dates(agent)
    found = ({context.say.term(WEMI.dates): [plain(dates)]} if dates else {}) | found
    facts(context, agent, _NOTES, found)
    for label, pieces, bare in _detailed(context, agent):
        values = found.setdefault(context.say.term(label), [])
        values[:] = [value for value in values if value not in (bare, Value(pieces))]
        values.append(Value(pieces))
    return found


def _detailed(
    context: PageContext, agent: Node
) -> Iterator[tuple[str, tuple[Piece, ...], Value | None]]:
    for predicate in _TRAITS:
        for trait in agent.nodes(predicate):
            said = (WEMI.type_de_caracteristique, WEMI.terme, WEMI.adresse_postale, WEMI.lieu)
            pieces = [Piece(text) for each in said if (text := " ; ".join(trait.texts(each)))]
            yield predicate, (*pieces, *_details(trait)), None
    for link in agent.nodes(WEMI.a_pour_lien):
        if link.text(ABES.meta_source) == "EAC" and (target := link.node(WEMI.cible)):
            predicate = _RELATIONS.get(link.text(WEMI.type_de_relation), WEMI.en_relation_avec)
            name = named(context, target)
            yield predicate, (name, *_details(link)), Value((name,))
    for predicate in _RESOURCES:
        for resource in agent.nodes(predicate):
            yield predicate, (_resource(context, resource), *_details(resource)), None


def _details(node: Node) -> list[Piece]:
    texts = [
        *node.texts(WEMI.libelle_relation),
        structure.dates(node),
        node.text(WEMI.note_generale),
    ]
    return [Piece(text) for text in texts if text]


def _resource(context: PageContext, resource: Node) -> Piece:
    url, eadid = resource.text(ABES.uri), resource.text(WEMI.instrument_cite)
    title = resource.text(WEMI.titre_cite) or eadid or url
    aid = _finding_aid(context, resource, eadid) if eadid else ""
    return Piece(title, context.link(aid) if aid else address(url).href)


def _finding_aid(context: PageContext, resource: Node, eadid: str) -> str:
    """The one of that eadid, unless it and the record belong to different agencies."""
    quads = context.stored.graph.quads_for_pattern(None, term(WEMI.eadid), Literal(eadid))
    aids = [quad.subject.value for quad in quads if isinstance(quad.subject, NamedNode)]
    agency = _agency(resource.iri)
    aids = [aid for aid in aids if not agency or _agency(aid) in ("", agency)]
    return aids[0] if len(aids) == 1 else ""


def _agency(iri: str) -> str:
    """That which ends the key of the node's record."""
    return iri.split("/")[-2].partition("@")[2].upper().replace("FR-FR", "FR")
