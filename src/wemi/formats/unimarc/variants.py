"""Which Manifestations one record describes."""

import re

from wemi.formats.marc.bibliographic import Variant
from wemi.model.text import tidy
from wemi.read.records import Field, Subfield

_BINDING = re.compile(r"\b(br|rel)(?:och|i[ée]|\b)", re.IGNORECASE)


def binding(qualifier: str) -> str:
    """`br` for a paperback, `rel` for a hardback, or nothing."""
    found = _BINDING.search(qualifier)
    return found[1].lower() if found else ""


def _each(subfields: list[Subfield], code: str) -> list[str]:
    return [text for each, value in subfields if each == code and (text := tidy(value))]


def by_address(subfields: list[Subfield]) -> list[Variant]:
    if _each(subfields, "5"):
        return []
    formats = _each(subfields, "q") or [""]
    return [("856", url, form) for url in _each(subfields, "u") for form in formats]


def by_isbn(subfields: list[Subfield], *, electronic: bool) -> list[Variant]:
    qualifiers = _each(subfields, "b")
    if isbns := _each(subfields, "a"):
        return [("010", isbn, qualifier) for isbn in isbns for qualifier in qualifiers or [""]]
    return [] if electronic else [("010", "", b) for b in map(binding, qualifiers) if b]


def variants(fields: list[Field], *, electronic: bool) -> list[Variant]:
    """The record's distinct Manifestations, in order; none if nothing tells one apart."""
    found: list[Variant] = []
    if electronic:
        found = [v for tag, _, subfields in fields if tag == "856" for v in by_address(subfields)]
    if not found:
        for tag, _, subfields in fields:
            if tag == "010":
                found += by_isbn(subfields, electronic=electronic)
        found.sort(key=lambda variant: not variant[1])
    return list(dict.fromkeys(found))
