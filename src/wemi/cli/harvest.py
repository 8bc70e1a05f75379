"""`wemi harvest`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from wemi.cli._run_options import with_run_options
from wemi.model.diagnostics import WemiError
from wemi.model.terminal import printable
from wemi.pipeline.options import Options

_ASKING = "Asking the server"


@with_run_options(validate=True, store=True)
def harvest(
    url: Annotated[str, Argument(metavar="URL", help="The base URL of an OAI-PMH or SRU server.")],
    *,
    store: Annotated[
        Path | None, Option(metavar="DIR", help="The store to make or update.")
    ] = None,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FOLDER", help="Save the pages instead.")
    ] = None,
    sets: Annotated[
        list[str] | None,
        Option(
            "--set",
            metavar="SET",
            help="Only this OAI-PMH set. May be repeated.",
            rich_help_panel=_ASKING,
        ),
    ] = None,
    list_sets: Annotated[
        bool, Option("--list-sets", help="Show the sets, and stop.", rich_help_panel=_ASKING)
    ] = False,
    query: Annotated[
        str | None,
        Option(
            metavar="CQL",
            help="Use SRU. {since} stands for the day before the last harvest.",
            rich_help_panel=_ASKING,
        ),
    ] = None,
    format: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="A metadataPrefix or recordSchema. By default, the richest.",
            rich_help_panel=_ASKING,
        ),
    ] = None,
    full: Annotated[
        bool, Option("--full", help="Ask for everything again.", rich_help_panel=_ASKING)
    ] = False,
    pause: Annotated[
        float, Option(metavar="SECONDS", help="Between two requests.", rich_help_panel=_ASKING)
    ] = 0.5,
    timeout: Annotated[
        float, Option(metavar="SECONDS", help="For one reply.", rich_help_panel=_ASKING)
    ] = 300,
    max_reply: Annotated[
        float, Option(metavar="MB", help="The largest reply.", rich_help_panel=_ASKING)
    ] = 200,
    options: Options,
) -> None:
    """Build or update a store from an OAI-PMH server or, with --query, from an SRU server."""
    from wemi.cli._terminal import Announcer, perform
    from wemi.remote.harvest import run
    from wemi.remote.harvest.server import Limits

    limits = Limits(pause=pause, timeout=timeout, max_reply=max_reply)
    request = run.Request(
        url=url, sets=sets or (), query=query, format=format, full=full, limits=limits
    )
    if list_sets:
        for spec, name in run.sets(request, Announcer()).items():
            print(printable(spec), printable(name), sep="\t")
    elif (target := store or output) and not (store and output):
        job = run.harvest if store else run.save
        perform(
            [url], lambda listener: job(request, target, options, listener), bool(options.report)
        )
    else:
        raise WemiError("give either --store DIR, or -o FOLDER to save the pages")
