"""What the rules of one record share: its graph, its main nodes, its warnings."""

from typing import Final, Literal

from wemi.formats.marc.catalogue import Catalogue, Cited
from wemi.formats.marc.mapped_field import MappedField
from wemi.model.diagnostics import Diagnostic, warning
from wemi.model.triples import Graph, Node, Statements
from wemi.model.vocabulary import ABES, WEMI
from wemi.read.records import Record, Subfield

Level = Literal["notice", "work", "expression", "manifestation", "item"]
"""The node that a table of rules describes. An authority's entity stands as its `work`."""

_HAS_NOMEN: Final = ABES.a_pour_nomen


class Scope:
    """A record of any kind. Its own nodes are minted under `root`."""

    root: str
    notice: Node
    """The record node."""
    work: Node
    """Takes what the record says of a work: its subjects, for one."""

    def __init__(self, record: Record, catalogue: Catalogue) -> None:
        self.record = record
        self.leader = record.leader
        self.catalogue = catalogue
        self.graph = Graph(catalogue.origin)
        self.diagnostics: list[Diagnostic] = []
        self.institutions: dict[str, str] = {}
        """The IRI of each library that holds a copy, by its code."""
        self.title = ""
        self.has_subject: str = ABES.a_pour_sujet
        self.fields: dict[str, list[list[Subfield]]] = {}
        for tag, _, subfields in record.fields:
            self.fields.setdefault(tag, []).append(subfields)
        self.contributions = 0
        self._serial = 0
        self._scripts: dict[str, list[Node]] = {}
        self.paired_headings: dict[str, str] = {}
        self.paired_entities: dict[str, Cited] = {}
        self.paired_targets: dict[str, tuple[Node, str]] = {}

    def node(self, level: Level) -> Node:
        if level == "notice":
            return self.notice
        if level == "work":
            return self.work
        raise LookupError(f"this kind of record has no one {level} to describe")

    def values(self, tag: str, code: str) -> list[str]:
        """Every such subfield of the record, as typed."""
        return [v for subfields in self.fields.get(tag) or [] for c, v in subfields if c == code]

    def warn(self, code: str, message: str) -> None:
        self.diagnostics.append(warning(code, message))

    def attach(self, owner: Node, predicate: str, letter: str, statements: Statements) -> Node:
        """Mint the record's next node, and link `owner` to it."""
        self._serial += 1
        iri = f"{self.root}/{letter}{self._serial}"
        owner.append(f"{predicate} <{iri}>")
        return self.graph.own(iri, statements)

    def context(self, owner: Node, predicate: str, classes: Statements) -> Node:
        return self.attach(owner, predicate, "c", classes + self.graph.meta)

    def nomen(self, owner: Node, statements: Statements, predicate: str = _HAS_NOMEN) -> Node:
        return self.attach(owner, predicate, "n", statements + self.graph.meta)

    def pair(self, link: str, nomen: Node) -> None:
        """Link a Nomen to the others with this `link`, which spell it in other scripts."""
        others = self._scripts.setdefault(link, [])
        for other in others:
            if other.iri != nomen.iri:
                other.link(WEMI.autre_ecriture, nomen.iri)
                nomen.link(WEMI.autre_ecriture, other.iri)
        others.append(nomen)

    def finish(self) -> None:
        """Complete the graph, once every field is mapped."""

    def prepared(self, field: MappedField) -> MappedField:
        """A field as the rules are to see it."""
        return field

    def finish_field(self, field: MappedField) -> None:
        """Map what subfields it can of those that the field's rules have left."""

    def named_item(self, field: MappedField) -> Node | None:
        """The Item that a field says it is about, if the dialect has a way of saying so."""
        return None
