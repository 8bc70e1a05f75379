"""`build`, `convert` and `remove` as a user meets them, and the frame round every command."""

import csv
import json
import os
import pty
import re
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from wemi.cli import main

from support.records import graph_of, iso2709
from support.stores import WEMI, book, finding_aid, saved, triples

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def wemi(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(map(str, arguments)))
        out, errors = capsys.readouterr()
        return stop.value.code, out, errors.splitlines()

    return run


def test_version(wemi):
    code, out, _ = wemi("--version")
    assert code == 0
    assert re.fullmatch(r"wemi \d+\.\d+\S*\n", out)


def test_build_announces_the_profile_and_sums_up(wemi, tmp_path):
    saved(tmp_path / "a.xml", book(1), book(2))
    (tmp_path / "b.xml").write_text(finding_aid("A", "Lettres"), "utf-8")
    code, out, said = wemi("build", "a.xml", "b.xml", "--store", "kb")
    assert (code, out) == (0, "")
    assert said[0] == (
        "Profile generic, base http://example.org/generic/ "
        "(a placeholder: set --base before publishing)"
    )
    assert re.fullmatch(r"Read 2 records and 1 finding aid \(2 units\) in [0-9.]+ s\.", said[1])
    assert said[2] == "Store: 3 added, 0 replaced, 0 unchanged, 0 removed."
    assert any(line.startswith("Validation: 0 violations") for line in said)
    _, _, said = wemi("build", "a.xml", "--store", "kb", "--base", "https://data.example.fr")
    assert said[0] == "Profile generic, base https://data.example.fr/"


def test_a_rejected_record_is_placed_kept_and_gives_exit_1(wemi, tmp_path):
    damaged = b"00099nam0 2200025   450 this was a record\x1d"
    (tmp_path / "in.mrc").write_bytes(iso2709([book(1)]) + damaged + iso2709([book(2)]))
    code, _, said = wemi("convert", "in.mrc", "-o", "o.ttl", "--rejects", "bad", "--report", "r")
    assert code == 1
    place = f"  error: in.mrc, record #2, byte {len(iso2709([book(1)]))}: "
    assert any(line.startswith(place) for line in said)
    assert (tmp_path / "bad").read_bytes() == damaged
    counts = json.loads((tmp_path / "r").read_text())["records"]
    assert (counts["read"], counts["converted"], counts["rejected"]) == (3, 2, 1)


def test_a_violation_is_loaded_and_gives_exit_1(wemi, tmp_path):
    saved(tmp_path / "in.xml", "001 1\n215 ##$a12 p.")
    assert wemi("build", "in.xml", "--store", "kb")[0] == 1
    assert triples(tmp_path / "kb")
    assert wemi("build", "in.xml", "--store", "kb", "--no-validate")[0] == 0
    assert wemi("convert", "in.xml", "-o", "out.nt")[0] == 0
    assert wemi("convert", "in.xml", "-o", "out.nt", "--validate")[0] == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("build absent.mrc --store kb", "absent.mrc: no such file"),
        ("build empty.mrc --store kb", "empty.mrc: .*empty"),
        ("convert empty.mrc empty.mrc -o out.nt", "empty.mrc: .*empty"),
        ("build in.xml --store .", "not a wemi store"),
        ("build in.xml --store empty.mrc", "not a wemi store"),
        ("remove 1 --store .", "not a wemi store"),
    ],
)
def test_what_cannot_run_is_one_line_and_exit_2(wemi, tmp_path, arguments, cause):
    (tmp_path / "empty.mrc").touch()
    saved(tmp_path / "in.xml", book(1))
    code, _, (line,) = wemi(*arguments.split())
    assert code == 2
    assert re.match(f"wemi: .*{cause}", line)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["empty.mrc", "in.xml"]


def test_remove_names_the_finding_aid_of_a_unit(wemi):
    wemi("build", EXAMPLES / "archive", "--store", "kb")
    code, _, said = wemi("remove", "--store", "kb", "12J_conseil")
    assert code == 1 and "a unit of the finding aid 12J" in said[0]


