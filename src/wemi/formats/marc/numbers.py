"""Record and authority numbers, and the nodes that they name."""

import re

from wemi.formats import shared_nodes
from wemi.formats.marc.catalogue import Catalogue
from wemi.formats.marc.mapped_field import MappedField
from wemi.model.external_ids import ExternalId, is_placeholder, parse, same_as
from wemi.model.iris import KEY_PATHS, bnf_ark, is_ppn, segment
from wemi.model.text import tidy
from wemi.model.triples import Graph, Node, Statements
from wemi.model.vocabulary import ABES, OWL, WEMI

# The six digits that follow the number are zeros, but for a part of a BnF record.
_BNF = re.compile(r"FRBNF([0-9]{8})(?:000000|([0-9]{6}))?[0-9X]?")
_PPN_PREFIX = r"\(?(?:PPN|IDREF|SUDOC)[):]?|(?:HTTPS?://)?(?:WWW\.)?(?:IDREF|SUDOC)\.FR/"
_PPN = re.compile(rf"(?:{_PPN_PREFIX})?([0-9]{{8}}[0-9X])(?:/ID)?")


def record_number(typed: str) -> str:
    """A number as IRIs hold it, whether it was typed in a 001, in a link or in a heading."""
    if not typed or typed.removesuffix("X").isdigit():
        return typed
    number = tidy(typed)
    if bnf := _BNF.fullmatch(number):
        return f"{bnf[1]}-{bnf[2]}" if bnf[2] else bnf[1]
    ppn = _PPN.fullmatch(number.replace(" ", "").upper())
    return ppn[1] if ppn and is_ppn(ppn[1]) else number


def is_bnf_number(number: str) -> bool:
    return len(number) == 8 and number.isdigit() and number.isascii()


def external(source: str, number: str) -> ExternalId | None:
    """Whose number this is, given the authority source that the profile names."""
    if source in ("idref", "auto") and is_ppn(number):
        return ExternalId("idref", number)
    if source in ("bnf", "auto") and is_bnf_number(number):
        return ExternalId("bnf", number)
    return None if number.isdigit() else parse(number)


def link_bnf_record(node: Node, number: str, classes: Statements) -> None:
    """A node that goes by a BnF number is the same as its page in the BnF's catalogue, too."""
    node.link(OWL.sameAs, bnf_ark(number))
    node.extend(same_as(ExternalId("bnf", number), classes))


def authority(graph: Graph, base: str, source: str, number: str, classes: Statements) -> Node:
    """The shared node for a number in one of a profile's authority sources."""
    if source == "idref" or (source == "auto" and is_ppn(number)):
        return shared_nodes.idref(graph, classes, number)
    from_bnf = source != "local" and is_bnf_number(number)
    path = KEY_PATHS["authority"] if source != "auto" else "bnf/" if from_bnf else "externe/"
    node = graph.cite(f"{base}{path}{segment(number)}", classes, number)
    if from_bnf:
        link_bnf_record(node, number, classes)
    return node


def is_authority_number(catalogue: Catalogue, field: MappedField, index: int) -> bool:
    """Whether a subfield holds a number, and not a placeholder or another agency's code."""
    code, typed = field.subfields[index]
    if code not in catalogue.authorities or is_placeholder(record_number(typed.strip())):
        return False
    if code != "9" or not catalogue.is_koha:
        return True
    # Copied records bring their own $9: "a001000", or the BnF's indicators, as in "20 ".
    return typed.strip().isdigit() and not (len(typed) == 3 and " " in typed)


def cited_authority(
    graph: Graph, catalogue: Catalogue, field: MappedField, classes: Statements
) -> tuple[Node, str] | None:
    """The authority that a field cites, and its number."""
    found: tuple[Node, str] | None = None
    for code, source in catalogue.authorities.items():
        numbers = [at for at in field.each(code) if is_authority_number(catalogue, field, at[0])]
        for index, typed in numbers[:1]:
            number = record_number(typed)
            if found is None:
                known = "auto" if source == "idref" and typed.startswith("FRBNF") else source
                found = authority(graph, catalogue.base, known, number, classes), number
                field.locate(index, found[0].iri, ABES.id_source, number)
            else:
                found[0].text(WEMI.autre_numero, number)
                field.locate(index, found[0].iri, WEMI.autre_numero, number)
            labelled = None if typed.isdigit() else parse(typed)
            found[0].extend(same_as(labelled or external(source, number), classes))
    return found
