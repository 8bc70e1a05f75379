"""Holdings records: one Item of the Manifestation that the 004 names.

A bibliographic record may hold the same fields, and `items` then finds the Item for each.
"""

from typing import Final

from wemi.formats.marc.holdings import HoldingsScope, holdings_of
from wemi.formats.marc.mapped_field import MappedField, parts
from wemi.formats.marc.rules import Call, Copy, Join, Rule
from wemi.formats.marc.scope import Scope
from wemi.model.text import tidy
from wemi.model.triples import Node
from wemi.model.vocabulary import ABES, WEMI
from wemi.read.records import Record, Subfield

# A prefix, a class number, an item's number, a shelving number or title, and a suffix.
_SHELFMARK: Final = "khijlm"
_STAFF_NOTE: Final = {"x": WEMI.note_catalogueur}
_OF_LOCATION: Final = parts(
    {"bc": WEMI.localisation, "e": WEMI.adresse_postale, "p": ABES.code_barre}
    | {"3qtz": WEMI.note_exemplaire, **_STAFF_NOTE}
)
OF_PIECE: Final = parts(
    {"a": ABES.inventaire, "l": WEMI.localisation, "p": ABES.code_barre, **_STAFF_NOTE}
    | {"3hjtz": WEMI.note_exemplaire}
)
_OF_STATEMENT: Final = parts({"a": WEMI.etat_collection, "z": WEMI.note_exemplaire, **_STAFF_NOTE})
ACCESS: Final = parts({"q": ABES.format, "z": ABES.noteacces, "3y": WEMI.texte_lien, **_STAFF_NOTE})


def shelfmark_of(record: Record) -> str:
    located = [subfields for tag, _, subfields in record.fields if tag == "852"]
    return shelfmark_in(located[0]) if located else ""


def shelfmark_in(subfields: list[Subfield]) -> str:
    return tidy(" ".join([value for code, value in subfields if code in _SHELFMARK]))


def put_location(field: MappedField, item: Node) -> None:
    """All of an 852 but its library."""
    field.join(field.places(_SHELFMARK), item, ABES.cote)
    field.copy(item, _OF_LOCATION)


def put_statement(scope: Scope, field: MappedField, item: Node) -> None:
    """An 866 to 868 has the holdings in words. An 863 to 865 has numbers, and an 85X captions."""
    if field.tag >= "866":
        field.copy(item, _OF_STATEMENT)
        return
    number = field.first("8").partition(".")[0]
    patterns = scope.fields.get(f"85{field.tag[2]}") or []
    captions = dict(next((each for each in patterns if ("8", number) in each), []))
    item.text(WEMI.etat_collection, _in_words(field.subfields, captions))
    for index, note in field.each("z"):
        field.put(index, item, WEMI.note_exemplaire, note)


def _in_words(subfields: list[Subfield], captions: dict[str, str]) -> str:
    """`$a1-3 $b1-12 $i1990-1992` gives `v.1:no.1 (1990)-v.3:no.12 (1992)`."""
    levels = [(code, tidy(value)) for code, value in subfields if code in "abcdefijkl"]
    ends = []
    for side in (0, 2):
        numbers, dates = [], []
        for code, value in levels:
            text = value.partition("-")[side if "-" in value else 0]
            caption = captions.get(code, "").strip()
            if text and code in "ijkl":
                dates.append(text)
            elif text:  # A caption in brackets is not shown.
                numbers.append(text if caption.startswith("(") else caption + text)
        enumeration, chronology = ":".join(numbers), ":".join(dates)
        ends.append(
            f"{enumeration} ({chronology})" if numbers and dates else enumeration + chronology
        )
    if any(value.endswith("-") for _, value in levels):
        return f"{ends[0]}-"
    return ends[0] if ends[0] == ends[1] else "-".join(ends)


def _location(scope: HoldingsScope, field: MappedField) -> None:
    for index, code in field.each("a")[:1]:
        scope.hold(code)
        field.point(index, scope.institutions[code], ABES.id_source, code)
    put_location(field, scope.item)


def _statement(scope: HoldingsScope, field: MappedField) -> None:
    put_statement(scope, field, scope.item)


def _piece(scope: HoldingsScope, field: MappedField) -> None:
    field.copy(scope.item, OF_PIECE)


def _address(scope: HoldingsScope, field: MappedField) -> None:
    field.addresses(scope.item)
    field.copy(scope.item, ACCESS)


HOLDINGS: tuple[Rule, ...] = (
    Call("004", holdings_of),
    Join("506$3abcdefg", WEMI.note_conditions),
    Copy("538$a", WEMI.configuration_requise),
    Copy("541$3abcdefhno", WEMI.note_acquisition),
    Copy("561$a", WEMI.provenance),
    Join("562$3abcde", WEMI.note_exemplaire),
    Join("563$3a", WEMI.reliure),
    Copy("583$acilz", WEMI.note_conservation),
    Copy("583$x", WEMI.note_catalogueur),
    Join("843$3abcdefmn", WEMI.note_reproduction),
    Join("845$3abcdfgq", WEMI.note_conditions),
    Call("852", _location),
    Call("856", _address),
    Call("863 864 865 866 867 868", _statement),
    Call("876 877 878", _piece),
)
