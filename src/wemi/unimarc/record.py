"""What a record says of itself."""

from wemi.model.pointers import half
from wemi.model.vocabulary import ABES, WEMI
from wemi.unimarc.mapped_field import MappedField
from wemi.unimarc.rules import Call, Copy, Group
from wemi.unimarc.scope import Scope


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


RECORD = (
    Call("001", _identifier),
    Copy("003", WEMI.adresse_notice),
    Copy("005", WEMI.version_notice),
    Copy("033$a", WEMI.adresse_autre_notice),
    Call("035", _external_identifier),
    Group(
        "801",
        WEMI.a_pour_catalogage,
        WEMI.Catalogage,
        {"a": WEMI.code_pays, "b": WEMI.agence, "c": WEMI.date_transaction, "g": WEMI.regles}
        | {"h": WEMI.numero_origine, "2": WEMI.format_origine},
    ),
    Copy("830$a", WEMI.note_catalogueur),
)
