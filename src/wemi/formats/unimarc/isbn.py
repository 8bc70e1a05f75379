"""The 010: each ISBN goes to the Manifestation that it tells apart."""

from wemi.formats.marc.isbn import put_isbn
from wemi.formats.marc.mapped_field import MappedField, parts
from wemi.formats.unimarc.bibliographic import Bibliographic
from wemi.formats.unimarc.variants import binding, by_isbn
from wemi.model.vocabulary import ABES, WEMI

_OTHERS = parts({"b": WEMI.qualificatif_numero, "d": WEMI.prix, "z": WEMI.isbn_errone})


def isbn(scope: Bibliographic, field: MappedField) -> None:
    electronic = scope.leader[6] == "l"
    node = scope.main
    for variant in by_isbn(field.subfields, electronic=electronic):
        _, number, qualifier = variant
        node = scope.variants.get(variant, scope.main)
        for index, typed in field.each("a"):
            if typed == number:
                put_isbn(scope, field, index, typed, node)
        for index, typed in field.each("b"):
            if qualifier in (typed, binding(typed)):
                field.put(index, node, WEMI.qualificatif_numero, typed)
        if not electronic:
            node.text(ABES.format, binding(f"{qualifier} {number}"))
    field.copy(node, _OTHERS)
