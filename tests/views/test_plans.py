"""A view reads as many triples on a large store as on a small one.

Oxigraph's planner is simple, and a harmless-looking change can make a query scan the store. Its
command line counts the triples that each pattern reads, which unlike a time is always the same.
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pyoxigraph as ox
import pytest

from wemi.codes import fill_in_codes
from wemi.model.resources import QUERIES
from wemi.views import selection

from support import records
from support.archives import REPOSITORY, SAND, c, ead, graph_of

OXIGRAPH = shutil.which("oxigraph", path=str(Path(sys.executable).parent))
TESTED_ELSEWHERE = {"unimarc", "schema", "lrm", "rico", "bibframe", "vocabularies"}
FILES = sorted(f for f in (QUERIES / "views").rglob("*.rq") if TESTED_ELSEWHERE.isdisjoint(f.parts))
NOTES = """scopecontent accessrestrict userestrict acqinfo custodhist processinfo physloc
    legalstatus arrangement odd"""
TWICE = (
    '<unitid type="cote">C{0}</unitid><unitid type="division">D{0}</unitid>'
    '<unitid type="ancienne_cote">A{0}</unitid><unittitle type="t">T{0}</unittitle>'
    '<unitdate normal="190{0}" datechar="creation"/><dao href="u{0}" title="t"/>'
    '<physdesc><extent>E{0}</extent><physfacet type="support">S{0}</physfacet>'
    "<dimensions>{0} cm</dimensions></physdesc>"
    '<langmaterial><language langcode="l{0}" scriptcode="S{0}">L</language></langmaterial>'
    '<genreform type="type de document">G{0}</genreform><genreform type="technique">G</genreform>'
    f'<origination><persname {SAND}>N</persname></origination><corpname role="390" {SAND}/>'
    f'<controlaccess><persname role="sujet" {SAND}/>'
    '<title encodinganalog="630">T</title></controlaccess>'
    f"<controlaccess><subject {SAND}/><geogname {SAND}/></controlaccess>"
    '<bibliography><bibref href="u">B{0}</bibref></bibliography>'
) + "".join(f"<{tag}><p>N{{0}}</p></{tag}>" for tag in NOTES.split())
SAID = TWICE.format(1) + TWICE.format(2)
BOOK = """001 {0}
    010 ##$a2-07-040850-7
    100 ##$a20240101d1846    m  y0frey50      ba
    200 1#$aTitre$eroman
    210 ##$cDesessart
    410 #0$tCollection
    606 ##$aVie rurale$yBerry
    607 ##$aIndre
    700 #1$3900000015$aSand$f1804-1876$4070
    930 ##$5751059801:1$aRES 12"""


def store(path, extra):
    """The records under test; and `extra` siblings, finding aids and records like them."""
    numbers = range(extra + 1)
    graph = records.graph_of(
        *(BOOK.format(f"b{n}") for n in numbers),
        *(records.record(f"001 a{n}\n200 #1$aSand$f1804", records.AUTHORITY) for n in numbers),
        *(f"001 h{n}\n004 b{n}\n252 ##$a751059801$jRES 13" for n in numbers),
    )
    units = [c("full", SAID, c("child", SAID)), c("empty")]
    units += (c(f"s{n}", SAID) for n in range(extra))
    group = c("p", SAID, "".join(units), 'otherlevel="groupe-de-notices"')
    others = [ead(did=SAID + REPOSITORY, header=f"<eadid>{n}</eadid>") for n in range(extra)]
    graph_of(ead(group, did=SAID + REPOSITORY), *others, graph=graph)
    on_disk = ox.Store(str(path))
    on_disk.bulk_extend(graph)
    on_disk.flush()
    return (
        path,
        selection.chosen(graph, ["top", "full", "empty"]),
        selection.chosen(graph, ["b0", "a0", "h0"]),
    )


@pytest.fixture(scope="module")
def stores(tmp_path_factory):
    return [store(tmp_path_factory.mktemp("plans"), extra) for extra in (0, 2)]


def triples_read(plan):
    is_read = plan["name"].startswith(("QuadPattern", "Path"))
    return plan["number of results"] * is_read + sum(map(triples_read, plan["children"]))


@pytest.mark.skipif(not OXIGRAPH, reason="the oxigraph command is not installed")
@pytest.mark.parametrize("file", FILES, ids=lambda file: f"{file.parent.name}/{file.stem}")
def test_cost_does_not_depend_on_the_rest_of_the_store(file, stores, tmp_path):
    costs = []
    for path, units, others in stores:
        query = fill_in_codes(file.read_text("utf-8"))
        query = query.replace("?view { UNDEF }", '?view { "qualified" }')
        chosen = {"dc-records": others, "views": units + others}.get(file.parent.name, units)
        if "VALUES ?unit" in query:
            chosen = units
        for variable in ("?unit", "?record"):
            iris = " ".join(f"<{iri}>" for iri in chosen)
            query = query.replace(f"{variable} {{ UNDEF }}", f"{variable} {{ {iris} }}")
        options = ["--results-format=tsv", "--stats", f"--explain-file={tmp_path / 'plan.json'}"]
        subprocess.run(
            [OXIGRAPH, "query", "-l", path, "-q", query, *options], check=True, capture_output=True
        )
        costs.append(triples_read(json.loads((tmp_path / "plan.json").read_text("utf-8"))["plan"]))
    assert 0 < costs[0] == costs[1]
