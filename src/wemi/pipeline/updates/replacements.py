"""Replacing and removing stored records, and the checks that come first."""

from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.model.mapped import FINDING_AID
from wemi.pipeline import ledger_entries
from wemi.pipeline.outcome import Outcome
from wemi.pipeline.report import Changes, RunReport
from wemi.pipeline.updates.collision_guard import CollisionGuard
from wemi.pipeline.updates.seen_records import SeenRecords
from wemi.store.entry import unpack
from wemi.store.update import Update


def doubled_catalogue(outcome: Outcome, update: Update) -> Diagnostic | None:
    """A warning if a record that opens a new catalogue is already in the store, in another."""
    if outcome.entry and outcome.base and (title := outcome.entry.row.title):
        for other in update.find("identifier", outcome.identifier):
            if other.title == title and other.base != outcome.base:
                message = (
                    f"the store has this record under {other.base}, and now under {outcome.base} "
                    "too; to update a catalogue, give the same --profile, --base or --catalogue"
                )
                return outcome.remark(Diagnostic("catalogue-doubled", "warning", message))
    return None


def compare(update: Update, seen: SeenRecords, report: RunReport) -> CollisionGuard:
    """Compare each record that waits with the one that it would replace."""
    guard = CollisionGuard()
    for key, _, new, staged in seen.verdicts(staged_only=True):
        assert staged
        (old,), row = update.find("key", key), staged.row
        # Within one file, a repeated identifier is no sign of a second catalogue.
        if old.digest == row.digest or (new and old.file == row.file):
            continue
        before, after = (
            b"".join(unpack(one)).decode() for one in (update.packed(key), staged.packed)
        )
        if doubt := guard.compare(before, after, (old.title, row.title)):
            place = (row.file, row.identifier)
            report.note([Diagnostic(doubt.code, doubt.severity, doubt.message, *place)])
    return guard


def refuse_excerpts(update: Update, seen: SeenRecords) -> None:
    """A dump of some units would take the place of their whole finding aid."""
    for key, _, _, staged in seen.verdicts(staged_only=True):
        assert staged
        row = staged.row
        if row.kind == FINDING_AID and not ledger_entries.coverage(row).profile:
            had, has = (
                ledger_entries.coverage(update.find("key", key)[0]).descriptions,
                len(staged.descriptions),
            )
            if has < had:
                raise WemiError(
                    f"stopped, with nothing changed: {row.file} has {has:,} of the {had:,} "
                    f"units of {row.identifier}, and a finding aid is replaced as a whole; "
                    "to drop the other units, add --force"
                )


def apply(update: Update, seen: SeenRecords) -> Changes:
    """Carry out the replacements and the deletions that waited for the end of the input."""
    update.settle()
    changes = Changes()
    for key, live, new, staged in seen.verdicts():
        if not live:
            update.remove(key)
            changes.removed += not new
            continue
        changed = staged is not None and update.replace(staged)
        if new:
            changes.added += 1
        elif changed:
            changes.replaced += 1
        else:
            changes.unchanged += 1
    return changes
