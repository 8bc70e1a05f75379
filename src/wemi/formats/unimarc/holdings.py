"""Holdings records: one Item of the Manifestation that the 004 names."""

from wemi.formats.marc.holdings import HoldingsScope, holdings_of
from wemi.formats.marc.mapped_field import MappedField
from wemi.formats.marc.rules import Call, Copy
from wemi.model.vocabulary import ABES, WEMI


def _institution(scope: HoldingsScope, field: MappedField) -> None:
    for index, code in field.each("a"):
        scope.hold(code)
        field.point(index, scope.institutions[code], ABES.id_source, code)


def _address(scope: HoldingsScope, field: MappedField) -> None:
    field.addresses(scope.item)


HOLDINGS = (
    Call("004", holdings_of),
    Copy("070$a", ABES.inventaire),
    Copy("170$a", WEMI.codes_acquisition),
    Copy("171$a", WEMI.codes_gestion),
    Call("252", _institution),
    Copy("252$bc", WEMI.localisation),
    Copy("252$j", ABES.cote),
    Copy("252$m", ABES.code_barre),
    Copy("252$y", WEMI.note_exemplaire),
    Call("256", _address),
    Copy("256$z", ABES.noteacces),
    Copy("300$a", WEMI.note_exemplaire),
    Copy("316$a", WEMI.note_exemplaire),
    Copy("317$a", WEMI.provenance),
)
