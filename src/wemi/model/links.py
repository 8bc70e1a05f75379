"""The links between records: the property of each 4XX, and the LRM level that it joins."""

from typing import NamedTuple

from wemi.model.vocabulary import ABES, WEMI, prefixed


class Link(NamedTuple):
    level: str
    """Between works (`w`), expressions (`e`) or manifestations (`m`)."""
    predicate: str
    target: str = ""
    """A `series`, a `set` or a `host`: what records share though they cite it with no $0."""


BY_TAG = {
    "410": Link("m", ABES.est_agrege_dans, "series"),
    "411": Link("m", WEMI.a_pour_sous_collection, "series"),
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
    "461": Link("m", ABES.est_agrege_dans, "set"),
    "462": Link("m", ABES.est_agrege_dans, "set"),
    "463": Link("m", WEMI.est_contenu_dans, "host"),
    "464": Link("m", ABES.agrege),
    "470": Link("w", WEMI.rend_compte_de),
    "481": Link("m", WEMI.est_aussi_relie_avec),
    "482": Link("m", WEMI.est_relie_a_la_suite_de),
    "488": Link("w", WEMI.en_relation_avec),
}
BY_NAME = {prefixed(link.predicate): link for link in BY_TAG.values()}
"""What a profile's `links` may choose from."""
