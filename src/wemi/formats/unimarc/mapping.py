"""One UNIMARC record to triples. docs/mapping.md gives the rules field by field."""

from functools import cache

from wemi.formats.unimarc import authority, layout
from wemi.formats.unimarc.bibliographic import Bibliographic
from wemi.formats.unimarc.catalogue import catalogue_of
from wemi.formats.unimarc.contributors import CONTRIBUTORS
from wemi.formats.unimarc.dates import year_without_100
from wemi.formats.unimarc.expression import EXPRESSION
from wemi.formats.unimarc.holdings import HOLDINGS, Holdings
from wemi.formats.unimarc.item import ITEM, profile_item
from wemi.formats.unimarc.links import LINKS
from wemi.formats.unimarc.manifestation import MANIFESTATION
from wemi.formats.unimarc.numbers import record_number
from wemi.formats.unimarc.record import RECORD
from wemi.formats.unimarc.rules import Call, Step, compile_rules
from wemi.formats.unimarc.scope import Scope
from wemi.formats.unimarc.subjects import SUBJECTS
from wemi.formats.unimarc.titles import TITLES
from wemi.formats.unimarc.work import WORK
from wemi.model.iris import digest, record_key
from wemi.model.mapped import Description, Kind, Mapped
from wemi.model.text import tidy
from wemi.model.vocabulary import WEMI
from wemi.profiles import Profile
from wemi.read.marc.kinds import kind_of
from wemi.read.records import Record


@cache
def _steps(kind: Kind, item_tags: tuple[str, ...]) -> dict[str, list[Step]]:
    if kind == "authority":
        return compile_rules([("notice", RECORD + authority.NOTICE), ("work", authority.ENTITY)])
    if kind == "holdings":
        return compile_rules([("notice", RECORD), ("item", HOLDINGS)])
    return compile_rules(
        [
            ("notice", RECORD),
            ("work", (*WORK, *TITLES, *CONTRIBUTORS, *SUBJECTS, *LINKS)),
            ("expression", EXPRESSION),
            ("manifestation", MANIFESTATION),
            ("item", (Call(" ".join(item_tags), profile_item), *ITEM)),
        ]
    )


def map_record(record: Record, profile: Profile) -> Mapped:
    """The triples of one record. The result depends on nothing but the arguments."""
    kind, catalogue = kind_of(record), catalogue_of(profile)
    typed = tidy(record.first("001"))
    identifier = typed or f"sans-001-{digest(repr(record.fields))}"
    number = record_number(identifier)
    result = Mapped(record_key(catalogue.base, kind, number), identifier, kind)
    if record.leader[5] == "d":
        result.deleted = True
        return result

    scope: Scope
    if kind == "authority":
        scope = authority.Authority(record, catalogue, number)
    elif kind == "holdings":
        scope = Holdings(record, catalogue, number)
    else:
        scope = Bibliographic(record, catalogue, number)
    scope.notice.text(WEMI.identifiant, identifier)
    if not typed:
        scope.warn("no-001", "no 001: the identifier is made from the record's content")
    if isinstance(scope, Bibliographic):
        if record.leader[6] in "xyz":
            scope.warn("leader-says-authority", "read as bibliographic, despite leader/06")
        if not scope.values("100", "a"):
            year_without_100(scope)
    layout.apply(_steps(kind, tuple(profile.items)), record, scope, result)
    scope.finish()

    result.title = scope.title
    result.own_blocks, result.shared_blocks = scope.graph.own_blocks(), scope.graph.shared_blocks()
    result.descriptions = [Description(scope.notice.iri, identifier, tuple(scope.institutions))]
    result.diagnostics = list(dict.fromkeys(scope.diagnostics))
    return result
