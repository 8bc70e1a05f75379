"""25X to 3XX: the edition, the imprint, the physical description, and the kind of content."""

from typing import Final

from wemi.formats import shared_nodes
from wemi.formats.marc.contributors import role_by_wording
from wemi.formats.marc.dates import typed_years
from wemi.formats.marc.headings import nomen_wording
from wemi.formats.marc.mapped_field import MappedField, parts
from wemi.formats.marc.rules import Call, Copy, Group, Join, Rule
from wemi.formats.marc21.bibliographic import Bibliographic
from wemi.formats.marc21.scripts import put_linkage
from wemi.formats.shared_nodes import CONTRIBUTION, GENERATED
from wemi.model.text import tidy
from wemi.model.triples import types
from wemi.model.vocabulary import ABES, WEMI

_ADDRESS: Final = types(WEMI.Adresse)
_MENTION: Final = (*shared_nodes.AGENT.nomen, GENERATED)
_PUBLISHED: Final = {"a": WEMI.lieu, "c": WEMI.date, "3": ABES.qualificatif}
_PRINTED: Final = {"e": WEMI.lieu_fabrication, "f": WEMI.fabricant, "g": WEMI.date_fabrication}
# By tag: the parts of the address, and the subfields that name a publisher. The 261 and the 262
# are what films and recordings had before 1976.
_IMPRINTS: Final = {
    "260": (parts(_PUBLISHED | _PRINTED), "b"),
    "261": (parts({"f": WEMI.lieu, "d": WEMI.date, "e": WEMI.fabricant}), "ab"),
    "262": (parts({"a": WEMI.lieu, "d": WEMI.date}), "b"),
    "264": (parts(_PUBLISHED), "b"),
}
# By the second indicator of a 264: the kind of statement, and the role of a name in it.
_STATEMENTS: Final = {
    "0": ("production", ""),
    "2": ("diffusion", "310"),
    "3": ("fabrication", "610"),
    "4": ("copyright", "650"),
}
_AS_ACCESS_POINT: Final = parts({"abcdfgh": WEMI.lieu})


def _imprint(scope: Bibliographic, field: MappedField) -> None:
    table, name_codes = _IMPRINTS[field.tag]
    statement = _STATEMENTS.get(field.indicators[1]) if field.tag == "264" else None
    address = scope.attach(scope.manifestation, WEMI.a_pour_adresse, "g", _ADDRESS)
    if field.tag == "264":
        address.text(WEMI.type_adresse, statement[0] if statement else "publication")
    field.copy(address, table)
    put_linkage(field, address)
    for rank, index in enumerate(field.places(name_codes)):
        typed = field.subfields[index][1]
        name = tidy(typed)
        context = scope.context(scope.manifestation, ABES.a_pour_mention, CONTRIBUTION)
        context.extend(shared_nodes.role(statement[1] if statement else role_by_wording(name)))
        if statement:
            context.text(WEMI.type_adresse, statement[0])
        spelling = _MENTION + nomen_wording(typed, name, "")
        nomen = scope.nomen(context, spelling, ABES.a_pour_mention_de_contributeur)
        field.point(index, nomen.iri, ABES.valeur, name)
        if field.link:
            scope.pair(f"{field.link} {rank}", nomen)
    if field.tag in ("260", "264"):
        for _, date in field.each("c"):
            for year in typed_years(scope, date)[1]:
                scope.manifestation.integer(WEMI.annee_hegire, year)


def _place_of_publication(scope: Bibliographic, field: MappedField) -> None:
    address = scope.attach(scope.manifestation, WEMI.a_pour_adresse, "g", _ADDRESS)
    address.text(WEMI.type_adresse, "point d'accès")
    field.copy(address, _AS_ACCESS_POINT)


def _form(tag: str, predicate: str) -> Group:
    subfields = {"a": WEMI.terme_de_forme, "b": predicate, "2": ABES.referentiel}
    others = {"01": WEMI.autre_numero, "3": ABES.qualificatif}
    return Group(tag, WEMI.a_pour_forme, WEMI.Forme, subfields | others)


DESCRIPTION: tuple[Rule, ...] = (
    Copy("250$a", ABES.mention_edition),
    Copy("250$b", WEMI.complement_edition),
    Copy("251$a", WEMI.complement_edition),
    Copy("254$a", WEMI.presentation_musicale),
    Join("255$abcdefg", WEMI.donnees_cartographiques),
    Copy("256$a", WEMI.type_ressource_electronique),
    Copy("257$a", WEMI.note_publication),
    Call("260 261 262 264", _imprint),
    Copy("260$d", WEMI.reference_editoriale),
    Copy("262$ckl", WEMI.reference_editoriale),
    Copy("263$a", WEMI.date_prevue),
    Join("270$abcdeimkz", WEMI.note_publication),
    Join("300$3afg", WEMI.importance_materielle),
    Copy("300$b", WEMI.autres_caracteristiques),
    Copy("300$c", WEMI.dimensions),
    Copy("300$e", WEMI.materiel_accompagnement),
    Join("305$abcdef", WEMI.importance_materielle),
    Copy("306$a", WEMI.duree),
    Join("310$ab", WEMI.note_periodicite),
    Join("321$ab", WEMI.note_periodicite),
    _form("336", WEMI.type_contenu),
    _form("337", WEMI.type_mediation),
    _form("338", WEMI.type_support),
    Copy("340$abcdefghijklmnop", WEMI.autres_caracteristiques),
    Copy("344$abcdefghij", WEMI.autres_caracteristiques),
    Copy("345$abcd", WEMI.autres_caracteristiques),
    Copy("346$ab", WEMI.autres_caracteristiques),
    Copy("347$abcdef", WEMI.type_ressource_electronique),
    Copy("348$a", WEMI.presentation_musicale),
    Copy("350$a", WEMI.prix),
    Join("351$3abc", WEMI.note_contenu),
    Join("362$az", WEMI.numerotation),
    Copy("365$bcd", WEMI.note_acquisition),
    Call("752", _place_of_publication),
)

CONTENT: tuple[Rule, ...] = (
    Copy("380$a", WEMI.caracteristique),
    Copy("381$a", WEMI.caracteristique),
    Copy("382$abdp", WEMI.caracteristique),
    Copy("383$abc", WEMI.caracteristique),
    Copy("384$a", WEMI.caracteristique),
    Copy("385$a", WEMI.public_vise),
)
