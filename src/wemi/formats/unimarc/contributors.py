"""The 7XX: who did what, and to which entity."""

from itertools import pairwise

from wemi import codes
from wemi.formats.unimarc import headings
from wemi.formats.unimarc.bibliographic import Bibliographic
from wemi.formats.unimarc.catalogue import Cited
from wemi.formats.unimarc.citations import cite
from wemi.formats.unimarc.mapped_field import MappedField, parts
from wemi.formats.unimarc.roles import Role, roles
from wemi.formats.unimarc.rules import Call
from wemi.formats.unimarc.scope import Scope
from wemi.model import shared_nodes
from wemi.model.shared_nodes import CONTRIBUTION
from wemi.model.triples import Node
from wemi.model.vocabulary import ABES, WEMI, XSD

FORMS = {"70": headings.PERSON, "71": headings.BODY, "72": headings.FAMILY, "73": headings.AGENT}
_OF_CONTRIBUTION = parts({"6": WEMI.code_lien, "p": WEMI.affiliation, "r": WEMI.role_joue})
_PRINCIPAL = f'{WEMI.responsabilite_principale} "true"^^{XSD.boolean}'
_LEVELS = codes.ROLES.column("niveau_du_role")
_OF_ONE_COPY = codes.ROLES.codes_with("propre_a_un_exemplaire")
_NEVER_CREATORS = codes.ROLES.codes_with("jamais_createur")


def contribute(
    scope: Scope, field: MappedField, cited: Cited, role: Role, owners: list[Node]
) -> Node:
    """Link each owner to an agent, directly and through a Contexte that holds the role."""
    context = scope.context(owners[0], WEMI.a_pour_contribution, CONTRIBUTION)
    for owner in owners:
        owner.link(ABES.a_pour_contributeur, cited.iri)
        owner.link(WEMI.a_pour_contribution, context.iri)
    context.extend(shared_nodes.role(role.code))
    if _is_principal(field.tag, role.code):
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
    if not field.is_complete():
        field.copy(context, _OF_CONTRIBUTION)
    return context


def _is_principal(tag: str, code: str) -> bool:
    """A 7X0, its alternative the 7X1, and in the authority of a work the 5X1."""
    return tag != "730" if tag[2] == "0" else tag[2] == "1" and code.zfill(3) not in _NEVER_CREATORS


def _levels(scope: Bibliographic, tag: str, code: str) -> list[Node]:
    if code == "440":  # An illustrator is an author of the work too, unless named in a 702.
        return [scope.manifestation] if tag == "702" else [scope.work, scope.manifestation]
    if tag[2] in "01" and (code == "000" or code not in _LEVELS):
        # Principal responsibility, whatever the role was.
        return [scope.work, scope.manifestation]
    if scope.is_manuscript and code in _OF_ONE_COPY:
        return [scope.sole_item()]
    level = _LEVELS.get(code)
    if level == "oeuvre":
        return [scope.work]
    return [scope.expression if level == "expression" else scope.manifestation]


def _names(field: MappedField) -> list[list[int]]:
    """The subfields of each name in a field that repeats its $a."""
    typed = [code for code, _ in field.subfields]
    starts = [index for index, code in enumerate(typed) if code == "a"]
    # What comes before the first name, such as a $3 or a $4, comes before each.
    leading, cuts = typed[: starts[0]], [0]
    for start in starts[1:]:
        while typed[start - 1] in leading:
            start -= 1
        cuts.append(start)
    return [list(range(start, end)) for start, end in pairwise([*cuts, len(typed)])]


def _contributors(scope: Bibliographic, field: MappedField) -> None:
    if len(names := field.each("a")) < 2:
        return _contributor(scope, field, None)
    # In "$a Rouxel $a Thomas", the second is more likely a mistyped $b than another person.
    if not field.first("b") and not any(mark in names[0][1] for mark in " ,،"):
        scope.warn("name-repeated", f"{field.tag} has {len(names)} $a, read as parts of one name")
        return _contributor(scope, field, None)
    scope.warn("name-repeated", f"{field.tag} has {len(names)} $a, read as {len(names)} names")
    for among in _names(field):
        _contributor(scope, field, among)
    return None


def _contributor(scope: Bibliographic, field: MappedField, among: list[int] | None) -> None:
    # In "$a Ecole Victor Hugo $x Périodiques", the $x is no part of the school's name.
    places = among or list(range(len(field.subfields)))
    in_name = [at for at in places if field.subfields[at][0] not in headings.SUBDIVISIONS]
    cited = cite(scope, field, FORMS[field.tag[:2]], in_name)
    if cited is None:
        return
    item = scope.item_of(field.first("5"))
    for role in roles(field, among):
        owners = [item] if item else _levels(scope, field.tag, role.code and role.code.zfill(3))
        context = contribute(scope, field, cited, role, owners)
        if cited.nomen and not cited.is_authority:
            (item or scope.manifestation).link(ABES.a_pour_mention, context.iri)
            context.link(ABES.a_pour_mention_de_contributeur, cited.nomen)


CONTRIBUTORS = (Call("700 701 702 703 710 711 712 713 716 720 721 722 723 730", _contributors),)
