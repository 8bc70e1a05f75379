"""What the API returns for a run."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from wemi.model.diagnostics import Diagnostic

if TYPE_CHECKING:
    from wemi.pipeline.report import RunReport


@dataclass(frozen=True, kw_only=True)
class Report:
    """What a run did."""

    ok: bool
    """False where the command would exit with 1: something was rejected, or a shape violated."""
    read: int
    converted: int
    rejected: int
    conforms: bool | None
    """None if nothing was validated."""
    diagnostics: Sequence[Diagnostic] = field(repr=False)
    """The first thousand of each code. The `report` option writes them all."""
    details: Mapping[str, Any] = field(repr=False)
    """Every other member of the JSON report."""


def reported(report: RunReport) -> Report:
    return Report(
        ok=report.is_clean,
        read=report.read,
        converted=report.read - report.rejected,
        rejected=report.rejected,
        conforms=report.validation.conforms if report.validation else None,
        diagnostics=tuple(report.diagnostics),
        details=report.figures(),
    )
