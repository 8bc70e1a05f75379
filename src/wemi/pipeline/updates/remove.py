"""`remove`: records and finding aids out of a store, by their identifiers or their catalogue."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from wemi import profiles
from wemi.entities.refresh import refresh
from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.model.mapped import STATEMENTS
from wemi.store.update import Update, updating


class Removal(NamedTuple):
    removed: int
    diagnostics: list[Diagnostic]


def remove(
    store: Path,
    identifiers: Sequence[str],
    *,
    base: str | None,
    catalogue: str | None,
    everything: bool = False,
    dry_run: bool = False,
) -> Removal:
    """Remove what each 001, eadid or key names. An unknown or ambiguous one is left and named."""
    within = (base or catalogue) and profiles.load("generic", base=base, catalogue=catalogue).base
    if everything == bool(identifiers):
        raise WemiError("give either the IDs of the records to remove, or --all")
    diagnostics: list[Diagnostic] = []
    with updating(store) as update:
        if everything:
            keys = _whole_catalogue(update, within)
        else:
            keys = list(dict.fromkeys(_named(update, identifiers, within, diagnostics)))
        if dry_run:
            update.abandon()
        elif keys:
            for key in keys:
                update.remove(key)
            diagnostics += refresh(update)[1]
            what = f"--all --base {within}" if everything else " ".join(identifiers[:3])
            more = " and more" * (len(identifiers) > 3)
            update.history.note_run("remove", what + more, {"removed": len(keys)})
    return Removal(len(keys), diagnostics)


def _whole_catalogue(update: Update, base: str | None) -> list[str]:
    if base and (keys := list(update.history.keys(base))):
        return keys
    cause = f"the store has no catalogue {base}" if base else "--all needs --base or --catalogue"
    bases = sorted({one.base for one in update.history.catalogues()})
    raise WemiError(f"{cause}; it holds {', '.join(bases) or 'none'}")


def _named(
    update: Update, identifiers: Sequence[str], base: str | None, diagnostics: list[Diagnostic]
) -> Iterator[str]:
    for identifier in dict.fromkeys(identifiers):
        name = identifier.encode(errors="replace").decode()
        found = update.find("key", name) or [
            row for row in update.find("identifier", name) if not base or row.base == base
        ]
        if not found:
            message = "the store has no such record or finding aid"
            if aid := update.finding_aid_of(name):
                message = f"this is a unit of the finding aid {aid}: edit that, and build it again"
            diagnostics.append(Diagnostic("remove-unknown", "error", message, record=name))
        elif len(found) == 1 or all(row.kind == STATEMENTS for row in found):
            yield from (row.key for row in found)
        else:
            choices = " or ".join(row.key for row in found)
            message = f"several records have this identifier; name {choices} instead"
            diagnostics.append(Diagnostic("remove-ambiguous", "error", message, record=name))
