"""MARC 21. Units of description have queries of their own; any other record is converted from the
UNIMARC that the graph gives. docs/marc.md has the crosswalk."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from pyoxigraph import NamedNode, Store

from wemi.model.iris import IDREF, is_ppn
from wemi.read.records import Record
from wemi.views import marc
from wemi.views.marc21.conversion import convert
from wemi.views.rows import batches, by_origin
from wemi.views.unimarc import Unedited, rebuild
from wemi.write.remarks import Report, log

__all__ = ["convert", "records"]


def records(
    graph: Store, iris: Iterable[str], report: Report = log, unedited: Unedited | None = None
) -> Iterator[Record]:
    """It takes the arguments of `marc.records`. In each batch, units come last."""

    @lru_cache(10_000)
    def address_of(number: str) -> str:
        """Only the graph knows whether a number is IdRef's, or just looks like one."""
        is_known = is_ppn(number) and any(
            graph.quads_for_pattern(NamedNode(IDREF + number), None, None)
        )
        return IDREF + number if is_known else number

    for batch in batches(iris):
        units, others = by_origin(graph, batch)
        yield from (convert(one, address_of) for _, one in rebuild(graph, others, report, unedited))
        yield from marc.marc21_records(graph, units)
