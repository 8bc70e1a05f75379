"""`wemi build`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from wemi.cli._run_options import INPUTS, with_run_options
from wemi.pipeline.options import Options


@with_run_options(validate=True, store=True)
def build(
    store: Annotated[Path, Option(metavar="DIR", help="The store to make or update.")],
    options: Options,
    inputs: Annotated[list[str] | None, INPUTS] = None,
) -> None:
    """Read, map, validate and load records, into a new store or as an update."""
    from wemi.cli._terminal import perform
    from wemi.pipeline.build import build as run

    names = inputs or []
    perform(names, lambda listener: run(names, store, options, listener), bool(options.report))
