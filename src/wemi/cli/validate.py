"""`wemi validate`."""

import sys
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from wemi.cli import _run_options as shared
from wemi.model.diagnostics import WemiError


def validate(
    files: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="FILE",
            help="An RDF dump; or MARC or EAD, which is mapped first.",
            show_default=False,
        ),
    ] = None,
    store: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The knowledge base.", show_default=False)
    ] = None,
    report: shared.Report = None,
    shacl_report: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the W3C validation report, in Turtle."),
    ] = None,
    shapes: shared.Shapes = None,
    engine: shared.Engine = "fast",
    profile: shared.Profile = None,
    encoding: shared.Encoding = None,
) -> None:
    """Check a whole graph against the SHACL shapes."""
    from wemi.cli._store import watched_store
    from wemi.cli._terminal import counted, say, watched
    from wemi.pipeline import validation
    from wemi.pipeline.options import Options
    from wemi.validate import validator

    if bool(files) == bool(store):
        raise WemiError("give either --store DIR or a file to validate")
    options = Options(
        validate=True,
        profile=profile,
        encoding=encoding,
        shapes=shapes or (),
        engine=engine,
        report=report,
    )
    if engine == "fast" and (left := validator(engine, shapes or ()).left_to_pyshacl):
        say(f"pySHACL takes over for {counted(len(left), 'shape')}.")
    watch = partial(watched, files or [], has_report=bool(report), writes=False)
    with watched_store(store) if store else nullcontext(files or []) as source:
        result = validation.validate(source, options, shacl_report, watch)

    assert result.validation
    for diagnostic in result.diagnostics if store else ():
        say(str(diagnostic))
    out = sys.stderr if Path("-") in (report, shacl_report) else sys.stdout
    out.buffer.writelines(f"{line}\n".encode() for line in result.validation.lines())
    out.buffer.flush()
    say(f"Validation: {result.validation.headline()}.")
    raise typer.Exit(0 if result.is_clean else 1)
