"""Titles: the Nomens of a record's Work, Expression and Manifestations."""

from wemi import codes
from wemi.formats import shared_nodes
from wemi.formats.marc.mapped_field import MappedField, Parts, parts
from wemi.formats.marc.numbers import cited_authority
from wemi.formats.marc.rules import Call
from wemi.formats.marc.titles import put_languages, title_kind
from wemi.formats.shared_nodes import AUTHORISED, GENERATED, VARIANT
from wemi.formats.unimarc import headings
from wemi.formats.unimarc.bibliographic import Bibliographic
from wemi.formats.unimarc.headings import cite
from wemi.formats.unimarc.scripts import pairing, wording
from wemi.model.pointers import part_of
from wemi.model.text import tidy
from wemi.model.triples import Node, Statements, says, types
from wemi.model.vocabulary import ABES, WEMI

ENRICHMENT_TAG = "893"
"""The local field in which `export --enrich` says what it added."""


_WORK_TITLE = title_kind(GENERATED)
_PROPER = title_kind(GENERATED, ABES.Titre_propre)
_PARALLEL = title_kind(VARIANT, WEMI.Titre_parallele)
_UNIFORM = title_kind(AUTHORISED, ABES.Titre_uniforme)
_SERIES = title_kind(GENERATED, WEMI.Titre_collection)
_ISSN_L = (*types(ABES.Nomen, ABES.Issn_l), AUTHORISED)
_WORKS_500 = types(ABES.Oeuvre, ABES.Ensemble, ABES.Oeuvres500)
_IN_200 = {"a": _PROPER, "c": title_kind(GENERATED, WEMI.Titre_autre_auteur), "d": _PARALLEL}
_VARIANTS = {
    "510": _PARALLEL,
    "511": title_kind(VARIANT, WEMI.Faux_titre),
    "512": title_kind(VARIANT, WEMI.Titre_couverture),
    "513": title_kind(VARIANT, WEMI.Titre_additionnel),
    "514": title_kind(VARIANT, WEMI.Titre_depart),
    "515": title_kind(VARIANT, WEMI.Titre_courant),
    "516": title_kind(VARIANT, WEMI.Titre_dos),
    "517": title_kind(VARIANT, WEMI.Autre_titre),
    "518": title_kind(VARIANT, WEMI.Titre_modernise),
    "520": title_kind(VARIANT, WEMI.Ancien_titre),
    "530": title_kind(AUTHORISED, ABES.Titre_cle),
    "531": title_kind(VARIANT, WEMI.Titre_abrege),
    "532": title_kind(VARIANT, WEMI.Titre_developpe),
    "540": title_kind(VARIANT, WEMI.Titre_ajoute),
    "541": title_kind(VARIANT, WEMI.Titre_traduit),
    "545": title_kind(VARIANT, WEMI.Titre_section),
    "560": title_kind(VARIANT, WEMI.Titre_ajoute),
}

_CODED = {"6": WEMI.code_lien, "7": WEMI.code_alphabet}
_OF_TITLE = {"e": WEMI.complement_titre, "h": WEMI.numero_partie, "i": WEMI.nom_partie, **_CODED}
_STATED = {"f": WEMI.responsabilite, "g": WEMI.autre_responsabilite, "v": ABES.num_vol}
_200_PARTS = parts(_OF_TITLE | _STATED)
_VARIANT_PARTS = parts(_OF_TITLE | {"bjn": ABES.qualificatif, "v": ABES.num_vol, "x": ABES.issn})
_SERIES_PARTS = parts(
    _OF_TITLE | _STATED | {"d": WEMI.forme_parallele, "x": ABES.issn, "z": WEMI.code_langue_titre}
)
_UNIFORM_PARTS = parts({"bcdefhjklmnoqrsuvwxyz": ABES.qualificatif} | _OF_TITLE)
_OF_MANIFESTATION = parts({"b": WEMI.type_document, "z": WEMI.code_langue_titre_parallele})
_ISBD = {"a": " ; ", "e": " : ", "h": ". ", "i": ". ", "f": " / ", "g": " ; "}


def isbd(subfields: list[tuple[str, str]]) -> str:
    """`$a : $e. $h, $i / $f ; $g`, in the field's own order."""
    statement, previous = "", ""
    for code, value in subfields:
        if code in _ISBD and (text := tidy(value)):
            mark = ", " if previous + code == "hi" else _ISBD[code]
            statement = f"{statement}{mark}{text}" if statement else text
            previous = code
    return statement


def _title_language(scope: Bibliographic) -> Statements:
    if scope.values("101", "6"):
        return ()
    return tuple(s for code in scope.values("101", "g") for s in shared_nodes.language(tidy(code)))


