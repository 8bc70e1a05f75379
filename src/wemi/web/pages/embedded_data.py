"""An entity's schema.org view, as the JSON-LD that search engines look for in its page."""

from pyoxigraph import Literal, Triple

from wemi.model.vocabulary import RDF, XSD
from wemi.views.vocabularies import schema_of
from wemi.views.vocabularies.writing import prefixes
from wemi.web.page_context import PageContext


def json_ld(context: PageContext, iri: str) -> dict[str, object] | None:
    """The entity comes first. The context is in place, so no reader has to fetch one."""
    triples = schema_of(context.snapshot.graph, iri)
    if not triples:
        return None
    vocabulary = prefixes("schema")["schema"]
    nodes: dict[str, dict[str, list[object]]] = {}
    for triple in triples:
        key, value = _member(triple, vocabulary)
        nodes.setdefault(str(triple.subject)[1:-1], {}).setdefault(key, []).append(value)
    graph = [
        {"@id": node, **{key: each if each[1:] else each[0] for key, each in members.items()}}
        for node, members in nodes.items()
    ]
    return {"@context": {"@vocab": vocabulary}, "@graph": graph}


def _member(triple: Triple, vocabulary: str) -> tuple[str, object]:
    key, value = triple.predicate.value.removeprefix(vocabulary), triple.object
    if not isinstance(value, Literal):
        iri = str(value)[1:-1]
        if str(triple.predicate) == RDF.type:
            return "@type", iri.removeprefix(vocabulary)
        return key, {"@id": iri}
    if value.language:
        return key, {"@value": value.value, "@language": value.language}
    if str(value.datatype) == XSD.string:
        return key, value.value
    return key, {"@value": value.value, "@type": value.datatype.value}
