"""The compiled modules do what their sources do, and never stand in for edited ones."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from wemi import _compiled
from wemi.cli._terminal import summary
from wemi.pipeline.report import RunReport

ROOT = Path(__file__).parent.parent
WHERE = "import wemi.model.triples as module; print(module.__file__)"

compiled = pytest.mark.skipif(not _compiled.IN_USE, reason="not compiled: run `make compile`")


def python(*arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


@pytest.fixture
def checkout(tmp_path):
    shutil.copytree(ROOT / "src", tmp_path / "src", ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "hatch_build.py", tmp_path)
    return tmp_path


def runs_from(checkout, **environment):
    return Path(python("-c", WHERE, PYTHONPATH=str(checkout / "src"), **environment).stdout.strip())


@compiled
def test_compiled_and_interpreted_write_the_same_bytes_and_report(tmp_path):
    written = []
    for mode in ("", "1"):
        out, report = tmp_path / f"out{mode}.nt", tmp_path / f"report{mode}.json"
        inputs = sorted((ROOT / "examples").glob("*.xml"))
        options = ["--validate", "-o", out, "--report", report]
        done = python("-m", "wemi", "convert", *inputs, *options, WEMI_INTERPRETED=mode)
        assert done.returncode == 0, done.stderr
        written.append((out.read_bytes(), report.read_bytes()))
    assert written[0] == written[1]
    assert b"Fadette" in written[0][0]


@compiled
def test_the_sources_run_on_request_and_once_one_is_edited(checkout):
    source = checkout / "src/wemi/model/triples.py"
    assert runs_from(checkout).suffix == ".so"
    assert runs_from(checkout, WEMI_INTERPRETED="1") == source
    with (checkout / "src/wemi/formats/unimarc/titles.py").open("a") as file:
        file.write("# edited\n")
    assert runs_from(checkout) == source


def test_without_a_compiler_the_sources_run(checkout):
    (checkout / "src/wemi/_compiled" / _compiled.STAMP).write_text("stale")
    done = python(checkout / "hatch_build.py", CC="no-such-compiler")
    assert done.returncode == 0
    assert "no-such-compiler" in done.stderr
    assert "wemi is not compiled" in done.stderr
    assert runs_from(checkout) == checkout / "src/wemi/model/triples.py"


@pytest.mark.parametrize(
    ("in_use", "records", "says_so"),
    [(False, 10_000, True), (False, 9, False), (True, 10_000, False)],
)
def test_a_large_run_says_when_it_was_not_compiled(monkeypatch, in_use, records, says_so):
    monkeypatch.setattr(_compiled, "IN_USE", in_use)
    account = RunReport()
    account.read = records
    assert any("uncompiled" in line for line in summary(account, 1, False)) == says_so
