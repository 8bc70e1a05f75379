"""An outcome as the ledger keeps it, so that an unchanged record needs no mapping next time."""

import json
from collections.abc import Iterable
from dataclasses import asdict, replace
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import cast

from wemi.model.diagnostics import Diagnostic, Severity
from wemi.model.mapped import Mapped
from wemi.model.resources import ONTOLOGY
from wemi.pipeline.options import Settings
from wemi.pipeline.outcome import Coverage, Cut, Item, Outcome
from wemi.store.entry import Entry, Heading, Note, pack

_PACKAGE = Path(__file__).parent.parent
_MAPPING_CODE = ("read", "model", "profiles", "unimarc", "ead", "pipeline")


def mapping_digest(settings: Settings) -> bytes:
    """Changes with the settings and with any release that could map a record otherwise."""
    return _digest(code_digest(), repr(replace(settings, engine=None, shapes=())).encode())


def validation_digest(settings: Settings) -> bytes:
    """Changes with the shapes and the engine. Empty without validation."""
    if not settings.engine:
        return b""
    from wemi.validate.shapes_graph import shape_files

    files = [*shape_files(settings.shapes), *sorted((_PACKAGE / "validate").glob("*.py"))]
    return _digest(settings.engine.encode(), *_contents(files))


def source_digest(item: Item, mapping: bytes) -> bytes:
    """Of all that an item's triples depend on, which its place in its file is not."""
    content = item.content
    if isinstance(content, Cut):
        return _digest(mapping, content.own.encode(), content.shared.encode())
    context = repr(content._replace(position="", line=0, data=b""))
    return _digest(mapping, f"{item.detected} {context}".encode(), content.data)


def entry(outcome: Outcome, mapped: Mapped | Cut, source: bytes, checked: bytes) -> Entry:
    packed, digest = pack(b"".join(mapped.own_blocks), b"".join(mapped.shared_blocks))
    heading = Heading(
        key=outcome.key,
        identifier=outcome.identifier,
        kind=outcome.kind,
        title=mapped.title,
        base=outcome.base,
        oai_identifier=outcome.oai_identifier,
        file=outcome.file,
        digest=digest,
        source=source,
        checked=checked,
        coverage=json.dumps(outcome.coverage),
    )
    notes = [
        Note("diagnostic", d.severity, d.code, d.message, json.dumps({"record": d.record}))
        for d in outcome.diagnostics
    ]
    for finding in outcome.findings:
        details = asdict(finding)
        severity, code, message = (details.pop(name) for name in ("severity", "code", "message"))
        notes.append(Note("finding", severity, code, message, json.dumps(details)))
    return Entry(heading, packed, mapped.descriptions, notes)


def outcome(item: Item, heading: Heading, notes: Iterable[Note], validating: bool) -> Outcome:
    """What mapping and validating this item would give again."""
    recalled = Outcome(
        "state",
        item.file,
        "" if isinstance(item.content, Cut) else item.content.position,
        heading.key,
        heading.identifier,
        heading.kind,
        heading.base,
        heading.oai_identifier,
        coverage(heading),
    )
    for origin, severity, code, message, text in notes:
        details = json.loads(text)
        if origin == "diagnostic":
            level = cast(Severity, severity)
            recalled.diagnostics.append(Diagnostic(code, level, message, item.file, **details))
        elif validating:
            from wemi.validate import Finding

            details.update(severity=severity, code=code, message=message)
            recalled.findings.append(Finding(**details))
    return recalled


def coverage(heading: Heading) -> Coverage:
    return Coverage(*json.loads(heading.coverage))


@cache
def code_digest() -> bytes:
    """Of the code and the tables that read and map."""
    files = [file for name in _MAPPING_CODE for file in sorted((_PACKAGE / name).rglob("*.*"))]
    files += sorted(ONTOLOGY.rglob("*.ttl"))
    return _digest(*_contents(file for file in files if "__pycache__" not in file.parts))


def _contents(files: Iterable[Path]) -> list[bytes]:
    return [file.read_bytes() for file in files]


def _digest(*parts: bytes) -> bytes:
    return sha256(b"\0".join(parts)).digest()[:16]
