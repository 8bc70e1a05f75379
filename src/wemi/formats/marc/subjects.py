"""Subjects, and the boxes that hold a heading with its subdivisions."""

from wemi.formats.marc.catalogue import Cited
from wemi.formats.marc.scope import Scope
from wemi.formats.shared_nodes import SUBJECT_BOX
from wemi.model.triples import Node, says
from wemi.model.vocabulary import ABES, RDF, WEMI

_SPECIFICATIONS = {
    "form": ABES.a_pour_specification_sujet,
    "topic": ABES.a_pour_specification_sujet,
    "place": ABES.a_pour_specification_lieu,
    "time": ABES.a_pour_specification_temps,
}


Subdivision = tuple[str, Cited]
"""Whether it is a `form`, a `topic`, a `place` or a `time`, and its entity."""


def add_subject(
    scope: Scope,
    heads: list[Cited],
    subdivisions: list[Subdivision],
    systems: list[str],
    is_genre: bool,
) -> tuple[Cited, str]:
    """State one subject heading, which has at least one term. `systems` are those that it is from.

    Return its first head, and the IRI of the node that holds `systems` for the heading as a whole.
    """
    everything = heads + [cited for _, cited in subdivisions]
    if not heads:
        heads, subdivisions = everything[:1], subdivisions[1:]
    several = sum(cited.is_authority for cited in everything) > 1
    if not several:
        for head in heads:
            scope.work.link(scope.has_subject, head.iri)
    if is_genre:
        scope.work.link(WEMI.a_pour_genre, heads[0].iri)
    box = _box(scope, heads, subdivisions) if subdivisions or several else None
    for system in systems:
        stated = says(ABES.referentiel, system)
        for cited in everything:
            scope.graph.state(cited.iri, stated)
        if box:
            box.append(stated)
    return heads[0], box.iri if box else heads[0].iri


def _box(scope: Scope, heads: list[Cited], subdivisions: list[Subdivision]) -> Node:
    box = scope.context(scope.work, ABES.a_pour_indexation, SUBJECT_BOX)
    box.link(ABES.a_pour_sujet_principal, heads[0].iri)
    for head in heads[1:]:
        box.link(ABES.a_pour_specification_sujet, head.iri)
    for aspect, cited in subdivisions:
        box.link(_SPECIFICATIONS[aspect], cited.iri)
        if aspect == "form":
            box.link(WEMI.a_pour_subdivision_de_forme, cited.iri)
    for rank, cited in enumerate([*heads, *(cited for _, cited in subdivisions)], 1):
        box.append(f"<{RDF.iri}_{rank}> <{cited.iri}>")
    return box
