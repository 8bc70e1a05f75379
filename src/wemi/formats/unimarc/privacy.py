"""Which subfields of a UNIMARC record are not public. docs/public.md lists them."""

from typing import Final, final

from wemi.formats.marc.privacy import PrivacyRules, Unmapped
from wemi.model.vocabulary import WEMI

_STAFF_SUBFIELDS: Final = {"856": "klx", "256": "klx", "252": "x", "255": "x", "852": "x"}
# Where it was bought and at what price; the cataloguer's own note; a field of another format,
# which may be private there.
_STAFF_FIELDS: Final = frozenset(["345", "830", "886"])
# Despite their 9, these give the publisher, the Work and a subject, as ABES's table has it.
_DESCRIPTIVE: Final = frozenset(["219", "579", "609"])


@final
class UnimarcPrivacy(PrivacyRules):
    def __init__(self) -> None:
        super().__init__({"345": WEMI.note_acquisition, "830": WEMI.note_catalogueur})

    def is_local(self, tag: str) -> bool:
        return not tag.isdigit() or ("9" in tag and tag not in _DESCRIPTIVE)

    def is_private(self, tag: str, indicators: str, code: str) -> bool:
        return tag in _STAFF_FIELDS or (code != "" and code in _STAFF_SUBFIELDS.get(tag, ""))

    def may_be_private(self, tag: str, unmapped: Unmapped) -> bool:
        if tag in _STAFF_FIELDS or tag in _STAFF_SUBFIELDS or self.is_local(tag):
            return True
        return (tag.startswith("4") or tag == "604") and f"{tag}$1" in unmapped

    def embedded_tag(self, tag: str, code: str, text: str) -> str:
        return text[:3] if code == "1" and not self.is_local(tag) and text[:3].isdigit() else ""

    def says_nothing(self, tag: str, slot: str) -> bool:
        # A $5 only names the copy that its field was about. A 930's also declares that copy.
        return tag != "930" and _is_copy_number(slot)


def _is_copy_number(slot: str) -> bool:
    return slot.startswith("5") and " wemi:numero_exemplaire " in slot and " @" not in slot
