"""A bibliographic record: the fields that shape its skeleton."""

from typing import Final, final

from wemi import codes
from wemi.formats.marc.bibliographic import BibliographicScope, Variant
from wemi.formats.marc.catalogue import Catalogue
from wemi.formats.marc.dates import COPYRIGHT, DISTRIBUTION, PRINTING, PUBLICATION
from wemi.formats.marc.isbn import normalised_isbn
from wemi.formats.marc.mapped_field import MappedField
from wemi.formats.marc21.preparation import conclude, prepare
from wemi.formats.marc21.punctuation import bare
from wemi.formats.marc21.scripts import meant_tag, pairs_in
from wemi.model.text import tidy
from wemi.model.triples import Node
from wemi.model.vocabulary import ABES
from wemi.read.records import Record, Subfield

_KINDS: Final = {code: kind for kind, code in codes.DOCUMENT_KINDS.column("code_marc21").items()}
_ELECTRONIC: Final = _KINDS["m"]
# By 008/21.
_SERIALS: Final = dict.fromkeys("gjnps", ABES.Periodique) | {"m": ABES.Collection}
# By the second indicator of a 264.
_DATE_RANKS: Final = {"2": DISTRIBUTION, "3": PRINTING, "4": COPYRIGHT}
_NON_FILING: Final = dict.fromkeys(["130", "630", "730", "740"], 0) | dict.fromkeys(
    ["222", "240", "242", "243", "245", "440", "830"], 1
)


@final
class Bibliographic(BibliographicScope):
    def __init__(self, record: Record, catalogue: Catalogue, number: str) -> None:
        fixed = record.first("008")
        kind = _KINDS.get(record.leader[6], record.leader[6])
        # MARC 21 codes an e-book as a text, and says in 008/23 that it is electronic.
        if kind == "a" and fixed[23:24] in ("o", "q", "s"):
            kind = _ELECTRONIC
        super().__init__(
            record,
            catalogue,
            number,
            document_kind=kind,
            serial=_SERIALS.get(fixed[21:22], "") if record.leader[6:8] == "as" else "",
            group="",
            variants=_variants(record, kind == _ELECTRONIC),
        )
        self.fixed = fixed
        """The 008."""
        self.is_music = record.leader[6] in "cdj"
        self.locations: dict[str, tuple[MappedField, Node] | None] = {}
        """By the number in its $8: an 852, and the Item that it made."""
        self.previous_tag = ""
        """That of the field before the one that is being mapped."""
        self._tag = ""
        self.by_barcode: dict[str, Node] = {}
        self._pairs = pairs_in(record.fields) if "880" in self.fields else set()
        self._dates: list[tuple[int, str]] | None = None

    def prepared(self, field: MappedField) -> MappedField:
        self.previous_tag, self._tag = self._tag, field.tag
        prepare(self, field, self._pairs, _NON_FILING)
        return field

    def finish_field(self, field: MappedField) -> None:
        conclude(self, field)

    def item_with_barcode(self, barcode: str) -> Node | None:
        return self.by_barcode.get(barcode)

    def imprint_dates(self) -> list[tuple[int, str]]:
        if self._dates is None:
            self._dates = self._find_dates()
        return self._dates

    def _find_dates(self) -> list[tuple[int, str]]:
        dates = []
        for typed_tag, indicators, subfields in self.record.fields:
            tag = meant_tag(typed_tag, subfields)
            if tag in ("260", "261", "262", "264"):
                rank = _DATE_RANKS.get(indicators[1], PUBLICATION) if tag == "264" else PUBLICATION
                for code, typed in subfields:
                    if code == ("c" if tag in ("260", "264") else "d"):
                        dates.append((rank, typed.strip(" .")))
                    elif code == "g" and tag == "260":
                        dates.append((PRINTING, typed))
        return dates

    def language_of_dates(self) -> str:
        """A manuscript may be old enough to have a Gregorian year that looks like a Hijri one."""
        return self.record.first("040", "b") if self.is_manuscript else self.fixed[35:38]

    def publisher(self) -> str:
        names = self.values("260", "b") + self.values("264", "b")
        return tidy(bare(names[0])) if names else ""

    def author(self) -> str:
        fields = self.fields.get("100") or self.fields.get("110") or [[]]
        return " ".join([tidy(bare(value)) for code, value in fields[0] if code in "ab"])


def addresses_of_itself(indicators: str, subfields: list[Subfield]) -> list[Variant]:
    """An 856 whose second indicator is 1 or 2, or that has a $3, leads to something else."""
    if indicators[1] not in " 0" or any(code == "3" for code, _ in subfields):
        return []
    return [("856", tidy(value), "") for code, value in subfields if code == "u"]


def _variants(record: Record, is_electronic: bool) -> list[Variant]:
    """The record's distinct Manifestations. The two lengths of one ISBN make only one."""
    by_address: list[Variant] = []
    isbns: list[str] = []
    for tag, indicators, subfields in record.fields:
        if tag == "020":
            for code, typed in subfields:
                if code == "a":
                    isbns.append(typed)
        elif is_electronic and tag == "856":
            by_address += addresses_of_itself(indicators, subfields)
    if by_address or len(isbns) < 2:
        return list(dict.fromkeys(by_address))
    return [("020", isbn, "") for isbn in dict.fromkeys(map(normalised_isbn, isbns)) if isbn]
