"""The Manifestations: numbers, coded data, publication, physical description and notes."""

from wemi import codes
from wemi.formats import shared_nodes
from wemi.formats.marc.dates import put_coded_years, typed_years
from wemi.formats.marc.mapped_field import MappedField, parts
from wemi.formats.marc.rules import Call, Copy, Rule
from wemi.formats.shared_nodes import CONTRIBUTION, GENERATED
from wemi.formats.unimarc.bibliographic import Bibliographic
from wemi.formats.unimarc.isbn import isbn
from wemi.formats.unimarc.roles import role_in_imprint
from wemi.formats.unimarc.scripts import pairing, wording
from wemi.formats.unimarc.variants import by_address
from wemi.model.text import tidy
from wemi.model.triples import types
from wemi.model.vocabulary import ABES, WEMI

_ADDRESS = types(WEMI.Adresse)
_MENTION = (*shared_nodes.AGENT.nomen, GENERATED)
_PUBLISHED = {
    "a": WEMI.lieu,
    "bfrs": WEMI.adresse_postale,
    "d": WEMI.date,
    "6": WEMI.code_lien,
    "7": WEMI.code_alphabet,
}
_PRINTED = parts(
    _PUBLISHED | {"e": WEMI.lieu_fabrication, "g": WEMI.fabricant, "h": WEMI.date_fabrication}
)
_COPIED = parts(_PUBLISHED | {"e": WEMI.lieu_copie, "h": WEMI.date_copie})
# By the second indicator of a 214 or 219.
_STATEMENTS = {"1": "production", "2": "diffusion", "3": "fabrication", "4": "copyright"}
_AS_ACCESS_POINT = parts({"abcde": WEMI.lieu, "fi": WEMI.date})
_ACCESS = parts({"q": ABES.format, "z": ABES.noteacces, "2": WEMI.texte_lien})
# By type of date (100 $a position 8): what stands at 9-12, and at 13-16 if that matters.
_DATE_MEANINGS = (
    dict.fromkeys("dehijk", (ABES.annee_publication, ""))
    | dict.fromkeys("abcg", (ABES.annee_publication_debut, ABES.annee_publication_fin))
    | {"f": (ABES.annee_publication, WEMI.annee_publication_au_plus_tard)}
)


def _coded_years(scope: Bibliographic, field: MappedField) -> None:
    if field.subfields is scope.fields["100"][0]:
        for index, (code, data) in enumerate(field.subfields):
            if code == "a":
                meanings = _DATE_MEANINGS.get(data[8:9], ("", ""))
                put_coded_years(scope, field, index, 9, meanings, is_reprint=data[8:9] == "e")
                return


def _frequency(scope: Bibliographic, field: MappedField) -> None:
    for code, data in field.subfields:
        if code == "a" and (label := codes.FREQUENCIES.labels.get(data[1:2])):
            scope.manifestation.text(ABES.periodicite, label)


def _publication(scope: Bibliographic, field: MappedField) -> None:
    """A 210, 214 or 219. In a manuscript, the printer's subfields tell of the copy."""
    address = scope.attach(scope.manifestation, WEMI.a_pour_adresse, "g", _ADDRESS)
    if field.tag != "210":
        address.text(WEMI.type_adresse, _STATEMENTS.get(field.indicators[1], "publication"))
    field.copy(address, _COPIED if scope.is_manuscript else _PRINTED)
    _mention(scope, field, "c")
    if scope.is_manuscript:
        _mention(scope, field, "g")
    for code, date in field.subfields:
        if code in "dh":
            for year in typed_years(scope, date)[1]:
                scope.manifestation.integer(WEMI.annee_hegire, year)


def _place_of_publication(scope: Bibliographic, field: MappedField) -> None:
    address = scope.attach(scope.manifestation, WEMI.a_pour_adresse, "g", _ADDRESS)
    address.text(WEMI.type_adresse, "point d'accès")
    field.copy(address, _AS_ACCESS_POINT)


def _mention(scope: Bibliographic, field: MappedField, code: str) -> None:
    """The names in the $c of an imprint, or the copyists in its $g."""
    script, link = field.first("7"), field.first("6")
    for rank, (index, text) in enumerate(field.each(code)):
        context = scope.context(scope.manifestation, ABES.a_pour_mention, CONTRIBUTION)
        context.extend(shared_nodes.role("700" if code == "g" else role_in_imprint(field, text)))
        if field.tag != "210":
            context.text(WEMI.type_adresse, _STATEMENTS.get(field.indicators[1], ""))
        spelling = _MENTION + wording(field.subfields[index][1], text, script)
        nomen = scope.nomen(context, spelling, ABES.a_pour_mention_de_contributeur)
        field.point(index, nomen.iri, ABES.valeur, text)
        if link:
            scope.pair(f"{pairing(field.tag, link)}{code}{rank}", nomen)


