"""What titles are made of: their classes, and the languages that fields give to nodes."""

from wemi.formats.marc.mapped_field import MappedField
from wemi.formats.shared_nodes import language
from wemi.model.triples import Node, Statements, types
from wemi.model.vocabulary import ABES, WEMI


def title_kind(access: str, *classes: str) -> Statements:
    """What a title's Nomen is, for `Scope.nomen`."""
    return (*types(ABES.Nomen, ABES.Titre, *classes), access)


def put_languages(field: MappedField, code: str, node: Node) -> None:
    for index, typed in field.each(code):
        node.extend(language(typed))
        field.point(index, node.iri, WEMI.code_langue, typed)
