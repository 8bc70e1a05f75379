"""`wemi validate`."""

import io
import json
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, TYPE_CHECKING, Annotated, NamedTuple

import typer

from wemi.cli import _run_options as shared
from wemi.model.diagnostics import WemiError

if TYPE_CHECKING:
    from pyoxigraph import Store


class _Subject(NamedTuple):
    graph: "Store"
    report: IO[bytes]
    """What the JSON report says of the records."""
    is_clean: bool = True


def validate(
    files: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="FILE",
            help="An RDF dump; or UNIMARC or EAD, which is mapped first.",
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
    from wemi.cli._terminal import counted, say
    from wemi.pipeline.output_guard import check_outputs
    from wemi.validate import validator
    from wemi.validate.json_report import JsonReport
    from wemi.validate.summary import Tally
    from wemi.validate.w3c import ReportGraph
    from wemi.write.atomic import whole_file

    if bool(files) == bool(store):
        raise WemiError("give either --store DIR or a file to validate")
    if store and (profile or encoding):
        raise WemiError("--profile and --encoding are for files, and have no effect on a store")
    outputs = [path for path in (report, shacl_report) if path]
    check_outputs(outputs, [*(files or ()), *(shapes or ()), profile])
    checker, tally = validator(engine, shapes or ()), Tally()
    if engine == "fast" and checker.left_to_pyshacl:
        say(f"pySHACL takes over for {counted(len(checker.left_to_pyshacl), 'shape')}.")

    with ExitStack() as stack:
        listing = report and JsonReport(stack.enter_context(whole_file(report)))
        w3c = shacl_report and ReportGraph(
            checker.shapes, stack.enter_context(whole_file(shacl_report))
        )
        opened = _stored(store) if store else _mapped(files or [], profile, encoding, bool(report))
        subject = stack.enter_context(opened)
        for finding in checker.check_graph(subject.graph):
            for sink in (tally, listing, w3c):
                if sink:
                    sink.add(finding)
        if listing:
            listing.close(tally, subject.report)
        if w3c:
            w3c.close()

    out = sys.stderr if Path("-") in outputs else sys.stdout
    out.buffer.writelines(f"{line}\n".encode() for line in tally.lines())
    out.buffer.flush()
    say(f"Validation: {tally.headline()}.")
    raise typer.Exit(0 if tally.conforms and subject.is_clean else 1)


def _scratch() -> TemporaryDirectory[str]:
    return TemporaryDirectory(prefix="wemi-", ignore_cleanup_errors=True)


@contextmanager
def _stored(path: Path) -> Iterator[_Subject]:
    from wemi.store import open_snapshot
    from wemi.store.as_written import graph_of_store

    with open_snapshot(path) as snapshot, _scratch() as scratch:
        count = sum(snapshot.counts.values())
        records = {"read": count, "converted": count, "rejected": 0}
        report = json.dumps({"records": records, "diagnostics": []}, indent=2) + "\n"
        yield _Subject(
            graph_of_store(snapshot, Path(scratch, "graph")), io.BytesIO(report.encode())
        )


@contextmanager
def _mapped(
    files: list[str], profile: str | None, encoding: str | None, has_report: bool
) -> Iterator[_Subject]:
    """The files as one graph on disk, so that a user's shape can compare records."""
    from wemi.cli._terminal import perform
    from wemi.pipeline.convert import convert
    from wemi.pipeline.options import Options
    from wemi.store.as_written import graph_of_file

    with _scratch() as scratch:
        triples, report = Path(scratch, "graph.nt"), Path(scratch, "report.json")
        options = Options(
            validate=False, profile=profile, encoding=encoding, report=report, force=True
        )
        is_clean = True
        try:
            perform(files, lambda listener: convert(files, triples, options, listener), has_report)
        except typer.Exit as ended:
            is_clean = ended.exit_code == 0
        graph = graph_of_file(triples, Path(scratch, "graph"))
        triples.unlink()
        with report.open("rb") as figures:
            yield _Subject(graph, figures, is_clean)
