"""`check`: a store's graph and index against its ledger, from which they can be made again."""

from pathlib import Path
from typing import NamedTuple

from wemi.entities.upgrade import rebuilt, upgraded
from wemi.model.damage import DamageError
from wemi.search.checking import index_faults, make_index_again
from wemi.store import layout, open_public, verifying
from wemi.store.snapshot import Announce, open_unchecked


class Checked(NamedTuple):
    faults: list[str]
    is_repairable: bool = True
    is_repaired: bool = False


def check(store: Path, *, repair: bool, announce: Announce) -> Checked:
    try:
        store = upgraded(store, announce)
        snapshot = open_unchecked(store, announce)
    except DamageError as damage:
        return Checked([f"{layout.LEDGER} is damaged: {damage.cause}"], is_repairable=False)
    with snapshot:
        if faults := verifying.ledger_faults(snapshot):
            return Checked(faults, is_repairable=False)
        of_graph, of_index = verifying.graph_faults(snapshot), index_faults(snapshot)
    if of_graph and repair:
        announce(f"Making the graph of {store} again...")
        rebuilt(store)
    if of_index and repair:
        with open_public(store) as snapshot:
            make_index_again(snapshot, announce)
    faults = of_graph + of_index
    return Checked(faults, is_repaired=bool(faults) and repair)
