"""Each guide's `sh` blocks run in order. A `text` block has lines that the one before it prints."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

from support.triplestores import free_port, running

ROOT = Path(__file__).parent.parent
PATH = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
PORT = re.compile(r"\b(?:8000|7878)\b")


def squeezed(text):
    return re.sub(" +", " ", text)


@pytest.mark.parametrize("guide", sorted(ROOT.glob("docs/guides/*.md")), ids=lambda path: path.stem)
def test_a_guide_prints_what_it_says(guide, tmp_path, monkeypatch):
    if "\ncurl " in guide.read_text("utf-8") and not shutil.which("curl"):
        pytest.skip("curl is not installed")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.setenv("PATH", PATH)
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    port, printed = free_port(), ""
    blocks = re.findall(r"```(\w+)\n(.*?)```", PORT.sub(str(port), guide.read_text("utf-8")), re.S)
    assert {kind for kind, _ in blocks} == {"sh", "text"}
    with ExitStack() as servers:
        for kind, block in blocks:
            if kind == "text":
                for line in block.splitlines():
                    assert squeezed(line) in squeezed(printed)
                continue
            printed = ""
            for line in block.splitlines():
                if line.endswith(" &"):
                    servers.enter_context(running(shlex.split(line)[:-1], tmp_path, port))
                    continue
                done = subprocess.run(shlex.split(line), cwd=tmp_path, capture_output=True)
                printed += (done.stdout + done.stderr).decode()
                assert done.returncode == 0, f"{line}\n{printed}"
