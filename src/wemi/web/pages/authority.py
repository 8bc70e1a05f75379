"""A person, a body, a subject or any other node that is not one record's, and what cites it."""

from pyoxigraph import NamedNode
from starlette.responses import Response

from wemi.model import external_ids
from wemi.model.iris import IDREF
from wemi.model.vocabulary import ABES, OWL, RDF, SKOS, WEMI
from wemi.search import kinds, layer
from wemi.search.nodes import Node
from wemi.web.page_context import PageContext
from wemi.web.pages import frame
from wemi.web.pages.archival_agent import is_untyped_alias, with_archival_facts
from wemi.web.pages.facts import Facts, Value, address, facts, named, plain, properties
from wemi.web.pages.listings import listings

_MOST_CITING = 50
# Asked for one by one: the node also has a triple for each of the records that cite it.
_PROPERTIES = (
    *(WEMI.note_biographique, ABES.resume, WEMI.note_application, WEMI.note_generale),
    *(WEMI.lieu_naissance, WEMI.lieu_deces, WEMI.code_langue, WEMI.a_pour_contribution),
    *(ABES.a_pour_sujet, WEMI.a_pour_theme, ABES.a_pour_indexation, SKOS.broader, SKOS.narrower),
    *(WEMI.en_relation_avec, WEMI.a_pour_nom_anterieur, WEMI.a_pour_nom_posterieur),
    *(ABES.indice_dewey, WEMI.isni, ABES.uri),
)


def record_of(context: PageContext, entity: Node) -> Node | None:
    return next(iter(context.stored.citing(WEMI.autorite, entity.iri, 1)), None)


def page(context: PageContext, node: Node) -> Response:
    title, kind = named(context, node).text, kinds.entity_kind(node)
    found = _of_entity(context, node, title) if kind else _of_other(context, node)
    works = context.stored.citing(WEMI.version, node.iri)
    if works:
        found = {context.say("work"): [Value((named(context, work),)) for work in works]} | found
    lists = listings(context, [node.iri])
    return frame.render(
        context,
        "authority",
        frame.Frame(node, f"kind-{kind or 'node'}", title, record_of(context, node)),
        frame.linked(found) + frame.listed(context, lists),
        facts=found,
        listings=lists,
    )


def _of_entity(context: PageContext, entity: Node, title: str) -> Facts:
    found: Facts = {}
    forms = dict.fromkeys(
        map(layer.heading, layer.nomens(context.stored, entity.iri)[:_MOST_CITING])
    )
    if variants := [plain(form) for form in forms if form != title]:
        found[context.say("other-names")] = variants
    facts(context, entity, _PROPERTIES, found)
    if not entity.is_a(ABES.Agent):
        facts(context, entity, [ABES.referentiel], found)
    if "EAC" in entity.texts(ABES.meta_source):
        found = with_archival_facts(context, entity, found)
    # One address for each identifier, however many ways it is spelt.
    others = sorted(iri for iri in entity.texts(OWL.sameAs) if iri != f"{entity.iri}/id")
    others = [iri for iri in others if not is_untyped_alias(iri)]
    same = list({external_ids.parse(iri) or iri: iri for iri in others}.values())
    if elsewhere := [entity.iri] * entity.iri.startswith(IDREF) + same:
        found[context.say("elsewhere")] = [Value((address(iri),)) for iri in elsewhere]
    return found


def _of_other(context: PageContext, node: Node) -> Facts:
    """A Nomen, a Contexte or a preservation plan, which a query's answer may lead to."""
    classes = [plain(context.say.term(f"<{iri}>")) for iri in node.texts(RDF.type)]
    found = facts(context, node, properties(context, node), {context.say("facet-kind"): classes})
    for subject, _, _ in context.stored.triples(None, None, node.iri, _MOST_CITING):
        if isinstance(subject, NamedNode):
            citing = named(context, context.stored.node(subject.value))
            found.setdefault(context.say("cited-by"), []).append(Value((citing,)))
    return found
