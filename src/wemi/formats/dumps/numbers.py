"""Which record of a dump gave a shared node each of its numbers, and the links that they make."""

from functools import lru_cache

from wemi.formats.dumps.index import Statement
from wemi.model.external_ids import parse
from wemi.model.iris import IDREF, segment
from wemi.model.pointers import Pointer, checksum
from wemi.model.triples import unescape
from wemi.model.vocabulary import OWL, WEMI, prefixed

_NUMBERS = {WEMI.autre_numero, WEMI.isni, WEMI.adresse_objet}


def is_alias(node: str, other: str) -> bool:
    """Whether the other IRI follows from the node's number alone."""
    if node.startswith(f"<{IDREF}"):
        return other == f"{node[:-1]}/id>"
    name = node[:-1].rpartition("/")[2]
    address = other[1:-1].partition("://")[2].rstrip("/")
    return segment(address) == name or _number(other) == name


def given_by(
    statements: list[Statement], pointers: list[Pointer], own_text: str
) -> dict[tuple[str, str], bool]:
    """For a node's numbers, and the links that follow from them: whether a record states each.

    It does if its layout points to the number, or if `own_text` has it, as an authority's 033 may.
    """
    numbers = [said for said in statements if said.predicate in _NUMBERS]
    if not numbers:
        return {}
    places = {(pointer.place, pointer.checksum) for pointer in pointers}
    given, typed, others = {}, own_text, ""
    for said in numbers:
        text = unescape(said.object[1 : said.object.rfind('"')])
        is_given = ((said.subject[1:-1], prefixed(said.predicate)), checksum(text)) in places
        given[said.predicate, said.object] = is_given
        bare = text.replace(" ", "").replace("-", "").upper()
        typed, others = (f"{typed} {bare}", others) if is_given else (typed, f"{others} {bare}")
    for said in statements:
        if said.predicate == OWL.sameAs and (number := _number(said.object).upper()):
            bare = number.replace("-", "")
            if bare in typed or bare in others:
                given[said.predicate, said.object] = bare in typed or number in typed
    return given


@lru_cache(20_000)
def _number(iri: str) -> str:
    return found.number if (found := parse(iri[1:-1])) else ""
