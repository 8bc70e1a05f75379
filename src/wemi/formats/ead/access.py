"""Access points: names, subjects, places, titles and genres, wherever a description has them."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

from wemi.formats import shared_nodes
from wemi.formats.ead import roles
from wemi.formats.ead.authorities import Named, named, subject_string
from wemi.formats.ead.text import attribute, fold, kind, line, marc_tag
from wemi.model.triples import Node, types
from wemi.model.vocabulary import ABES, WEMI

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

    from wemi.formats.ead.unit import Unit

# By element: the nature of the access point, and the kind of entity that it names.
NATURES = {
    "persname": ("personne", shared_nodes.PERSON),
    "corpname": ("collectivite", shared_nodes.BODY),
    "famname": ("famille", shared_nodes.FAMILY),
    "name": ("nom", shared_nodes.AGENT),
    "origination": ("nom", shared_nodes.AGENT),
    "subject": ("sujet", shared_nodes.CONCEPT),
    "geogname": ("lieu", shared_nodes.PLACE),
    "title": ("titre", shared_nodes.TITLE),
    "genreform": ("genre", shared_nodes.CONCEPT),
    "occupation": ("profession", shared_nodes.CONCEPT),
    "function": ("activite", shared_nodes.CONCEPT),
}
NAMES = ("persname", "corpname", "famname", "name")
_AGENTS = (*NAMES, "origination")
_TOPICS = ("subject", "genreform", "occupation", "function")
_SUBDIVISIONS = {
    "subject": ABES.a_pour_specification_sujet,
    "geogname": ABES.a_pour_specification_lieu,
}
# Two hyphens between years, as in 1900--1990, are only a dash.
_SUBDIVISION = re.compile(r"(?<![0-9])--|--(?![0-9-])")
# In EAD3, the types of `part` that are subdivisions: ArchivesSpace's terms, and MARC 21's codes.
_SUBDIVISION_PARTS = {"topical", "geographic", "temporal", "genre form", "v", "x", "y", "z"}
_DOCUMENT_TYPES = {
    fold(name): name
    for name in (
        "texte manuscrit",
        "texte imprimé",
        "image fixe",
        "images animées",
        "enregistrement sonore",
        "objet",
        "ressource électronique",
    )
}
_POINT = types(ABES.Contexte, WEMI.Point_acces)


class _Point(NamedTuple):
    element: Element
    nature: str
    heading: str
    role: str
    place: str


def map_access_points(unit: Unit, elements: list[Element]) -> None:
    """Map a unit's access points, given in the order of the file."""
    points = [point for element in elements if (point := _read(unit, element))]
    groups: dict[Element | None, list[_Point]] = {}
    for point in points:
        if point.place == "vedette":
            groups.setdefault(point.element.getparent(), []).append(point)
    placed: dict[Element, _Point] = {}
    head_of: dict[Element, _Point] = {}
    for group in groups.values():
        if _is_built(group, unit.context.is_calames):
            _build_heading(group, placed, head_of)

    stated = {point.element: _state(unit, placed.get(point.element, point)) for point in points}
    for element, head in head_of.items():
        (box, _), (part, name) = stated[head.element], stated[element]
        if element.tag == "persname":
            box.link(WEMI.auteur_du_titre, part.iri)
        else:
            box.link(WEMI.a_pour_subdivision, part.iri)
            box.link(_SUBDIVISIONS[element.tag], name.entity)


def map_mentions(unit: Unit, elements: list[Element]) -> None:
    """Map the names in cited material: whatever their role there, they have none in the unit."""
    for element in elements:
        if heading := attribute(element, "normal") or line(element):
            name = named(unit, element, NATURES[element.tag][1], heading)
            unit.work.link(WEMI.mentionne, name.entity)


def _read(unit: Unit, element: Element) -> _Point | None:
    """An element as an access point, unless it is empty or only states a type of document."""
    heading = attribute(element, "normal") or line(element)
    tag, parent = element.tag, element.getparent()
    if tag == "genreform" and kind(element) == "type de document":
        known = _DOCUMENT_TYPES.get(fold(heading), heading)
        unit.say(unit.manifestation, WEMI.type_de_document, known)
        return None
    role = roles.normalise(attribute(element, "role", "relator"))
    # A name may stand in a link, and the link in the origination.
    origination = next(element.iterancestors("origination"), element)
    if tag in _AGENTS and origination.tag == "origination":
        # ArchivesSpace tells creators from donors and subjects by this label.
        label = roles.normalise(attribute(origination, "label"))
        if label in ("320", roles.SUBJECT):
            place, role = "vedette", label if role == roles.NONE else role
        else:
            place, role = "origine", roles.PRODUCER if role == roles.NONE else role
    else:
        place = "vedette" if parent is not None and parent.tag == "controlaccess" else "texte"
    analog = marc_tag(element)[:1]
    is_indexed = place == "vedette" and tag in (*NAMES, "geogname") and not unit.context.is_calames
    # @encodinganalog may say that it is a subject, or a main or added entry.
    is_subject = analog == "6" or (is_indexed and analog not in ("1", "7"))
    if tag in _TOPICS or (role == roles.NONE and is_subject):
        role = roles.SUBJECT
    return _Point(element, NATURES[tag][0], heading, role, place) if heading else None


