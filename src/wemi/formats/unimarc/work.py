"""The Work. Its titles, contributors, subjects and links are in the files of those names."""

from wemi.formats.marc.headings import name_entity
from wemi.formats.marc.mapped_field import MappedField
from wemi.formats.marc.rules import Call, Copy, Group
from wemi.formats.shared_nodes import AUTHORISED
from wemi.formats.unimarc.bibliographic import Bibliographic
from wemi.formats.unimarc.headings import NAME_TITLE, TITLE
from wemi.model.vocabulary import ABES, WEMI


def _grouping_work(scope: Bibliographic, field: MappedField) -> None:
    """The stub that a 579 names is made with the skeleton; here it gets its cited title."""
    if field.subfields is not scope.fields["579"][0] or scope.work is not scope.notice:
        return
    for index, _ in field.each("3")[:1]:
        field.locate(index, scope.shared_work.iri, ABES.id_source, scope.work_number)
    form = NAME_TITLE if field.first("t") else TITLE
    if heading := form.read(field.subfields):
        name_entity(scope.graph, field, heading, scope.shared_work, scope.work_number, AUTHORISED)


def _class_number(tag: str, node_class: str) -> Group:
    subfields = {"a": WEMI.indice, "bc": WEMI.subdivision_indice, "v": WEMI.edition_classification}
    return Group(tag, WEMI.a_pour_classification, node_class, subfields | {"2": ABES.referentiel})


CLASSIFICATION = (
    Copy("676$a", ABES.indice_dewey),
    Copy("676$v", WEMI.edition_classification),
    Copy("676$z", WEMI.code_langue_classification),
    _class_number("675", WEMI.Indice_cdu),
    _class_number("680", WEMI.Indice_lcc),
    _class_number("686", WEMI.Indice),
)

WORK = (
    *CLASSIFICATION,
    Copy("330$a", ABES.resume),
    Copy("333$a", WEMI.public_vise),
    Copy("334$abcd", WEMI.recompense),
    Copy("660$a", WEMI.code_aire_geographique),
    Copy("661$a", WEMI.code_periode),
    Call("579", _grouping_work),
    Group(
        "328",
        WEMI.a_pour_these,
        WEMI.These,
        {"atz": WEMI.note_generale, "b": WEMI.diplome, "c": WEMI.discipline, "d": WEMI.date}
        | {"e": WEMI.etablissement},
    ),
)
