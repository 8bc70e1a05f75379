"""The base that `--base` and `--catalogue` mean in a store.

The first catalogue that is built with a base has that base. Another name with the same base gets
a base of its own below it, since the two may number their records alike.
"""

from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from wemi import profiles
from wemi.model.diagnostics import WemiError
from wemi.model.iris import segment
from wemi.pipeline.updates.seen_records import SeenRecords
from wemi.store import layout, ledger
from wemi.store.entry import Entry
from wemi.store.history import Catalogue, History
from wemi.store.update import Update


def base_for(held: Sequence[Catalogue], base: str | None, name: str | None) -> str | None:
    """None if neither option is given."""
    if not (base or name):
        return None
    given = profiles.load("generic", base=base, catalogue=name).base
    there = [one for one in held if one.base == given]
    if not name:
        return given
    if not base:
        namesakes = {one.base for one in held if name in one.names}
        return namesakes.pop() if len(namesakes) == 1 and not there else given
    if any(one.base == _below(given, name) for one in held):
        return _below(given, name)
    is_its_own = given.endswith(f"/{segment(name)}/") and not any(one.names for one in there)
    if is_its_own or not there or any(name in one.names or one.may_have_name for one in there):
        return given
    return _below(given, name)


def base_in(store: Path, base: str | None, name: str | None) -> str | None:
    """The same, for a store that is not open, and may not exist yet."""
    if not (name and (store / layout.LEDGER).exists()):
        return base_for([], base, name)
    layout.check_format(store)
    with (
        ledger.explained(store, "cannot read the store"),
        closing(ledger.read_only(store)) as connection,
    ):
        return base_for(History(connection).catalogues(), base, name)


def _below(base: str, name: str) -> str:
    return f"{base}catalogue/{segment(name)}/"


class NameGuard:
    """For a base whose first builds noted no name: the records tell if this one is its own."""

    def __init__(self, base: str, name: str, update: Update, seen: SeenRecords) -> None:
        self._base, self._name, self._update = base, name, update
        self._same = self._other = 0
        for verdict in seen.verdicts():
            if verdict.live and not verdict.new and verdict.key.startswith(base):
                if verdict.staged and self._is_another(verdict.staged):
                    self._other += 1
                else:
                    self._same += 1

    @property
    def is_confirmed(self) -> bool:
        return self._same > self._other

    @property
    def is_contradicted(self) -> bool:
        return self._other > 0 and not self.is_confirmed

    def check(self) -> None:
        if self.is_contradicted:
            raise WemiError(
                f"stopped, with nothing changed: this would replace {self._other:,} record(s) of "
                f"{self._base} with others, and the store does not know if that is the catalogue "
                f"{self._name}. If it is, add --force, once; if not, give "
                f"--base {_below(self._base, self._name)}"
            )

    def _is_another(self, new: Entry) -> bool:
        (old,) = self._update.find("key", new.row.key)
        if old.file == new.row.file:
            return False
        # Two libraries that copy from one source have the same records, but not the same copies.
        ours = {code for one in new.descriptions[:1] for code in one.institutions}
        theirs = self._update.history.holders(old.key)
        return old.title != new.row.title or bool(ours and theirs and ours.isdisjoint(theirs))
