"""Each file is read in a process that has 1 GB of address space."""

import gzip
import json
import subprocess
import sys
import zipfile

import pytest

from support.reading import FRENCH, ead, marcjson, mrk
from support.records import iso2709, marcxml

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_AS")

MB = 1 << 20
SCRIPT = """
import json, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
from wemi.model.diagnostics import WemiError
from wemi.read import parse
from wemi.read import sources
read, refusals = 0, []
try:
    for source in sources(sys.argv[1:]):
        for piece in source.pieces():
            if diagnostic := getattr(parse(piece), "diagnostic", None):
                refusals.append(str(diagnostic))
            else:
                read += 1
except WemiError as error:
    refusals.append(str(error))
# ru_maxrss would count the parent's memory too.
peak = int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
print(json.dumps([read, " ".join(refusals), peak]))
"""


@pytest.fixture
def path(tmp_path):
    yield (path := tmp_path / "input")
    path.unlink()


def capped(path, data=None):
    """How many were read, why the others were not, and the peak memory."""
    if data is not None:
        path.write_bytes(data.encode() if isinstance(data, str) else data)
    return json.loads(subprocess.check_output([sys.executable, "-c", SCRIPT, path], timeout=120))


@pytest.mark.parametrize("write", [iso2709, marcxml, marcjson, mrk])
def test_a_huge_record_is_refused_and_the_others_are_read(path, write):
    read, refusals, _ = capped(path, write(FRENCH).replace(b"langes", b"x" * 9 * MB))
    assert read == 2
    assert refusals == "a record of over 8 MB, which is the limit [limit-exceeded]"


def test_a_huge_finding_aid(path):
    read, refusals, _ = capped(path, ead("x" * 129 * MB))
    assert read == 0
    assert "a finding aid of over 128 MB" in refusals


def doctype(entities):
    declarations = (f'<!ENTITY {name} "{value}">' for name, value in entities.items())
    return f"<!DOCTYPE ead [{''.join(declarations)}]>"


TENFOLD = doctype({"e0": "ha"} | {f"e{n}": f"&e{n - 1};" * 10 for n in range(1, 13)})

REFUSED = {
    "nest over 256 deep": lambda: ead("<p>" * 300 + "</p>" * 300),
    "256 deep at line 5": lambda: marcxml(FRENCH[:1]).replace(b"<control", b"<a>" * 9999 + b"<c"),
    "nested too deeply": lambda: '{"leader": "", "fields": ' + "[" * 100_000,
    "over 3,000,000 elements": lambda: ead("<lb/>" * 3_000_001),
    "a text of over 10 MB": lambda: ead("x" * 11 * MB),
    "entities expand to over 8 MB at &e": lambda: ead("&e12;", prolog=TENFOLD),
    "8 MB at &big;": lambda: ead("&big;" * 50_000, prolog=doctype({"big": "x" * 50_000})),
    "&a; holds itself": lambda: ead("&a;", prolog=doctype({"a": "&b;", "b": "&a;"})),
    "1,000 accents": lambda: ead("a" + "\u0301\u0327" * MB),
    "DOCTYPE has no end": lambda: "<!DOCTYPE" + " " * MB,
    "the limit in RDF/XML": lambda: TENFOLD + "<rdf:RDF>&e12;</rdf:RDF>",
    "over 200 times its size": lambda: (
        gzip.compress(iso2709(FRENCH)) + gzip.compress(bytes(MB)) * 3000
    ),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_past_a_limit(path, cause):
    assert cause in capped(path, REFUSED[cause]())[1]


def test_a_zip_that_expands_too_far_is_refused_unopened(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a", iso2709(FRENCH))
        archive.writestr("b", bytes(40 * MB))
    read, refusals, _ = capped(path)
    assert read == 0
    assert "over 200 times its size" in refusals


def test_deep_but_real_nesting_is_read(path):
    assert capped(path, ead("<list>" * 200 + "</list>" * 200))[:2] == [1, ""]


@pytest.mark.parametrize("write", [iso2709, marcxml, marcjson, mrk])
def test_memory_does_not_grow_with_the_file(path, write):
    part = write([FRENCH[0]]).replace(b"simple", b"x" * 9000) + b"\n"
    _, _, small = capped(path, part * 200)
    read, refusals, large = capped(path, part * 3000)
    assert (read, refusals) == (3000, "")
    assert large < small * 1.3