def _is_subject(point: _Point) -> bool:
    return point.role == roles.SUBJECT or (
        point.element.tag == "geogname" and point.role == roles.NONE
    )


def _is_built(group: list[_Point], is_calames: bool) -> bool:
    """Whether a `controlaccess` is one heading in parts, rather than a list of headings."""
    is_sudoc_pair = len(group) == 2 and fold(attribute(group[0].element, "source")) == "sudoc"
    return len(group) > 1 and (is_calames or is_sudoc_pair)


def _build_heading(
    group: list[_Point], placed: dict[Element, _Point], head_of: dict[Element, _Point]
) -> None:
    """Note what each part of a built heading becomes, and which head it belongs to."""
    head, *parts = group
    if (head.element.tag, parts[0].element.tag) == ("persname", "title"):
        author, head = head, parts[0]._replace(nature="auteur-titre", role=roles.SUBJECT)
        placed[head.element] = head
        placed[author.element] = author._replace(place="subdivision")
        head_of[author.element] = head
    can_be_divided = _is_subject(head) and head.nature not in ("genre", "profession", "activite")
    for part in parts:
        if part.element.tag in _SUBDIVISIONS:
            placed[part.element] = part._replace(
                place="subdivision" if can_be_divided else "complement"
            )
            if can_be_divided:
                head_of[part.element] = head


def _agent_in(element: Element, heading: str) -> str:
    """The name that opens a subject string such as "Davenport, Mildred, 1900-1990--Archives"."""
    head = _SUBDIVISION.split(heading, maxsplit=1)[0].strip()
    for part in element.iterchildren("part"):
        if kind(part) in _SUBDIVISION_PARTS:
            return head.partition(f", {line(part)}")[0]
    return head or heading


def _state(unit: Unit, point: _Point) -> tuple[Node, Named]:
    element = point.element
    is_about_agent = element.tag in _AGENTS and _is_subject(point)
    head = _agent_in(element, point.heading) if is_about_agent else point.heading
    name = named(unit, element, NATURES[element.tag][1], head)
    if head != point.heading:
        # The whole string is a subject of its own, and no name of the agent.
        whole = subject_string(unit, point.heading)
        unit.work.link(ABES.a_pour_sujet, whole.entity)
        name = name._replace(nomen=whole.nomen)
    node = unit.part("a", _POINT + unit.context.graph.meta)
    unit.wemi.link(WEMI.point_acces, node.iri)
    node.text(WEMI.nature, point.nature)
    node.text(WEMI.fonction, point.role)
    node.text(WEMI.emplacement, point.place)
    node.link(WEMI.nomen_cite, name.nomen)
    node.text(WEMI.numero_autorite, name.number)
    node.text(ABES.referentiel, name.source)
    node.text(WEMI.zone_marc21, marc_tag(element))
    if (text := line(element)) != point.heading:
        node.text(WEMI.forme_saisie, text)
    if element.tag == "genreform":
        node.text(WEMI.type_de_genre, kind(element))

    if _is_subject(point):
        unit.work.link(ABES.a_pour_sujet, name.entity)
        if point.place != "subdivision":
            node.extend(shared_nodes.SUBJECT_BOX)
            node.link(ABES.a_pour_sujet_principal, name.entity)
            unit.work.link(ABES.a_pour_indexation, node.iri)
    elif element.tag in _AGENTS and (point.role != roles.NONE or point.place != "texte"):
        level, role = roles.contribution(point.role)
        node.extend(shared_nodes.CONTRIBUTION + role)
        node.link(WEMI.agent, name.entity)
        unit.entity(level).link(ABES.a_pour_contributeur, name.entity)
        unit.entity(level).link(WEMI.a_pour_contribution, node.iri)
        if point.role == roles.PRODUCER or point.place == "origine":
            unit.wemi.link(WEMI.producteur, name.entity)
    else:
        unit.work.link(WEMI.mentionne, name.entity)
    return node, name
