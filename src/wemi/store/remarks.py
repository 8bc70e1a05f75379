"""The diagnostics and SHACL findings that a store keeps with its records."""

import json
from functools import cached_property
from typing import Literal, NamedTuple

from wemi.store.reader import Reader

Origin = Literal["diagnostic", "finding"]

_REMARKS = """
    SELECT m.remark, m.origin, m.severity, m.code, m.message, r.key, r.identifier, r.title, r.file,
        (SELECT iri FROM descriptions WHERE record = r.record ORDER BY sequence LIMIT 1), m.details
    FROM remarks m JOIN records r USING (record) WHERE {where} ORDER BY m.remark LIMIT ?"""


class DiagnosticKind(NamedTuple):
    origin: Origin
    severity: str
    code: str
    total: int
    example: str
    """The message of the first one."""


class StoredDiagnostic(NamedTuple):
    """A diagnostic or a SHACL finding, and the record or finding aid that it is about."""

    sequence: int
    """Pass it as `after` for the next page."""
    origin: Origin
    severity: str
    code: str
    message: str
    key: str
    identifier: str
    title: str
    file: str
    iri: str
    """The record's first description."""
    details: dict[str, str]
    """`record`, the identifier of the record or unit; for a finding, its other fields too."""


class Remarks(Reader):
    @cached_property
    def remark_kinds(self) -> list[DiagnosticKind]:
        """Each kind of finding and diagnostic that the records have, the most frequent first."""
        query = f"""
            SELECT k.origin, k.severity, k.code, k.total, m.message FROM (
                SELECT code, origin, severity, count(*) AS total, min(remark) AS first
                FROM remarks WHERE {self._is_shown("remarks")} GROUP BY code, origin, severity
            ) k JOIN remarks m ON m.remark = k.first ORDER BY k.total DESC, k.code"""
        return [DiagnosticKind(*row) for row in self._rows(query)]

    def remarks(self, code: str, *, after: int = 0, limit: int = 100) -> list[StoredDiagnostic]:
        """A page of the remarks that have this code."""
        return self._remarks("m.code = ? AND m.remark > ?", code, after, limit)

    def remarks_on(self, iri: str, *, limit: int = 1000) -> list[StoredDiagnostic]:
        """The remarks on the record, or the whole finding aid, that holds this description."""
        where = "m.record IN (SELECT record FROM descriptions WHERE iri = ?)"
        return self._remarks(where, iri, limit)

    def _remarks(self, where: str, *values: object) -> list[StoredDiagnostic]:
        rows = self._rows(_REMARKS.format(where=f"{self._is_shown('m')} AND {where}"), *values)
        return [
            StoredDiagnostic._make((*row, iri or "", json.loads(details)))
            for *row, iri, details in rows
        ]
