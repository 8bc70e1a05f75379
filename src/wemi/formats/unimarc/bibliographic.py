"""The skeleton of a bibliographic record: Wemi, Work, Expression, Manifestations and Items."""

from functools import cache

from wemi import codes
from wemi.formats.unimarc.catalogue import Catalogue
from wemi.formats.unimarc.numbers import record_number
from wemi.formats.unimarc.same_as import link_edition
from wemi.formats.unimarc.scope import Level, Scope
from wemi.formats.unimarc.variants import variants
from wemi.model import shared_nodes
from wemi.model.external_ids import is_placeholder
from wemi.model.iris import segment
from wemi.model.text import tidy
from wemi.model.triples import Node, Statements, types
from wemi.model.vocabulary import ABES, OWL, WEMI
from wemi.read.records import Record, Subfield

_WEMI = types(ABES.Wemi)
_FORMER_ITEMS = types(ABES.Ensemble, WEMI.Items_sortis)
_CARRIERS = {
    kind: f"<{iri}>" for kind, iri in codes.DOCUMENT_KINDS.column("classe_de_support").items()
}
_MANUSCRIPTS = codes.DOCUMENT_KINDS.codes_with("est_manuscrit")
# Newspapers, journals, magazines and newsletters have codes of their own.
_SERIALS = dict.fromkeys("acjmn", ABES.Periodique) | {"b": ABES.Collection}


@cache
def _classes(carrier: str, level: str, serial: str) -> tuple[Statements, ...]:
    """The classes of the Work, the Expression, the Manifestations and the Items."""
    form = [ABES.Monographie] if level == "m" else [ABES.Pubserie] if level == "s" else []
    form += [_SERIALS[serial]] if serial else []
    aggregative = level == "s"
    return (
        types(ABES.Oeuvre, *[ABES.Oeuvre_agregative] * aggregative, *form),
        types(ABES.Expression, *[ABES.Expression_agregative] * aggregative, *form),
        types(ABES.Manifestation, *[ABES.Manifestation_agregative] * aggregative, *form, carrier),
        types(ABES.Item, *[ABES.Item_agregatif] * aggregative),
    )


def is_gone(meanings: dict[str, str], subfields: list[Subfield]) -> bool:
    """Whether an item field marks its copy as lost or withdrawn. For Koha, any code but 0 does."""
    return any(
        meanings.get(code) in ("lost", "withdrawn") and value.strip() != "0"
        for code, value in subfields
    )


