"""A whole record from its fields: the leader, the 001 and the 100 that UNIMARC requires."""

import re
from urllib.parse import unquote

from wemi.model.diagnostics import WemiError
from wemi.model.hijri import LAST_HIJRI_YEAR
from wemi.model.vocabulary import ABES
from wemi.read.records import Field, Record
from wemi.views.unimarc.blocks import Description, Row
from wemi.views.unimarc.fields import drafts

_LEADERS = {
    "bibliographic": "00000nam  22000003  450 ",
    "authority": "00000nx   22000003  450 ",
    "holdings": "00000nx   22000003  450 ",
}
# All that is known of a record that gives no 100: it is written in UTF-8.
_GENERAL_DATA = {
    "bibliographic": "        u           u0undy50        ",
    "authority": "        xundy50         ",
    "holdings": "        undy50         ",
}
_ENTITY_TYPES = {"200": "a", "210": "b", "215": "c", "220": "e", "230": "f", "232": "f"}
_ENTITY_TYPES |= {"240": "h", "242": "h", "250": "j"}
_LACKS = {
    "bibliographic": (("200",), "it has no title: no Manifestation of it has a Nomen with a value"),
    "authority": (tuple(_ENTITY_TYPES), "it has no heading: its entity has no Nomen with a value"),
    "holdings": (("004",), "its Item belongs to no Manifestation with a number"),
}


def record(described: Description) -> Record | WemiError:
    fields = [draft.finished() for draft in drafts(described)]
    tags = {tag for tag, _, _ in fields}
    needed, cause = _LACKS[described.kind]
    if tags.isdisjoint(needed):
        return WemiError(cause)
    coded = sorted((row for row in described.rows if "at" in row), key=_precedence)
    leader = _LEADERS[described.kind]
    for row in (row for row in coded if row["tag"] == "LDR"):
        leader = _overlaid(leader, int(row["at"]), row["value"][:1])
    if described.kind == "authority":
        leader = _overlaid(leader, 9, _ENTITY_TYPES[min(tags.intersection(needed))])

    general = general_data(described) or _GENERAL_DATA[described.kind]
    fields.append(("100", "  ", [("a", with_years(general, described, leader, corrects=True))]))
    if "001" not in tags:
        fields.append(("001", "", [("", _number(described))]))
    if "801" not in tags:
        fields.append(("801", " 2", [("b", "wemi")]))
    return Record(leader, _one_control_field_each(sorted(fields, key=lambda field: field[0])))


def general_data(described: Description) -> str:
    rows = (row for row in described.rows if (row["tag"], row.get("at")) == ("100", "0"))
    return min((row["value"] for row in rows), default="")


def with_years(general: str, described: Description, leader: str, *, corrects: bool) -> str:
    """A 100 $a with the graph's years where it has none; or, if it `corrects`, in any case."""
    years = {
        f"<{row['property']}>": row["value"]
        for row in sorted(described.rows, key=_precedence, reverse=True)
        if row["tag"] == "100" and "property" in row and re.fullmatch("[0-9]{4}", row["value"])
    }
    first = years.get(ABES.annee_publication) or years.get(ABES.annee_publication_debut, "")
    last = years.get(ABES.annee_publication_fin, "")
    if not (first or last):
        return general
    if general[8:9] in "u |" and not general[9:17].strip():
        if ABES.annee_publication in years:
            kind, last = "d", ""
        else:
            kind, last = ("g" if leader[7] != "s" else "b" if last else "a"), last or "9999"
        general = _overlaid(general, 8, kind)
    if corrects and general[8:9] == "e" and general[13:17] == first:
        # The reprint's year was typed where the original's belongs.
        general = _overlaid(general, 13, general[9:13])
    for at, year in ((9, first), (13, last)):
        typed = general[at : at + 4]
        # A Hijri year stays as it was typed: the graph has the Gregorian one.
        if not typed.strip() or (corrects and typed.isdigit() and int(typed) > LAST_HIJRI_YEAR):
            general = _overlaid(general, at, year)
    return general


def _precedence(row: Row) -> tuple[str, str]:
    return row.get("part", ""), row.get("value", "")


def _overlaid(text: str, at: int, value: str) -> str:
    return text[:at].ljust(at) + value + text[at + len(value) :]


def _number(described: Description) -> str:
    """With no wemi:identifiant, the end of the record's IRI, less the number of its group."""
    root = re.sub("/(wemi|notice)$", "", described.iri)
    name = unquote(re.split("[/#:]", root.rstrip("/#"))[-1])
    is_grouped = any(row["level"] == "group" for row in described.nodes)
    return name.partition("_")[2] or name if is_grouped else name


def _one_control_field_each(fields: list[Field]) -> list[Field]:
    control = {field[0]: field for field in reversed(fields) if field[0] < "010"}
    return [field for field in fields if control.get(field[0], field) is field]
