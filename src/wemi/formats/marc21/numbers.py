"""01X to 08X: standard numbers and class numbers."""

from typing import Final

from wemi.formats import shared_nodes
from wemi.formats.marc.isbn import normalised_isbn, put_isbn, text_after_isbn
from wemi.formats.marc.mapped_field import MappedField, parts
from wemi.formats.marc.rules import Call, Copy, Group, Rule
from wemi.formats.marc.scope import Scope
from wemi.formats.marc21.bibliographic import Bibliographic
from wemi.formats.shared_nodes import AUTHORISED
from wemi.model.triples import types
from wemi.model.vocabulary import ABES, WEMI

_BESIDE_ISBN: Final = parts({"bq": WEMI.qualificatif_numero, "c": WEMI.prix, "z": WEMI.isbn_errone})
_ISSN_L: Final = (*types(ABES.Nomen, ABES.Issn_l), AUTHORISED)
# By the first indicator of a 024.
_STANDARD_NUMBERS: Final = {"1": WEMI.upc, "2": WEMI.ismn, "3": WEMI.ean}


def _isbn(scope: Bibliographic, field: MappedField) -> None:
    """Each goes to the Manifestation that it tells apart. In older records, $a has a qualifier."""
    node = scope.main
    for index, typed in field.each("a"):
        if len(scope.variants) > 1:
            node = scope.variants.get(("020", normalised_isbn(typed), ""), scope.main)
        put_isbn(scope, field, index, typed, node)
        after = "" if typed.isdigit() else text_after_isbn(typed)
        qualifier = after.strip(" (:;").removesuffix(").").rstrip(" ):;")
        if qualifier and qualifier.count("(") == qualifier.count(")") and not qualifier.isdigit():
            node.text(WEMI.qualificatif_numero, qualifier)
            start = field.typed[index][1].rfind(qualifier)
            if start > 0:
                field.splice(index, start, node.iri, WEMI.qualificatif_numero, qualifier)
    field.copy(node, _BESIDE_ISBN)


def _issn_l(scope: Bibliographic, field: MappedField) -> None:
    for index, number in field.each("l"):
        nomen = scope.nomen(scope.work, _ISSN_L + shared_nodes.wording(number))
        field.point(index, nomen.iri, ABES.valeur, number)


def _other_standard_number(scope: Bibliographic, field: MappedField) -> None:
    predicate = _STANDARD_NUMBERS.get(field.indicators[0], WEMI.autre_numero)
    for index, number in field.each("a"):
        field.put(index, scope.manifestation, predicate, number)


def _dewey(scope: Scope, field: MappedField) -> None:
    """A $a may also be "B" for a biography, or "[Fic]", and those are no class."""
    for index, number in field.each("a"):
        if any(char.isdigit() for char in number):
            field.put(index, scope.work, ABES.indice_dewey, number)


def _class_number(tags: str, node_class: str, edition_or_source: str) -> Group:
    subfields = {"a": WEMI.indice, "bx": WEMI.subdivision_indice, "2": edition_or_source}
    return Group(tags, WEMI.a_pour_classification, node_class, subfields)


NUMBERS: tuple[Rule, ...] = (
    Copy("010$a", WEMI.lccn),
    Copy("015$a", WEMI.numero_bibliographie),
    Copy("017$a", WEMI.depot_legal),
    Copy("017$z", WEMI.depot_legal_errone),
    Call("020", _isbn),
    Call("022", _issn_l),
    Copy("022$a", ABES.issn),
    Copy("022$myz", WEMI.issn_errone),
    Copy("022$2", WEMI.code_centre_issn),
    Call("024", _other_standard_number),
    Copy("024$c", WEMI.prix),
    Copy("026$e", WEMI.empreinte),
    Copy("027$a", WEMI.autre_numero),
    Copy("028$a", WEMI.reference_editoriale),
    Copy("028$b", WEMI.marque),
    Copy("030$a", WEMI.autre_numero),
    Copy("037$c", WEMI.note_acquisition),
    Copy("088$a", WEMI.autre_numero),
)

CLASSIFICATION: tuple[Rule, ...] = (
    Copy("043$a", WEMI.code_aire_geographique),
    Copy("045$a", WEMI.code_periode),
    _class_number("050", WEMI.Indice_lcc, ABES.referentiel),
    _class_number("080", WEMI.Indice_cdu, WEMI.edition_classification),
    Call("082", _dewey),
    Copy("082$2", WEMI.edition_classification),
    _class_number("055 060 070 072 084 086", WEMI.Indice, ABES.referentiel),
)
