"""One record's triples, parsed once for validation, for its summary and for its words."""

from typing import Final, final

from wemi.model.headings import whole_heading
from wemi.model.triples import text_of
from wemi.model.vocabulary import RDF

Said = dict[str, list[str]]
"""A node's distinct values, by predicate."""

_CHUNK: Final = 1 << 20
_NOTHING: Final[Said] = {}
_TYPE: Final = RDF.type


@final
class RecordGraph:
    """Reads N-Triples as the mappers and Oxigraph write them: single spaces, and no comments.

    The methods take and give IRIs without their brackets, and predicates as `vocabulary` spells
    them. Values come sorted, since triples have no order.
    """

    def __init__(self, ntriples: str) -> None:
        self.ntriples: Final = ntriples
        self.nodes: Final[dict[str, Said]] = {}
        """What is said of each subject, with every term spelt as in N-Triples."""
        self.predicates: Final[dict[str, str]] = {}
        """Each predicate that is used, mapped to itself so that all the nodes share one string."""
        self._parse(ntriples)

    def _parse(self, ntriples: str) -> None:
        nodes, predicates = self.nodes, self.predicates
        several: list[list[str]] = []
        said: Said = {}
        opening, start = "\n", 0
        # A finding aid can have a million lines, so they are never all split at once.
        while start < len(ntriples):
            end = ntriples.find("\n", start + _CHUNK) + 1 or len(ntriples)
            for line in ntriples[start:end].split(" .\n")[:-1]:
                if not line.startswith(opening):
                    opening = line[: line.find(" ") + 1]
                    said = nodes.setdefault(opening[:-1], {})
                space = line.find(" ", len(opening))
                predicate, value = line[len(opening) : space], line[space + 1 :]
                if predicate in said:
                    values = said[predicate]
                    if len(values) == 1:
                        several.append(values)
                    values.append(value)
                else:
                    said[predicates.setdefault(predicate, predicate)] = [value]
            start = end
        for values in several:
            values[:] = dict.fromkeys(values)

    def edit(self, removed: str, added: str) -> None:
        """Take some of its N-Triples out and put others in, for less work than a new parse."""
        for line in removed.split(" .\n")[:-1]:
            subject, predicate, value = line.split(" ", 2)
            said = self.nodes[subject]
            said[predicate].remove(value)
            if not said[predicate]:
                del said[predicate]
            if not said:
                del self.nodes[subject]
        self._parse(added)

    def typed(self) -> list[tuple[str, list[str]]]:
        """Each named node that has classes, with them."""
        return [
            (node[1:-1], said[_TYPE])
            for node, said in self.nodes.items()
            if _TYPE in said and node[0] == "<"
        ]

    def subjects(self, predicate: str) -> list[str]:
        if predicate not in self.predicates:
            return []
        return [node[1:-1] for node, said in self.nodes.items() if predicate in said]

    def said(self, node: str) -> Said:
        return self.nodes.get(f"<{node}>", _NOTHING)

    def has(self, node: str, predicate: str) -> bool:
        return predicate in self.said(node)

    def is_a(self, node: str, name: str) -> bool:
        return name in self.said(node).get(_TYPE, ())

    def values(self, node: str, predicate: str) -> list[str]:
        """The texts of the literals and the IRIs alike."""
        terms = self.said(node).get(predicate)
        return sorted([text_of(term) for term in terms]) if terms else []

    def links(self, node: str, *predicates: str) -> list[str]:
        found = [term[1:-1] for term in self._terms(node, predicates) if term[0] == "<"]
        return sorted(set(found)) if len(found) > 1 else found

    def link(self, node: str, predicate: str) -> str:
        found = self.links(node, predicate)
        return found[0] if found else ""

    def texts(self, node: str, *predicates: str) -> list[str]:
        return _texts(self._terms(node, predicates))

    def text(self, node: str, predicate: str) -> str:
        found = self.texts(node, predicate)
        return found[0] if found else ""

    def heading(self, nomen: str) -> str:
        said = self.said(nomen)
        return whole_heading(lambda name: _texts(said[name]) if name in said else [])

    def _terms(self, node: str, predicates: tuple[str, ...]) -> list[str]:
        said = self.said(node)
        if len(predicates) == 1:
            return said.get(predicates[0]) or []
        return [term for name in predicates for term in said.get(name) or []]


def _texts(terms: list[str]) -> list[str]:
    found = [text_of(term) for term in terms if term[0] == '"']
    return sorted(set(found)) if len(found) > 1 else found
