"""Dated relations: to other agents, to the same agent in other files, and to fonds."""

import re
from typing import NamedTuple

from lxml.etree import _Element as Element

from wemi.formats import shared_nodes
from wemi.formats.eac.context import Context
from wemi.formats.eac.dates import Dating, lifetime, read_dates, state_dates
from wemi.formats.eac.description import note_of, unread
from wemi.formats.eac.identifiers import WEB_ADDRESS
from wemi.formats.eac.names import kind_of, last_word
from wemi.formats.ead.normal_dates import Years
from wemi.formats.ead.numbers import numbered
from wemi.formats.ead.text import attribute, fold, line
from wemi.model import external_ids
from wemi.model.external_ids import ExternalId
from wemi.model.triples import Node, types
from wemi.model.vocabulary import ABES, WEMI

# What the target is to the agent: the standard's word; then the usual arcroles and RiC-O's
# properties, in lower case.
_AGENT_RELATIONS = {
    "hierarchical-parent": (
        WEMI.depend_de,
        "ispartof reportsto childbodyof isorwassubordinateto isdirectsubordinateto "
        "wassubordinateto isorwassubdivisionof isdirectsubdivisionof wassubdivisionof "
        "isorwaspartof isdirectpartof waspartof hasorhadcontroller",
    ),
    "hierarchical-child": (
        WEMI.a_autorite_sur,
        "haspart parentbodyof hasorhadsubordinate hasdirectsubordinate hadsubordinate "
        "hasorhadsubdivision hasdirectsubdivision hadsubdivision hasorhadpart hasdirectpart "
        "hadpart isorwascontrollerof",
    ),
    "temporal-earlier": (
        WEMI.a_pour_predecesseur,
        "earlier isprecededby issuccessorof followsintime resultedfromthemergerof "
        "resultedfromthesplitof",
    ),
    "temporal-later": (
        WEMI.a_pour_successeur,
        "later isfollowedby issucceededby hassuccessor precedesintime wasmergedinto wassplitinto",
    ),
    "family": (
        WEMI.a_pour_parente,
        "beziehungfamiliaer familienmitglied hasfamilyassociationwith haschild ischildof "
        "hassibling hasorhadspouse hasancestor hasdescendant",
    ),
    "identity": (WEMI.en_relation_avec, "sameas"),
    "associative": (
        WEMI.en_relation_avec,
        "associatedwith isassociatedwith isagentassociatedwithagent",
    ),
    "hierarchical": (WEMI.en_relation_avec, ""),
    "temporal": (WEMI.en_relation_avec, ""),
}
# These say more than their type does, so they are also kept as the relation's label.
_PRECISE = re.compile("child(?!body)|sibling|spouse|ancestor|descendant|merge|split")
_RESOURCE_RELATIONS = {
    WEMI.est_producteur_de: "creatorof iscreatorof isprovenanceof isorganicprovenanceof "
    "isorganicorfunctionalprovenanceof isaccumulatorof iscollectorof",
    WEMI.est_sujet_de: "subjectof issubjectof isorwassubjectof isorwasmainsubjectof",
}
_LINK = types(ABES.Contexte, WEMI.Lien)
_RESOURCE = types(WEMI.Ressource_citee)
# A record's number, or the name of its file; then a unit's id.
_LOCAL = re.compile(r"([\w.-]+?)(?:\.xml)?(?:#(.+))?")


class _Relation(NamedTuple):
    target: str
    """`agent`, `resource` or `function`, or a kind of agent."""
    role: str
    name: str
    href: str
    words: list[str]
    """Whatever is said of the relation's nature."""
    terms: list[str]
    """The IRIs that stand beside those words, which may be in any language."""
    datings: list[Dating]
    note: list[str]


def map_relations(
    context: Context, agent: Node, elements: list[Element], existence: Years
) -> list[ExternalId]:
    """State the relations, and return the identifiers that they give the agent itself."""
    identifiers = []
    for element in elements:
        if element.tag != "relation":
            if element.tag == "descriptivenote":
                agent.text(WEMI.note_generale, line(element))
            else:
                unread(context, element)
            continue
        relation = _read(context, element)
        code = _code(relation.terms + relation.words)
        if relation.target == "resource":
            _resource(context, agent, relation)
        elif relation.target == "function":
            _function(context, agent, relation)
        elif code != "identity" or not WEB_ADDRESS.match(relation.href):
            _agent(context, agent, relation, code)
        elif not (identifier := external_ids.parse(relation.href)):
            agent.address(ABES.uri, relation.href)
        elif _is_for_a_time(relation, existence):
            _agent(context, agent, relation, code)
        else:
            identifiers.append(identifier)
    return identifiers


