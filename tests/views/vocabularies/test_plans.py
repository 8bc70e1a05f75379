"""No query scans the store: see ../test_plans.py."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pyoxigraph as ox
import pytest

from wemi.store import open_public
from wemi.views import selection
from wemi.views.table import VOCABULARY_VIEWS
from wemi.views.vocabularies import constructs, describing, of_records

OXIGRAPH = shutil.which("oxigraph", path=str(Path(sys.executable).parent))


def triples_read(plan):
    is_read = plan["name"].startswith(("QuadPattern", "Path"))
    return plan["number of results"] * is_read + sum(map(triples_read, plan["children"]))


@pytest.mark.skipif(not OXIGRAPH, reason="the oxigraph command is not installed")
@pytest.mark.parametrize(
    ("fixture", "views"), [("store", VOCABULARY_VIEWS), ("editions_store", ["bibframe"])]
)
def test_cost_does_not_depend_on_the_rest_of_the_store(
    request, fixture, views, tmp_path, monkeypatch
):
    store, texts = request.getfixturevalue(fixture), {}

    def noted(graph, view, nodes):
        for name, query in constructs.queries(view).items():
            if query.kind in nodes:
                texts[view, name] = query.text(nodes[query.kind])
        return constructs.construct(graph, view, nodes)

    monkeypatch.setattr(describing, "construct", noted)
    with open_public(store) as public:
        for view in views:
            of_records(public.graph, view, selection.everything(public.graph))
        triples = ox.serialize(public.graph, format=ox.RdfFormat.N_TRIPLES)
    assert len(texts) == sum(len(constructs.queries(view)) for view in views)
    # The same twenty times more, under other IRIs and another eadid.
    names = re.compile(rb"b\.test|idref\.fr|isni\.org|F12")
    copy = b"".join(names.sub(b"other%d.test" % number, triples) for number in range(20))
    for name, content in (("small", triples), ("large", triples + copy)):
        graph = ox.Store(str(tmp_path / name))
        graph.bulk_load(content, ox.RdfFormat.N_TRIPLES)
        graph.flush()

    def cost(query, name):
        # The command lacks our functions, which read nothing.
        query, plan = re.sub("<urn:wemi:[a-z-]+>", "COALESCE", query), tmp_path / "plan.json"
        options = ["--results-format=nt", "--stats", f"--explain-file={plan}"]
        command = [OXIGRAPH, "query", "-l", tmp_path / name, "-q", query, *options]
        subprocess.run(command, check=True, capture_output=True)
        return triples_read(json.loads(plan.read_text("utf-8"))["plan"])

    costs = {name: (cost(text, "small"), cost(text, "large")) for name, text in texts.items()}
    # The order of the terms of && and || changes from run to run, and the count a little with it.
    assert {name: pair for name, pair in costs.items() if pair[1] > 1.5 * pair[0]} == {}
