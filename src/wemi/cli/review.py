"""`wemi review`."""

from pathlib import Path
from typing import Annotated

from typer import Option


def review(
    store: Annotated[Path, Option(metavar="DIR", help="The store to read.")],
    output: Annotated[
        Path, Option("--output", "-o", metavar="FILE", help="A CSV file, or - for standard output.")
    ] = Path("-"),
    joined: Annotated[
        bool, Option("--joined", help="List the joins that rules made, the weakest first.")
    ] = False,
) -> None:
    """List the works and agents that may be one, for `build --decisions` to settle."""
    from wemi.cli._terminal import counted, say
    from wemi.entities.matching.clusters import Pair
    from wemi.entities.upgrade import open_store
    from wemi.pipeline.output_guard import check_outputs
    from wemi.query import csv_lines
    from wemi.write.atomic import whole_file

    check_outputs([output])
    with open_store(store, say) as snapshot:
        if joined:
            pairs = [Pair(*each) for each in snapshot.joins()]
        else:
            pairs = sorted((Pair(*each) for each in snapshot.doubts()), key=lambda d: (d[2:], d))
    rows = [
        ("a", "b", "verdict", *Pair._fields[2:]),
        *((a, b, "", *rest) for a, b, *rest in pairs),
    ]
    with whole_file(output) as out:
        out.writelines(line.encode() for line in csv_lines(rows))
    advice = "; write same or different under verdict, then build with --decisions" * bool(pairs)
    say(f"{counted(len(pairs), 'joined pair' if joined else 'doubtful pair')}{advice}.")
