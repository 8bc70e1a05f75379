"""What is done to a field of a bibliographic or authority record, before and after its rules."""

from typing import Final

from wemi.formats.marc.mapped_field import MappedField
from wemi.formats.marc.scope import Scope
from wemi.formats.marc21 import non_filing, punctuation, scripts

# By the end of a heading's tag: the subfields that stand in brackets.
_IN_A_HEADING: Final = {"00": "cq", "10": "cdgn", "11": "cdgn", "30": "dh"}
_ENCLOSED: Final = {
    block + end: codes for block in "145678" for end, codes in _IN_A_HEADING.items()
} | {"020": "q", "024": "q", "028": "q", "222": "b", "210": "b", "245": "h", "246": "h"}
_ENCLOSED.update({"041": "ah", "260": "efg"})
# Other fields under 100 hold codes, and those from 841 hold numbers or are local.
_PUNCTUATED_NUMBERS: Final = frozenset(["020", "022", "024", "028", "041"])
# These are written in sentences.
_PROSE: Final = frozenset(["520", "545", "667", "678", "680"])


def prepare(scope: Scope, field: MappedField, pairs: set[str], counting: dict[str, int]) -> None:
    """`pairs` is from `scripts.pairs_in`. `counting` is, by tag, which indicator is non-filing."""
    if field.tag == "880":
        field.tag = scripts.meant_tag("880", field.subfields)
    tag = field.tag
    if pairs and (link := scripts.link_of(tag, field.subfields)) in pairs:
        field.link = link
    if "100" <= tag < "841" or tag in _PUNCTUATED_NUMBERS:
        if tag in scope.catalogue.profile.items:
            return
        take_off_punctuation(field, scope.leader)
        if tag in counting:
            non_filing.mark(field, counting[tag])


def take_off_punctuation(field: MappedField, leader: str) -> None:
    # Where leader/18 says that the description has no punctuation, a full stop is a word's own.
    tag = field.tag
    keeps_full_stops = tag in _PROSE or (leader[18] in "cn" and tag[0] not in "167")
    punctuation.take_off(field, _ENCLOSED.get(tag, ""), keeps_full_stops)


def conclude(scope: Scope, field: MappedField) -> None:
    if not field.is_complete():
        scripts.put_linkage(field, scope.notice)
    non_filing.note_in_layout(field)
    punctuation.put_back(field)
