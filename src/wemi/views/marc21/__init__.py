"""MARC 21. Units of description have queries of their own; any other record is converted from the
UNIMARC that the graph gives. docs/marc.md has the crosswalk."""

import re
from collections.abc import Iterable, Iterator

from pyoxigraph import Store

from wemi.read.records import Field, Record
from wemi.views import marc
from wemi.views.marc21.conversion import convert
from wemi.views.marc21.origin import Origin
from wemi.views.rows import batches, by_origin
from wemi.views.unimarc import Unedited, rebuild
from wemi.write.remarks import Report, log

__all__ = ["convert", "records"]


def records(
    graph: Store, iris: Iterable[str], report: Report = log, unedited: Unedited | None = None
) -> Iterator[Record]:
    """It takes the arguments of `marc.records`. In each batch, units come last."""

    for batch in batches(iris):
        units, others = by_origin(graph, batch)
        for iri, record in rebuild(graph, others, report, unedited):
            yield convert(record, Origin(graph, iri, record.first("001")))
        for iri, record in marc.marc21_records(graph, units):
            yield _completed(record, Origin(graph, iri, record.first("001")))


def _completed(unit: Record, origin: Origin) -> Record:
    """A unit's record, with its organisation (003, $w) and its language in the 008."""
    language = unit.first("041", "a").lower()
    fields: list[Field] = []
    for tag, indicators, subfields in unit.fields:
        if tag == "008" and re.fullmatch("[a-z]{3}", language):
            fixed = subfields[0][1]
            subfields = [("", fixed[:35] + language + fixed[38:])]
        elif tag == "773":
            subfields = [
                (c, f"({origin.organisation}){v}" if c == "w" else v) for c, v in subfields
            ]
        fields.append((tag, indicators, subfields))
        if tag == "001":
            fields.append(("003", "", [("", origin.organisation)]))
    return Record(unit.leader, fields)
