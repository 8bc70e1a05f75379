"""What a `did` holds: shelfmarks, titles, physical description, languages and containers."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from wemi.ead.access import NAMES
from wemi.ead.text import attribute, kind, line, marc_tag
from wemi.model import codes, shared_nodes
from wemi.model.text import tidy
from wemi.model.triples import types
from wemi.model.vocabulary import ABES, WEMI

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

    from wemi.ead.unit import Unit

_TITLE_PROPER = (*types(ABES.Nomen, ABES.Titre, ABES.Titre_propre), shared_nodes.GENERATED)
_WORK_TITLE = (*types(ABES.Nomen, ABES.Titre), shared_nodes.GENERATED)
_FORMER = re.compile(r"ancien|former|previous|\bold\b|\balt\b")
_SHELFMARK = re.compile(r"\bcotes?\b|call ?n|shelf|signatur|bestellnummer|reference")

# By the type of a `physfacet`.
_FACETS = {
    "support": ("manifestation", WEMI.support),
    "materiau": ("manifestation", WEMI.materiau),
    "material": ("manifestation", WEMI.materiau),
    "illustration": ("manifestation", WEMI.illustration),
    "ecriture": ("manifestation", WEMI.ecriture),
    "autre": ("manifestation", WEMI.autre_particularite),
    "reliure": ("item", WEMI.reliure),
    "binding": ("item", WEMI.reliure),
}
_OTHER_FACET = ("manifestation", WEMI.autres_caracteristiques)
_MEASURES = {"extent": WEMI.importance_materielle, "dimensions": WEMI.dimensions}
_PHYSICAL = "physdesc"


def map_unitid(unit: Unit, element: Element) -> None:
    is_calames = unit.context.is_calames
    predicate = _unitid_property(element, is_calames)
    if predicate == WEMI.autre_identifiant and not is_calames and _stands_in(element):
        predicate = ABES.cote
    unit.say(unit.item, predicate, line(element), series="unitid")


def _unitid_property(element: Element, is_calames: bool) -> str:
    typed = kind(element)
    if _FORMER.search(typed):
        return WEMI.ancienne_cote
    if typed == "division":
        return WEMI.division_de_cote
    is_shelfmark = _SHELFMARK.search(typed) or not (typed or is_calames)
    return ABES.cote if is_shelfmark else WEMI.autre_identifiant


def _stands_in(element: Element) -> bool:
    """Whether this is the first identifier of a unit that has no shelfmark, and is no address."""
    if next(element.itersiblings("unitid", preceding=True), None) is not None:
        return False
    others = (_unitid_property(other, False) for other in element.itersiblings("unitid"))
    return ABES.cote not in others and not line(element).startswith(("/", "http", "ark:"))


def map_unittitle(unit: Unit, element: Element) -> None:
    if not (text := line(element)):
        return
    wording = unit.context.graph.meta + shared_nodes.wording(text)
    title = unit.part("t", _TITLE_PROPER + wording)
    title.text(WEMI.type_de_titre, attribute(element, "type", "localtype"))
    title.text(WEMI.zone_marc21, marc_tag(element))
    unit.manifestation.link(ABES.a_pour_nomen, title.iri)
    if title.iri == f"{unit.root}/t1":
        unit.manifestation.link(WEMI.titre_principal, title.iri)
        of_work = unit.context.graph.own(f"{unit.work.iri}/titre", _WORK_TITLE + wording)
        unit.work.link(ABES.a_pour_nomen, of_work.iri)


def map_physdesc(unit: Unit, element: Element) -> None:
    """Map a `physdesc`, or EAD3's `physdescstructured`."""
    quantity = tidy(f"{line(element.find('quantity'))} {line(element.find('unittype'))}")
    unit.say(unit.manifestation, WEMI.importance_materielle, quantity, _PHYSICAL)
    free = [element.text or ""]
    for child in element:
        text = line(child)
        if child.tag in _MEASURES:
            if text and not any(map(str.isalpha, text.replace("x", ""))):
                text = tidy(f"{text} {attribute(child, 'unit')}")
            unit.say(unit.manifestation, _MEASURES[child.tag], text, _PHYSICAL)
        elif child.tag == "physfacet":
            level, predicate = _FACETS.get(kind(child), _OTHER_FACET)
            unit.say(unit.entity(level), predicate, text, _PHYSICAL)
        elif child.tag not in ("quantity", "unittype"):
            free.append(text or " ")
        free.append(child.tail or "")
    # What is left between the parts is often only their punctuation.
    text = re.sub(r" [.,;:](?= |$)", "", tidy("".join(free))).strip(" ,;:")
    if any(map(str.isalnum, text)):
        unit.say(unit.manifestation, WEMI.description_physique, text.lstrip(". "), _PHYSICAL)


def map_physdescset(unit: Unit, element: Element) -> None:
    for description in element:
        map_physdesc(unit, description)


def map_langmaterial(unit: Unit, element: Element) -> None:
    is_list = not tidy("".join([element.text or "", *(child.tail or "" for child in element)]))
    text = ", ".join(filter(None, map(line, element))) if is_list else line(element)
    unit.say(unit.expression, WEMI.note_langue, text)
    for language in element.iter("language", "script"):
        map_language(unit, attribute(language, "langcode"))
        unit.say(unit.expression, WEMI.code_alphabet, attribute(language, "scriptcode").title())


def map_language(unit: Unit, code: str) -> None:
    code = code.lower()
    unit.say(unit.expression, WEMI.code_langue, code)
    unit.expression.text(ABES.langue, codes.labels("languages").get(code, ""))


def map_origination(unit: Unit, element: Element) -> None:
    """Keep the whole wording of an `origination` that says more than its names."""
    names = list(element.iter(*NAMES))
    wording = line(element)
    if names and _letters(wording) > sum(_letters(line(name)) for name in names):
        unit.say(unit.work, WEMI.mention_de_producteur, wording)


def _letters(text: str) -> int:
    return sum(map(str.isalnum, text))


def map_container(unit: Unit, element: Element) -> None:
    if text := line(element):
        label = attribute(element, "type", "localtype", "label")
        unit.say(unit.item, WEMI.contenant, tidy(f"{label} {text}"))


def map_repository(unit: Unit, element: Element) -> None:
    unit.say(unit.item, WEMI.lieu_de_conservation, line(element).rstrip(" ."))
