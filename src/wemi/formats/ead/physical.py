"""The physical description: extents, dimensions and facets, with their labels and units."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from wemi.formats.ead.labels import labelled, telling
from wemi.formats.ead.text import attribute, fold, kind, line
from wemi.model.text import tidy
from wemi.model.vocabulary import WEMI

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

    from wemi.formats.ead.unit import Unit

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
_CAPTIONS = ("dimensions", "format", "support")
_PHYSICAL = "physdesc"
# A number that ends a measure, so that nothing says what it counts.
_BARE_NUMBER = re.compile(r"(?i)(?<=\d)(?=\W*(?:(?:env|environ|ca|circa|approx)\W*)?$)")


def map_physdesc(unit: Unit, element: Element) -> None:
    """Map a `physdesc`, or EAD3's `physdescstructured`."""
    quantity = tidy(f"{line(element.find('quantity'))} {line(element.find('unittype'))}")
    if element.find("quantity[@approximate='true']") is not None:
        quantity = f"env. {quantity}"
    of_all = _label(unit, element, "")
    unit.say(unit.manifestation, WEMI.importance_materielle, labelled(of_all, quantity), _PHYSICAL)
    free, size = [element.text or ""], []
    for child in element:
        text = line(child)
        if child.tag in _MEASURES:
            text = _measure(child)
            text = labelled(_label(unit, child, text) or of_all, text)
            # Height, width and depth are one size, and may be equal.
            if child.tag == "dimensions" and not unit.context.is_calames:
                size.append(text)
            else:
                unit.say(unit.manifestation, _MEASURES[child.tag], text, _PHYSICAL)
        elif child.tag == "physfacet":
            level, predicate = _FACETS.get(kind(child), _OTHER_FACET)
            text = labelled(_label(unit, child, text) or of_all, text)
            unit.say(unit.entity(level), predicate, text, _PHYSICAL)
        elif child.tag not in ("quantity", "unittype"):
            free.append(text or " ")
        free.append(child.tail or "")
    unit.say(unit.manifestation, WEMI.dimensions, " ; ".join(filter(None, size)), _PHYSICAL)
    # What is left between the parts is often only their punctuation, or their captions.
    text = re.sub(r" [.,;:](?= |$)", "", tidy("".join(free))).strip(" ,;:")
    if any(map(str.isalnum, text)) and not (len(element) and fold(text) in _CAPTIONS):
        text = labelled(of_all, text.lstrip(". "))
        unit.say(unit.manifestation, WEMI.description_physique, text, _PHYSICAL)


def map_physdescset(unit: Unit, element: Element) -> None:
    for description in element:
        map_physdesc(unit, description)


def _measure(element: Element) -> str:
    text, unit = line(element), attribute(element, "unit")
    # The text may have a unit of its own, which is then the true one.
    if not unit or re.search(rf"(?<![a-z])(?:{re.escape(fold(unit))}|[cm]m|in)\b", fold(text)):
        return text
    if not any(map(str.isdigit, text)) and len(text.split()) == 1:
        return f"{text} {unit}"
    return _BARE_NUMBER.sub(lambda _: f" {unit}", text, count=1)


def _label(unit: Unit, element: Element, text: str) -> str:
    """What a part's label or type adds to its text. Calames's tables take the text alone."""
    if unit.context.is_calames:
        return ""
    label, typed = attribute(element, "label"), attribute(element, "type", "localtype")
    is_clear = element.tag == "extent" and not _BARE_NUMBER.search(text)
    # A type with digits is a key in some thesaurus.
    if is_clear or fold(typed) in _FACETS or any(map(str.isdigit, typed)):
        typed = ""
    label = telling(label, element.tag) or telling(typed, element.tag)
    is_echo = text and not any(map(str.isdigit, text)) and fold(text) in fold(label)
    return "" if is_echo or fold(label) in _FACETS else label
