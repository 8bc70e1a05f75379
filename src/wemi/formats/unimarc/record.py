"""What a record says of itself."""

from wemi.formats.marc.mapped_field import MappedField, Parts, parts
from wemi.formats.marc.rules import Call, Copy, Group
from wemi.formats.marc.scope import Scope
from wemi.model.pointers import half
from wemi.model.triples import Node, types
from wemi.model.vocabulary import ABES, WEMI

_NUMBER = types(WEMI.Numero)
_OF_ADDRESS = parts({"2": ABES.referentiel, "d": WEMI.date_transaction})
_OF_CLUSTER = parts({"a": ABES.referentiel, "0": WEMI.autre_numero})
_OF_NUMBER = parts(
    {"1": WEMI.reseau, "5": WEMI.agence, "9": WEMI.format_origine, "d": WEMI.date_transaction}
)


def _identifier(scope: Scope, field: MappedField) -> None:
    if field.subfields is scope.fields["001"][0]:
        field.point(0, scope.notice.iri, WEMI.identifiant, field.first(""))


def _external_identifier(scope: Scope, field: MappedField) -> None:
    systems = field.each("2")
    for index, number in field.each("a"):
        if not systems:
            field.put(index, scope.notice, ABES.id_externe, number)
            continue
        joined = f"{number} | {systems[0][1]}"
        scope.notice.text(ABES.id_externe, joined)
        if joined.count(" | ") == 1:
            field.point(index, scope.notice.iri, ABES.id_externe, joined, half(0))
            field.point(systems[0][0], scope.notice.iri, ABES.id_externe, joined, half(1))
    if not systems:
        _qualify(scope, field, _OF_NUMBER)


def _other_address(scope: Scope, field: MappedField) -> None:
    _qualify(scope, field, _OF_ADDRESS)


def _qualify(scope: Scope, field: MappedField, table: Parts) -> None:
    """Most numbers stand alone. One that says where it comes from, or when, gets a node too."""
    if any(code in table for code, _ in field.subfields) and (number := field.first("a")):
        node = _number(scope, field, WEMI.a_pour_numero)
        node.text(WEMI.autre_numero, number)
        field.copy(node, table)


def _cluster(scope: Scope, field: MappedField) -> None:
    """The Sudoc's 034: the record's number in WorldCat."""
    if field.first("a") and field.first("0"):
        field.copy(_number(scope, field, WEMI.a_pour_grappe), _OF_CLUSTER)


def _number(scope: Scope, field: MappedField, predicate: str) -> Node:
    """Counted apart from the record's other nodes, whose published IRIs would otherwise shift."""
    rank = next(n for n, each in enumerate(scope.fields[field.tag], 1) if each is field.subfields)
    iri = f"{scope.root}/x{field.tag}{rank}"
    scope.notice.link(predicate, iri)
    return scope.graph.own(iri, _NUMBER)


def _general_data(scope: Scope, field: MappedField) -> None:
    """The layout keeps the 100 too, since the years of publication are spliced into it."""
    if field.subfields is scope.fields["100"][0]:
        for data in scope.values("100", "a")[:1]:
            scope.notice.text(WEMI.codes_generaux, data)


RECORD = (
    Call("001", _identifier),
    Copy("003", WEMI.adresse_notice),
    Copy("005", WEMI.version_notice),
    Copy("033$a", WEMI.adresse_autre_notice),
    Call("033", _other_address),
    Call("034", _cluster),
    Call("035", _external_identifier),
    Copy("035$z", WEMI.id_externe_errone),
    Call("100", _general_data),
    Group(
        "801",
        WEMI.a_pour_catalogage,
        WEMI.Catalogage,
        {"a": WEMI.code_pays, "b": WEMI.agence, "c": WEMI.date_transaction, "g": WEMI.regles}
        | {"h": WEMI.numero_origine, "2": WEMI.format_origine},
    ),
    Copy("830$a", WEMI.note_catalogueur),
)
