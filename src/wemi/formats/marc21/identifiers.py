"""The numbers in a heading: a $0 or $1, as an IRI or as `(ORG)number`, and Koha's $9."""

import re
from typing import Final, final

from wemi.formats.marc.catalogue import Catalogue
from wemi.formats.marc.mapped_field import MappedField
from wemi.formats.marc.numbers import authority, record_number
from wemi.model.external_ids import ExternalId, is_placeholder, parse, same_as
from wemi.model.iris import digest, segment
from wemi.model.triples import Graph, Node, Statements
from wemi.model.vocabulary import ABES, OWL, WEMI

_LABELLED: Final = re.compile(r"\(([^()]{1,40})\) *(.+)")
_IRI: Final = re.compile(r"https?://[A-Za-z0-9.-]+/[A-Za-z0-9._~/:%()+,=-]+")
_LC_TERM: Final = re.compile(
    r"(?:\(DLC\)|https?://id\.loc\.gov/authorities/\w+/)((sh|sj|gf)[0-9]{8,10})(?:\.html)?"
)
_LC_NAME: Final = re.compile(r"https?://id\.loc\.gov/authorities/names/(n[a-z]?[0-9]{8,10})")
_LC_LISTS: Final = {"sh": "subjects", "sj": "childrensSubjects", "gf": "genreForms"}
_FAST: Final = re.compile(r"(?:\(OCoLC\)fst|https?://id\.worldcat\.org/fast/)0*([0-9]+)/?")
# MARC codes of organisations, and what `external_ids` calls their files.
_ORGANISATIONS: Final = {"FrPBN": "bnf", "FR-751131015": "bnf", "FR-341725201": "idref"}
# Of a heading's numbers, the first by this rank names its node.
_KOHA: Final = 0
_WELL_KNOWN: Final = 1
_OWN: Final = 2
_OTHER: Final = 3


@final
class Identifier:
    def __init__(self, rank: int, file: str, number: str, links: Statements) -> None:
        self.rank = rank
        self.file = file
        """`local`, a scheme of `external_ids`, or an organisation's code."""
        self.number = number
        self.links = links
        """Its `owl:sameAs` statements."""


def read(typed: str, organisation: str, classes: Statements) -> Identifier | None:
    """A $0 or a $1. `organisation` is the record's 003, whose numbers are the catalogue's own."""
    text = typed.removeprefix("(uri)").strip()
    labelled = _LABELLED.fullmatch(text)
    label, number = (labelled[1], labelled[2]) if labelled else ("", text)
    if is_placeholder(number):
        return None
    squeezed = text.replace(" ", "")
    if name := _LC_NAME.fullmatch(squeezed):  # By far the commonest, so it is tried first.
        return Identifier(_WELL_KNOWN, "lc", name[1], _links(ExternalId("lc", name[1]), classes))
    if term := _LC_TERM.fullmatch(squeezed):
        iri = f"http://id.loc.gov/authorities/{_LC_LISTS[term[2]]}/{term[1]}"
        return Identifier(_WELL_KNOWN, "lc", term[1], _linked(iri))
    if fast := _FAST.fullmatch(squeezed):
        iri = f"http://id.worldcat.org/fast/{fast[1]}"
        return Identifier(_WELL_KNOWN, "fast", fast[1], _linked(iri))
    known = None if text.isdigit() else parse(text) or parse(number, _ORGANISATIONS.get(label, ""))
    if known:
        return Identifier(_WELL_KNOWN, known.scheme, known.number, _links(known, classes))
    if "://" in number:
        is_sound = bool(_IRI.fullmatch(number))
        return (
            Identifier(_OTHER, "iri", f"i{digest(number)}", _linked(number)) if is_sound else None
        )
    if label in ("", organisation):
        return Identifier(_OWN, "local", record_number(number), ())
    return Identifier(_OTHER, label, number, ())


def cited_entity(
    graph: Graph, catalogue: Catalogue, field: MappedField, organisation: str, classes: Statements
) -> tuple[Node, str] | None:
    """The entity that a heading's numbers name, and the number that it goes by."""
    found = _identifiers(catalogue, field, organisation, classes)
    if not found:
        return None
    best = min(found, key=lambda each: each[1].rank)[1]
    number = best.number
    if best.file in ("local", "idref", "bnf"):
        source = "auto" if best.file == "bnf" else best.file
        entity = authority(graph, catalogue.base, source, best.number, classes)
    else:
        iri = f"{catalogue.base}externe/{segment(best.file)}/{segment(best.number)}"
        number = f"({best.file}){number}"  # Alone, it could pass for one of the catalogue's.
        entity = graph.cite(iri, classes, number)
    for index, identifier in found:
        entity.extend(identifier.links)
        typed = " ".join(field.subfields[index][1].split())
        if typed == number:
            field.point(index, entity.iri, ABES.id_source, typed)
        elif not typed.removesuffix("X").isdigit():  # It could pass for the BnF's or IdRef's.
            field.put(index, entity, WEMI.autre_numero, field.subfields[index][1])
    return entity, number


def _identifiers(
    catalogue: Catalogue, field: MappedField, organisation: str, classes: Statements
) -> list[tuple[int, Identifier]]:
    found = []
    for index, (code, value) in enumerate(field.subfields):
        typed = value.strip()
        if code == "9":
            if "9" in catalogue.authorities and typed.isdigit() and not is_placeholder(typed):
                found.append((index, Identifier(_KOHA, "local", typed, ())))
        elif code == "0" or (code == "1" and "://" in typed):
            identifier = read(typed, organisation, classes)
            if identifier:
                found.append((index, identifier))
    return found


def _links(known: ExternalId, classes: Statements) -> Statements:
    stated = same_as(known, classes)
    if known.scheme == "lc" and not stated:
        # Only agents have an IRI apart from their authority's. Places and titles go by that.
        return _linked(f"http://id.loc.gov/authorities/names/{known.number}")
    return stated


def _linked(iri: str) -> Statements:
    return (f"{OWL.sameAs} <{iri}>",)
