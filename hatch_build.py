"""Compiles the hot path with mypyc as wemi is installed, if there is a C compiler.

`make compile` runs this file by itself. src/wemi/_compiled/ lists the modules, and loads them.
"""

import compileall
import os
import runpy
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PACKAGE = Path(__file__).resolve().parent / "src" / "wemi"
loader = SimpleNamespace(**runpy.run_path(str(PACKAGE / "_compiled" / "__init__.py")))

# Installing has none of wemi's dependencies at hand, so their types are not looked at.
_MYPY = ("--config-file=", "--no-site-packages", "--ignore-missing-imports")
_SETUP = """
import sys
from mypyc.build import mypycify
from setuptools import setup

modules = mypycify(sys.argv[1:], opt_level="2", debug_level="0", group_name="wemi._compiled.all")
for module in modules:
    module.extra_compile_args = [*module.extra_compile_args, "-Wno-error"]
setup(ext_modules=modules, script_args=["build_ext", "--build-lib", "lib"])
"""


class CompilingHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        if os.environ.get("WEMI_INTERPRETED"):
            return
        if version == "editable":
            compile_in_place()
        elif compile_into(Path(self._scratch.name)):
            build_data.update(pure_python=False, infer_tag=True)
            build_data["force_include"][self._scratch.name] = "wemi/_compiled"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()


def compile_in_place() -> None:
    # As pip does for a wheel: where Python writes no bytecode, each worker would compile it anew.
    compileall.compile_dir(PACKAGE, quiet=1)
    if not loader.is_current():
        for stale in loader.FOLDER.glob(f"*{loader.SUFFIX}*"):
            stale.unlink()
        compile_into(loader.FOLDER)


def compile_into(folder: Path) -> bool:
    """Whether it could be done. The stamp, which lets the modules be loaded, is written last."""
    sources = [path for pattern in loader.SOURCES for path in sorted(PACKAGE.glob(pattern))]
    fingerprint = loader.fingerprint()
    with tempfile.TemporaryDirectory() as scratch:
        command = [sys.executable, "-c", _SETUP, *_MYPY, "--follow-imports=silent", *sources]
        done = subprocess.run(
            command, cwd=scratch, capture_output=True, text=True, errors="replace"
        )
        if done.returncode:
            cause = f"{done.stdout[-2000:]}{done.stderr[-2000:]}"
            print(f"{cause}\nwemi is not compiled, and will run slower.", file=sys.stderr)
            return False
        built = Path(scratch, "lib")
        for file in list(built.rglob(f"*{loader.SUFFIX}")):
            name = ".".join(file.relative_to(built).parts)
            shutil.move(file, folder / name.removeprefix("wemi._compiled."))
    (folder / loader.STAMP).write_text(fingerprint, "ascii")
    return True


if __name__ == "__main__":
    compile_in_place()
