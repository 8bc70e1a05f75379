"""Small inputs, and what a store or an output file holds."""

import gzip
import subprocess
import sys
from contextlib import contextmanager

import pyoxigraph as ox

from wemi.model import layer_terms
from wemi.model.vocabulary import RDFS
from wemi.store import open_snapshot

from .records import BOOK, marcxml, record

SAND, HUGO = "027121666", "026927608"
WEMI = [sys.executable, "-m", "wemi"]

_PAUSING = """
import pkgutil, select, signal, sys
from wemi.cli import main
from wemi.pipeline import batches

# A test run in the background inherits an ignored Ctrl-C.
signal.signal(signal.SIGINT, signal.default_int_handler)
batches._BATCH_ITEMS = 2
owner, name = sys.argv[1].rsplit(".", 1)
owner = pkgutil.resolve_name(owner)
real = getattr(owner, name)

def pause(*arguments, **options):
    result = real(*arguments, **options)
    setattr(owner, name, real)
    print("paused", flush=True)
    # A signal that comes just before a blocking read, or to another thread, would not end it.
    while not select.select([sys.stdin], [], [], 0.05)[0]:
        pass
    sys.stdin.readline()
    return result

setattr(owner, name, pause)
main(sys.argv[2:])
"""


def book(number, title=None, more=""):
    return f"""
        001 {number}
        100 ##$a20200101d1990    k  y0frey50      ba
        101 0#$afre
        200 1#$a{title or f"Livre {number}"}
        {more}"""


def deletion(number, leader=BOOK):
    return record(f"001 {number}", leader=f"{leader[:5]}d{leader[6:]}")


def finding_aid(eadid, *titles, author=SAND):
    units = "".join(
        f'<c id="c{rank}" level="file"><did><unittitle>{title}</unittitle></did></c>'
        for rank, title in enumerate(titles, 1)
    )
    return f"""<ead><eadheader><eadid>{eadid}</eadid></eadheader><archdesc level="fonds">
        <did><unitid>{eadid}</unitid><unittitle>Fonds {eadid}</unittitle>
        <repository><corpname authfilenumber="751052116">Sainte-Geneviève</corpname></repository>
        <origination><persname source="Sudoc" authfilenumber="{author}" role="070">Sand, George
        </persname></origination></did><dsc>{units}</dsc></archdesc></ead>"""


def saved(path, *records):
    path.write_bytes(marcxml(records))
    return path


def triples(source):
    """The triples of a store's folder, an RDF file, or a graph, less those that have a history."""
    return {str(each) for each in _all(source) if str(each.predicate) != layer_terms.REPLACED_BY}


def with_forwarding(source):
    """All of them."""
    return set(map(str, _all(source)))


def forwarding(source, base=""):
    """By former IRI, the one that replaces it. `base` is taken off both."""
    links = [each for each in _all(source) if str(each.predicate) == layer_terms.REPLACED_BY]
    found = {s.value.removeprefix(base): o.value.removeprefix(base) for s, _, o in links}
    assert len(found) == len(links)
    return found


def _all(source):
    if isinstance(source, ox.Store):
        return {quad.triple for quad in source}
    if source.is_dir():
        with open_snapshot(source) as snapshot:
            return _all(snapshot.graph)
    data, name = source.read_bytes(), source.name.removesuffix(".gz")
    graph = ox.Store()
    format = ox.RdfFormat.from_extension(name.rpartition(".")[2])
    graph.load(data if name == source.name else gzip.decompress(data), format)
    return _all(graph)


def stated(source):
    """The same, without the entity layer."""
    derived = {*layer_terms.PROPERTIES, *layer_terms.CLASSES, RDFS.label}
    return {line for line in triples(source) if derived.isdisjoint(line.split(" ", 2)[1:])}


def codes(report):
    return [diagnostic.code for diagnostic in report.diagnostics]


def changes(report):
    """Added, replaced, unchanged and removed."""
    return tuple(report.details["store"].values())


@contextmanager
def paused(after, *arguments):
    """The real command, in batches of two, held just after its first call of a function.

    A line on its standard input lets it go on.
    """
    command = [sys.executable, "-c", _PAUSING, after, *map(str, arguments)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, text=True, **pipes) as process:
        try:
            assert process.stdout.readline() == "paused\n", process.stderr.read()
            yield process
        finally:
            process.kill()
