"""`wemi check`."""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option


def check(
    store: Annotated[Path, Option(metavar="DIR", help="The store to check.")],
    repair: Annotated[
        bool, Option("--repair", help="Make again, from the ledger, whatever differs from it.")
    ] = False,
) -> None:
    """Read a whole store, and compare its graph and its search index with its ledger."""
    from wemi.cli._terminal import say
    from wemi.pipeline.checking import check as run

    found = run(store, repair=repair, announce=say)
    for fault in found.faults:
        say(f"{store}: {fault}")
    if not found.faults:
        say(f"{store} is sound: its graph and its search index agree with its ledger.")
    elif found.is_repaired:
        say(f"Repaired {store}.")
    elif found.is_repairable:
        say("The ledger is sound, so --repair will mend this and lose nothing.")
    else:
        say("The ledger cannot be repaired: restore a backup, or build a new store.")
    if found.faults and not found.is_repaired:
        raise Exit(1)
