"""What the entity layer says of a node: its group and its label."""

from hashlib import blake2b
from zlib import crc32

from wemi.model.headings import whole_heading
from wemi.model.vocabulary import ABES, RDFS, WEMI
from wemi.search import records
from wemi.search.nodes import Node, Source, StoredGraph

WORK_OF = f"^{WEMI.version}"
"""Stands for `wemi:version`, followed backwards."""
READ = (
    *(RDFS.label, WEMI.entite, WEMI.createur, WEMI.participant, WEMI.notice),
    *(WEMI.langue_du_texte, WORK_OF),
)
"""The properties of the layer that an entry may take from a group."""


def group(node: Node) -> Node:
    """The node that stands for all those that are the same work, agent or subject as this one."""
    return node.node(WEMI.entite) or node


def label(node: Node) -> str:
    """The layer has only what is public: for staff, an internal node goes by what it states."""
    if stated := node.text(RDFS.label):
        return stated
    if records.is_unit(node):
        titles = records.levels(node)[-1].nodes(WEMI.titre_principal)
        named = "".join(nomen.text(ABES.valeur) for nomen in titles[:1])
        return (
            named or records.shelfmark(node) or records.dates(node) or node.text(WEMI.identifiant)
        )
    nomen = node.node(WEMI.vedette) or node.node(ABES.a_pour_nomen)
    return heading(nomen) if nomen else node.text(WEMI.identifiant, ABES.id_source) or node.iri


def heading(nomen: Node) -> str:
    return whole_heading(nomen.texts)


def nomens(stored: StoredGraph, iri: str) -> list[Node]:
    """Every name of a group, whichever of its members has it. The group's own come first."""
    members = dict.fromkeys([iri, *(each.iri for each in stored.citing(WEMI.entite, iri))])
    return [nomen for member in members for nomen in stored.node(member).nodes(ABES.a_pour_nomen)]


class NotedLayer:
    """The graph, noting what one entry reads of the layer: when that changes, so must the entry."""

    def __init__(self, stored: StoredGraph) -> None:
        self.stored = stored
        self.taken: dict[int, int] = {}
        """By `key`, the `gist`."""

    def node(self, iri: str) -> Node:
        return Node(self, iri)

    def values(self, iri: str, predicate: str) -> list[str]:
        if predicate == WORK_OF:
            found = [work.iri for work in self.stored.citing(WEMI.version, iri)]
        else:
            found = self.stored.values(iri, predicate)
        if predicate in READ:
            self.taken[key(iri, predicate)] = _gist(predicate, found)
        return found

    def group(self, iri: str) -> str:
        return group(self.node(iri)).iri

    def label(self, iri: str) -> str:
        return label(self.node(iri))


def key(iri: str, predicate: str) -> int:
    return int.from_bytes(blake2b(f"{iri}{predicate}".encode(), digest_size=7).digest())


def gist(source: Source, iri: str, predicate: str) -> int:
    return _gist(predicate, source.values(iri, predicate))


def _gist(predicate: str, values: list[str]) -> int:
    # An edition only asks whether it is alone, so one more does not change a thousand others.
    return min(len(values), 2) if predicate == WEMI.notice else crc32("\n".join(values).encode())
