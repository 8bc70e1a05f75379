"""When the 4XX of two records, neither with a record number, cite the same thing."""

import re

from wemi.formats.unimarc.bibliographic import Bibliographic
from wemi.formats.unimarc.mapped_field import MappedField
from wemi.model.iris import checks_modulo_11
from wemi.model.links import Link
from wemi.model.text import tidy

_ISSN = re.compile(r"(?<![0-9])([0-9]{4})[-‐‑–. ]*([0-9]{3}[0-9X])(?![0-9])")
_NOT_A_DIGIT = re.compile(r"[^0-9X]")


def stub_key(scope: Bibliographic, field: MappedField, link: Link) -> str:
    """Equal for the links that share a stub."""
    title, author, number, part = (field.first(code) for code in "tahi")
    issn = _issn(field.first("x"))
    if issn and link.target in ("series", "set") and checks_modulo_11(issn.replace("-", "")):
        return f"||{number}|{part}|{issn}"
    key = [title, author, number, part, issn]
    if link.target == "host":
        key.append(field.first("d"))  # Each year has its "No 3".
    if issn or link.target == "series":
        return "|".join(key)
    if link.target and (isbn := _NOT_A_DIGIT.sub("", field.first("y").upper())):
        return "|".join([*key, isbn])
    # Many sets are "Oeuvres complètes", so a title needs an author and a publisher beside it.
    author = (
        author or field.first("f") or (_author_of_volume(scope) if link.target == "set" else "")
    )
    if link.target and author:
        publishers = [*scope.values("210", "c"), *scope.values("214", "c"), ""]
        return "|".join([*key, author, field.first("n") or tidy(publishers[0])])
    return "|".join([*key, scope.root, field.tag, *(value for _, value in field.subfields)])


def _issn(typed: str) -> str:
    found = _ISSN.search(typed.upper())
    return f"{found[1]}-{found[2]}" if found and found[1] + found[2] != "00000000" else ""


def _author_of_volume(scope: Bibliographic) -> str:
    if scope.leader[7] == "a":  # An article's author is not its journal's.
        return ""
    fields = scope.fields.get("700") or scope.fields.get("710") or [[]]
    return " ".join([tidy(value) for code, value in fields[0] if code in "ab"])
