"""The 4XX: links to other records, which are stubs until those are loaded too."""

from wemi.formats.marc.links import Stub, add_link, name_stub, numbered_stub, unnumbered_stub
from wemi.formats.marc.mapped_field import MappedField, parts
from wemi.formats.marc.numbers import record_number
from wemi.formats.marc.rules import Call
from wemi.formats.marc.stubs import Citation
from wemi.formats.unimarc.bibliographic import Bibliographic
from wemi.formats.unimarc.embedded import unfold
from wemi.formats.unimarc.scripts import pairing, wording
from wemi.model.external_ids import is_placeholder
from wemi.model.links import BY_NAME, Link
from wemi.model.vocabulary import ABES, WEMI, prefixed

LINK_PROPERTIES = {
    "410": ABES.est_agrege_dans,
    "411": WEMI.a_pour_sous_collection,
    "412": WEMI.est_extrait_de,
    "413": WEMI.a_pour_extrait,
    "421": WEMI.a_pour_supplement,
    "422": WEMI.est_supplement_de,
    "423": WEMI.est_publie_avec,
    "424": WEMI.est_mis_a_jour_par,
    "425": WEMI.met_a_jour,
    "430": ABES.est_la_suite_de,
    "431": WEMI.est_la_suite_partielle_de,
    "432": WEMI.remplace,
    "433": WEMI.remplace_partiellement,
    "434": WEMI.absorbe,
    "435": WEMI.absorbe_partiellement,
    "436": WEMI.resulte_de_la_fusion_de,
    "437": WEMI.resulte_de_la_scission_de,
    "440": ABES.a_pour_suite,
    "441": WEMI.a_pour_suite_partielle,
    "442": WEMI.est_remplace_par,
    "443": WEMI.est_remplace_partiellement_par,
    "444": WEMI.est_absorbe_par,
    "445": WEMI.est_absorbe_partiellement_par,
    "446": WEMI.est_scinde_en,
    "447": WEMI.fusionne_avec,
    "448": WEMI.redevient,
    "451": ABES.a_pour_autre_edition_sur_le_meme_support,
    "452": ABES.a_pour_autre_edition_sur_support_different,
    "453": WEMI.a_pour_traduction,
    "454": ABES.est_traduit_de,
    "455": ABES.est_une_reproduction_de,
    "456": WEMI.a_pour_reproduction,
    "461": ABES.est_agrege_dans,
    "462": ABES.est_agrege_dans,
    "463": WEMI.est_contenu_dans,
    "464": ABES.agrege,
    "470": WEMI.rend_compte_de,
    "481": WEMI.est_aussi_relie_avec,
    "482": WEMI.est_relie_a_la_suite_de,
    "488": WEMI.en_relation_avec,
}
_BY_TAG = {tag: BY_NAME[prefixed(predicate)] for tag, predicate in LINK_PROPERTIES.items()}
# It has the property of a 461, but cites a series and not a set.
_BY_TAG["410"] = _BY_TAG["410"]._replace(target="series")

CITATION_PARTS = parts(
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
        "ymz": WEMI.autre_numero,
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
    link = BY_NAME[chosen] if chosen else _BY_TAG.get(field.tag, _BY_TAG["488"])
    if field.tag == "447" and not chosen and _is_last_of_merger(scope, field):
        link = BY_NAME[prefixed(WEMI.fusionne_pour_former)]
    unfold(field, lambda tag, code: EMBEDDED.get(tag + code, ""))
    titles, paired = field.each("t")[:1], field.first("6")
    pair = paired and pairing(field.tag, paired) + field.tag
    target = _numbered(scope, field, link) or scope.paired_targets.get(pair)
    if not target and not (titles or field.first("x") or field.first("a")):
        return
    stub = target or unnumbered_stub(scope, field, link, _citation(field))
    for index, title in titles:
        nomen = name_stub(scope, stub, wording(field.subfields[index][1], title, field.first("7")))
        field.point(index, nomen.iri, ABES.valeur, title)
        if pair:
            scope.paired_targets.setdefault(pair, stub)
            scope.pair(pair, nomen)
    if field.tag == "464" and not (target or titles):
        # Suppliers of recordings put a track's title in $a. It is all that the part can go by.
        for _, title in field.each("a")[:1]:
            name_stub(scope, stub, wording(title, title, ""))
    is_volume = field.tag in ("461", "462") and link.predicate == ABES.est_agrege_dans
    add_link(scope, field, link, stub, CITATION_PARTS, is_volume)


def _is_last_of_merger(scope: Bibliographic, field: MappedField) -> bool:
    """A merger lists the partners, and then what they formed."""
    listed = scope.fields.get("447") or []
    return len(listed) > 1 and field.typed == listed[-1]


def _citation(field: MappedField) -> Citation:
    return Citation(
        title=field.first("t"),
        author=field.first("a"),
        responsibility=field.first("f"),
        number=field.first("h"),
        part=field.first("i"),
        publisher=field.first("n"),
        date=field.first("d"),
        issn=field.first("x"),
        isbn=field.first("y"),
    )


def _numbered(scope: Bibliographic, field: MappedField, link: Link) -> Stub | None:
    for code in scope.catalogue.profile.record_links:
        # Koha's $9 is a record's number between a part and its whole, but elsewhere an authority's.
        if code in scope.catalogue.authorities and field.tag[:2] != "46":
            continue
        for index, typed in field.each(code):
            if not is_placeholder(number := record_number(typed)):
                return numbered_stub(scope, field, index, link, number)
    return None


LINKS = (Call(" ".join(str(tag) for tag in range(400, 500)), _link),)
