"""Which nodes a view describes: some records, then the groups that they cite, then names alone.

It stops there, since links lead from any record to nearly every other.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice

from pyoxigraph import NamedNode, RdfFormat, Store, Triple, parse

from wemi.model.vocabulary import ABES, OWL, RDF, WEMI
from wemi.views.vocabularies.constructs import Nodes, construct

# A node's main class is the first of these that it has, as in the entity layer.
_MAIN_CLASSES = (
    *(ABES.Personne, ABES.Collectivite, WEMI.Famille, ABES.Agent, ABES.Lieu, ABES.Temps),
    *(ABES.Concept, ABES.Oeuvre, ABES.Expression, ABES.Manifestation, WEMI.Unite_de_description),
)
# By class: the variables that take such a node. A record has the first of these classes only.
_RECORDS = {
    WEMI.Unite_de_description: ("unit", "resource", "described", "holder"),
    ABES.Wemi: ("record", "resource", "described", "holder"),
    WEMI.Notice_autorite: ("described",),
    WEMI.Notice_exemplaire: ("holder",),
}
_GROUPS = {
    WEMI.Groupe_oeuvre: "work",
    WEMI.Groupe_expression: "expression",
    WEMI.Groupe_agent: "agent",
    WEMI.Groupe_sujet: "subject",
}
# The most editions of a work, or children of a unit, that one entity's description lists.
_MOST_LISTED = 20
_TYPE = RDF.type.encode()


def of_records(graph: Store, view: str, records: Iterable[str]) -> bytes:
    """N-Triples for these records and what they cite. A line may come more than once."""
    description = _Description(graph, view)
    description.add_records([f"<{iri}>" for iri in records])
    description.add_groups(description.mentioned)
    return description.named()


def schema_of(graph: Store, iri: str) -> list[Triple]:
    """One entity in schema.org, with the names of what it cites, at a cost that is bounded.

    `iri` is a record, a unit, an edition, or any member of a group. The entity's own triples come
    first; there are none for any other node. Give the public graph, if the triples are published.
    """
    description, node = _Description(graph, "schema"), str(NamedNode(iri))
    entity, records, listed = _entity(description, node)
    description.add_records(records)
    description.add_groups([entity])
    description.add_links(entity, listed)
    lines = sorted(set(description.named().splitlines()))
    own = f"{entity} ".encode()
    lines.sort(key=lambda line: not line.startswith(own))
    if not lines or not lines[0].startswith(own):
        return []
    return [quad.triple for quad in parse(b"\n".join(lines), RdfFormat.N_TRIPLES, lenient=True)]


def _entity(description: "_Description", node: str) -> tuple[str, list[str], list[str]]:
    """What the view calls this node, the records that describe it, and some that link to it."""
    objects, subjects = description.objects, description.subjects
    owners = subjects(WEMI.manifestation, node) or subjects(WEMI.manifestation_principale, node)
    owners = owners or subjects(WEMI.item, node) or subjects(WEMI.decrit, node)
    record = (owners or [node])[0]
    if WEMI.Unite_de_description in description.classes(record):
        return record, [record], subjects(ABES.fait_partie_de, record)
    node = (objects(node, WEMI.autorite) or [node])[0]
    for group in objects(node, WEMI.entite):
        editions = objects(group, WEMI.edition)
        records = [r for each in editions for r in subjects(WEMI.manifestation_principale, each)]
        is_work = WEMI.Groupe_oeuvre in description.classes(group)
        return group, [], objects(group, WEMI.notice) if is_work else records
    for edition in objects(record, WEMI.manifestation_principale):
        cited = [edition, *subjects(OWL.sameAs, edition)]
        copies = [copy for each in cited for copy in objects(each, ABES.a_pour_item)]
        return edition, [record, *(r for copy in copies for r in subjects(WEMI.item, copy))], []
    return node, [], []


class _Description:
    def __init__(self, graph: Store, view: str) -> None:
        self._graph, self._view = graph, view
        self._texts: list[bytes] = []
        self._classes: dict[str, set[str]] = {}
        self.mentioned: set[str] = set()

    def add_records(self, records: list[str]) -> None:
        for record in records:
            if WEMI.Notice_autorite in self.classes(record):
                described = self.objects(record, WEMI.autorite)
                for entity in described + self.objects(record, WEMI.autre_identite):
                    self.mentioned.update(self.objects(entity, WEMI.entite))
        self._add(construct(self._graph, self._view, self._by_kind(records)))

    def add_links(self, entity: str, records: list[str]) -> None:
        """Of all that these records say, only what they say of this entity."""
        texts = construct(self._graph, self._view, self._by_kind(records))
        own = f"{entity} ".encode()
        self._add(line for text in texts for line in text.splitlines(True) if line.startswith(own))
        translations = (
            each
            for each in self.objects(entity, WEMI.version)
            if WEMI.Traduction in self.classes(each)
        )
        self.add_groups(translations)

    def add_groups(self, nodes: Iterable[str]) -> None:
        groups: dict[str, dict[str, str]] = defaultdict(dict)
        for node in nodes:
            if main := self._main_class(node):
                self.mentioned.add(node)
                for name in self.classes(node).intersection(_GROUPS):
                    groups[_GROUPS[name]][node] = main
        self._add(construct(self._graph, self._view, groups))

    def named(self) -> bytes:
        """All that was added, with the type and the name of each node in it."""
        nodes = {node: main for node in self.mentioned if (main := self._main_class(node))}
        return b"".join([*self._texts, *construct(self._graph, self._view, {"node": nodes})])

    def classes(self, node: str) -> set[str]:
        if node not in self._classes:
            quads = self._graph.quads_for_pattern(_node(node), _node(RDF.type), None)
            self._classes[node] = {str(quad.object) for quad in quads}
        return self._classes[node]

    def objects(self, node: str, predicate: str) -> list[str]:
        quads = self._graph.quads_for_pattern(_node(node), _node(predicate), None)
        return _first(quad.object for quad in quads)

    def subjects(self, predicate: str, node: str) -> list[str]:
        quads = self._graph.quads_for_pattern(None, _node(predicate), _node(node))
        return _first(quad.subject for quad in quads)

    def _main_class(self, node: str) -> str:
        classes = self.classes(node)
        return next((name for name in _MAIN_CLASSES if name in classes), "")

    def _by_kind(self, records: list[str]) -> Nodes:
        nodes: dict[str, dict[str, str]] = defaultdict(dict)
        for record in records:
            main = next((name for name in _RECORDS if name in self.classes(record)), "")
            for kind in _RECORDS.get(main, ()):
                nodes[kind][record] = main
        return nodes

    def _add(self, texts: Iterable[bytes]) -> None:
        text = b"".join(texts)
        self._texts.append(text)
        terms = set()
        for line in text.splitlines():
            subject, predicate, rest = line.split(b" ", 2)
            terms.add(subject)
            if rest.startswith(b"<") and predicate != _TYPE:
                terms.add(rest[:-2])
        self.mentioned.update(term.decode() for term in terms if term.startswith(b"<"))


def _node(term: str) -> NamedNode:
    return NamedNode(term[1:-1])


def _first(terms: Iterator[object]) -> list[str]:
    return [str(term) for term in islice(terms, _MOST_LISTED) if isinstance(term, NamedNode)]
