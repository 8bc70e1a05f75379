"""UNIMARC, as the shared mapper and the rest of wemi ask for it."""

from collections.abc import Sequence
from functools import cache
from typing import final

from wemi.formats.marc.catalogue import Catalogue
from wemi.formats.marc.dates import put_imprint_year
from wemi.formats.marc.dialect import Dialect
from wemi.formats.marc.holdings import HoldingsScope
from wemi.formats.marc.items import profile_item
from wemi.formats.marc.rules import Call, Rule, Steps, compile_rules
from wemi.formats.marc.scope import Level, Scope
from wemi.formats.unimarc import authority
from wemi.formats.unimarc.bibliographic import Bibliographic
from wemi.formats.unimarc.character_sets import declaring_utf8
from wemi.formats.unimarc.contributors import CONTRIBUTORS
from wemi.formats.unimarc.detect import detect
from wemi.formats.unimarc.expression import EXPRESSION
from wemi.formats.unimarc.holdings import HOLDINGS
from wemi.formats.unimarc.isbd import areas
from wemi.formats.unimarc.item import ITEM
from wemi.formats.unimarc.kinds import kind_of
from wemi.formats.unimarc.links import LINKS
from wemi.formats.unimarc.manifestation import MANIFESTATION
from wemi.formats.unimarc.privacy import UnimarcPrivacy
from wemi.formats.unimarc.record import RECORD
from wemi.formats.unimarc.same_as import merged_ppns
from wemi.formats.unimarc.subjects import SUBJECTS
from wemi.formats.unimarc.titles import TITLES
from wemi.formats.unimarc.work import WORK
from wemi.model.mapped import Kind
from wemi.model.text import tidy
from wemi.profiles import Profile
from wemi.read.marc.assembly import Tagging
from wemi.read.records import Record


def rule_tables(kind: str, item_tags: tuple[str, ...] = ()) -> list[tuple[Level, tuple[Rule, ...]]]:
    """The rules for one kind of record. `item_tags` are those of a profile's item fields."""
    if kind == "authority":
        return [("notice", RECORD + authority.NOTICE), ("work", authority.ENTITY)]
    if kind == "holdings":
        return [("notice", RECORD), ("item", HOLDINGS)]
    return [
        ("notice", RECORD),
        ("work", (*WORK, *TITLES, *CONTRIBUTORS, *SUBJECTS, *LINKS)),
        ("expression", EXPRESSION),
        ("manifestation", MANIFESTATION),
        ("item", (Call(" ".join(item_tags), profile_item), *ITEM)),
    ]


@cache
def _steps(kind: Kind, item_tags: tuple[str, ...]) -> Steps:
    return compile_rules(rule_tables(kind, item_tags), coded=("1",), notes=("3",))


@final
class Unimarc(Dialect):
    def __init__(self) -> None:
        tagging = Tagging("unimarc", coded=("00", "1"), numbers=("0",), title="200")
        super().__init__("UNIMARC", tagging, UnimarcPrivacy())

    def detect_profile(self, records: Sequence[Record]) -> str:
        return detect(records)

    def kind_of(self, record: Record) -> Kind:
        return kind_of(record)

    def scope(self, record: Record, kind: Kind, catalogue: Catalogue, number: str) -> Scope:
        if kind == "authority":
            return authority.Authority(record, catalogue, number)
        if kind == "holdings":
            return HoldingsScope(record, catalogue, number, tidy(record.first("252", "j")))
        return Bibliographic(record, catalogue, number)

    def before_fields(self, scope: Scope) -> None:
        if isinstance(scope, Bibliographic):
            if scope.leader[6] in "xyz":
                scope.warn("leader-says-authority", "read as bibliographic, despite leader/06")
            if not scope.values("100", "a"):
                scope.warn("no-100", "no 100 $a: the year, if any, comes from 210 or 214 $d")
                put_imprint_year(scope)

    def steps(self, kind: Kind, profile: Profile) -> Steps:
        return _steps(kind, tuple(profile.items))

    def plain_leader(self, leader: str) -> str:
        return f"00000{leader[5:10]}2200000{leader[17:20]}450 ".replace("#", " ")

    def merged_numbers(self, scope: Scope) -> list[str]:
        return merged_ppns(scope) if isinstance(scope, authority.Authority) else []

    def declaring_utf8(self, record: Record) -> Record:
        return declaring_utf8(record)

    def isbd_areas(self, record: Record) -> tuple[list[str], list[str]]:
        return areas(record)
