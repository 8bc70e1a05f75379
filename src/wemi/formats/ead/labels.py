"""Heads and labels: which only name their element, and which carry a fact."""

import re
from functools import lru_cache

from wemi.formats.ead.text import fold

# The words that the names of EAD's and ISAD(G)'s elements are made of, folded and singular.
_STOCK = frozenset(
    """
    a about and as au aux d de des du en et for in l la le les of on or ou sur the to
    abstract acce access accessibilite accessibility accession accroissement accrual acquisition
    additional administrative aid alternate alternative appraisal archival archive archiviste
    archivist arrangement autre available biographical biographie biographique biography
    caracteristique characteristic chronology citation cite classement collation collection
    commentaire communicabilite communication complementaire condition conservation consultation
    content contenu contrainte copie copy copyright custodial delai description detail dimension
    document droit element elimination entree evaluation existence extent facet file finding fond
    form format general governing head histoire historical historique history immediate
    importance index information instrument introduction juridique legal localisation location
    material materiel materielle modalite mode note notice organisation organization original
    originaux other overview paper physical physique plan preferred presentation processing
    producteur provenance publication quantity recherche record related relation reproduction
    requirement restriction resume right scope separated separe sketch sommaire source specific
    statut status substitution summary technical technique term title titre tri usage use
    utilisation
    """.split()  # noqa: SIM905
)
_RULING = re.compile(
    r"\b(?:non?|not|pas|aucune?|sans|interdite?s?|uniquement|only|libres?|librement|ferme\w*|closed"
    r"|open|(?:un)?restricted|reservee?s?|soumise?s?|(?:in)?communicables?|consultables?|sur"
    r" (?:autorisation|derogation|rendez vous|demande)|permission|confidenti\w+|[0-9]+)\b"
)
_UNFINISHED = re.compile(r"(?::|\b(?:depuis|jusqu\W\w+|avant|until|since|before))$")


@lru_cache(maxsize=1024)
def telling(label: str, tag: str = "") -> str:
    """A head or label without its colon; or nothing, if it only names its element."""
    words = set(re.findall(r"\w+", fold(label))) - {tag}
    is_stock = all(_STOCK & {w, w.removesuffix("s"), re.sub("ies$", "y", w)} for w in words)
    return "" if is_stock else label.rstrip(" :")


def is_statement(head: str, *, of_conditions: bool) -> bool:
    """Whether a head with no text under it says something by itself.

    A condition hides those of the higher levels, so there the head must plainly be one.
    """
    if _UNFINISHED.search(fold(head)) or not telling(head):
        return False
    return not of_conditions or bool(_RULING.search(fold(head)))


def labelled(label: str, text: str) -> str:
    is_needed = label and text and fold(label) not in fold(text)
    return f"{label} : {text}" if is_needed else text
