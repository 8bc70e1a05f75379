"""Items: those that a $5 names, and those in the item fields of a profile."""

from functools import cache

from wemi.formats.unimarc.bibliographic import Bibliographic, is_gone
from wemi.formats.unimarc.mapped_field import MappedField, Parts, parts
from wemi.formats.unimarc.rules import Call
from wemi.model.iris import segment
from wemi.model.triples import Node, types
from wemi.model.vocabulary import ABES, WEMI

_PCP = types(ABES.Ensemble, ABES.Pcp)
_OF_NAMED_COPY = {
    "915": parts({"a": ABES.inventaire, "b": ABES.code_barre}),
    "930": parts(
        {"a": ABES.cote, "cde": WEMI.localisation, "j": ABES.code_peb, "p": ABES.type_pole_pcp}
    ),
    "955": parts({"r": WEMI.etat_collection}),
}
_NOTES = {
    "310": parts({"a": WEMI.reliure}),
    "316": parts({"a": WEMI.note_exemplaire}),
    "317": parts({"a": WEMI.provenance}),
    "318": parts({"a": WEMI.note_conservation}),
    "319": parts({"a": WEMI.note_conditions}),
}
_PROFILE_PARTS = {
    "number": WEMI.numero_exemplaire,
    "shelfmark": ABES.cote,
    "barcode": ABES.code_barre,
    "inventory": ABES.inventaire,
    "location": WEMI.localisation,
    "note": WEMI.note_exemplaire,
    "microfilm": WEMI.numero_microfilm,
}
_STATUSES = {"lost": WEMI.code_perte, "withdrawn": WEMI.code_retrait}


def _named_copy(scope: Bibliographic, field: MappedField) -> None:
    copy = field.first("5")
    if not (item := scope.item_of(copy)):
        return
    field.copy(item, _OF_NAMED_COPY[field.tag])
    if field.tag != "930":
        return
    for index, code in field.each("b"):
        if code in scope.institutions:
            field.point(index, scope.institutions[code], ABES.id_source, code)
    for index, code in field.each("z"):
        iri = f"{scope.catalogue.base}pcp/{segment(code.lower())}"
        plan = scope.graph.cite(iri, _PCP, code.lower())
        field.put(index, plan, ABES.code_pcp, code)
        item.link(ABES.fait_partie_de, iri)


def _note(scope: Bibliographic, field: MappedField) -> None:
    """A note on a copy. With no $5 it is about the manuscript, or else about every copy."""
    node = scope.item_of(field.first("5"))
    node = node or (scope.sole_item() if scope.is_manuscript else scope.manifestation)
    field.copy(node, _NOTES[field.tag])


@cache
def _table(meanings: tuple[tuple[str, str], ...]) -> Parts:
    return parts({code: _PROFILE_PARTS[part] for code, part in meanings if part in _PROFILE_PARTS})


def profile_item(scope: Bibliographic, field: MappedField) -> None:
    """A field that the profile lists under `items`."""
    meanings = scope.catalogue.profile.items[field.tag]
    found = {
        meanings[code]: (index, text) for code in meanings for index, text in field.each(code)[:1]
    }
    texts = {part: text for part, (_, text) in found.items()}
    name = texts.get("library_name", "")
    library, name = texts.get("library", name), "" if name.isdigit() else name
    is_former = is_gone(meanings, field.subfields)
    item = scope.item_of(field.first("5"))
    if item is None:
        item = _described_already(scope, meanings, texts.get("barcode", ""), is_former)
        if item is None:
            number = texts.get("number") or texts.get("barcode") or str(len(scope.items) + 1)
            item = scope.add_item(number, library, name, is_former)
        elif library:
            scope.hold(item, library, name)
    if "barcode" in found or "number" in found:
        scope.itemised.add(item.iri)
    field.copy(item, _table(tuple(meanings.items())))
    for part, predicate in _STATUSES.items():
        if is_former and texts.get(part, "0") != "0":
            field.put(found[part][0], item, predicate, texts[part])
    if "library" in found:
        holder = scope.hold(item, library, name) if is_former else scope.institutions.get(library)
        if holder:
            field.point(found["library"][0], holder, ABES.id_source, library)


def _described_already(
    scope: Bibliographic, meanings: dict[str, str], barcode: str, is_former: bool
) -> Node | None:
    """The Item that other fields have made for the same copy."""
    # Libraries that send their holdings to a union catalogue give the barcode in a $5 too.
    for copy in scope.copies if barcode else []:
        if copy.partition(":")[2].strip() == barcode and (item := scope.item_of(copy)):
            return item
    if is_former:
        return None
    if "number" not in meanings.values() and "barcode" not in meanings.values():
        return scope.sole_item()
    if scope.is_manuscript and scope.items and scope.sole_item().iri not in scope.itemised:
        return scope.sole_item()
    return None


def _unread(scope: Bibliographic, field: MappedField) -> None:
    profile = scope.catalogue.profile
    # PMB writes each copy twice, in a 995 and in a 996.
    is_repeat = field.tag == "996" and "995" in profile.items and "995" in scope.fields
    if not (field.tag in profile.items or is_repeat or scope.item_of(field.first("5"))):
        message = f"{field.tag} looks like a copy, but the profile does not list it under `items`"
        scope.warn("item-unread", message)


ITEM = (
    Call(" ".join(_OF_NAMED_COPY), _named_copy),
    Call(" ".join(_NOTES), _note),
    Call("852 899 930 952 995 996", _unread),
)
