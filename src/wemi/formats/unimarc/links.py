"""The 4XX: links to other records, which are stubs until those are loaded too."""

from wemi.formats.unimarc.bibliographic import Bibliographic
from wemi.formats.unimarc.embedded import unfold
from wemi.formats.unimarc.headings import wording
from wemi.formats.unimarc.mapped_field import MappedField, parts
from wemi.formats.unimarc.numbers import record_number
from wemi.formats.unimarc.rules import Call
from wemi.formats.unimarc.scope import pairing
from wemi.formats.unimarc.stubs import stub_key
from wemi.model import shared_nodes
from wemi.model.external_ids import is_placeholder
from wemi.model.iris import segment
from wemi.model.links import BY_NAME, BY_TAG, Link
from wemi.model.shared_nodes import GENERATED, Kind
from wemi.model.triples import Node, types
from wemi.model.vocabulary import ABES, WEMI

LINK = types(ABES.Contexte, WEMI.Lien)
_TITLE = shared_nodes.TITLE.nomen
_KINDS = {
    "w": shared_nodes.TITLE,
    "e": Kind("expression", types(ABES.Expression), _TITLE),
    "m": Kind("manifestation", types(ABES.Manifestation), _TITLE),
}


_CITATION = parts(
    {
        "a": WEMI.auteur_cite,
        "b": WEMI.type_document,
        "c": WEMI.lieu,
        "d": WEMI.date,
        "e": ABES.mention_edition,
        "f": WEMI.responsabilite,
        "g": WEMI.autre_responsabilite,
        "h": WEMI.numero_partie,
        "i": WEMI.nom_partie,
        "l": WEMI.forme_parallele,
        "myz": WEMI.autre_numero,
        "n": WEMI.editeur_cite,
        "o": WEMI.complement_titre,
        "p": WEMI.importance_materielle,
        "s": WEMI.collection_citee,
        "t": WEMI.titre_cite,
        "u": WEMI.adresse_objet,
        "v": ABES.num_vol,
        "x": ABES.issn,
        "6": WEMI.code_lien,
        "7": WEMI.code_alphabet,
    }
)
# An embedded tag and code, and the standard subfield that means the same.
EMBEDDED = {
    **{"001": "0", "010a": "y", "011a": "x", "013a": "m", "205a": "e", "215a": "p", "856u": "u"},
    **{"200a": "t", "200d": "l", "200e": "o", "225a": "t", "500a": "t", "530a": "t"},
    **{f"{tag}{code}": code for tag in ("200", "225", "500", "530") for code in "bfghiv"},
    **{f"{tag}{code}": to for tag in ("210", "214") for code, to in ("ac", "cn", "dd")},
    **{f"7{kind}{rank}{code}": "a" for kind in "012" for rank in "012" for code in "ab"},
}


def _link(scope: Bibliographic, field: MappedField) -> None:
    chosen = scope.catalogue.profile.links.get(field.tag)
    link = BY_NAME[chosen] if chosen else BY_TAG.get(field.tag, BY_TAG["488"])
    unfold(field, lambda tag, code: EMBEDDED.get(tag + code, ""))
    titles, paired = field.each("t")[:1], field.first("6")
    pair = paired and pairing(field.tag, paired) + field.tag
    target = _numbered(scope, field, link) or scope.paired_targets.get(pair)
    if not target and not (titles or field.first("x") or field.first("a")):
        return
    stub, number = target or shared_nodes.local(
        scope.graph, scope.catalogue.base, _KINDS[link.level], stub_key(scope, field, link)
    )
    for index, title in titles:
        spelling = wording(field.subfields[index][1], title, field.first("7"))
        nomen = shared_nodes.name(scope.graph, stub, number, (*_TITLE, GENERATED, *spelling))
        field.point(index, nomen.iri, ABES.valeur, title)
        if pair:
            scope.paired_targets.setdefault(pair, (stub, number))
            scope.pair(pair, nomen)
    if field.tag == "464" and not (target or titles):
        # Suppliers of recordings put a track's title in $a. It is all that the part can go by.
        for _, title in field.each("a")[:1]:
            spelling = wording(title, title, "")
            shared_nodes.name(scope.graph, stub, number, (*_TITLE, GENERATED, *spelling))

    owner = {"w": scope.work, "e": scope.expression, "m": scope.manifestation}[link.level]
    owner.link(link.predicate, stub.iri)
    if field.tag in ("461", "462") and link.predicate == ABES.est_agrege_dans:
        owner.link(WEMI.est_volume_de, stub.iri)
    if any(
        code in _CITATION and not slot
        for (code, _), slot in zip(field.subfields, field.slots, strict=True)
    ):
        context = scope.context(owner, WEMI.a_pour_lien, LINK)
        context.link(WEMI.cible, stub.iri)
        field.copy(context, _CITATION)


def _numbered(scope: Bibliographic, field: MappedField, link: Link) -> tuple[Node, str] | None:
    for code in scope.catalogue.profile.record_links:
        # Koha's $9 is a record's number between a part and its whole, but elsewhere an authority's.
        if code in scope.catalogue.authorities and field.tag[:2] != "46":
            continue
        for index, typed in field.each(code):
            if not is_placeholder(number := record_number(typed)):
                iri = f"{scope.catalogue.base}{segment(number)}/{link.level}"
                stub = scope.graph.cite(iri, _KINDS[link.level].classes, number)
                field.locate(index, stub.iri, ABES.id_source, number)
                return stub, number
    return None


LINKS = (Call(" ".join(str(tag) for tag in range(400, 500)), _link),)
