"""Headings: the subfields that name a person, a body, a subject or a title."""

from typing import Final, final

from wemi import codes
from wemi.formats import shared_nodes
from wemi.formats.marc.catalogue import Cited
from wemi.formats.marc.citations import cite_heading
from wemi.formats.marc.headings import Heading, HeadingForm, compose
from wemi.formats.marc.mapped_field import MappedField, parts
from wemi.formats.marc.scope import Scope
from wemi.formats.shared_nodes import Kind
from wemi.formats.unimarc.scripts import pairing, script
from wemi.model.external_ids import parse, same_as
from wemi.model.text import tidy
from wemi.model.triples import Node, types
from wemi.model.vocabulary import ABES, WEMI
from wemi.read.records import Subfield

_AUTHOR: Final = WEMI.auteur_cite
_SCRIPT: Final = WEMI.code_alphabet
_LANGUAGES: Final = WEMI.code_langues_vedette
_CODED: Final = {"7": _SCRIPT, "8": _LANGUAGES}
_OF_AGENT: Final = parts({"o": WEMI.isni, "R": WEMI.adresse_objet})
_SUBDIVIDED = {"jxyz": WEMI.subdivision_sujet}
_TITLE_PARTS = {
    "h": WEMI.numero_partie,
    "i": WEMI.nom_partie,
    "bcdefklmnoqrsuvw": ABES.qualificatif,
}


@final
class Form(HeadingForm):
    """How one kind of heading is read: its entry element, and its other parts."""

    def __init__(self, kind: Kind, others: dict[str, str], element: str = "a") -> None:
        super().__init__(kind)
        self.element = element
        self.parts = parts({**_SUBDIVIDED, **others, **_CODED})
        self.codes = {element, *self.parts}

    def read(self, subfields: list[Subfield]) -> Heading | None:
        return _read(self, subfields)

    def describe(self, entity: Node, field: MappedField) -> None:
        if self.is_agent:
            field.copy(entity, _OF_AGENT)
            for code, typed in field.subfields:
                if code in _OF_AGENT:
                    identifier = parse(typed, "isni" if code == "o" else "")
                    entity.extend(same_as(identifier, self.kind.classes))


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


def cite(
    scope: Scope, field: MappedField, form: Form, among: list[int] | None = None
) -> Cited | None:
    """Map the heading in a field, or in some of its subfields."""
    indexes, link, numbered = [], "", scope.catalogue.authorities
    for index in among or list(range(len(field.subfields))):
        code, value = field.subfields[index]
        if code in form.codes or code in numbered or (form.is_agent and code in _OF_AGENT):
            indexes.append(index)
        elif code == "6":
            link = pairing(field.tag, value)
    return cite_heading(scope, field, form, indexes, link)


def _read(form: Form, subfields: list[Subfield]) -> Heading | None:
    texts = [
        (place, code, text)
        for place, (code, value) in enumerate(subfields)
        # In a name and title, $o is the date of an expression, or else the author's ISNI.
        if code in form.codes and (text := tidy(value)) and not (code == "o" and "ISNI" in text)
    ]
    # A database's empty column, as some exports write it.
    texts = [found for found in texts if found[2] != "NULL"]
    if len(texts) == 1 and texts[0][1] == form.element:
        place, _, text = texts[0]
        return compose(form, (place, subfields[place][1], text), [], "", "")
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
    script_label, language = "", ""
    for _, predicate, text in others:
        if predicate == _SCRIPT:
            script_label = script(text)
        elif predicate == _LANGUAGES:
            language = codes.LANGUAGES.labels.get(text[3:6], "")
    place, _, text = element
    return compose(form, (place, subfields[place][1], text), others, script_label, language)
