"""`wemi export`."""

import sys
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from wemi.cli._run_options import Jobs, Public
from wemi.model.diagnostics import Diagnostic, WemiError

if TYPE_CHECKING:
    from wemi.store import Snapshot
    from wemi.write.void import Statistics

_MOST_OF_A_KIND = 5


def export(
    store: Annotated[Path, Option(metavar="DIR", help="The store to read.")],
    view: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="turtle, ntriples, jsonld, rdfxml, schema, dc-oai, dc-simple, dc-qualified, "
            "marcxml, iso2709, marc21, or, for archival units only, isadg. By default, what the "
            "output's extension says.",
        ),
    ] = None,
    output: Annotated[
        Path | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Compressed if it ends in .gz. By default, standard output.",
        ),
    ] = None,
    ids: Annotated[
        list[str] | None,
        Option(
            "--id",
            metavar="ID",
            help="Only this record: an 001, a unit's id, or an eadid for a whole finding aid. "
            "May be repeated.",
        ),
    ] = None,
    void: Annotated[
        Path | None, Option(metavar="FILE", help="Also describe the RDF dump in VoID, as Turtle.")
    ] = None,
    public: Public = False,
    jobs: Jobs = None,
) -> None:
    """Write the graph as RDF, or a view of it: Dublin Core, MARC or ISAD(G)."""
    from wemi import views
    from wemi.cli._progress import progress_bar
    from wemi.cli._terminal import counted, non_public, say
    from wemi.entities.upgrade import open_store
    from wemi.pipeline.output_guard import check_outputs
    from wemi.store import PublicSnapshot
    from wemi.views.names import RDF_VIEWS, VOCABULARY_VIEWS, syntax_for

    output = None if str(output) == "-" else output
    view = views.view_for(view, output)
    is_rdf, is_standard = bool(syntax_for(view, output)), view in VOCABULARY_VIEWS
    if void and not is_standard and (not is_rdf or ids):
        raise WemiError("--void describes a whole RDF dump: it takes an RDF view, and no --id")
    check_outputs([output or "-", void])

    remarks: list[Diagnostic] = []
    counts: list[Statistics] = []
    with ExitStack() as stack:
        snapshot = stack.enter_context(open_store(store, say))
        if public or is_standard:
            snapshot = stack.enter_context(PublicSnapshot(snapshot, say))
        # A bar would get among the records on a terminal.
        progress = stack.enter_context(progress_bar(wanted=bool(output) or not sys.stdout.isatty()))
        count, values = views.export_store(
            snapshot,
            view,
            output,
            ids=ids or (),
            report=remarks.append,
            jobs=jobs,
            progress=progress,
            counted=counts.append if void else None,
        )
        if void:
            _describe(snapshot, view, counts, output, void)

    for code in dict.fromkeys(remark.code for remark in remarks):
        alike = [remark for remark in remarks if remark.code == code]
        for remark in alike[:_MOST_OF_A_KIND]:
            say(f"{remark.severity}: {remark}")
        if len(alike) > _MOST_OF_A_KIND:
            say(f"  and {len(alike) - _MOST_OF_A_KIND:,} more [{code}]")
    say(f"Wrote {counted(count, 'triple' if is_rdf else 'record')} as {view}.")
    is_complete = view in (*RDF_VIEWS, "marcxml", "iso2709")
    if not is_standard:
        say(non_public(values, public, "Wrote" if is_complete else "Drew on records with"))
    if any(remark.severity == "error" for remark in remarks):
        raise Exit(1)


def _describe(
    snapshot: "Snapshot", view: str, counts: "list[Statistics]", dump: Path | None, void: Path
) -> None:
    from os.path import relpath
    from urllib.parse import quote

    from wemi.views.vocabularies.writing import prefixes
    from wemi.write.atomic import whole_file
    from wemi.write.void import describe

    # A relative address stays right wherever the two files are published together.
    address = quote(Path(relpath(dump, void.parent)).as_posix()) if dump else None
    dataset = f"{snapshot.bases[0]}dataset" if len(snapshot.bases) == 1 else "#dataset"
    if counts:
        text = describe(
            counts[0], dataset=f"{dataset}/{view}", dump=address, prefixes=prefixes(view)
        )
    else:
        text = describe(snapshot.graph, dataset=dataset, dump=address)
    with whole_file(void) as out:
        out.write(text)
