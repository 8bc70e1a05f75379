"""Who did what, and to which entity."""

import re
from typing import final

from wemi import codes
from wemi.formats import shared_nodes
from wemi.formats.marc.bibliographic import BibliographicScope
from wemi.formats.marc.catalogue import Cited
from wemi.formats.marc.mapped_field import MappedField
from wemi.formats.marc.scope import Scope
from wemi.formats.shared_nodes import CONTRIBUTION
from wemi.model.triples import Node
from wemi.model.vocabulary import ABES, WEMI, XSD

_PRINCIPAL = f'{WEMI.responsabilite_principale} "true"^^{XSD.boolean}'
_LEVELS = codes.ROLES.column("niveau_du_role")
_OF_ONE_COPY = codes.ROLES.codes_with("propre_a_un_exemplaire")
_PUBLISHES = re.compile(r"(?i)\b(?:[ée]d|prod|publ)\.| / ")
# Capitalised, as in "Impr. nationale" or "ED Distribution", these words are part of a name.
_DISTRIBUTES = re.compile(
    r"^\[*(?:diff|distrib)(?:\.|usion\b|us[ée] par|u[ée] par|ution\b|uted by)"
    r"|[\[( ](?:(?:diff|distrib)\.|diffuseur|distributeur|distributor)[\])]*$"
)
_PRINTS = re.compile(r"^\[*(?:impr\.|imprimé par|printed by)|[\[(](?:impr\.|imprimeur)[\])]+$")


@final
class Role:
    def __init__(self, code: str, index: int | None = None) -> None:
        self.code = code
        self.index = index
        """The place of the subfield that gives it, if one does."""
        self.remarks: list[tuple[int, str]] = []
        """The other subfields that qualify it, such as a musician's instrument."""


def add_contribution(
    scope: Scope,
    field: MappedField,
    cited: Cited,
    role: Role,
    owners: list[Node],
    is_principal: bool,
) -> Node:
    """Link each owner to an agent, directly and through a Contexte that holds the role."""
    context = scope.context(owners[0], WEMI.a_pour_contribution, CONTRIBUTION)
    for owner in owners:
        owner.link(ABES.a_pour_contributeur, cited.iri)
        owner.link(WEMI.a_pour_contribution, context.iri)
    context.extend(shared_nodes.role(role.code))
    if is_principal:
        context.append(_PRINCIPAL)
    context.link(WEMI.agent, cited.iri)
    scope.contributions += 1
    context.integer(WEMI.rang, scope.contributions)
    if cited.nomen:
        context.link(WEMI.nomen_cite, cited.nomen)
    if role.index is not None:
        field.locate(role.index, context.iri, WEMI.code_role, role.code)
    for index, remark in role.remarks:
        field.put(index, context, WEMI.precision_role, remark)
    return context


def role_owners(scope: BibliographicScope, code: str, is_main_entry: bool) -> list[Node]:
    """The entities that an agent in this role has contributed to."""
    if is_main_entry and (code == "000" or code not in _LEVELS):
        # Principal responsibility, whatever the role was.
        return [scope.work, scope.manifestation]
    if scope.is_manuscript and code in _OF_ONE_COPY:
        return [scope.sole_item()]
    level = _LEVELS.get(code)
    if level == "oeuvre":
        return [scope.work]
    return [scope.expression if level == "expression" else scope.manifestation]


def role_by_wording(name: str) -> str:
    """The code for a name in an imprint: publisher, distributor or printer."""
    if not ("di" in name or "pr" in name) or _PUBLISHES.search(name):
        return "650"
    return "310" if _DISTRIBUTES.search(name) else "610" if _PRINTS.search(name) else "650"


def mention(owner: Node, contribution: Node, cited: Cited) -> None:
    """A name with no authority is also a mention, on the Manifestation or on an Item."""
    if cited.nomen and not cited.is_authority:
        owner.link(ABES.a_pour_mention, contribution.iri)
        contribution.link(ABES.a_pour_mention_de_contributeur, cited.nomen)
