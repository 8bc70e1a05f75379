"""Series: the statement in a 490, and the link in an 8XX. The obsolete 440 is both."""

from typing import Final

from wemi.formats.marc.headings import nomen_wording
from wemi.formats.marc.mapped_field import MappedField, parts
from wemi.formats.marc.rules import Call, Rule
from wemi.formats.marc.titles import title_kind
from wemi.formats.marc21.bibliographic import Bibliographic
from wemi.formats.marc21.links import SERIES_LINK, cite_added_entry
from wemi.formats.marc21.punctuation import mark_before
from wemi.formats.marc21.scripts import put_linkage
from wemi.formats.shared_nodes import GENERATED
from wemi.model.text import tidy
from wemi.model.triples import Node, types
from wemi.model.vocabulary import ABES, WEMI

_STATEMENT: Final = types(WEMI.Mention_collection)
_TITLE: Final = title_kind(GENERATED, WEMI.Titre_collection)
_PARTS: Final = parts(
    {"n": WEMI.numero_partie, "p": WEMI.nom_partie, "v": ABES.num_vol, "x": ABES.issn}
    | {"3l": ABES.qualificatif}
)


def _statement(scope: Bibliographic, field: MappedField) -> None:
    """One series, whose title an 880 gives in another script."""
    titles = field.places("a")
    if not titles:
        return
    key = field.link and f"{field.link} statement"
    if key in scope.paired_targets:
        statement = scope.paired_targets[key][0]
    else:
        statement = scope.attach(scope.manifestation, WEMI.a_pour_collection, "g", _STATEMENT)
        if key:
            scope.paired_targets[key] = statement, ""
    nomen = _title(scope, field, titles[0], statement)
    if key:
        put_linkage(field, nomen)
        scope.pair(key, nomen)
    for index, (code, value) in enumerate(field.subfields):
        if field.slots[index] or not (text := tidy(value)):
            continue
        if code == "a":  # A parallel title, or a subseries.
            is_parallel = mark_before(field, index).endswith("=")
            field.put(index, nomen, WEMI.forme_parallele if is_parallel else WEMI.nom_partie, text)
        elif part := _PARTS.get(code):
            field.put(index, nomen, part.predicate, text)


def _title(scope: Bibliographic, field: MappedField, index: int, statement: Node) -> Node:
    typed = field.subfields[index][1]
    nomen = scope.nomen(statement, _TITLE + nomen_wording(typed, tidy(typed), ""))
    field.point(index, nomen.iri, ABES.valeur, tidy(typed))
    return nomen


def _added_entry(scope: Bibliographic, field: MappedField) -> None:
    cite_added_entry(scope, field, SERIES_LINK)


def _traced_statement(scope: Bibliographic, field: MappedField) -> None:
    """The layout points to the statement, so the link is made from a copy of the field."""
    _statement(scope, field)
    copy = MappedField(field.tag, field.indicators, field.typed, "")
    copy.subfields, copy.link = field.subfields, field.link
    _added_entry(scope, copy)


SERIES: tuple[Rule, ...] = (
    Call("440", _traced_statement),
    Call("490", _statement),
    Call("400 410 411 800 810 811 830", _added_entry),
)
