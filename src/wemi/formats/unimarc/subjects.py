"""The 6XX: subjects."""

from wemi.formats import shared_nodes
from wemi.formats.marc.catalogue import Cited
from wemi.formats.marc.mapped_field import MappedField
from wemi.formats.marc.rules import Call
from wemi.formats.marc.scope import Scope
from wemi.formats.marc.subjects import Subdivision, add_subject
from wemi.formats.shared_nodes import VARIANT
from wemi.formats.unimarc import headings
from wemi.formats.unimarc.embedded import unfold
from wemi.formats.unimarc.headings import SUBDIVISIONS, Form, cite
from wemi.formats.unimarc.subject_terms import terms
from wemi.model.vocabulary import ABES, WEMI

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
_ASPECTS = {"j": "form", "x": "topic", "y": "place", "z": "time"}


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
    subdivisions: list[Subdivision] = []
    for code, indexes in terms(scope, field, form):
        cited = indexes and cite(scope, field, SUBDIVISIONS.get(code, form), indexes)
        if cited and code == "a":
            heads.append(cited)
        elif cited:
            subdivisions.append((_ASPECTS[code], cited))
    if not (heads or subdivisions):
        return
    systems = field.each("2")
    names = [name for _, name in systems]
    head, holder = add_subject(scope, heads, subdivisions, names, is_genre=field.tag == "608")
    for index, system in systems:
        field.point(index, holder, ABES.referentiel, system)
    if field.tag == "604":
        _title_of_work(scope, field, head)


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
