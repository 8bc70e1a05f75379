"""Headings: the Nomen that the parts of a name, a subject or a title make."""

from itertools import count
from typing import Final, final

from wemi import codes
from wemi.formats import shared_nodes
from wemi.formats.marc.mapped_field import MappedField
from wemi.formats.shared_nodes import SEPARATORS, Kind
from wemi.model.pointers import part_of
from wemi.model.text import NON_SORT_BEGIN, non_sorting
from wemi.model.triples import Graph, Node, Statements, says
from wemi.model.vocabulary import ABES, WEMI
from wemi.read.records import Subfield

_FORM_NUMBERS = count()
_VALUE: Final = ABES.valeur
_NAME: Final = ABES.nom
# These are about a heading, and no part of its text.
_CODES: Final = (WEMI.code_alphabet, WEMI.code_langues_vedette)

Pointer = tuple[int, str, str, str]
"""For a subfield that is taken: its place, the predicate and text that hold it, and a modifier."""


@final
class Heading:
    def __init__(self, whole: str, statements: Statements, pointers: list[Pointer]) -> None:
        self.whole = whole
        """The Nomen's value, with its dates and qualifiers."""
        self.statements = statements
        self.pointers = pointers
        self.between_names = ""
        """What separates two parts that share a subfield."""


class HeadingForm:
    """One kind of heading. A dialect's subclass knows which subfield holds which part."""

    def __init__(self, kind: Kind) -> None:
        self.kind = kind
        self.is_agent = shared_nodes.AGENT.classes[0] in kind.classes
        self.is_person = kind is shared_nodes.PERSON
        self.key = str(next(_FORM_NUMBERS))
        """Tells this form from the others in a Memo."""

    def read(self, subfields: list[Subfield]) -> Heading | None:
        """The Nomen that these subfields spell, but for its type of access. See `compose`."""
        raise NotImplementedError

    def describe(self, entity: Node, field: MappedField) -> None:
        """Map the subfields that tell of the entity and not of its name, such as an ISNI."""


def nomen_wording(typed: str, value: str, script: str, *, french: bool = False) -> Statements:
    """A Nomen's value, its script, and what sorting skips. `script` is a label, or empty."""
    if script and script != codes.script_of(value):
        stated: Statements = (says(ABES.valeur, value), says(ABES.alphabet, script))
    else:
        stated = shared_nodes.wording(value, french=french)
    if NON_SORT_BEGIN in typed:
        return (*stated, *(says(WEMI.non_classe, part) for part in non_sorting(typed)))
    return stated


def compose(
    form: HeadingForm,
    element: tuple[int, str, str],
    others: list[tuple[int, str, str]],
    script: str,
    language: str,
) -> Heading:
    """The heading that some parts make. `script` and `language` are labels, or empty.

    `element` is the entry element: the place of its subfield, its text as typed, and its value.
    Each of `others` is the place of a subfield, its property and its value.
    """
    element_place, typed, entry = element
    value, extras = entry, []
    for _, predicate, text in others:
        if separator := SEPARATORS.get(predicate):
            value = f"{value.rstrip(separator)}{separator}{text.lstrip(separator)}"
        elif predicate not in _CODES:
            extras.append(text)
    whole = f"{value} ({' ; '.join(extras)})" if extras else value

    statements = list(nomen_wording(typed, value, script, french=not language))
    if language:
        statements.append(says(ABES.langue, language))
    if form.is_person or value != entry:
        others = [(element_place, _NAME, entry), *others]
        pointers = []
    else:
        pointers = [(element_place, _VALUE, value, "")]
    joined = part_of(value) if others else ""
    for place, predicate, text in others:
        statements.append(says(predicate, text))
        in_value = predicate == _NAME or predicate in SEPARATORS
        pointers.append((place, predicate, text, joined if in_value else ""))
    return Heading(whole, form.kind.nomen + tuple(statements), pointers)


def name_entity(
    graph: Graph, field: MappedField, heading: Heading, entity: Node, number: str, access: str
) -> Node:
    """Give a shared entity the Nomen that a field spells."""
    nomen = shared_nodes.name(graph, entity, number, (*heading.statements, access))
    previous = -1
    for place, predicate, text, modifier in heading.pointers:
        if place == previous:  # One subfield holds both a surname and a forename.
            field.surround(place, "", heading.between_names)
            field.point_next(place, nomen.iri, predicate, text, modifier)
        else:
            field.point(place, nomen.iri, predicate, text, modifier)
        previous = place
    return nomen
