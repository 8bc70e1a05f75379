"""What a record of any kind says of itself: 001 to 005, 035 and 040."""

from wemi.formats.marc.mapped_field import MappedField
from wemi.formats.marc.rules import Call, Copy, Group, Rule
from wemi.formats.marc.scope import Scope
from wemi.model.vocabulary import ABES, WEMI


def _identifier(scope: Scope, field: MappedField) -> None:
    """Its spaces may matter to the system that it goes back to, as in `n  79021164 `."""
    typed, number = field.subfields[0][1], field.first("")
    if field.subfields is not scope.fields["001"][0]:
        return
    if typed == number:
        field.point(0, scope.notice.iri, WEMI.identifiant, number)
    else:
        field.put(0, scope.notice, WEMI.numero_origine, typed)


RECORD: tuple[Rule, ...] = (
    Call("001", _identifier),
    Copy("003", WEMI.agence),
    Copy("005", WEMI.version_notice),
    Copy("016$a", ABES.id_externe),
    Copy("016$z", WEMI.id_externe_errone),
    Copy("035$a", ABES.id_externe),
    Copy("035$z", WEMI.id_externe_errone),
    Group(
        "040",
        WEMI.a_pour_catalogage,
        WEMI.Catalogage,
        {"a": WEMI.agence, "b": WEMI.code_langue, "cd": WEMI.autre_agence, "e": WEMI.regles},
    ),
)
