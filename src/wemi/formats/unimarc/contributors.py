"""The 7XX: who did what, and to which entity."""

from itertools import pairwise

from wemi import codes
from wemi.formats.marc.catalogue import Cited
from wemi.formats.marc.contributors import Role, add_contribution, mention, role_owners
from wemi.formats.marc.mapped_field import MappedField, parts
from wemi.formats.marc.rules import Call
from wemi.formats.marc.scope import Scope
from wemi.formats.unimarc import headings
from wemi.formats.unimarc.bibliographic import Bibliographic
from wemi.formats.unimarc.headings import cite
from wemi.formats.unimarc.roles import roles
from wemi.model.triples import Node
from wemi.model.vocabulary import WEMI

FORMS = {"70": headings.PERSON, "71": headings.BODY, "72": headings.FAMILY, "73": headings.AGENT}
_OF_CONTRIBUTION = parts({"6": WEMI.code_lien, "p": WEMI.affiliation, "r": WEMI.role_joue})
_NEVER_CREATORS = codes.ROLES.codes_with("jamais_createur")


def contribute(
    scope: Scope, field: MappedField, cited: Cited, role: Role, owners: list[Node]
) -> Node:
    """The Contexte of one role in a 7XX, or in the 5XX of an authority."""
    is_principal = _is_principal(field.tag, role.code)
    context = add_contribution(scope, field, cited, role, owners, is_principal)
    if not field.is_complete():
        field.copy(context, _OF_CONTRIBUTION)
    return context


def _is_principal(tag: str, code: str) -> bool:
    """A 7X0, its alternative the 7X1, and in the authority of a work the 5X1."""
    return tag != "730" if tag[2] == "0" else tag[2] == "1" and code.zfill(3) not in _NEVER_CREATORS


def _levels(scope: Bibliographic, tag: str, code: str) -> list[Node]:
    if code == "440":  # An illustrator is an author of the work too, unless named in a 702.
        return [scope.manifestation] if tag == "702" else [scope.work, scope.manifestation]
    return role_owners(scope, code, is_main_entry=tag[2] in "01")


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
        mention(item or scope.manifestation, context, cited)


CONTRIBUTORS = (Call("700 701 702 703 710 711 712 713 716 720 721 722 723 730", _contributors),)