def _read(context: Context, element: Element) -> _Relation:
    """What 2010 has as attributes of the relation, 2.0 has in elements."""
    entity = element.find("targetentity")
    target = element if entity is None else entity
    parts = [part for part in target.iterfind("part") if line(part)]
    # In 2010 each entry is a whole name or number, and not a part of one.
    name = ", ".join(map(line, parts[:1] if entity is None else parts))
    words = [attribute(element, "relationtype"), attribute(element, "arcrole")]
    terms = []
    for said in element.iterchildren("relationtype", "targetrole"):
        words.append(line(said) or attribute(said, "href"))
        terms.append(attribute(said, "href"))
    target_type = fold(attribute(target, "targettype")) or "agent"
    if target_type != "resource" and not any(words):
        words = [attribute(part, "localtype") for part in parts[:1]]
    return _Relation(
        target_type,
        attribute(target, "role"),
        name,
        attribute(target, "href"),
        [re.split("[/#]", word)[-1] if "://" in word else word for word in words if word],
        terms,
        read_dates(context, element),
        note_of(element),
    )


def _code(words: list[str]) -> str:
    """The standard's type. A precise arcrole wins over a type that gives no direction."""
    said = set(map(_plain, words))
    for code, (_, synonyms) in _AGENT_RELATIONS.items():
        if said & {code.replace("-", ""), *synonyms.split()}:
            return code
    return ""


def _plain(word: str) -> str:
    """One spelling for "is creator of", rico:isCreatorOf and its IRI."""
    return last_word(word).rpartition(":")[2].replace(" ", "")


def _resource_link(words: list[str]) -> str:
    said = set(map(_plain, words))
    found = (link for link, known in _RESOURCE_RELATIONS.items() if said & set(known.split()))
    return next(found, "")


def _is_for_a_time(relation: _Relation, existence: Years) -> bool:
    """Whether the other record is of one period only, such as that of one of a body's names."""
    start, end, _ = lifetime(relation.datings)
    starts_later = start is not None and existence.start is not None and start > existence.start
    return starts_later or (end is not None and (existence.end is None or end < existence.end))


def _agent(context: Context, agent: Node, relation: _Relation, code: str) -> None:
    graph, name = context.graph, relation.name
    kind = kind_of(relation.role if relation.target == "agent" else relation.target)
    local = _LOCAL.fullmatch(relation.href)
    number = local[1] if local else relation.href * bool(WEB_ADDRESS.fullmatch(relation.href))
    if number and not external_ids.is_placeholder(number):
        other = numbered(graph, context.base, kind, number, context.agency)
    elif name:
        other, number = shared_nodes.local(graph, context.base, kind, name)
    else:
        agent.lines(WEMI.note_generale, relation.note)
        return
    link = context.part("r", _LINK + graph.meta)
    agent.link(WEMI.a_pour_lien, link.iri)
    agent.link(_AGENT_RELATIONS[code][0] if code else WEMI.en_relation_avec, other.iri)
    link.link(WEMI.cible, other.iri)
    link.text(WEMI.type_de_relation, code)
    if name:
        wording = (*kind.nomen, shared_nodes.GENERATED, *shared_nodes.wording(name))
        link.link(WEMI.nomen_cite, shared_nodes.name(graph, other, number, wording).iri)
    labels = [
        word
        for word in relation.words
        if not _code([word]) or (_PRECISE.search(_plain(word)) and "hierarchical" not in word)
    ]
    _details(context, link, relation, labels)


def _resource(context: Context, agent: Node, relation: _Relation) -> None:
    """A finding aid is cited by its eadid, since its IRI has an agency that is not known here."""
    local = _LOCAL.fullmatch(relation.href)
    is_address = WEB_ADDRESS.match(relation.href)
    if not (relation.name or local or is_address):
        return
    resource = context.part("f", _RESOURCE)
    predicate = _resource_link(relation.terms + relation.words) or WEMI.a_pour_ressource_liee
    agent.link(predicate, resource.iri)
    resource.text(WEMI.titre_cite, relation.name)
    if local:
        resource.text(WEMI.instrument_cite, local[1])
        resource.text(WEMI.unite_citee, local[2] or "")
    elif is_address:
        resource.address(ABES.uri, relation.href)
    _details(context, resource, relation, [w for w in relation.words if not _resource_link([w])])


def _function(context: Context, agent: Node, relation: _Relation) -> None:
    if relation.name:
        trait = context.part("t", types(WEMI.Caracteristique))
        agent.link(WEMI.a_pour_activite, trait.iri)
        trait.text(WEMI.terme, relation.name)
        _details(context, trait, relation, relation.words)


def _details(context: Context, node: Node, relation: _Relation, words: list[str]) -> None:
    for word in words:
        node.text(WEMI.libelle_relation, word)
    node.lines(WEMI.note_generale, relation.note)
    state_dates(context, node, relation.datings)
