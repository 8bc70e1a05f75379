"""What a record describes, as other catalogues name it: its numbers as `owl:sameAs` links."""

import re
from urllib.parse import quote

from wemi.formats.marc.numbers import is_bnf_number, link_bnf_record
from wemi.formats.marc.scope import Scope
from wemi.model.external_ids import ExternalId, parse, same_as
from wemi.model.iris import is_ppn
from wemi.model.triples import Node, Statements
from wemi.model.vocabulary import OWL
from wemi.read.records import Subfield

_PAGE = re.compile(r"https?://(?:[\w.-]+/ark:|(?:www\.)?(?:viaf|isni|wikidata)\.org)/\S+", re.A)
_NUMBERED = ("003", "009", "017", "033", "035")


def link_edition(scope: Scope, edition: Node, number: str, classes: Statements) -> None:
    _link_own_number(scope, edition, number, classes)
    if scope.catalogue.authorities.get("3") == "idref" and is_ppn(number):
        edition.extend(same_as(ExternalId("sudoc", number), classes))
    for typed, source in _other_numbers(scope):
        edition.extend(same_as(parse(typed, source), classes))


def link_authority(scope: Scope, entity: Node, number: str, classes: Statements) -> None:
    _link_own_number(scope, entity, number, classes)
    for former in merged_ppns(scope):
        entity.extend(same_as(ExternalId("idref", former), classes))
    for typed in scope.values("010", "a"):
        entity.extend(same_as(parse(typed, "isni"), classes))
    for typed, source in _other_numbers(scope):
        entity.extend(same_as(parse(typed, source), classes))
        if _PAGE.fullmatch(typed):
            entity.link(OWL.sameAs, quote(typed, safe=":/"))


def merged_ppns(scope: Scope) -> list[str]:
    """The numbers of the authorities that IdRef has merged into one. Records still cite them."""
    if scope.catalogue.authorities.get("3") != "idref":
        return []
    merges = [
        subfields for subfields in scope.fields.get("035") or [] if ("9", "sudoc") in subfields
    ]
    return [value for merge in merges for code, value in merge if code == "a" and is_ppn(value)]


def _link_own_number(scope: Scope, node: Node, number: str, classes: Statements) -> None:
    if "".join(scope.values("001", "")).startswith("FRBNF") and is_bnf_number(number):
        link_bnf_record(node, number, classes)


def _other_numbers(scope: Scope) -> list[tuple[str, str]]:
    """Each number or address that the record has elsewhere, and the system that its $2 names."""
    return [
        (value.strip(), _system(subfields))
        for tag in _NUMBERED
        for subfields in scope.fields.get(tag) or []
        for code, value in subfields
        if code in ("", "a")
    ]


def _system(subfields: list[Subfield]) -> str:
    return next((value for code, value in subfields if code == "2"), "")
