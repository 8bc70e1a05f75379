"""What the entity layer says of a node: its group and its label."""

from hashlib import blake2b
from zlib import crc32

from wemi.catalogue.naming import group, label
from wemi.catalogue.nodes import Node, Source
from wemi.catalogue.stored_graph import StoredGraph
from wemi.model.vocabulary import RDFS, WEMI

WORK_OF = f"^{WEMI.version}"
"""Stands for `wemi:version`, followed backwards."""
READ = (
    *(RDFS.label, WEMI.entite, WEMI.createur, WEMI.participant, WEMI.notice),
    *(WEMI.langue_du_texte, WORK_OF),
)
"""The properties of the layer that an entry may take from a group."""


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
