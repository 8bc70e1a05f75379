"""The entity that an access point names, by its authority number or else by its heading."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

from wemi.ead.text import attribute, fold
from wemi.model import shared_nodes
from wemi.model.authority_numbers import authority_iri
from wemi.model.diagnostics import warning
from wemi.model.iris import KEY_PATHS, bnf_ark, is_ppn, segment
from wemi.model.vocabulary import OWL

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

    from wemi.ead.unit import Unit
    from wemi.model.triples import Node

SUDOC = "Sudoc"

_IDREF_URL = re.compile(
    r"(?i)(?:https?://)?(?:www\.)?(?:idref|sudoc)\.fr/([0-9]{8}[0-9X])(?:\W.*)?"
)
_PPN = re.compile(r"(?:PPN:?)?([0-9]{7,8}[0-9X])")
_BNF = re.compile(r"(?:FRBNF|.*ark:/12148/cb)([0-9]{8}).*")
_URL = re.compile(r"https?://[A-Za-z0-9.-]+/[A-Za-z0-9._~:/?=&-]+")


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
    if url := _IDREF_URL.fullmatch(number):
        source, number = SUDOC, url[1]
    entity: Node | None = None
    if fold(source) in ("sudoc", "idref"):
        source, number = SUDOC, number and _ppn(unit, number, heading)
        entity = shared_nodes.idref(graph, kind.classes, number) if number else None
    elif bnf := _BNF.fullmatch(number):
        entity = graph.cite(f"{base}bnf/{bnf[1]}", kind.classes, bnf[1])
        entity.link(OWL.sameAs, bnf_ark(bnf[1]))
    elif _URL.fullmatch(number):
        address = segment(number.split("://", 1)[1].rstrip("/"))
        entity = graph.cite(f"{base}{KEY_PATHS['authority']}{address}", kind.classes, number)
        entity.link(OWL.sameAs, number)
    elif number:
        iri = authority_iri(base, number, kind.path, unit.context.agency, fold(source))
        entity = graph.cite(iri, kind.classes, number)
    key = number
    if entity is None:
        entity, key = shared_nodes.local(graph, base, kind, heading)
    access = shared_nodes.AUTHORISED if number else shared_nodes.GENERATED
    wording = shared_nodes.wording(heading, french=source == SUDOC)
    nomen = shared_nodes.name(graph, entity, key, (*kind.nomen, access, *wording))
    return Named(entity.iri, nomen.iri, number, source)


def _ppn(unit: Unit, number: str, heading: str) -> str:
    match = _PPN.fullmatch(number.upper())
    # A spreadsheet drops the leading zero.
    ppn = match[1].zfill(9) if match else ""
    if not is_ppn(ppn):
        ppn = ppn if match and len(match[1]) == 9 else ""
        outcome = "has a wrong check digit" if ppn else "is no IdRef number, and is ignored"
        unit.warn(warning("ead-authority-number", f'"{number}", for {heading}, {outcome}'))
    return ppn
