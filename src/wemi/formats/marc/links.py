"""Links to other records, which are stubs until those are loaded too."""

from wemi.formats import shared_nodes
from wemi.formats.marc.bibliographic import BibliographicScope
from wemi.formats.marc.mapped_field import MappedField, Parts
from wemi.formats.marc.stubs import Citation, stub_key
from wemi.formats.shared_nodes import GENERATED, Kind
from wemi.model.iris import segment
from wemi.model.links import Link
from wemi.model.triples import Node, Statements, types
from wemi.model.vocabulary import ABES, WEMI

LINK = types(ABES.Contexte, WEMI.Lien)
_TITLE = shared_nodes.TITLE.nomen
_KINDS = {
    "w": shared_nodes.TITLE,
    "e": Kind("expression", types(ABES.Expression), _TITLE),
    "m": Kind("manifestation", types(ABES.Manifestation), _TITLE),
}

Stub = tuple[Node, str]
"""The node that a link cites, and its number or key."""


def numbered_stub(
    scope: BibliographicScope, field: MappedField, index: int, link: Link, number: str
) -> Stub:
    """The target of a link whose subfield at `index` holds the number of a record."""
    iri = f"{scope.catalogue.base}{segment(number)}/{link.level}"
    node = scope.graph.cite(iri, _KINDS[link.level].classes, number)
    field.locate(index, iri, ABES.id_source, number)
    return node, number


def unnumbered_stub(
    scope: BibliographicScope, field: MappedField, link: Link, citation: Citation
) -> Stub:
    """The target of a link that only describes it."""
    key = stub_key(scope, field, link, citation)
    return shared_nodes.local(scope.graph, scope.catalogue.base, _KINDS[link.level], key)


def name_stub(scope: BibliographicScope, stub: Stub, spelling: Statements) -> Node:
    """Give a stub the title that a link cites, and return that Nomen."""
    node, number = stub
    return shared_nodes.name(scope.graph, node, number, (*_TITLE, GENERATED, *spelling))


def add_link(
    scope: BibliographicScope,
    field: MappedField,
    link: Link,
    stub: Stub,
    table: Parts,
    is_volume: bool,
) -> None:
    """Link the record to a stub. What else `table` maps of the field goes to a Contexte."""
    target = stub[0].iri
    owner = {"w": scope.work, "e": scope.expression, "m": scope.manifestation}[link.level]
    owner.link(link.predicate, target)
    if is_volume:
        owner.link(WEMI.est_volume_de, target)
    if any(
        code in table and not slot
        for (code, _), slot in zip(field.subfields, field.slots, strict=True)
    ):
        context = scope.context(owner, WEMI.a_pour_lien, LINK)
        context.link(WEMI.cible, target)
        field.copy(context, table)
