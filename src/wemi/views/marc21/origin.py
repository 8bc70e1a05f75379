"""What the graph knows of a record beyond its UNIMARC, such as whose its numbers are."""

import re
from urllib.parse import unquote, urlsplit

from pyoxigraph import Literal, NamedNode, Store

from wemi.formats.marc.numbers import record_number
from wemi.model.external_ids import is_placeholder
from wemi.model.iris import IDREF, KEY_PATHS, bnf_ark, is_ppn, segment
from wemi.model.vocabulary import ABES, OWL, WEMI

ABES_ISIL = "FR-341725201"
BNF_CODE = "FrPBN"
_BASE = re.compile(r"(.*?[/#])(?:(?:ead|autorite|exemplaire)/)?[^/]*(?:/(?:wemi|notice|m_\w+))?$")
_UNIT_BASE = re.compile(r"(.*?[/#])ead/")


class Origin:
    """One record in the graph. MARC 21 gives each number with the organisation that assigned it."""

    def __init__(self, graph: Store, iri: str, identifier: str) -> None:
        self._graph, self._iri = graph, iri
        found = _UNIT_BASE.match(iri) or _BASE.match(iri)
        self._base = found[1] if found else ""
        is_from_bnf = identifier.startswith("FRBNF")
        self.organisation = BNF_CODE if is_from_bnf else _name_of(self._base)
        """Who assigned the record's 001."""

    def record(self, typed: str) -> str:
        """The $w that cites a record: the 003 and the 001 of that record."""
        number = record_number(typed)
        if is_placeholder(number):
            return ""
        loaded = self._values(f"{self._base}{segment(number)}/wemi", WEMI.identifiant)
        identifier = loaded[0] if loaded else typed if typed.startswith("FRBNF") else number
        if identifier.startswith("FRBNF") or (self.organisation == BNF_CODE and not loaded):
            return f"({BNF_CODE}){identifier}"
        return _qualified(_name_of(self._base), identifier)

    def authority(self, typed: str) -> str:
        """The $0 that cites an authority; nothing if it is not known whose number this is."""
        number = record_number(typed)
        if is_placeholder(number):
            return ""
        if typed.startswith(("http://", "https://", "(")) and not is_ppn(number):
            return typed
        local = f"{self._base}{KEY_PATHS['authority']}{segment(number)}"
        if (
            typed.startswith("FRBNF")
            or self._has(f"{self._base}bnf/{segment(number)}")
            or (
                re.fullmatch("[0-9]{8}", number)
                and bnf_ark(number) in self._values(local, OWL.sameAs)
            )
        ):
            return f"({BNF_CODE}){number}"
        if self._has(f"{self._base}externe/{segment(number)}"):
            return ""
        if is_ppn(number) and self._has(IDREF + number):
            return IDREF + number
        return _qualified(_name_of(self._base), number)

    def first_year(self) -> str:
        """The year of publication that mapping settled on; `uuuu` if it has only a Hijri one."""
        for edition in self._values(self._iri, WEMI.manifestation_principale):
            for predicate in (ABES.annee_publication, ABES.annee_publication_debut):
                if years := self._values(edition, predicate):
                    return years[0]
            if self._values(edition, WEMI.annee_hegire):
                return "uuuu"
        return ""

    def codes_of_former_copies(self) -> tuple[set[str], set[str]]:
        """The codes that mapping took to mean "lost" in this record, and "withdrawn"."""
        editions = self._values(self._iri, WEMI.manifestation_principale)
        copies = [one for each in editions for one in self._values(each, WEMI.avait_pour_item)]
        return (
            {code for one in copies for code in self._values(one, WEMI.code_perte)},
            {code for one in copies for code in self._values(one, WEMI.code_retrait)},
        )

    def _has(self, node: str) -> bool:
        return bool(self._values(node, ABES.id_source))

    def _values(self, node: str, predicate: str) -> list[str]:
        try:
            quads = self._graph.quads_for_pattern(NamedNode(node), NamedNode(predicate[1:-1]), None)
        except ValueError:  # Another producer's graph may name a record by a blank node.
            return []
        return sorted(q.object.value for q in quads if isinstance(q.object, NamedNode | Literal))


def _name_of(base: str) -> str:
    """A catalogue that has no registered code goes by its name, or else by its base."""
    address = urlsplit(base)
    if address.hostname == "www.abes.fr":
        return ABES_ISIL
    if address.hostname == "example.org" and address.path.strip("/"):
        return re.sub("[()]", "", unquote(address.path.strip("/")))
    return f"{address.netloc}{address.path}".strip("/") or "wemi"


def _qualified(organisation: str, number: str) -> str:
    return number if number.startswith("(") else f"({organisation}){number}"
