"""Finds the record that a deletion means. When in doubt, nothing is deleted."""

import re
from collections.abc import Sequence
from typing import Protocol

from wemi.model.diagnostics import Diagnostic
from wemi.model.mapped import ARCHIVAL_AUTHORITY, MARC_KINDS, STATEMENTS
from wemi.pipeline.outcome import Outcome
from wemi.pipeline.updates.seen_records import Known
from wemi.store.entry import RecordRow


class Records(Protocol):
    def find(self, column: str, value: str) -> Sequence[Known | RecordRow]: ...

    def bases(self, *kinds: str) -> list[str]: ...


def resolve(deletion: Outcome, records: Records) -> Known | RecordRow | Diagnostic:
    """The record to delete, or why there is none."""
    if deletion.key:
        if exact := records.find("key", deletion.key):
            return exact[0]
        namesakes = records.find("identifier", deletion.identifier)
        if deletion.kind == ARCHIVAL_AUTHORITY:
            # Its key ends with its agency, and another agency may use the same number.
            ending = deletion.key[deletion.key.rindex("/") :]
            namesakes = [record for record in namesakes if record.key.endswith(ending)]
        return _guess(deletion, [r for r in namesakes if r.kind == deletion.kind], records)
    if not deletion.oai_identifier:
        return _guess(deletion, [], records)
    if exact := records.find("oai_identifier", deletion.oai_identifier):
        meant = [record for record in exact if deletion.base in ("", record.base)]
        return meant[0] if len(meant) == 1 else _doubt(exact)
    # A record that came in a plain file may still be the one whose number ends the identifier.
    endings = {re.split(mark, deletion.oai_identifier)[-1] for mark in (":", "[:/]")}
    namesakes = [
        record
        for ending in sorted({deletion.oai_identifier, *endings})
        for record in records.find("identifier", ending)
        if not record.oai_identifier and record.kind != STATEMENTS
    ]
    return _guess(deletion, namesakes, records)


def _guess(
    deletion: Outcome, namesakes: Sequence[Known | RecordRow], records: Records
) -> Known | RecordRow | Diagnostic:
    if deletion.base:
        namesakes = [record for record in namesakes if record.base == deletion.base]
    if not namesakes:
        return Diagnostic("deletion-unmatched", "info", "there is no such record to delete")
    # Among several catalogues, a lone namesake may be another's, the right one being gone already.
    kinds = MARC_KINDS if namesakes[0].kind in MARC_KINDS else (namesakes[0].kind,)
    if len(namesakes) == 1 and (deletion.base or len(records.bases(*kinds)) == 1):
        return namesakes[0]
    return _doubt(namesakes)


def _doubt(namesakes: Sequence[Known | RecordRow]) -> Diagnostic:
    keys = " or ".join(record.key for record in namesakes[:5])
    message = (
        f"nothing was deleted, since it is not sure that this deletion means {keys}; "
        "name its catalogue with --catalogue, --base or --profile, or use `wemi remove`"
    )
    return Diagnostic("deletion-ambiguous", "warning", message)
