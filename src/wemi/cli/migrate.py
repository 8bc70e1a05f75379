"""`wemi migrate`."""

import json
from collections import Counter
from dataclasses import asdict
from datetime import date, datetime
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.model.terminal import printable

if TYPE_CHECKING:
    from wemi.formats.tables.migration import Migration

_XML, _ISO_2709 = (".xml", ".marcxml"), (".mrc", ".marc", ".iso", ".iso2709")
_SHOWN_OF_A_KIND = 20


def migrate(
    tables: Annotated[
        Path, typer.Argument(metavar="TABLES", help="A folder of CSV files, or an xlsx workbook.")
    ],
    mapping: Annotated[
        str, typer.Option(metavar="NAME|FILE", help="bnrm-manuscripts, or your own TOML file.")
    ],
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="FILE", help="ISO 2709 if .mrc; MARCXML if .xml or -."
        ),
    ],
    day: Annotated[
        datetime | None,
        typer.Option(
            "--date",
            formats=["%Y-%m-%d", "%Y%m%d"],
            metavar="YYYY-MM-DD",
            help="The date of the migration, in 100 and 801. Today by default.",
        ),
    ] = None,
    encoding: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The character set of CSV files that are not Unicode."),
    ] = None,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write counts and diagnostics as JSON.")
    ] = None,
) -> None:
    """Turn legacy tables into UNIMARC records."""
    from wemi.formats.tables import migration
    from wemi.formats.tables.mapping import load
    from wemi.formats.tables.tables import table_files
    from wemi.formats.unimarc.character_sets import declaring_utf8
    from wemi.pipeline.output_guard import check_outputs
    from wemi.write.atomic import whole_file
    from wemi.write.marc import write_iso2709, write_marcxml

    is_xml = _is_xml(output)
    check_outputs([output, report], [*table_files(tables), mapping])
    result = migration.migrate(tables, load(mapping), day.date() if day else date.today(), encoding)
    records = chain(*result.records.values())
    with whole_file(output) as out:
        if is_xml:
            write_marcxml(records, out, result.diagnostics.append)
        else:
            write_iso2709(map(declaring_utf8, records), out, result.diagnostics.append)
    _show(result.diagnostics, everything=report is None)
    _summarise(result)
    if report:
        with whole_file(report) as out:
            out.write(f"{json.dumps(_report(result), ensure_ascii=False, indent=2)}\n".encode())
    if any(diagnostic.severity == "error" for diagnostic in result.diagnostics):
        raise typer.Exit(1)


def _is_xml(output: Path) -> bool:
    suffix = Path(output.name.lower().removesuffix(".gz")).suffix
    if suffix not in _XML + _ISO_2709 and str(output) != "-":
        raise WemiError(f"{output}: the name must end in .mrc for ISO 2709, or .xml for MARCXML")
    return suffix not in _ISO_2709


def _show(diagnostics: list[Diagnostic], *, everything: bool) -> None:
    """Without a report, the terminal is the only place where a lost row is named."""
    seen: Counter[str] = Counter()
    for diagnostic in diagnostics:
        seen[diagnostic.code] += 1
        if everything or seen[diagnostic.code] <= _SHOWN_OF_A_KIND:
            typer.echo(printable(f"{diagnostic.severity}: {diagnostic}"), err=True)
    for code, count in seen.items():
        if not everything and count > _SHOWN_OF_A_KIND:
            typer.echo(f"and {count - _SHOWN_OF_A_KIND:,} more in the report [{code}]", err=True)


def _summarise(result: "Migration") -> None:
    made = ", ".join(f"{len(records):,} from {name}" for name, records in result.records.items())
    read = sum(table.read for table in result.tables.values())
    left_out = sum(table.left_out for table in result.tables.values())
    typer.echo(f"Records: {made}. Rows: {read:,} read, {left_out:,} left out.", err=True)


def _report(result: "Migration") -> dict[str, object]:
    sources = [result.tables[name] for name in result.records]
    return {
        "records": {
            "read": sum(table.read for table in sources),
            "converted": sum(map(len, result.records.values())),
            "rejected": sum(table.left_out for table in sources),
        },
        "tables": {
            name: {"rows": table.read, "left_out": table.left_out}
            for name, table in result.tables.items()
        },
        "diagnostics": [asdict(diagnostic) for diagnostic in result.diagnostics],
    }
