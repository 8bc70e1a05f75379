"""The 6XX: subjects, and the boxes that hold a heading with its subdivisions."""

from wemi.formats.unimarc import headings
from wemi.formats.unimarc.catalogue import Cited
from wemi.formats.unimarc.citations import cite
from wemi.formats.unimarc.embedded import unfold
from wemi.formats.unimarc.headings import SUBDIVISIONS, Form
from wemi.formats.unimarc.mapped_field import MappedField
from wemi.formats.unimarc.rules import Call
from wemi.formats.unimarc.scope import Scope
from wemi.formats.unimarc.subject_terms import terms
from wemi.model import shared_nodes
from wemi.model.shared_nodes import SUBJECT_BOX, VARIANT
from wemi.model.triples import Node, says
from wemi.model.vocabulary import ABES, RDF, WEMI

_HEADS = {
    "600": headings.PERSON,
    "601": headings.BODY,
    "602": headings.FAMILY,
    "604": Form(
        shared_nodes.TITLE, {"b": ABES.prenom, "cdfg": ABES.qualificatif, "t": WEMI.titre_cite}
    ),
    "605": headings.TITLE,
    "606": headings.CONCEPT,
    "607": headings.PLACE,
    "608": headings.CONCEPT,
    "609": headings.CONCEPT,
    "615": headings.CONCEPT,
    "616": headings.BODY,
    "617": headings.PLACE,
}
_SPECIFICATIONS = {
    "j": ABES.a_pour_specification_sujet,
    "x": ABES.a_pour_specification_sujet,
    "y": ABES.a_pour_specification_lieu,
    "z": ABES.a_pour_specification_temps,
}


def _in_name_and_title(tag: str, code: str) -> str:
    """The code that a subfield embedded in a 604 stands for. The author's $3 is not the work's."""
    if tag[0] == "7":
        return code if code in "abcdfg" else ""
    return "t" if code == "a" else code if code in "23jxyz" else ""


def _subject(scope: Scope, field: MappedField) -> None:
    form = _HEADS[field.tag]
    if field.tag == "604":
        unfold(field, _in_name_and_title)
    heads: list[Cited] = []
    subdivisions: list[tuple[str, Cited]] = []
    for code, indexes in terms(scope, field, form):
        cited = indexes and cite(scope, field, SUBDIVISIONS.get(code, form), indexes)
        if cited and code == "a":
            heads.append(cited)
        elif cited:
            subdivisions.append((code, cited))
    everything = heads + [cited for _, cited in subdivisions]
    if not everything:
        return
    if not heads:
        heads.append(subdivisions.pop(0)[1])

    several = sum(cited.is_authority for cited in everything) > 1
    if not several:
        for head in heads:
            scope.work.link(scope.has_subject, head.iri)
    if field.tag == "608":
        scope.work.link(WEMI.a_pour_genre, heads[0].iri)
    box = _box(scope, heads, subdivisions) if subdivisions or several else None
    for index, system in field.each("2"):
        stated = says(ABES.referentiel, system)
        for cited in everything:
            scope.graph.state(cited.iri, stated)
        if box:
            box.append(stated)
        field.point(index, (box or heads[0]).iri, ABES.referentiel, system)
    if field.tag == "604":
        _title_of_work(scope, field, heads[0])


def _box(scope: Scope, heads: list[Cited], subdivisions: list[tuple[str, Cited]]) -> Node:
    box = scope.context(scope.work, ABES.a_pour_indexation, SUBJECT_BOX)
    box.link(ABES.a_pour_sujet_principal, heads[0].iri)
    for head in heads[1:]:
        box.link(ABES.a_pour_specification_sujet, head.iri)
    for code, cited in subdivisions:
        box.link(_SPECIFICATIONS[code], cited.iri)
        if code == "j":
            box.link(WEMI.a_pour_subdivision_de_forme, cited.iri)
    for rank, cited in enumerate([*heads, *(cited for _, cited in subdivisions)], 1):
        box.append(f"<{RDF.iri}_{rank}> <{cited.iri}>")
    return box


def _title_of_work(scope: Scope, field: MappedField, work: Cited) -> None:
    """The table names a 604 by its $a, which is the author; the title is a second Nomen."""
    for index, title in field.each("t")[:1]:
        spelling = (*shared_nodes.TITLE.nomen, VARIANT, *shared_nodes.wording(title, french=True))
        nomen = shared_nodes.name(scope.graph, scope.graph.share(work.iri), work.number, spelling)
        field.point(index, nomen.iri, ABES.valeur, title)


def _keywords(scope: Scope, field: MappedField) -> None:
    for index, _ in field.each("a"):
        if cited := cite(scope, field, headings.CONCEPT, [index]):
            scope.work.link(scope.has_subject, cited.iri)


SUBJECTS = (
    Call(" ".join(_HEADS), _subject),
    Call("610", _keywords),
)
