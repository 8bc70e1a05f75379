"""Which subfields of a MARC 21 record are not public. docs/public.md lists them."""

import re
from typing import Final, final

from wemi.formats.marc.privacy import PrivacyRules, Unmapped
from wemi.model.vocabulary import WEMI

# Acquisition, trade price and the cataloguer's note. An 886 or 887 holds a field of another format,
# which may be anything; so may an 880 that does not say which field it stands for.
_STAFF_FIELDS: Final = frozenset(["365", "541", "667", "880", "886", "887"])
# Their first indicator is 1 if they are not private.
_PRIVATE_BY_DEFAULT: Final = frozenset(["361", "542", "561", "583"])
_STAFF_SUBFIELDS: Final = (
    dict.fromkeys(["361", "363", "526", "583", "852", "857", "885"], "x")
    | dict.fromkeys(["863", "864", "865", "866", "867", "868"], "x")
    | dict.fromkeys(["876", "877", "878"], "cex")
    | {"037": "c", "856": "klx"}
)
# Despite their 9, these give a series, other records' numbers and, in Germany, subjects.
_DESCRIPTIVE: Final = frozenset(["490", "019", "029", "689"])
_LINKED_TAG: Final = re.compile(r"\t6' ?([0-9]{3})")


@final
class Marc21Privacy(PrivacyRules):
    def __init__(self) -> None:
        with_note = [tag for tag, codes in _STAFF_SUBFIELDS.items() if "x" in codes]
        of_acquisition = dict.fromkeys(["037", "365", "541"], WEMI.note_acquisition)
        super().__init__(dict.fromkeys(["667", *with_note], WEMI.note_catalogueur) | of_acquisition)

    def is_local(self, tag: str) -> bool:
        return not tag.isdigit() or ("9" in tag and tag not in _DESCRIPTIVE)

    def is_private(self, tag: str, indicators: str, code: str) -> bool:
        if tag in _STAFF_FIELDS or (tag in _PRIVATE_BY_DEFAULT and not indicators.startswith("1")):
            return True
        return code != "" and code in _STAFF_SUBFIELDS.get(tag, "")

    def may_be_private(self, tag: str, unmapped: Unmapped) -> bool:
        if tag in _STAFF_FIELDS or tag in _STAFF_SUBFIELDS or tag in _PRIVATE_BY_DEFAULT:
            return True
        return self.is_local(tag)

    def meant_tag(self, tag: str, line: str) -> str:
        found = _LINKED_TAG.search(line) if tag == "880" else None
        return found[1] if found else tag

    def says_nothing(self, tag: str, slot: str) -> bool:
        return slot.startswith(("6", "8"))