def _title_statement(scope: Bibliographic, field: MappedField) -> None:
    """Each title of a 200 is a Nomen, which takes the subfields up to the next title."""
    script, link, tongue = field.first("7"), field.first("6"), _title_language(scope)
    nomen, waiting, rank = None, [], 0
    for index, (code, typed) in enumerate(field.subfields):
        if not (text := tidy(typed)):
            continue
        if code in _IN_200:
            spelling = _IN_200[code] + wording(typed, text, "" if code == "d" else script)
            nomen = scope.nomen(scope.manifestation, spelling + tongue * (code == "a"))
            field.point(index, nomen.iri, ABES.valeur, text)
            if code == "a":
                rank += 1
                if link:
                    scope.pair(f"{pairing('200', link)}a{rank}", nomen)
                if not scope.title:
                    scope.title = text
                    scope.manifestation.link(WEMI.titre_principal, nomen.iri)
        elif code in _200_PARTS:
            waiting.append((index, _200_PARTS[code].predicate, text))
        if nomen and waiting:
            for place, predicate, part in waiting:
                field.put(place, nomen, predicate, part)
            waiting.clear()
    field.copy(scope.manifestation, _OF_MANIFESTATION)
    if rank:
        typed = next(value for code, value in field.subfields if code == "a")
        spelling = _WORK_TITLE + wording(typed, isbd(field.subfields), script) + tongue
        nomen = scope.nomen(scope.work, spelling)
        nomen.text(WEMI.code_alphabet, script)
        if link:
            scope.pair(pairing("200", link), nomen)


def _titles(
    scope: Bibliographic, field: MappedField, owner: Node, kind: Statements, table: Parts
) -> list[Node]:
    """A Nomen for each $a. The first takes the other subfields."""
    script, nomens = field.first("7"), []
    for index, text in field.each("a"):
        nomens.append(scope.nomen(owner, kind + wording(field.subfields[index][1], text, script)))
        field.point(index, nomens[-1].iri, ABES.valeur, text)
    if nomens:
        field.copy(nomens[0], table)
        if link := field.first("6"):
            scope.pair(pairing(field.tag, link) + field.tag, nomens[0])
    return nomens


def _variant(scope: Bibliographic, field: MappedField) -> None:
    """A parallel title names the Expression when it is in the language of the text."""
    of_text = field.tag == "510" and field.first("z") in map(tidy, scope.values("101", "a"))
    owner = scope.expression if of_text else scope.manifestation
    for nomen in _titles(scope, field, owner, _VARIANTS[field.tag], _VARIANT_PARTS)[:1]:
        put_languages(field, "z", nomen)


def _series(scope: Bibliographic, field: MappedField) -> None:
    statement = scope.attach(
        scope.manifestation, WEMI.a_pour_collection, "g", types(WEMI.Mention_collection)
    )
    _titles(scope, field, statement, _SERIES, _SERIES_PARTS)


def _uniform(scope: Bibliographic, field: MappedField) -> None:
    """A 500, 501 or 503. Its $3 is the set of the works that go by this title."""
    titles = field.each("a")[:1]
    group = cited_authority(scope.graph, scope.catalogue, field, _WORKS_500)
    if group:
        scope.work.link(ABES.est_regroupe_par, group[0].iri)
    for index, title in titles:
        named_parts = field.each("i") if field.tag == "500" else []
        value = ". ".join([title, *(text for _, text in named_parts)])
        spelling = _UNIFORM + wording(field.subfields[index][1], value, field.first("7"))
        if field.tag != "503" and (tongue := field.first("m")):
            spelling += (says(ABES.langue, _language_label(tongue)),)
        nomen = scope.nomen(scope.work, spelling)
        if named_parts:
            joined = part_of(value)
            for place, text in [(index, title), *named_parts]:
                predicate = ABES.nom if place == index else WEMI.nom_partie
                nomen.text(predicate, text)
                field.point(place, nomen.iri, predicate, text, joined)
        else:
            field.point(index, nomen.iri, ABES.valeur, value)
        field.copy(nomen, _UNIFORM_PARTS)
        if link := field.first("6"):
            scope.pair(pairing(field.tag, link) + field.tag, nomen)
        if group:
            shared_nodes.name(scope.graph, *group, spelling)


def _language_label(typed: str) -> str:
    """A 500 $m is a code in some catalogues, and the language's name in most."""
    return codes.LANGUAGES.labels.get(typed.lower(), typed.lower())


def _is_from_enrichment(scope: Bibliographic, field: MappedField) -> bool:
    """Whether `export --enrich` wrote this 506. Earlier releases marked it with an 883."""
    address = field.first("R")
    if not address or field.tag != "506":
        return False
    # The mark is a local field, which a public export leaves out. A Work's IRI still tells.
    if address.endswith("/w") and [code for code, _ in field.subfields] == ["a", "R"]:
        return True
    return address in scope.values(ENRICHMENT_TAG, "1") + scope.values("883", "1")


def _access_point(scope: Bibliographic, field: MappedField) -> None:
    """The authorised access point of the Work (506, 576) or of the Expression (507, 577)."""
    if _is_from_enrichment(scope, field):
        return  # Matching wrote it, so it is no evidence for matching.
    form, owner = {
        "506": (headings.TITLE, scope.work),
        "576": (headings.NAME_TITLE, scope.work),
        "507": (headings.EXPRESSION_TITLE, scope.expression),
        "577": (headings.EXPRESSION_NAME_TITLE, scope.expression),
    }[field.tag]
    if cited := cite(scope, field, form):
        owner.link(WEMI.est_identifie_par, cited.iri)


def _issn_l(scope: Bibliographic, field: MappedField) -> None:
    for index, number in field.each("f"):
        nomen = scope.nomen(scope.work, _ISSN_L + shared_nodes.wording(number))
        field.point(index, nomen.iri, ABES.valeur, number)


TITLES = (
    Call("011", _issn_l),
    Call("200", _title_statement),
    Call("225", _series),
    Call("500 501 503", _uniform),
    Call("506 507 576 577", _access_point),
    Call(" ".join(_VARIANTS), _variant),
)
