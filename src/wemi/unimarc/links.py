"""The 4XX: links to other records, which are stubs until those are loaded too."""

from typing import NamedTuple

from wemi.model import entities
from wemi.model.entities import GENERATED, Kind
from wemi.model.iris import segment
from wemi.model.triples import Node, types
from wemi.model.vocabulary import ABES, WEMI, prefixed
from wemi.unimarc.bibliographic import Bibliographic
from wemi.unimarc.embedded import unfold
from wemi.unimarc.entry import Entry, parts
from wemi.unimarc.headings import wording
from wemi.unimarc.numbers import record_number
from wemi.unimarc.rules import Call
from wemi.unimarc.scope import pairing

LINK = types(ABES.Contexte, WEMI.Lien)
_TITLE = entities.TITLE.nomen
_KINDS = {
    "w": entities.TITLE,
    "e": Kind("expression", types(ABES.Expression), _TITLE),
    "m": Kind("manifestation", types(ABES.Manifestation), _TITLE),
}


class Link(NamedTuple):
    level: str
    """Between works (`w`), expressions (`e`) or manifestations (`m`)."""
    predicate: str
    by_title: bool = False
    """With no $0, records that cite the same title cite the same series or set."""


_LINKS = {
    "410": Link("m", ABES.est_agrege_dans, by_title=True),
    "411": Link("m", WEMI.a_pour_sous_collection, by_title=True),
    "412": Link("m", WEMI.est_extrait_de),
    "413": Link("m", WEMI.a_pour_extrait),
    "421": Link("w", WEMI.a_pour_supplement),
    "422": Link("w", WEMI.est_supplement_de),
    "423": Link("m", WEMI.est_publie_avec),
    "424": Link("w", WEMI.est_mis_a_jour_par),
    "425": Link("w", WEMI.met_a_jour),
    "430": Link("w", ABES.est_la_suite_de),
    "431": Link("w", WEMI.est_la_suite_partielle_de),
    "432": Link("w", WEMI.remplace),
    "433": Link("w", WEMI.remplace_partiellement),
    "434": Link("w", WEMI.absorbe),
    "435": Link("w", WEMI.absorbe_partiellement),
    "436": Link("w", WEMI.resulte_de_la_fusion_de),
    "437": Link("w", WEMI.resulte_de_la_scission_de),
    "440": Link("w", ABES.a_pour_suite),
    "441": Link("w", WEMI.a_pour_suite_partielle),
    "442": Link("w", WEMI.est_remplace_par),
    "443": Link("w", WEMI.est_remplace_partiellement_par),
    "444": Link("w", WEMI.est_absorbe_par),
    "445": Link("w", WEMI.est_absorbe_partiellement_par),
    "446": Link("w", WEMI.est_scinde_en),
    "447": Link("w", WEMI.fusionne_avec),
    "448": Link("w", WEMI.redevient),
    "451": Link("m", ABES.a_pour_autre_edition_sur_le_meme_support),
    "452": Link("m", ABES.a_pour_autre_edition_sur_support_different),
    "453": Link("e", WEMI.a_pour_traduction),
    "454": Link("e", ABES.est_traduit_de),
    "455": Link("m", ABES.est_une_reproduction_de),
    "456": Link("m", WEMI.a_pour_reproduction),
    "461": Link("m", ABES.est_agrege_dans, by_title=True),
    "462": Link("m", ABES.est_agrege_dans, by_title=True),
    "463": Link("m", WEMI.est_contenu_dans, by_title=True),
    "464": Link("m", ABES.agrege),
    "470": Link("w", WEMI.rend_compte_de),
    "481": Link("m", WEMI.est_aussi_relie_avec),
    "482": Link("m", WEMI.est_relie_a_la_suite_de),
    "488": Link("w", WEMI.en_relation_avec),
}
BY_NAME = {prefixed(link.predicate): link for link in _LINKS.values()}
"""What a profile's `links` may choose from."""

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
_EMBEDDED = {
    **{"001": "0", "010a": "y", "011a": "x", "013a": "m", "205a": "e", "215a": "p", "856u": "u"},
    **{"200a": "t", "200d": "l", "200e": "o", "225a": "t", "500a": "t", "530a": "t"},
    **{f"{tag}{code}": code for tag in ("200", "225", "500", "530") for code in "bfghiv"},
    **{f"{tag}{code}": to for tag in ("210", "214") for code, to in ("ac", "cn", "dd")},
    **{f"7{kind}{rank}{code}": "a" for kind in "012" for rank in "012" for code in "ab"},
}


def _link(scope: Bibliographic, entry: Entry) -> None:
    chosen = scope.catalogue.profile.links.get(entry.tag)
    link = BY_NAME[chosen] if chosen else _LINKS.get(entry.tag, _LINKS["488"])
    unfold(entry, lambda tag, code: _EMBEDDED.get(tag + code, ""))
    titles, paired = entry.each("t")[:1], entry.first("6")
    pair = paired and pairing(entry.tag, paired) + entry.tag
    target = _numbered(scope, entry, link) or scope.paired_targets.get(pair)
    if not target and not (titles or entry.first("x") or entry.first("a")):
        return
    stub, number = target or _unnumbered(scope, entry, link)
    for index, title in titles:
        spelling = wording(entry.subfields[index][1], title, entry.first("7"))
        nomen = entities.name(scope.graph, stub, number, (*_TITLE, GENERATED, *spelling))
        entry.point(index, nomen.iri, ABES.valeur, title)
        if pair:
            scope.paired_targets.setdefault(pair, (stub, number))
            scope.pair(pair, nomen)

    owner = {"w": scope.work, "e": scope.expression, "m": scope.manifestation}[link.level]
    owner.link(link.predicate, stub.iri)
    if any(
        code in _CITATION and not slot
        for (code, _), slot in zip(entry.subfields, entry.slots, strict=True)
    ):
        context = scope.context(owner, WEMI.a_pour_lien, LINK)
        context.link(WEMI.cible, stub.iri)
        entry.copy(context, _CITATION)


def _numbered(scope: Bibliographic, entry: Entry, link: Link) -> tuple[Node, str] | None:
    for code in scope.catalogue.profile.record_links:
        # Koha's $9 is a record's number between a part and its whole, but elsewhere an authority's.
        if code in scope.catalogue.authorities and entry.tag[:2] != "46":
            continue
        for index, typed in entry.each(code):
            if (number := record_number(typed)).strip("0"):
                iri = f"{scope.catalogue.base}{segment(number)}/{link.level}"
                stub = scope.graph.cite(iri, _KINDS[link.level].classes, number)
                entry.locate(index, stub.iri, ABES.id_source, number)
                return stub, number
    return None


def _unnumbered(scope: Bibliographic, entry: Entry, link: Link) -> tuple[Node, str]:
    key = [entry.first(code) for code in "tahix"]
    if not (link.by_title or entry.first("x")):
        key += [scope.root, entry.tag, *(value for _, value in entry.subfields)]
    return entities.local(scope.graph, scope.catalogue.base, _KINDS[link.level], "|".join(key))


LINKS = (Call(" ".join(str(tag) for tag in range(400, 500)), _link),)
