"""The entity that an authority number names, in a finding aid and in an EAC-CPF record alike."""

import re

from wemi.formats import shared_nodes
from wemi.model import external_ids
from wemi.model.authority_numbers import authority_iri
from wemi.model.iris import KEY_PATHS, bnf_ark, segment
from wemi.model.triples import Graph, Node
from wemi.model.vocabulary import OWL

IDREF_URL = re.compile(r"(?i)(?:https?://)?(?:www\.)?(?:idref|sudoc)\.fr/([0-9]{8}[0-9X])(?:\W.*)?")
_BNF = re.compile(r"(?:FRBNF|.*ark:/12148/cb)([0-9]{8}).*")
URL = re.compile(r"https?://[A-Za-z0-9.-]+/[A-Za-z0-9._~:/?=&-]+")


def numbered(
    graph: Graph, base: str, kind: shared_nodes.Kind, number: str, agency: str, source: str = ""
) -> Node:
    """Cite the entity. `source` is folded."""
    number = "".join(number.split())
    if url := IDREF_URL.fullmatch(number):
        return shared_nodes.idref(graph, kind.classes, url[1].upper())
    if bnf := _BNF.fullmatch(number):
        entity = graph.cite(f"{base}bnf/{bnf[1]}", kind.classes, bnf[1])
        entity.link(OWL.sameAs, bnf_ark(bnf[1]))
    elif URL.fullmatch(number):
        address = segment(number.split("://", 1)[1].rstrip("/"))
        entity = graph.cite(f"{base}{KEY_PATHS['authority']}{address}", kind.classes, number)
        entity.link(OWL.sameAs, number)
    else:
        iri = authority_iri(base, number, kind.path, agency, source)
        entity = graph.cite(iri, kind.classes, number)
    entity.extend(external_ids.same_as(external_ids.parse(number, source), kind.classes))
    return entity
