"""A graph keeps values in no order. The record that gave them remembers its own."""

from contextlib import suppress

from wemi.catalogue.nodes import Node, ranked
from wemi.model.diagnostics import WemiError
from wemi.model.pointers import checksum, fields
from wemi.model.vocabulary import ABES, RDF, WEMI
from wemi.web.wording import local_name


def as_recorded(record: Node, node: Node, predicate: str, texts: list[str]) -> list[list[str]]:
    """The different subfields of one field stay together. What the record lacks comes last."""
    groups = _by_layout(record, node, predicate, texts)
    for position in ranked(record.nodes(WEMI.a_pour_position)):
        if (text := position.text(RDF.value)) in texts:
            groups.append([text])
    placed = {text for group in groups for text in group}
    return groups + [[text] for text in texts if text not in placed]


def in_recorded_order(record: Node, cited: list[Node], links: dict[str, list[Node]]) -> list[Node]:
    """A field points to the node that it cites, to its name, or to one of its `links`."""
    places: dict[str, int] = {}
    with suppress(WemiError):
        for _, _, slots in fields(record.iri, record.text(WEMI.plan_marc)):
            for (iri, _), *_ in (pointer for _, pointers in slots for pointer in pointers):
                places.setdefault(iri, len(places))

    def place(node: Node) -> int:
        pointed = [node, *node.nodes(ABES.a_pour_nomen), *links.get(node.iri, [])]
        return min(places.get(each.iri, len(places)) for each in pointed)

    return sorted(cited, key=place)


def _by_layout(record: Node, node: Node, predicate: str, texts: list[str]) -> list[list[str]]:
    known, wanted = {checksum(text): text for text in texts}, local_name(predicate)
    groups: list[list[str]] = []
    # A damaged layout costs a page its order, and nothing more.
    with suppress(WemiError):
        for _, _, slots in fields(record.iri, record.text(WEMI.plan_marc)):
            codes: set[str] = set()
            for code, pointers in slots:
                for (iri, name), crc, *_ in pointers[:1]:
                    if code and iri == node.iri and name.endswith(f":{wanted}") and crc in known:
                        if not codes or code in codes:
                            groups.append([])
                            codes.clear()
                        codes.add(code)
                        groups[-1].append(known[crc])
    return groups
