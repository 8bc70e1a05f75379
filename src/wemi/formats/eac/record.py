"""A whole EAC-CPF record: its number, what is public in it, then each of its identities."""

from typing import cast

from lxml.etree import _Element as Element

from wemi.formats import shared_nodes
from wemi.formats.eac import identifiers, names
from wemi.formats.eac.context import Context
from wemi.formats.eac.description import map_description, note_of
from wemi.formats.eac.relations import map_relations
from wemi.formats.eac.versions import unified
from wemi.formats.ead import tree
from wemi.formats.ead.header import Repository
from wemi.formats.ead.numbers import numbered
from wemi.formats.ead.text import attribute, fold, line
from wemi.model.authority_numbers import authority_iri
from wemi.model.diagnostics import Diagnostic, warning
from wemi.model.iris import digest, record_key, segment
from wemi.model.mapped import ARCHIVAL_AUTHORITY, Description, Mapped
from wemi.model.triples import Graph, Node, origin, types
from wemi.model.vocabulary import ABES, OWL, WEMI
from wemi.profiles import Profile
from wemi.read.records import ArchivalAuthority


def map_archival_authority(
    record: ArchivalAuthority, profile: Profile, *, internal: bool = False
) -> Mapped:
    """Map a record. What is marked `audience="internal"` is left out, unless `internal`."""
    whole = unified(record.root)
    diagnostics: list[Diagnostic] = []
    number, agency = _number(whole, record.oai_identifier, diagnostics), _agency(whole)
    key = record_key(profile.base, ARCHIVAL_AUTHORITY, number)
    if _is_local(number, agency):
        key += f"@{segment(agency.upper().replace('FR-FR', 'FR'))}"
    mapped = Mapped(key, number, ARCHIVAL_AUTHORITY, diagnostics=diagnostics)
    if _status(whole, "maintenancestatus").startswith(("deleted", "cancel")):
        mapped.deleted = True
        return mapped

    diagnostics += tree.doubtful_audiences(whole)
    root, mapped.withheld = (whole, 0) if internal else _public(whole)
    descriptions = list(root.iter("cpfdescription"))
    if not descriptions:
        mapped.withheld = tree.size(whole)
        message = 'the record, or every name in it, is marked audience="internal": it is left out'
        diagnostics.append(warning("eac-internal", message))
        return mapped

    if not internal and (reason := _why_unpublished(whole)):
        mapped.unpublished = tree.size(whole)
        diagnostics.append(reason)

    graph = Graph(origin("EAC", profile.actor))
    graph.begin(number, number)
    notice = graph.describe(f"{key}/notice", types(WEMI.Notice_autorite, WEMI.Notice_eac))
    notice.text(WEMI.identifiant, number)
    context = Context(graph, profile.base, key, agency, notice, diagnostics)
    _map_control(context, root.find("control"))
    agent, mapped.title = _map_identity(context, descriptions[0], number, None)
    for description in descriptions[1:]:
        _map_identity(context, description, number, agent)
    mapped.descriptions = [Description(notice.iri, number)]
    mapped.own_blocks, mapped.shared_blocks = graph.own_blocks(), graph.shared_blocks()
    return mapped


def _number(root: Element, oai_identifier: str, diagnostics: list[Diagnostic]) -> str:
    if number := line(root.find("control/recordid")):
        return number
    number = oai_identifier or digest(line(root))
    message = f"the record has no recordId, and is known as {number}"
    diagnostics.append(warning("eac-no-identifier", message))
    return number


def _agency(root: Element) -> str:
    """As a finding aid of the same agency gives it: its code, or else its name."""
    code = line(root.find("control/maintenanceagency/agencycode"))
    return code or Repository("", line(root.find("control/maintenanceagency/agencyname"))).key


def _is_local(number: str, agency: str) -> bool:
    """Whether another agency's record could have this number."""
    return "://" not in number and "@" in authority_iri("", number, "", agency)


def _status(root: Element, name: str) -> str:
    """Folded, and without spaces. It is an element in 2010, and an attribute in 2.0."""
    element = root.find(f"control/{name}")
    typed = line(element) or attribute(element, "value") or attribute(root.find("control"), name)
    return fold(typed).replace(" ", "")


def _why_unpublished(whole: Element) -> Diagnostic | None:
    """Why staff alone may see a record that has a description, if that is so."""
    if tree.is_internal(whole):
        message = "the record is marked internal and its description external: it is not published"
        return warning("eac-audience", message)
    if _status(whole, "publicationstatus") == "inprocess":
        return Diagnostic("eac-draft", "info", "the record is a draft, and is not published")
    return None


