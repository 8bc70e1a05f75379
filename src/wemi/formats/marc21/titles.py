"""The 245, and the variant titles of 21X to 24X."""

import re
from typing import Final

from wemi.formats.marc.headings import nomen_wording
from wemi.formats.marc.mapped_field import MappedField, Parts, parts
from wemi.formats.marc.rules import Call, Rule
from wemi.formats.marc.titles import put_languages, title_kind
from wemi.formats.marc21.bibliographic import Bibliographic
from wemi.formats.marc21.punctuation import mark_before
from wemi.formats.marc21.scripts import put_linkage
from wemi.formats.shared_nodes import AUTHORISED, GENERATED, VARIANT
from wemi.model.text import tidy
from wemi.model.triples import Node, Statements
from wemi.model.vocabulary import ABES, WEMI

_WORK_TITLE: Final = title_kind(GENERATED)
_PROPER: Final = title_kind(GENERATED, ABES.Titre_propre)
_PARALLEL: Final = title_kind(VARIANT, WEMI.Titre_parallele)
_OTHER: Final = title_kind(VARIANT, WEMI.Autre_titre)
_BY_TAG: Final = {
    "210": title_kind(VARIANT, WEMI.Titre_abrege),
    "222": title_kind(AUTHORISED, ABES.Titre_cle),
    "242": title_kind(VARIANT, WEMI.Titre_traduit),
    "247": title_kind(VARIANT, WEMI.Ancien_titre),
    "740": title_kind(VARIANT, WEMI.Titre_ajoute),
}
# By the second indicator of a 246.
_VARYING: Final = {
    "1": _PARALLEL,
    "4": title_kind(VARIANT, WEMI.Titre_couverture),
    "5": title_kind(VARIANT, WEMI.Titre_additionnel),
    "6": title_kind(VARIANT, WEMI.Titre_depart),
    "7": title_kind(VARIANT, WEMI.Titre_courant),
    "8": title_kind(VARIANT, WEMI.Titre_dos),
}
_OF_PART: Final = {"n": WEMI.numero_partie, "p": WEMI.nom_partie}
_245_PARTS: Final = parts(_OF_PART | {"fgks": ABES.qualificatif})
_OF_VARIANT: Final = _OF_PART | {"c": WEMI.responsabilite, "fgh": ABES.qualificatif}
_VARIANT_PARTS: Final = parts(
    _OF_VARIANT | {"b": WEMI.complement_titre, "i": WEMI.libelle_relation, "x": ABES.issn}
)
_KEY_TITLE_PARTS: Final = parts({"b": ABES.qualificatif})
_WITHIN_245_B: Final = re.compile("( [:=] )")
_WITHIN_245_C: Final = re.compile("( [;؛] )")


def _title_statement(scope: Bibliographic, field: MappedField) -> None:
    """Each title of a 245 is a Nomen, which takes the subfields up to the next title."""
    # Archives may have no title but a form, in $k.
    places = field.places("a") or field.places("kbp")
    if not places:
        return
    first, typed = places[0], field.subfields[places[0]][1]
    title = tidy(typed)
    proper = nomen = _title(scope, _PROPER, typed)
    field.point(first, nomen.iri, ABES.valeur, title)
    put_linkage(field, nomen)
    if not scope.title:
        scope.title = title
        scope.manifestation.link(WEMI.titre_principal, nomen.iri)

    statement = [title]
    for index, (code, value) in enumerate(field.subfields):
        if field.slots[index] or not (text := tidy(value)):
            continue
        if code in "ab":
            nomen = _remainder(scope, field, index, nomen, statement)
        elif code == "c":
            _responsibility(field, index, proper)
            statement.append(f" / {text}")
        elif code == "h":
            field.put(index, scope.manifestation, WEMI.type_document, text)
        elif part := _245_PARTS.get(code):
            field.put(index, nomen, part.predicate, text)
            if code in "np":
                follows_number = code == "p" and field.subfields[index - 1][0] == "n"
                statement.append(f", {text}" if follows_number else f". {text}")
    of_work = scope.nomen(scope.work, _WORK_TITLE + nomen_wording(typed, "".join(statement), ""))
    if field.link:
        scope.pair(field.link, proper)
        scope.pair(f"{field.link} of the work", of_work)


def _title(scope: Bibliographic, kind: Statements, typed: str) -> Node:
    return scope.nomen(scope.manifestation, kind + nomen_wording(typed, tidy(typed), ""))


def _remainder(
    scope: Bibliographic, field: MappedField, index: int, nomen: Node, statement: list[str]
) -> Node:
    """A $b holds subtitles, parallel titles and further titles. Only its marks tell which.

    Return the last title's Nomen. `statement` gains what belongs in the title of the work.
    """
    mark = mark_before(field, index)
    pieces = _WITHIN_245_B.split(tidy(field.subfields[index][1]))
    is_parallel = False
    for at in range(0, len(pieces), 2):
        text, predicate = pieces[at], ABES.valeur
        mark = pieces[at - 1].rstrip() if at else mark
        if mark.endswith("="):
            nomen, is_parallel = _title(scope, _PARALLEL, text), True
        elif mark == " ;":
            nomen = _title(scope, _PROPER, text)
            statement.append(f" ; {text}")
        else:
            predicate = WEMI.complement_titre
            nomen.text(predicate, text)
            if not is_parallel:
                statement.append(f" : {text}")
        _point_to_piece(field, index, nomen, predicate, pieces, at)
    return nomen


def _responsibility(field: MappedField, index: int, nomen: Node) -> None:
    pieces = _WITHIN_245_C.split(tidy(field.subfields[index][1]))
    for at in range(0, len(pieces), 2):
        predicate = WEMI.autre_responsabilite if at else WEMI.responsabilite
        nomen.text(predicate, pieces[at])
        _point_to_piece(field, index, nomen, predicate, pieces, at)


def _point_to_piece(
    field: MappedField, index: int, node: Node, predicate: str, pieces: list[str], at: int
) -> None:
    """`pieces` are a subfield's values, with the mark between each and the next."""
    if at:
        field.surround(index, "", pieces[at - 1])
        field.point_next(index, node.iri, predicate, pieces[at], "")
    else:
        field.point(index, node.iri, predicate, pieces[at])


def variant_title(scope: Bibliographic, field: MappedField) -> None:
    places = field.places("a")
    if not places:
        return
    kind = _BY_TAG.get(field.tag) or _VARYING.get(field.indicators[1], _OTHER)
    typed = field.subfields[places[0]][1]
    nomen = _title(scope, kind, typed)
    field.point(places[0], nomen.iri, ABES.valeur, tidy(typed))
    table: Parts = _KEY_TITLE_PARTS if field.tag in ("210", "222") else _VARIANT_PARTS
    field.copy(nomen, table)
    if field.tag == "242":
        put_languages(field, "y", nomen)
    if field.link:
        put_linkage(field, nomen)
        scope.pair(field.link, nomen)


TITLES: tuple[Rule, ...] = (
    Call("245", _title_statement),
    Call("210 222 242 246 247", variant_title),
)
