"""The roles of access points: UNIMARC's codes, Calames's words, and MARC 21's relators."""

import re
from functools import cache, lru_cache

from wemi import codes
from wemi.formats import shared_nodes
from wemi.formats.ead.text import fold
from wemi.model.triples import Statements, says
from wemi.model.vocabulary import ABES

SUBJECT, PRODUCER, NONE = "sujet", "producteur", "aucune"

# Calames's roles that have no UNIMARC code: their label, and the entity that they bear on.
_UNCODED = {
    PRODUCER: ("Producteur du fonds ou collectionneur", "work"),
    "fabricant": ("Fabricant", "manifestation"),
    "commanditaire": ("Commanditaire", "work"),
    "participant": ("Participant", "expression"),
}
_LEVELS = {"oeuvre": "work", "expression": "expression", "manifestation": "manifestation"}

# Other spellings, folded. They outrank the labels and MARC 21 codes of ontology/codes/roles.ttl.
_SPELLINGS = {
    SUBJECT: "subject, subj, matiere, indexation, descripteur",
    PRODUCER: "origination, originator, org, creator, cre, collector, col, collectionneur",
    "100": "auteur adapte",
    "212": "commentateur",
    "320": "source",
    "330": "auteur suppose",
    "390": "proprietaire precedent",
    "610": "imprimeur ou editeur",
    "660": "destinataire, addressee, recipient",
    "723": "mecene",
}
_CODE = re.compile(r"0?([0-9]{3})|([0-9]{2})")
_RELATOR = re.compile(r"[(/]([a-z]{3})\)?$")


@cache
def _known() -> dict[str, str]:
    columns = (codes.ROLES.column("code_marc21"), codes.ROLES.labels_in("en"), codes.ROLES.labels)
    known = {fold(spelling): code for column in columns for code, spelling in column.items()}
    known.update({role: role for role in _UNCODED})
    for role, spellings in _SPELLINGS.items():
        known.update(dict.fromkeys(spellings.split(", "), role))
    return known


@lru_cache(maxsize=1024)
def normalise(typed: str) -> str:
    """A role as a UNIMARC code if it has one, else as a folded word."""
    role = fold(typed).rstrip(".")
    if code := _CODE.fullmatch(role):
        return code[1] or code[2].zfill(3)
    # As in "Donor (dnr)", or at the end of a relator's address.
    relator = _RELATOR.search(role)
    return _known().get(role) or (relator and _known().get(relator[1])) or role or NONE


@lru_cache(maxsize=1024)
def contribution(role: str) -> tuple[str, Statements]:
    """The entity that a role is attached to, and what a Contribution says of the role."""
    if role in _UNCODED:
        label, level = _UNCODED[role]
        return level, (says(ABES.role, label),)
    code = role if role.isdigit() and len(role) == 3 else ""
    if code in codes.ROLES.codes_with("propre_a_un_exemplaire"):
        return "item", shared_nodes.role(code)
    level = _LEVELS[codes.ROLES.column("niveau_du_role").get(code, "manifestation")]
    return level, shared_nodes.role(code)