def test_a_unit_has_dates_and_its_producer_is_no_unit(wemi):
    wemi("build", EXAMPLES / "archive", "--store", "kb")
    rows = wemi("query", "--store", "kb", "units-by-date", "--format", "csv")[1]
    records = [row["record"] for row in csv.DictReader(rows.splitlines())]
    assert records and all(record.startswith("12J") for record in records)


def test_validating_a_file_gives_no_advice_on_publishing(wemi):
    assert "publish" in " ".join(wemi("convert", EXAMPLES / "koha", "-o", "out.nt")[2])
    assert "publish" not in " ".join(wemi("validate", EXAMPLES / "koha")[2])


@pytest.mark.parametrize(
    ("view", "name", "is_misleading"),
    [
        ("marc21", "a.mrc", False),
        ("marcxml", "a.ttl", True),
        ("marc21", "a.marcxml", False),
        ("schema", "a.nt", False),
        ("dc-oai", "a.xml", False),
    ],
)
def test_export_warns_of_a_misleading_extension(wemi, view, name, is_misleading):
    wemi("build", EXAMPLES / "records.xml", "--store", "kb")
    code, _, said = wemi("export", "--store", "kb", "--view", view, "-o", name)
    assert (code, "export-misnamed" in " ".join(said)) == (0, is_misleading)


def test_remove_names_what_is_unknown_or_ambiguous(wemi, tmp_path):
    saved(tmp_path / "in.xml", book(1), book(2))
    for catalogue in "ab":
        wemi("build", "in.xml", "--store", "kb", "--catalogue", catalogue)
    code, _, said = wemi("remove", "--store", "kb", "1", "7", "http://example.org/a/2")
    assert code == 1
    assert "name http://example.org/a/1 or http://example.org/b/1 instead" in said[0]
    assert said[1:] == [
        "record 7: the store has no such record or finding aid [remove-unknown]",
        "Removed 1 record.",
    ]
    assert wemi("remove", "--store", "kb", "--catalogue", "b", "1", "2")[0] == 0
    assert wemi("remove", "--store", "kb", "1")[0] == 0
    assert triples(tmp_path / "kb") == set()


def test_standard_input_to_standard_output(tmp_path):
    command = [*WEMI, "convert", "-", "-o", "-", "--profile", "sudoc"]
    done = subprocess.run(command, input=iso2709([book(1)]), capture_output=True, check=True)
    (tmp_path / "out.nt").write_bytes(done.stdout)
    assert triples(tmp_path / "out.nt") == triples(graph_of(book(1)))


def test_a_reader_that_leaves_early_is_no_error(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    command = [*WEMI, "convert", saved(tmp_path / "in.xml", *map(book, range(100))), "-o", "-"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert len(process.stderr.readlines()) == 1
    assert process.returncode == 141


def test_a_terminal_gets_a_progress_bar(tmp_path):
    command = [*WEMI, "convert", saved(tmp_path / "in.xml", book(1)), "-o", tmp_path / "out.nt"]
    screen, terminal = pty.openpty()
    shown = b""
    with subprocess.Popen(command, stderr=terminal, env={**os.environ, "TERM": "xterm"}):
        os.close(terminal)
        with suppress(OSError), os.fdopen(screen, "rb", buffering=0) as output:
            while more := output.read(4096):
                shown += more
    assert b"Reading" in shown
    assert b"Read 1 record in" in shown


def test_start_up_imports_nothing_heavy():
    script = "import sys, wemi.cli._application as cli; cli.application(); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    heavy = {"rdflib", "pyshacl", "lxml", "pymarc", "httpx", "openpyxl", "jinja2", "distributed"}
    assert not heavy & set(loaded.stdout.split())


@pytest.mark.parametrize(("options", "count"), [([], "0"), (["--include-internal"], "6")])
def test_the_export_of_a_unit_counts_what_its_finding_aid_withholds(wemi, options, count):
    wemi("build", *(EXAMPLES / "archive").glob("*ead*"), "--store", "kb", *options)
    said = wemi("export", "--store", "kb", "--id", "12J_conseil", "-o", "unit.ttl", "--staff")[2]
    assert f"with {count} non-public values" in " ".join(said)
    said = wemi("export", "--store", "kb", "--id", "12J_conseil", "-o", "unit.ttl")[2]
    assert f"Left out {count} non-public values" in " ".join(said)
