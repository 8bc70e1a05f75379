"""`--complete`: the stored records that a whole export lacks, and when not to believe it."""

from collections.abc import Iterator
from typing import NamedTuple

from wemi.model.diagnostics import WemiError
from wemi.model.mapped import STATEMENTS
from wemi.pipeline.report import RunReport
from wemi.pipeline.updates.seen_records import SeenRecords
from wemi.store.update import Update

# These are only warnings, but each stands where a record should have been.
_GAPS = ("server-diagnostic", "result-empty")


class Withdrawal(NamedTuple):
    origin: str
    """The catalogue and kind, or the server, that no longer has these records."""
    keys: list[str]
    held: int | None
    """How many records the store had from there before this run; None if there is no doubt."""

    def check(self) -> None:
        if self.held is not None and len(self.keys) * 10 > self.held:
            raise WemiError(
                f"stopped, with nothing changed: --complete would remove {len(self.keys):,} of "
                f"the {self.held:,} records of {self.origin}, which is over a tenth; "
                "if they are really withdrawn, add --force"
            )


def absent(update: Update, seen: SeenRecords) -> Iterator[Withdrawal]:
    """For each catalogue and kind that the input holds, the records that it does not name."""
    for base, kind, added in seen.catalogues():
        if kind != STATEMENTS:
            keys = [key for key in update.history.keys(base, kind) if key not in seen]
            yield Withdrawal(f"{base} ({kind})", keys, update.history.count(base, kind) - added)


def gap(report: RunReport) -> str:
    """The first sign that the input may lack a record which its source has."""
    for diagnostic in report.diagnostics:
        is_empty_file = diagnostic.code == "file-skipped" and diagnostic.message.endswith("empty")
        if diagnostic.severity == "error" or diagnostic.code in _GAPS or is_empty_file:
            return str(diagnostic)
    return ""


def check_whole(report: RunReport) -> None:
    if cause := gap(report):
        raise WemiError(
            "stopped, with nothing changed: --complete needs an input that can be read whole "
            f"({cause}); mend it, leave out --complete, or add --force"
        )
