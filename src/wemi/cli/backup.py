"""`wemi backup`."""

from pathlib import Path
from typing import Annotated

from typer import Option


def backup(
    store: Annotated[Path, Option(metavar="DIR", help="The store to copy.")],
    output: Annotated[
        Path, Option("--output", "-o", metavar="DIR", help="A new or empty folder for the copy.")
    ],
) -> None:
    """Copy a store, even while a build runs. The copy is a store."""
    from wemi.cli._terminal import counted, say
    from wemi.pipeline.output_guard import check_outputs
    from wemi.store.backup import back_up
    from wemi.store.snapshot import open_unchecked

    # Not upgraded: a backup is also the way back to the earlier release.
    with open_unchecked(store) as snapshot:
        check_outputs([output])
        back_up(snapshot, output)
        records = counted(sum(snapshot.counts.values()), "record")
        say(f"Copied {records} to {output}, as they stood at {snapshot.datestamp}.")
