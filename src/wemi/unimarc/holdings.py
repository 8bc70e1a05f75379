"""Holdings records: one Item of the Manifestation that the 004 names."""

from wemi.model import entities
from wemi.model.iris import segment
from wemi.model.text import tidy
from wemi.model.triples import Node, types
from wemi.model.vocabulary import ABES, WEMI
from wemi.read.records import Record
from wemi.unimarc.catalogue import Catalogue
from wemi.unimarc.entry import Entry
from wemi.unimarc.numbers import record_number
from wemi.unimarc.rules import Call, Copy
from wemi.unimarc.scope import Level, Scope


class Holdings(Scope):
    def __init__(self, record: Record, catalogue: Catalogue, number: str) -> None:
        super().__init__(record, catalogue)
        self.root = f"{catalogue.base}exemplaire/{segment(number)}"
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
        self.institutions[code] = entities.hold(self.graph, self.item, self.catalogue.base, code)


def _manifestation(scope: Holdings, entry: Entry) -> None:
    number = record_number(entry.first(""))
    iri = f"{scope.catalogue.base}{segment(number)}/m"
    stub = scope.graph.cite(iri, types(ABES.Manifestation), number)
    stub.link(ABES.a_pour_item, scope.item.iri)
    entry.locate(0, stub.iri, ABES.id_source, number)


def _institution(scope: Holdings, entry: Entry) -> None:
    for index, code in entry.each("a"):
        scope.hold(code)
        entry.point(index, scope.institutions[code], ABES.id_source, code)


def _address(scope: Holdings, entry: Entry) -> None:
    entry.addresses(scope.item)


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
