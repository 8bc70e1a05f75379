"""The entity that an access point names, by its authority number or else by its heading."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

from wemi.formats import shared_nodes
from wemi.formats.ead.numbers import IDREF_URL, numbered
from wemi.formats.ead.text import attribute, fold
from wemi.model.diagnostics import warning
from wemi.model.iris import is_ppn

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

    from wemi.formats.ead.unit import Unit
    from wemi.model.triples import Node

SUDOC = "Sudoc"

_PPN = re.compile(r"(?:PPN:?)?([0-9]{7,8}[0-9X])")


class Named(NamedTuple):
    entity: str
    nomen: str
    number: str
    """The authority number, cleaned; empty if there is none, or none that can be right."""
    source: str


def named(unit: Unit, element: Element, kind: shared_nodes.Kind, heading: str) -> Named:
    """State the entity and its Nomen."""
    graph, base = unit.context.graph, unit.context.base
    source = attribute(element, "source")
    if source == "othersource":
        source = attribute(element, "othersource")
    number = "".join(attribute(element, "authfilenumber", "identifier").split())
    if url := IDREF_URL.fullmatch(number):
        source, number = SUDOC, url[1]
    entity: Node | None = None
    if fold(source) in ("sudoc", "idref"):
        source, number = SUDOC, number and _ppn(unit, number, heading)
        entity = shared_nodes.idref(graph, kind.classes, number) if number else None
    elif number:
        entity = numbered(graph, base, kind, number, unit.context.agency, fold(source))
    key = number
    if entity is None:
        entity, key = shared_nodes.local(graph, base, kind, heading)
    access = shared_nodes.AUTHORISED if number else shared_nodes.GENERATED
    wording = shared_nodes.wording(heading, french=source == SUDOC)
    nomen = shared_nodes.name(graph, entity, key, (*kind.nomen, access, *wording))
    return Named(entity.iri, nomen.iri, number, source)


def subject_string(unit: Unit, heading: str) -> Named:
    """State the concept that an agent's name makes with its subdivisions."""
    graph, kind = unit.context.graph, shared_nodes.CONCEPT
    entity, key = shared_nodes.local(graph, unit.context.base, kind, heading)
    wording = (*kind.nomen, shared_nodes.GENERATED, *shared_nodes.wording(heading))
    return Named(entity.iri, shared_nodes.name(graph, entity, key, wording).iri, "", "")


def _ppn(unit: Unit, number: str, heading: str) -> str:
    match = _PPN.fullmatch(number.upper())
    # A spreadsheet drops the leading zero.
    ppn = match[1].zfill(9) if match else ""
    if not is_ppn(ppn):
        ppn = ppn if match and len(match[1]) == 9 else ""
        outcome = "has a wrong check digit" if ppn else "is no IdRef number, and is ignored"
        unit.warn(warning("ead-authority-number", f'"{number}", for {heading}, {outcome}'))
    return ppn