class Bibliographic(Scope):
    """With a 579 the Work is a stub, and `work` is the Wemi."""

    manifestation: Node
    """Takes the description that all the record's Manifestations have in common."""
    main: Node
    """The Manifestation that has the items."""

    def __init__(self, record: Record, catalogue: Catalogue, number: str) -> None:
        super().__init__(record, catalogue)
        graph, leader = self.graph, record.leader
        self.is_manuscript = leader[6] in _MANUSCRIPTS
        self.items: dict[str, Node] = {}
        self.itemised: set[str] = set()
        """The Items that one of the profile's item fields has described."""
        self.former_items: set[str] = set()
        """The Items that are lost or withdrawn."""
        self._by_copy: dict[str, Node | None] = {}
        self._copies: list[str] | None = None
        self.forms: dict[str, Node] = {}
        serial = "".join(self.values("110", "a"))[:1]
        work_classes, expression_classes, manifestation_classes, self._item_classes = _classes(
            _CARRIERS.get(leader[6], ABES.Autre_support), leader[7], serial * (serial in _SERIALS)
        )

        cited = catalogue.base + segment(number)
        group = record_number("".join(self.values("579", "3")[:1]))
        group = "" if group and is_placeholder(group) else group
        self.root = f"{catalogue.base}{segment(group)}_{segment(number)}" if group else cited
        id_source = f"{group}_{number}" if group else number
        graph.begin(id_source, number)
        self.notice = notice = graph.describe(f"{self.root}/wemi", _WEMI)

        # Other records cite the Work and the Expression, so their classes are shared.
        work_iri = f"{catalogue.base}{segment(group or number)}/w"
        self.shared_work = graph.cite(work_iri, work_classes, group or number)
        self.work_number = group or number
        work = graph.own(work_iri)
        self.work = notice if group else work
        self.expression = graph.own(f"{self.root}/e")
        graph.cite(self.expression.iri, expression_classes, id_source)
        work.link(ABES.a_pour_expression, self.expression.iri)
        notice.link(WEMI.oeuvre, work_iri)
        notice.link(WEMI.expression, self.expression.iri)
        self._add_manifestations(manifestation_classes)

        graph.own(f"{cited}/m").link(OWL.sameAs, self.main.iri)
        if group:
            graph.own(f"{cited}/w").link(OWL.sameAs, work_iri)
            graph.own(f"{cited}/e").link(OWL.sameAs, self.expression.iri)
        else:
            notice.link(WEMI.decrit, work_iri)
        link_edition(self, self.main, number, manifestation_classes)

    def _add_manifestations(self, classes: Statements) -> None:
        found = variants(self.fields, electronic=self.leader[6] == "l")
        count = len(found) or 1
        self.notice.integer(ABES.meta_nbmanif, count)
        names = [str(rank) for rank in range(1, count + 1)]
        self._manifestations = []
        for name in names if count == 1 else [*names, "manifNotice"]:
            node = self.graph.describe(f"{self.root}/m_{name}", classes)
            node.append(self.graph.citation)
            node.text(ABES.num_manif, name)
            self.expression.link(ABES.a_pour_manifestation, node.iri)
            self.notice.link(WEMI.manifestation, node.iri)
            self._manifestations.append(node)
        self.variants = dict(zip(found, self._manifestations, strict=False))
        self.main = self._manifestations[-1]
        self.notice.link(WEMI.manifestation_principale, self.main.iri)
        self.manifestation = Node(self.main.iri)
        self.manifestation.text(WEMI.code_type_ressource, self.leader[6].strip())

    def node(self, level: Level) -> Node:
        if level == "manifestation":
            return self.manifestation
        return self.expression if level == "expression" else super().node(level)

    def finish(self) -> None:
        if self.is_manuscript:
            self.sole_item()
        for node in self._manifestations:
            node.statements.extend(self.manifestation.statements)

    def add_item(
        self, number: str, library: str, library_name: str = "", is_former: bool = False
    ) -> Node:
        """A new Item of `library`, or else of the profile's. A former one is held by nobody."""
        name, repeat = segment(number), 1
        while name in self.items:
            repeat += 1
            name = f"{segment(number)}/{repeat}"
        item = self.graph.describe(f"{self.root}/i/{name}", self._item_classes)
        self.items[name] = item
        item.append(self.graph.citation)
        if is_former:
            self.former_items.add(item.iri)
            self.main.link(WEMI.avait_pour_item, item.iri)
        else:
            self.main.link(ABES.a_pour_item, item.iri)
            self.notice.link(WEMI.item, item.iri)
        if library := library or self.catalogue.profile.library:
            self.hold(item, library, library_name)
        return item

    def hold(self, item: Node, library: str, name: str) -> str:
        """Put an Item in its library. Return the node whose id_source is that library's code."""
        if item.iri in self.former_items:
            iri = f"{self.catalogue.base}rcr/{segment(library)}/sorties"
            self.graph.cite(iri, _FORMER_ITEMS, library)
            item.link(ABES.fait_partie_de, iri)
            return iri
        given = self.catalogue.profile.libraries.get(library, "")
        self.institutions[library] = shared_nodes.hold(
            self.graph, item, self.catalogue.base, library, name, given
        )
        return self.institutions[library]

    def _is_former(self, copy: str, number: str) -> bool:
        """Whether an item field, by its $5 or its barcode, says that this copy is gone."""
        for tag, meanings in self.catalogue.profile.items.items():
            for subfields in self.fields.get(tag) or []:
                if is_gone(meanings, subfields):
                    for code, value in subfields:
                        if (code, tidy(value)) == ("5", copy):
                            return True
                        if (meanings.get(code), tidy(value)) == ("barcode", number):
                            return True
        return False

    def item_of(self, copy: str) -> Node | None:
        if copy not in self._by_copy:
            typed = tidy(copy)
            before, _, after = typed.partition(":")
            library, number = before.strip(), after.strip()
            key, item = f"{library}:{number}", None
            # An institution has no space in its code; a date with a time of day has.
            if library and number and " " not in library:
                item = self._by_copy.get(key) or self.add_item(
                    number, library, is_former=self._is_former(typed, number)
                )
                item.text(WEMI.numero_exemplaire, typed)
            self._by_copy[copy] = self._by_copy[key] = item
        return self._by_copy[copy]

    def sole_item(self) -> Node:
        """The one Item of a manuscript, or of a record whose item fields tell no copies apart."""
        if not self.items:
            return next(filter(None, map(self.item_of, self.copies)), None) or self.add_item(
                "1", ""
            )
        return next(iter(self.items.values()))

    @property
    def copies(self) -> list[str]:
        """Every $5 of the record."""
        if self._copies is None:
            fields = [each for same in self.fields.values() for each in same]
            self._copies = [value for each in fields for code, value in each if code == "5"]
        return self._copies
