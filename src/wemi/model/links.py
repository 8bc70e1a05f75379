"""The links between records: each property, and the LRM level that it joins."""

from typing import NamedTuple

from wemi.model.vocabulary import ABES, WEMI, prefixed


class Link(NamedTuple):
    level: str
    """Between works (`w`), expressions (`e`) or manifestations (`m`)."""
    predicate: str
    target: str = ""
    """A `series`, a `set` or a `host`: what records share though they cite it by no number."""


LINKS = (
    Link("m", ABES.est_agrege_dans, "set"),
    Link("m", WEMI.a_pour_sous_collection, "series"),
    Link("m", WEMI.est_extrait_de),
    Link("m", WEMI.a_pour_extrait),
    Link("w", WEMI.a_pour_supplement),
    Link("w", WEMI.est_supplement_de),
    Link("m", WEMI.est_publie_avec),
    Link("w", WEMI.est_mis_a_jour_par),
    Link("w", WEMI.met_a_jour),
    Link("w", ABES.est_la_suite_de),
    Link("w", WEMI.est_la_suite_partielle_de),
    Link("w", WEMI.remplace),
    Link("w", WEMI.remplace_partiellement),
    Link("w", WEMI.absorbe),
    Link("w", WEMI.absorbe_partiellement),
    Link("w", WEMI.resulte_de_la_fusion_de),
    Link("w", WEMI.resulte_de_la_scission_de),
    Link("w", ABES.a_pour_suite),
    Link("w", WEMI.a_pour_suite_partielle),
    Link("w", WEMI.est_remplace_par),
    Link("w", WEMI.est_remplace_partiellement_par),
    Link("w", WEMI.est_absorbe_par),
    Link("w", WEMI.est_absorbe_partiellement_par),
    Link("w", WEMI.est_scinde_en),
    Link("w", WEMI.fusionne_avec),
    Link("w", WEMI.fusionne_pour_former),
    Link("w", WEMI.redevient),
    Link("m", ABES.a_pour_autre_edition_sur_le_meme_support),
    Link("m", ABES.a_pour_autre_edition_sur_support_different),
    Link("e", WEMI.a_pour_traduction),
    Link("e", ABES.est_traduit_de),
    Link("m", ABES.est_une_reproduction_de),
    Link("m", WEMI.a_pour_reproduction),
    Link("m", WEMI.est_contenu_dans, "host"),
    Link("m", ABES.agrege),
    Link("w", WEMI.rend_compte_de),
    Link("m", WEMI.est_aussi_relie_avec),
    Link("m", WEMI.est_relie_a_la_suite_de),
    Link("w", WEMI.en_relation_avec),
)
BY_NAME = {prefixed(link.predicate): link for link in LINKS}
"""What a profile's `links`, and a dialect's table of links, may choose from."""
