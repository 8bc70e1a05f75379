"""Imports run one way. pyproject.toml gives the order of the packages."""

import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import grimp

ROOT = Path(__file__).parent.parent


def test_packages_import_in_the_order_of_the_flow():
    command = [Path(sys.executable).with_name("lint-imports"), "--no-cache"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    assert "1 kept" in done.stdout


def test_no_modules_import_each_other():
    graph = grimp.build_graph("wemi", cache_dir=None)
    # A package's own __init__ gathers names from its modules, which may import its constants.
    modules = {name for name in graph.modules if not graph.find_children(name)}
    imports = {name: graph.find_modules_directly_imported_by(name) & modules for name in modules}
    assert set(TopologicalSorter(imports).static_order()) == modules