def _electronic_address(scope: Bibliographic, field: MappedField) -> None:
    """An 856 tells of one Item, or makes Manifestations, or else is said of them all."""
    made = [variant for variant in by_address(field.subfields) if variant in scope.variants]
    if not made:
        node = scope.item_of(field.first("5")) or scope.manifestation
        field.addresses(node)
        field.copy(node, _ACCESS)
    for variant in made:
        node = scope.variants[variant]
        for index, (code, typed) in enumerate(field.subfields):
            text = tidy(typed)
            if (code, text) == ("u", variant[1]):
                node.address(ABES.uri, text)
                field.point(index, node.iri, ABES.uri, text)
            elif text and code in _ACCESS and (code != "q" or text == variant[2]):
                field.put(index, node, _ACCESS[code].predicate, text)


_NUMBERS = (
    Call("010", isbn),
    Copy("011$a", ABES.issn),
    Copy("011$gyz", WEMI.issn_errone),
    Copy("011$d", WEMI.prix),
    Copy("012$a", WEMI.empreinte),
    Copy("013$a", WEMI.ismn),
    Copy("017$a", WEMI.autre_numero),
    Copy("020$a", WEMI.code_pays_bibliographie),
    Copy("020$b", WEMI.numero_bibliographie),
    Copy("021$a", WEMI.code_pays_depot_legal),
    Copy("021$b", WEMI.depot_legal),
    Copy("021$z", WEMI.depot_legal_errone),
    Copy("029$b", WEMI.numero_these),
    Copy("071$a", WEMI.reference_editoriale),
    Copy("071$b", WEMI.marque),
    Copy("072$a", WEMI.upc),
    Copy("073$a", WEMI.ean),
)

_CODED_DATA = (
    Call("100", _coded_years),
    Copy("102$a", WEMI.code_pays),
    Copy("102$bc", WEMI.code_region),
    Copy("104$abcdef", WEMI.codes_traitement),
    Copy("105$a", WEMI.codes_texte),
    Copy("106$a", WEMI.code_presentation),
    Call("110", _frequency),
    Copy("110$a", WEMI.codes_ressource_continue),
    Copy("115$ab", WEMI.codes_image_animee),
    Copy("116$a", WEMI.codes_image_fixe),
    Copy("120$a", WEMI.codes_carte),
    Copy("121$ab", WEMI.codes_carte),
    Copy("125$ab", WEMI.codes_musique),
    Copy("126$ab", WEMI.codes_son),
    Copy("127$a", WEMI.duree),
    Copy("128$abc", WEMI.codes_musique),
    Copy("135$a", WEMI.codes_ressource_electronique),
    Copy("140$a", WEMI.codes_livre_ancien),
)

_DESCRIPTION = (
    Copy("205$a", ABES.mention_edition),
    Copy("205$bdfg", WEMI.complement_edition),
    Copy("206$abcdef", WEMI.donnees_cartographiques),
    Copy("207$a", WEMI.numerotation),
    Copy("208$ad", WEMI.presentation_musicale),
    Call("210 214 219", _publication),
    Copy("211$a", WEMI.date_prevue),
    Copy("215$a", WEMI.importance_materielle),
    Copy("215$bcf", WEMI.autres_caracteristiques),
    Copy("215$d", WEMI.dimensions),
    Copy("215$e", WEMI.materiel_accompagnement),
    Copy("230$a", WEMI.type_ressource_electronique),
    Call("620", _place_of_publication),
    Copy("802$a", WEMI.code_centre_issn),
    Call("856", _electronic_address),
)

_NOTES: tuple[Rule, ...] = (
    Copy("300$a", WEMI.note_generale),
    Copy("301$a", WEMI.note_numeros),
    Copy("302$a", WEMI.note_donnees_codees),
    Copy("303$a", WEMI.note_description),
    Copy("304$a", WEMI.note_titre),
    Copy("305$a", WEMI.note_edition),
    Copy("306$a", WEMI.note_publication),
    Copy("307$a", WEMI.note_collation),
    Copy("308$a", WEMI.note_collection),
    Copy("311$a", WEMI.note_liens),
    Copy("312$a", WEMI.note_titres_associes),
    Copy("313$a", WEMI.note_indexation),
    Copy("314$a", WEMI.note_responsabilite),
    Copy("315$a", WEMI.note_type_document),
    Copy("320$a", ABES.notes),
    Copy("321$abcx", WEMI.note_references),
    Copy("324$a", WEMI.note_original),
    Copy("325$a", WEMI.note_reproduction),
    Copy("326$ab", WEMI.note_periodicite),
    Copy("327$abcdefghipz", WEMI.note_contenu),
    Copy("332$a", WEMI.forme_citation),
    Copy("336$a", WEMI.type_ressource_electronique),
    Copy("337$a", WEMI.configuration_requise),
    Copy("338$abcdefg", WEMI.financement),
    Copy("345$abcd", WEMI.note_acquisition),
    Copy("359$abcdefghipv", WEMI.note_contenu),
    Copy("371$abcd", WEMI.note_conditions),
    *(Copy(f"39{digit}$a", WEMI.note_locale) for digit in range(10)),
)

MANIFESTATION: tuple[Rule, ...] = (*_NUMBERS, *_CODED_DATA, *_DESCRIPTION, *_NOTES)
