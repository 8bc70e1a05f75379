"""The shared entity that a heading cites: its authority, or else one local to the catalogue."""

from typing import Final

from wemi.formats.unimarc.catalogue import Catalogue, Cited
from wemi.formats.unimarc.headings import Form, name, read
from wemi.formats.unimarc.mapped_field import MappedField, parts
from wemi.formats.unimarc.numbers import cited_authority
from wemi.formats.unimarc.scope import Scope, pairing
from wemi.model import shared_nodes
from wemi.model.external_ids import parse, same_as
from wemi.model.iris import IDREF, is_ppn
from wemi.model.shared_nodes import AUTHORISED, GENERATED
from wemi.model.triples import Graph
from wemi.model.vocabulary import WEMI
from wemi.read.records import Subfield

_OF_AGENT: Final = parts({"o": WEMI.isni, "R": WEMI.adresse_objet})


def cite(
    scope: Scope, field: MappedField, form: Form, among: list[int] | None = None
) -> Cited | None:
    """Map the heading in a field, or in some of its subfields."""
    subfields, catalogue = field.subfields, scope.catalogue
    indexes, spelling, link = [], [form.key], ""
    for index in among or list(range(len(subfields))):
        code, value = subfields[index]
        if code in form.codes or code in catalogue.authorities or (form.is_agent and code in "oR"):
            indexes.append(index)
            spelling.append(code)
            spelling.append(value)
        elif code == "6":
            link = pairing(field.tag, value)
    # The same heading in another script is the same entity.
    known_as = scope.paired_headings.get(link + field.tag, "") if link else ""
    spelling.append(known_as)
    key = "\x1f".join(spelling)
    if not (cited := catalogue.cited.get(key)):
        if not (cited := resolve(catalogue, form, [subfields[at] for at in indexes], known_as)):
            return None
        catalogue.cited.put(key, cited)

    scope.graph.include(cited.triples)
    scope.graph.state(cited.iri, scope.graph.citation)
    for place, index in enumerate(indexes):
        field.slots[index] = cited.slots[place]
    if cited.is_doubtful:
        scope.warn("ppn-malformed", f"{field.tag} cites {cited.number!r}, which is no PPN")
    if link and cited.nomen:
        scope.paired_headings.setdefault(link + field.tag, cited.heading)
        scope.pair(link, scope.graph.share(cited.nomen))
    return cited


def resolve(
    catalogue: Catalogue, form: Form, subfields: list[Subfield], known_as: str
) -> Cited | None:
    """The entity that these subfields name. `known_as` is its heading in another script."""
    graph, field = Graph(catalogue.origin), MappedField("", "", subfields, "")
    heading = read(form, subfields)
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
        cited.nomen = name(graph, field, heading, entity, number, access).iri
        cited.heading = heading.whole
    if form.is_agent:
        field.copy(entity, _OF_AGENT)
        for code, typed in subfields:
            if code in _OF_AGENT:
                entity.extend(same_as(parse(typed, "isni" * (code == "o")), form.kind.classes))
    cited.triples, cited.slots = b"".join(graph.shared_blocks()), field.slots
    return cited
