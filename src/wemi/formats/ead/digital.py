"""Digital objects: their addresses, their captions, and the paths that some give in parts."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from wemi.formats.ead.text import attribute, fold, line
from wemi.model.diagnostics import warning
from wemi.model.triples import types
from wemi.model.vocabulary import ABES, WEMI

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

    from wemi.formats.ead.unit import Unit

OBJECTS = {"dao", "daoloc"}
OBJECT_GROUPS = {"daogrp", "daoset"}
_GROUP_TEXTS = ("daodesc", "descriptivenote", "resource", "extrefloc", "refloc")
_DIGITAL_OBJECT = types(WEMI.Objet_numerique)

# French archives' viewers build the names of a register's images from such parts.
_ROLE_OF_A_PART = re.compile(
    r"dossier|repertoire|chemin|racine|folder|directory|path|(?:pre|suf)fixe?|extension"
    r"|nombre|count|depart|debut|fin"
)
# A number, an extension, a Windows path, or a folder.
_NO_ADDRESS = re.compile(r"(?i)[0-9]+|\.?(?:jpe?g|jp2|tiff?|png|gif|pdf)|.*\\.*|[^?]*/[^./?]*")
_ABSOLUTE = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+:|//")


def map_digital_objects(unit: Unit, elements: list[Element]) -> None:
    """Map `dao`, `daoloc` and empty groups. The parts of a path in one group are one object."""
    paths: dict[Element, list[Element]] = {}
    for element in filter(_is_part_of_path, elements):
        group = _group(element)
        paths.setdefault(element if group is None else group, []).append(element)
    by_first_part = {parts[0]: parts for parts in paths.values()}
    for element in elements:
        if element in by_first_part or not _is_part_of_path(element):
            _map_object(unit, element, by_first_part.get(element, []))


def _map_object(unit: Unit, element: Element, parts: list[Element]) -> None:
    href, caption = attribute(element, "href"), _caption(parts or [element])
    if not href and (entity := attribute(element, "entityref")):
        message = f'entityref="{entity}" is not declared in the file itself, so it gives no address'
        unit.warn(warning("ead-entityref", message))
    if not (href or caption):
        return
    node = unit.part("n", _DIGITAL_OBJECT)
    unit.item.link(WEMI.objet_numerique, node.iri)
    node.text(WEMI.nature, element.tag)
    node.text(WEMI.legende, caption)
    if parts:
        named = (f"{_role(part)} {attribute(part, 'href')}".strip() for part in parts)
        node.text(WEMI.chemin, ", ".join(named))
    else:
        node.text(WEMI.fonction, fold(_role(element)))
        if href:
            node.address(ABES.uri, href)


def _role(element: Element) -> str:
    return attribute(element, "role", "linkrole")


def _group(element: Element) -> Element | None:
    parent = element.getparent()
    return parent if parent is not None and parent.tag in OBJECT_GROUPS else None


def _is_part_of_path(element: Element) -> bool:
    href = attribute(element, "href")
    if not href or _ABSOLUTE.match(href):
        return False
    return bool(_ROLE_OF_A_PART.fullmatch(fold(_role(element))) or _NO_ADDRESS.fullmatch(href))


def _caption(elements: list[Element]) -> str:
    """What an object's group says of all its objects, then the object's title and description."""
    texts = []
    if (group := _group(elements[0])) is not None:
        texts += [attribute(group, "title"), *map(line, group.iterchildren(*_GROUP_TEXTS))]
    for element in elements:
        texts += [attribute(element, "title", "linktitle"), line(element)]
    return " : ".join(dict.fromkeys(filter(None, texts)))