def _public(whole: Element) -> tuple[Element, int]:
    """The record without what is internal, and the number of elements left out."""
    if tree.is_internal(whole):
        # The record's mark is the default of its parts. One that says otherwise is kept for staff.
        for part in whole.iterfind("*"):
            for each in part.findall("cpfdescription") or [part]:
                if tree.is_internal(each) or not attribute(each, "audience"):
                    each.set("audience", "internal")
    for description in whole.iter("cpfdescription"):
        entries = names.entries(description.find("identity"))
        # An agent whose every name is hidden must not be known by its history instead.
        if entries and all(_is_hidden(entry, description) for entry in entries):
            description.set("audience", "internal")
    return tree.public(whole)


def _is_hidden(entry: Element, description: Element) -> bool:
    around = [e for e in (entry, *entry.iterancestors()) if description in e.iterancestors()]
    parts = [part for part in entry.iterfind("part") if line(part)]
    return any(map(tree.is_internal, around)) or bool(parts and all(map(tree.is_internal, parts)))


def _map_control(context: Context, control: Element | None) -> None:
    if control is None:
        return
    notice = context.notice
    notice.text(WEMI.code_etablissement, line(control.find("maintenanceagency/agencycode")))
    notice.text(WEMI.nom_etablissement, line(control.find("maintenanceagency/agencyname")))
    for rules in control.iterfind("conventiondeclaration/reference"):
        notice.text(WEMI.regles, line(rules))
    for date in control.iterfind("maintenancehistory/maintenanceevent/eventdatetime"):
        notice.text(WEMI.date_de_description, attribute(date, "standarddatetime") or line(date))
    for element in control.iterfind("sources/source"):
        entries = list(element.iterchildren("sourceentry", "reference"))
        citation = " ; ".join(filter(None, map(line, entries)))
        addresses = [url for each in (element, *entries) if (url := attribute(each, "href"))]
        if (note := note_of(element)) or citation or addresses:
            source = context.part("s", types(WEMI.Source))
            notice.link(WEMI.a_pour_source, source.iri)
            source.text(WEMI.citation, citation)
            source.lines(WEMI.note_generale, note)
            for url in addresses:
                source.address(ABES.uri, url)


def _map_identity(
    context: Context, description: Element, number: str, first: Node | None
) -> tuple[Node, str]:
    """An agent and its heading. `first` is the record's agent, if this is another identity."""
    identity = description.find("identity")
    entity_type = description.find("identity/entitytype")
    kind = names.kind_of(attribute(entity_type, "value") or line(entity_type))
    if kind is shared_nodes.AGENT:
        context.warn("eac-entity-type", "the entityType is not person, corporateBody or family")
    graph, notice = context.graph, context.notice
    numbers = description.findall("identity/identityid")
    numbers += description.findall("alternativeset/setcomponent[@href]")
    if first is None:
        agent = _cited_agent(context, kind, number)
        notice.link(WEMI.autorite, agent.iri)
        numbers += identifiers.in_control(description.getroottree().find("control"))
    else:
        name = digest(line(next(iter(names.entries(identity)), description)))
        agent = graph.cite(f"{first.iri}/identite/{name}", kind.classes, number)
        notice.link(WEMI.autre_identite, agent.iri)
        first.link(WEMI.en_relation_avec, agent.iri)
        agent.link(WEMI.en_relation_avec, first.iri)

    heading = names.map_names(context, identity, agent, kind, number)
    parts = description.xpath(
        "description/* | identity/descriptivenote | identity/otherentitytypes"
    )
    existence = map_description(context, agent, cast("list[Element]", parts))
    related = map_relations(context, agent, description.findall("relations/*"), existence)
    identifiers.map_identifiers(context, agent, kind, numbers, related)
    return agent, heading


def _cited_agent(context: Context, kind: shared_nodes.Kind, number: str) -> Node:
    """The very node that finding aids and other records cite by this number."""
    agent = numbered(context.graph, context.base, kind, number, context.agency)
    # One that cites a local number may not say whether it is a person's, a body's or a family's.
    if kind is not shared_nodes.AGENT and f"/{kind.path}/" in agent.iri[len(context.base) :]:
        untyped = authority_iri(
            context.base, "".join(number.split()), shared_nodes.AGENT.path, context.agency
        )
        agent.link(OWL.sameAs, untyped)
    return agent
