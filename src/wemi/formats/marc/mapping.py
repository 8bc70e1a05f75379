"""One MARC record to triples, by the rules of its dialect."""

from wemi.formats.marc.catalogue import catalogue_of
from wemi.formats.marc.dialect import Dialect
from wemi.formats.marc.layout import apply_rules
from wemi.formats.marc.numbers import record_number
from wemi.model.iris import digest, record_key
from wemi.model.mapped import Description, Mapped
from wemi.model.pointers import layout_head
from wemi.model.text import tidy
from wemi.model.vocabulary import WEMI
from wemi.profiles import Profile
from wemi.read.records import Record


def map_with(dialect: Dialect, record: Record, profile: Profile) -> Mapped:
    """The triples of one record. The result depends on nothing but the arguments."""
    kind, catalogue = dialect.kind_of(record), catalogue_of(profile)
    typed = tidy(record.first("001"))
    identifier = typed or f"sans-001-{digest(repr(record.fields))}"
    number = record_number(identifier)
    result = Mapped(record_key(catalogue.base, kind, number), identifier, kind)
    if record.leader[5] == "d":
        result.deleted = True
        return result

    scope = dialect.scope(record, kind, catalogue, number)
    scope.notice.text(WEMI.identifiant, identifier)
    if not typed:
        scope.warn("no-001", "no 001: the identifier is made from the record's content")
    dialect.before_fields(scope)
    head = layout_head(dialect.plain_leader(record.leader), dialect.name)
    apply_rules(dialect.steps(kind, profile), head, scope, result)
    scope.finish()

    result.title = scope.title
    result.own_blocks, result.shared_blocks = scope.graph.own_blocks(), scope.graph.shared_blocks()
    result.descriptions = [Description(scope.notice.iri, identifier, tuple(scope.institutions))]
    for merged in dialect.merged_numbers(scope):
        if (key := record_key(catalogue.base, kind, merged)) != result.key:
            result.merged += (key,)
    result.diagnostics = list(dict.fromkeys(scope.diagnostics))
    return result
