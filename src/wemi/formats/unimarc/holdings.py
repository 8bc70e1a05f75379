"""Holdings records: one Item of the Manifestation that the 004 names."""

from wemi.formats.unimarc.catalogue import Catalogue
from wemi.formats.unimarc.mapped_field import MappedField
from wemi.formats.unimarc.numbers import record_number
from wemi.formats.unimarc.rules import Call, Copy
from wemi.formats.unimarc.scope import Level, Scope
from wemi.model import shared_nodes
from wemi.model.iris import record_key, segment
from wemi.model.text import tidy
from wemi.model.triples import Node, types
from wemi.model.vocabulary import ABES, WEMI
from wemi.read.records import Record


class Holdings(Scope):
    def __init__(self, record: Record, catalogue: Catalogue, number: str) -> None:
        super().__init__(record, catalogue)
        self.root = record_key(catalogue.base, "holdings", number)
        self.graph.begin(number, number)
        self.notice = self.graph.describe(f"{self.root}/notice", types(WEMI.Notice_exemplaire))
        self.item = self.graph.describe(f"{self.root}/i", types(ABES.Item))
        self.item.append(self.graph.citation)
        self.notice.link(WEMI.item, self.item.iri)
        self.title = tidy(record.first("252", "j"))

    def node(self, level: Level) -> Node:
        return self.item if level == "item" else super().node(level)

    def finish(self) -> None:
        if not self.institutions and self.catalogue.profile.library:
            self.hold(self.catalogue.profile.library)

    def hold(self, code: str) -> None:
        given = self.catalogue.profile.libraries.get(code, "")
        self.institutions[code] = shared_nodes.hold(
            self.graph, self.item, self.catalogue.base, code, "", given
        )


def _manifestation(scope: Holdings, field: MappedField) -> None:
    number = record_number(field.first(""))
    iri = f"{scope.catalogue.base}{segment(number)}/m"
    stub = scope.graph.cite(iri, types(ABES.Manifestation), number)
    stub.link(ABES.a_pour_item, scope.item.iri)
    field.locate(0, stub.iri, ABES.id_source, number)


def _institution(scope: Holdings, field: MappedField) -> None:
    for index, code in field.each("a"):
        scope.hold(code)
        field.point(index, scope.institutions[code], ABES.id_source, code)


def _address(scope: Holdings, field: MappedField) -> None:
    field.addresses(scope.item)


HOLDINGS = (
    Call("004", _manifestation),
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
