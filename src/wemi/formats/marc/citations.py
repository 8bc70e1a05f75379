"""The shared entity that a heading cites: its authority, or else one local to the catalogue."""

from wemi.formats import shared_nodes
from wemi.formats.marc.catalogue import Catalogue, Cited
from wemi.formats.marc.headings import HeadingForm, name_entity
from wemi.formats.marc.mapped_field import MappedField
from wemi.formats.marc.numbers import cited_authority
from wemi.formats.marc.scope import Scope
from wemi.formats.shared_nodes import AUTHORISED, GENERATED
from wemi.model.iris import IDREF, is_ppn
from wemi.model.triples import Graph
from wemi.read.records import Subfield


def cite_heading(
    scope: Scope, field: MappedField, form: HeadingForm, indexes: list[int], link: str
) -> Cited | None:
    """Map the heading in these subfields. It shares `link`, if any, with its other scripts."""
    subfields, catalogue, spelling = field.subfields, scope.catalogue, [form.key]
    for index in indexes:
        code, value = subfields[index]
        spelling.append(code)
        spelling.append(value)
    # The same heading in another script is the same entity.
    known_as = scope.paired_headings.get(link + field.tag, "") if link else ""
    spelling.append(known_as)
    key = "\x1f".join(spelling)
    if not (cited := catalogue.cited.get(key)):
        if not (cited := resolve(catalogue, form, [subfields[at] for at in indexes], known_as)):
            return None
        catalogue.cited.put(key, cited)

    include(scope, field, indexes, cited)
    if cited.is_doubtful:
        scope.warn("ppn-malformed", f"{field.tag} cites {cited.number!r}, which is no PPN")
    if link and cited.nomen:
        scope.paired_headings.setdefault(link + field.tag, cited.heading)
        scope.pair(link, scope.graph.share(cited.nomen))
    return cited


def include(scope: Scope, field: MappedField, indexes: list[int], cited: Cited) -> None:
    """Add to a record the entity that these subfields cite."""
    scope.graph.include(cited.triples)
    scope.graph.state(cited.iri, scope.graph.citation)
    for place, index in enumerate(indexes):
        field.slots[index] = cited.slots[place]


def resolve(
    catalogue: Catalogue, form: HeadingForm, subfields: list[Subfield], known_as: str
) -> Cited | None:
    """The entity that these subfields name. `known_as` is its heading in another script."""
    graph, field = Graph(catalogue.origin), MappedField("", "", subfields, "")
    heading = form.read(subfields)
    found = cited_authority(graph, catalogue, field, form.kind.classes)
    if found:
        entity, number = found
    elif heading:
        entity, number = shared_nodes.local(
            graph, catalogue.base, form.kind, known_as or heading.whole
        )
    else:
        return None
    cited = Cited(entity.iri, number, is_authority=bool(found))
    cited.is_doubtful = entity.iri.startswith(IDREF) and not is_ppn(number)
    if heading:
        access = AUTHORISED if found else GENERATED
        cited.nomen = name_entity(graph, field, heading, entity, number, access).iri
        cited.heading = heading.whole
    form.describe(entity, field)
    cited.triples, cited.slots = b"".join(graph.shared_blocks()), field.slots
    return cited
