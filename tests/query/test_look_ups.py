"""A look-up reads as many triples on a larger store, by the count of Oxigraph's command line."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import wemi
from wemi.query import bind, packaged

from support import archives
from support.commands import invoke
from support.questions import LOOK_UPS
from support.stores import book, finding_aid, saved

OXIGRAPH = Path(sys.executable).with_name("oxigraph")
OTHER = """010 ##$a978-0-306-40615-7
    225 2#$aPoche$v1
    410 #0$0poche$tPoche$v1$x0000-0019
    430 #1$tAvant
    606 ##$aChimie
    700 #1$aMartin$4070
    702 #1$aDurand$4730
    915 ##$5C:1$bC1
    930 ##$5C:1$aC 1"""


@pytest.fixture(scope="module")
def larger_store(whole_store, tmp_path_factory):
    folder = tmp_path_factory.mktemp("larger")
    store = shutil.copytree(whole_store, folder / "kb")
    (folder / "aid.xml").write_text(
        finding_aid("other", "Un", author="026927608").replace("Sand, George", "Hugo"), "utf-8"
    )
    inputs = [saved(folder / "in.xml", book(1, more=OTHER)), folder / "aid.xml"]
    wemi.build(inputs, store, validate=False, jobs=1)
    return store


def triples_read(plan):
    is_read = plan["name"].startswith(("QuadPattern", "Path"))
    return plan["number of results"] * is_read + sum(map(triples_read, plan["children"]))


def test_every_query_that_needs_a_parameter_is_tried():
    needing = {n for n, q in packaged().items() if any(p.default is None for p in q.parameters)}
    assert needing == set(LOOK_UPS)


@pytest.mark.parametrize("name", LOOK_UPS)
def test_cost_does_not_depend_on_the_rest_of_the_store(name, whole_store, larger_store, tmp_path):
    query = bind(packaged()[name], dict([LOOK_UPS[name][0].split("=")]))
    plan, costs = tmp_path / "plan.json", []
    for store in (whole_store, larger_store):
        graph = max(store.glob("graph-*"))
        command = [OXIGRAPH, "query", "-l", graph, "-q", query, "--results-format=tsv", "--stats"]
        subprocess.run([*command, f"--explain-file={plan}"], check=True, capture_output=True)
        costs.append(triples_read(json.loads(plan.read_text("utf-8"))["plan"]))
    assert 0 < costs[0] == costs[1]


@pytest.mark.parametrize(
    ("name", "params", "found"),
    [
        ("works-by-agent", {"name": "Stoker"}, {"W", "dracula", "both"}),
        ("by-or-about", {"agent": "Molitor"}, {"E", "dracula", "both"}),
        ("works-on-subject", {"subject": "vampire"}, {"W", "dracula", "both"}),
        ("work-editions", {"id": "dracula"}, {"dracula", "both"}),
        ("translations", {"language": "fre"}, {"junior", "dracula", "both"}),
    ],
)
def test_a_record_is_found_by_the_authorities_that_it_names(whole_store, name, params, found):
    with wemi.open(whole_store) as kb:
        assert {row["record"] for row in kb.query(name, **params)} == found


def test_staff_are_told_when_an_answer_lacks_the_internal_units(tmp_path, whole_store):
    secret = archives.c("s", "<unittitle>Dossier</unittitle>", "", 'audience="internal"')
    (tmp_path / "aid.xml").write_text(archives.ead(secret), "utf-8")
    invoke("build", tmp_path / "aid.xml", "--store", tmp_path / "kb", "--include-internal")
    tree = invoke("query", "--store", tmp_path / "kb", "fonds-tree", "--param", "id=AID")
    assert "Dossier" in tree.stdout and not tree.stderr
    assert "internal parts" in invoke("query", "--store", tmp_path / "kb", "top-agents").stderr
    assert not invoke("query", "--store", whole_store, "top-agents").stderr
