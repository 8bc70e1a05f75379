"""`remove`: records and finding aids out of a store, by their identifiers."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from wemi import profiles
from wemi.model.diagnostics import Diagnostic
from wemi.model.mapped import STATEMENTS
from wemi.store.update import updating


class Removal(NamedTuple):
    removed: int
    diagnostics: list[Diagnostic]


def remove(
    store: Path, identifiers: Sequence[str], *, base: str | None, catalogue: str | None
) -> Removal:
    """Remove what each 001, eadid or key names. An unknown or ambiguous one is left and named."""
    within = profiles.load("generic", base=base, catalogue=catalogue).base
    keys: dict[str, None] = {}
    diagnostics = []
    with updating(store) as update:
        for identifier in dict.fromkeys(identifiers):
            name = identifier.encode(errors="replace").decode()
            found = update.find("key", name) or [
                row
                for row in update.find("identifier", name)
                if row.base == within or not (base or catalogue)
            ]
            if not found:
                message = "the store has no such record or finding aid"
                diagnostics.append(Diagnostic("remove-unknown", "error", message, record=name))
            elif len(found) == 1 or all(row.kind == STATEMENTS for row in found):
                keys.update(dict.fromkeys(row.key for row in found))
            else:
                choices = " or ".join(row.key for row in found)
                message = f"several records have this identifier; name {choices} instead"
                diagnostics.append(Diagnostic("remove-ambiguous", "error", message, record=name))
        for key in keys:
            update.remove(key)
    return Removal(len(keys), diagnostics)
