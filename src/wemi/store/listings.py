"""A store's descriptions in their order of change, as harvesters and indexes follow them."""

import json
from typing import NamedTuple

from wemi.store.reader import END, Reader

_LISTINGS = """
    SELECT d.sequence, d.iri, d.identifier, d.kind, d.institutions, g.datestamp, {is_gone},
        iif(d.granted, d.alias, d.iri)
    FROM {source} CROSS JOIN generations g ON g.generation = d.generation
    WHERE {is_known} AND {where}"""


class Listing(NamedTuple):
    """A description (a Wemi, or an authority or holdings record), or the trace of a deleted one."""

    sequence: int
    """Its place in the order of change. Pass it as `after` for the next page."""
    iri: str
    identifier: str
    kind: str
    """That of its record: bibliographic, authority, holdings or finding-aid."""
    institutions: tuple[str, ...]
    datestamp: str
    """When it last changed, as YYYY-MM-DDThh:mm:ssZ."""
    deleted: bool
    oai_identifier: str
    """What harvesters know it by. No other description has it."""


class Listings(Reader):
    def descriptions(
        self,
        *,
        after: int = 0,
        limit: int = 100,
        institution: str | None = None,
        since: str | None = None,
        until: str | None = None,
    ) -> list[Listing]:
        """A page of descriptions, deleted ones included, in the order in which they last changed.

        `since` and `until` are inclusive: a datestamp, or a day as YYYY-MM-DD.
        """
        first = self._first_sequence("datestamp >= ?", since) if since else 0
        end = self._first_sequence("substr(datestamp, 1, length(?1)) > ?1", until) if until else END
        span = (max(first, after + 1), end, limit)
        page = "{0}.sequence >= ? AND {0}.sequence < ? ORDER BY {0}.sequence LIMIT ?"
        if institution is None:
            return self._listings(page.format("d"), *span)
        held = "holdings h CROSS JOIN descriptions d ON d.sequence = h.sequence"
        where = f"h.institution = ? AND {page.format('h')}"
        return self._listings(where, institution, *span, source=held)

    def description(self, iri: str) -> Listing | None:
        return next(iter(self._listings("d.iri = ?", iri)), None)

    def harvested_as(self, oai_identifier: str) -> Listing | None:
        for where in ("d.iri = ? AND NOT d.granted", "d.alias = ? AND d.granted"):
            if found := self._listings(where, oai_identifier):
                return found[0]
        return None

    def identified(self, identifier: str) -> list[Listing]:
        """The descriptions with this 001 or unit identifier, in any catalogue; live ones first."""
        order = "ORDER BY d.record IS NULL, d.sequence DESC"
        return self._listings(f"d.identifier = ? {order}", identifier)

    def _first_sequence(self, condition: str, value: object) -> int:
        query = f"SELECT min(first_sequence) FROM generations WHERE {condition}"
        return int(self._rows(query, value)[0][0] or END)

    def _listings(
        self, where: str, *values: object, source: str = "descriptions d"
    ) -> list[Listing]:
        # To the public, a unit that has become internal is deleted, and others never existed.
        is_known, is_gone = (
            ("d.was_public", "NOT d.is_public") if self.is_public else ("1", "d.record IS NULL")
        )
        query = _LISTINGS.format(source=source, where=where, is_known=is_known, is_gone=is_gone)
        rows = self._rows(query, *values)
        return [
            Listing(
                sequence, iri, identifier, kind, tuple(json.loads(held)), stamp, bool(gone), oai
            )
            for sequence, iri, identifier, kind, held, stamp, gone, oai in rows
        ]
