"""Headings: the subfields that name a person, a body, a subject or a title, and their entity."""

from itertools import count
from typing import Final, final

from wemi import codes
from wemi.formats.unimarc.mapped_field import MappedField, parts
from wemi.model import shared_nodes
from wemi.model.pointers import part_of
from wemi.model.shared_nodes import SEPARATORS, Kind
from wemi.model.text import NON_SORT_BEGIN, non_sorting, tidy
from wemi.model.triples import Graph, Node, Statements, says, types
from wemi.model.vocabulary import ABES, WEMI
from wemi.read.records import Subfield

_FORM_NUMBERS = count()
_VALUE: Final = ABES.valeur
_NAME: Final = ABES.nom
_AUTHOR: Final = WEMI.auteur_cite
_CODED: Final = {"7": WEMI.code_alphabet, "8": WEMI.code_langues_vedette}
_SUBDIVIDED = {"jxyz": WEMI.subdivision_sujet}
_TITLE_PARTS = {
    "h": WEMI.numero_partie,
    "i": WEMI.nom_partie,
    "bcdefklmnoqrsuvw": ABES.qualificatif,
}


@final
class Form:
    """How one kind of heading is read: its entry element, and its other parts."""

    def __init__(self, kind: Kind, others: dict[str, str], element: str = "a") -> None:
        self.kind = kind
        self.element = element
        self.parts = parts({**_SUBDIVIDED, **others, **_CODED})
        self.codes = {element, *self.parts}
        self.is_agent = shared_nodes.AGENT.classes[0] in kind.classes
        self.key = str(next(_FORM_NUMBERS))
        """Tells this form from the others in a Memo."""


PERSON: Final = Form(
    shared_nodes.PERSON,
    {"b": ABES.prenom, "c": ABES.qualificatif, "d": WEMI.quantieme, "f": WEMI.dates}
    | {"g": WEMI.forme_developpee},
)
BODY = Form(
    shared_nodes.BODY,
    {"b": WEMI.subdivision, "cegh": ABES.qualificatif, "d": WEMI.numerotation, "f": WEMI.dates},
)
FAMILY = Form(shared_nodes.FAMILY, {"cd": ABES.qualificatif, "f": WEMI.dates})
AGENT = Form(shared_nodes.AGENT, {})
CONCEPT = Form(shared_nodes.CONCEPT, {})
PLACE = Form(shared_nodes.PLACE, {"bcd": ABES.qualificatif})
TITLE = Form(shared_nodes.TITLE, _TITLE_PARTS)
NAME_TITLE = Form(shared_nodes.TITLE, {**_TITLE_PARTS, "a": WEMI.auteur_cite}, "t")
_EXPRESSION = Kind("expression", types(ABES.Expression), shared_nodes.TITLE.nomen)
EXPRESSION_TITLE = Form(_EXPRESSION, _TITLE_PARTS)
EXPRESSION_NAME_TITLE = Form(_EXPRESSION, {**_TITLE_PARTS, "a": WEMI.auteur_cite}, "t")
SUBDIVISIONS: Final = {
    "j": Form(shared_nodes.CONCEPT, {}, "j"),
    "x": Form(shared_nodes.CONCEPT, {}, "x"),
    "y": Form(shared_nodes.PLACE, {}, "y"),
    "z": Form(shared_nodes.TIME, {}, "z"),
}


Pointer = tuple[int, str, str, str]
"""For a subfield that is taken: its place, the predicate and text that hold it, and a modifier."""


@final
class Heading:
    def __init__(self, whole: str, statements: Statements, pointers: list[Pointer]) -> None:
        self.whole = whole
        """The Nomen's value, with its dates and qualifiers."""
        self.statements = statements
        self.pointers = pointers


def script(code: str) -> str:
    """The label of a $7. In its long form, the heading's own script is at position 4."""
    return codes.SCRIPTS.labels.get(code[4:6] if len(code) >= 6 else code[:2], "")


def wording(typed: str, value: str, script_code: str, *, french: bool = False) -> Statements:
    """A Nomen's value, its script, and what sorting skips."""
    label = script(script_code) if script_code else ""
    if label and label != codes.script_of(value):
        stated: Statements = (says(ABES.valeur, value), says(ABES.alphabet, label))
    else:
        stated = shared_nodes.wording(value, french=french)
    if NON_SORT_BEGIN in typed:
        return (*stated, *(says(WEMI.non_classe, part) for part in non_sorting(typed)))
    return stated


def read(form: Form, subfields: list[Subfield]) -> Heading | None:
    """The Nomen that these subfields spell, but for its type of access."""
    texts = [
        (place, code, text)
        for place, (code, value) in enumerate(subfields)
        # In a name and title, $o is the date of an expression, or else the author's ISNI.
        if code in form.codes and (text := tidy(value)) and not (code == "o" and "ISNI" in text)
    ]
    # A database's empty column, as some exports write it.
    texts = [found for found in texts if found[2] != "NULL"]
    if len(texts) == 1 and texts[0][1] == form.element and form is not PERSON:
        place, _, value = texts[0]
        stated = form.kind.nomen + wording(subfields[place][1], value, "", french=True)
        return Heading(value, stated, [(place, _VALUE, value, "")])
    element = next((found for found in texts if found[1] == form.element), None)
    element = element or next((f for f in texts if f[1] in form.parts and f[1].isalpha()), None)
    if element is None:
        return None
    if form.is_agent and "b" in form.parts and not any(code == "b" for _, code, _ in texts):
        # A second $a stands for the $b that is missing.
        texts = [(at, "b" if c == "a" and at != element[0] else c, text) for at, c, text in texts]
    # Between a cited name and its title, these are the rest of the name, and qualify no title.
    author = next((at for at, c, _ in texts if c == "a" and form.element == "t"), element[0])
    others = [
        (at, _AUTHOR if author < at < element[0] and c in "bcdf" else form.parts[c].predicate, text)
        for at, c, text in texts
        if c in form.parts and at != element[0]
    ]
    value, extras, script_code, languages = element[2], [], "", ""
    for _, predicate, text in others:
        if separator := SEPARATORS.get(predicate):
            value = f"{value.rstrip(separator)}{separator}{text.lstrip(separator)}"
        elif predicate == _CODED["7"]:
            script_code = text
        elif predicate == _CODED["8"]:
            languages = text
        else:
            extras.append(text)
    whole = f"{value} ({' ; '.join(extras)})" if extras else value

    tongue = languages and codes.LANGUAGES.labels.get(languages[3:6])
    statements = list(wording(subfields[element[0]][1], value, script_code, french=not tongue))
    if tongue:
        statements.append(says(ABES.langue, tongue))
    if form is PERSON or value != element[2]:
        others.insert(0, (element[0], _NAME, element[2]))
        pointers = []
    else:
        pointers = [(element[0], _VALUE, value, "")]
    joined = part_of(value)
    for place, predicate, text in others:
        statements.append(says(predicate, text))
        in_value = predicate == _NAME or predicate in SEPARATORS
        pointers.append((place, predicate, text, joined if in_value else ""))
    return Heading(whole, form.kind.nomen + tuple(statements), pointers)


def name(
    graph: Graph, field: MappedField, heading: Heading, entity: Node, number: str, access: str
) -> Node:
    """Give a shared entity the Nomen that a field spells."""
    nomen = shared_nodes.name(graph, entity, number, (*heading.statements, access))
    for place, predicate, text, modifier in heading.pointers:
        field.point(place, nomen.iri, predicate, text, modifier)
    return nomen
