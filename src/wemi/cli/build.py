"""`wemi build`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from wemi.cli._run_options import Inputs, with_run_options
from wemi.pipeline.options import Options


@with_run_options(validate=True, store=True)
def build(
    inputs: Inputs,
    store: Annotated[Path, Option(metavar="DIR", help="The store to make or update.")],
    options: Options,
) -> None:
    """Read, map, validate and load records, into a new store or as an update."""
    from wemi.cli._terminal import perform
    from wemi.pipeline.build import build as run

    perform(inputs, lambda listener: run(inputs, store, options, listener), bool(options.report))
