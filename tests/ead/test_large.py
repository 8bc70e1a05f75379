"""A large finding aid is taken in parts, and one that is too large costs only itself."""

import io
import tracemalloc

import pytest

import wemi
from wemi.formats.ead import finding_aid
from wemi.pipeline import large_records
from wemi.read import Source, limits, parse
from wemi.read.records import Rejected
from wemi.write import rdf

from support.archives import REPOSITORY, SAND, c, ead


def aid(units, name="L", extra=""):
    def unit(n):
        said = f"<persname {SAND} role='sujet'/><unitdate normal='19x'>vers {n}</unitdate>"
        return c(f"c{n}", f"<unitid>{n}</unitid>", said + extra)

    series = (c(f"s{n}", rest="".join(map(unit, range(n, n + 4)))) for n in range(0, units, 4))
    return ead(*series, did=REPOSITORY, header=f"<eadid>{name}</eadid>")


def saved(path, xml):
    path.write_text(xml, "utf-8")
    return path


@pytest.mark.parametrize("name", ["out.nt", "out.ttl"])
@pytest.mark.parametrize(
    "options", [{}, {"include_internal": True}, {"include_internal": True, "staff": True}]
)
def test_parts_give_what_the_whole_gives(tmp_path, monkeypatch, name, options):
    note = '<odd audience="internal"><subject>SECRET</subject></odd>'
    xml = aid(12).replace("<unitid>5</unitid>", note).replace('id="c9"', 'audience="internal"')
    source = saved(tmp_path / "a.xml", xml)

    def converted():
        report = tmp_path / "report.json"
        done = wemi.convert(
            source, tmp_path / name, validate=True, jobs=1, report=report, **options
        )
        assert done.read == 1
        lines = (tmp_path / name).read_text("utf-8").splitlines()
        return set(lines) if name == "out.nt" else lines, report.read_text("utf-8")

    whole = converted()
    monkeypatch.setattr(finding_aid, "_UNITS_IN_A_PART", 3)
    monkeypatch.setattr(rdf, "_HELD_BYTES", 20_000)
    assert converted() == whole
    assert "isadg-title" in whole[1]
    assert ("SECRET" in "".join(whole[0])) == ("staff" in options)


def test_memory_is_a_fraction_of_the_triples(tmp_path, monkeypatch):
    monkeypatch.setattr(finding_aid, "_UNITS_IN_A_PART", 10)
    wemi.convert(saved(tmp_path / "warm.xml", aid(20)), tmp_path / "out.nt", jobs=1)
    source = saved(tmp_path / "a.xml", aid(1200))
    tracemalloc.start()
    wemi.convert(source, tmp_path / "out.nt", jobs=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < (tmp_path / "out.nt").stat().st_size / 2


def errors(report):
    return [(d.code, d.record) for d in report.diagnostics if d.severity == "error"]


@pytest.mark.parametrize("run", [wemi.convert, wemi.build])
def test_running_out_of_memory_costs_only_that_finding_aid(tmp_path, monkeypatch, run):
    describe = finding_aid.describe

    def failing(unit, element):
        if unit.identifier == "BIG_c2":
            raise MemoryError
        describe(unit, element)

    monkeypatch.setattr(finding_aid, "describe", failing)
    source = saved(tmp_path / "a.xml", f"<all>{aid(4, 'A')}{aid(4, 'BIG')}{aid(4, 'B')}</all>")
    report = run(source, tmp_path / "out.nt", jobs=1)
    assert (errors(report), report.read) == ([("limit-exceeded", "BIG")], 3)


def test_one_that_could_not_be_stored_is_refused_before_it_is(tmp_path, monkeypatch):
    monkeypatch.setattr(large_records, "_memory", lambda: 1 << 20)
    source = saved(tmp_path / "a.xml", f"<all>{aid(200, 'BIG')}{aid(4, 'B')}</all>")
    assert errors(wemi.build(source, tmp_path / "kb", jobs=1)) == [("limit-exceeded", "BIG")]
    with wemi.open(tmp_path / "kb") as kb:
        assert [row["id"] for row in kb.query("SELECT ?id { [] wemi:eadid ?id }")] == ["B"]


def read(xml):
    source = Source("a.xml", lambda: io.BytesIO(xml.encode())).recognise()
    return [parse(piece) for piece in source.pieces()]


def test_too_many_components_are_refused_unparsed():
    (refused,) = read(ead("<c/>" * (limits.UNITS + 1)))
    assert "over 100,000 components" in refused.diagnostic.message


def test_entities_are_capped_for_the_whole_file():
    doctype = f'<!DOCTYPE all [<!ENTITY a "{"x" * 3000}"><!ENTITY b "{"&a;" * 1000}">]>'
    heavy, light = (ead(rest=f"<odd>&{name};</odd>") for name in "ba")
    results = read(f"{doctype}<all>{heavy * 50}{light}</all>")
    assert [isinstance(each, Rejected) for each in results] == [False] * 2 + [True] * 48 + [False]
    assert "10 times the file's size" in results[2].diagnostic.message
