"""What a build says when a replacement, or an addition, may not be what its user meant."""

import pytest

import wemi

from support.stores import SAND, book, changes, codes, finding_aid, saved

UNITS = ("Lettres", "Carnets", "Dessins")


@pytest.fixture
def build_aid(tmp_path):
    def build_aid(name, text, **options):
        (tmp_path / name).write_text(text, "utf-8")
        report = wemi.build(tmp_path / name, tmp_path / "kb", **options)
        return [d for d in report.diagnostics if d.severity == "warning"]

    assert build_aid("a.xml", finding_aid("A", *UNITS)) == []
    return build_aid


def renamed(text, eadid):
    return text.replace("<eadid>A<", f"<eadid>{eadid}<")


def test_another_files_finding_aid_with_the_same_eadid_is_left_out(build_aid, tmp_path):
    other = finding_aid("B", "Plans", "Devis").replace("<eadid>B<", "<eadid>A<")
    (tmp_path / "b.xml").write_text(other, "utf-8")
    report = wemi.build(tmp_path / "b.xml", tmp_path / "kb")
    assert [(d.code, d.severity) for d in report.diagnostics] == [("ead-identifier-taken", "error")]
    with wemi.open(tmp_path / "kb") as kb:
        assert kb.query('ASK { ?title abes:valeur "Carnets" }') == [{"answer": "true"}]


@pytest.mark.parametrize(("name", "force"), [("a.xml", False), ("b.xml", True)])
def test_another_finding_aid_with_the_same_eadid(build_aid, name, force):
    other = finding_aid("B", "Plans", "Devis").replace("<eadid>B<", "<eadid>A<")
    (said,) = build_aid(name, other, force=force)
    assert (said.code, said.record) == ("ead-identifier-reused", "A")
    assert 'replaces "Fonds A", from ' in said.message


def test_a_revised_finding_aid_is_no_cause_for_warning(build_aid):
    assert build_aid("a2.xml", finding_aid("A", *UNITS, "Plans", "Devis", "Photos")) == []
    assert build_aid("a2.xml", finding_aid("A", *UNITS).replace("Fonds A", "Papiers A")) == []
    assert build_aid("a2.xml", finding_aid("B", "Lettres")) == []


def test_a_changed_eadid(build_aid):
    (said,) = build_aid("b.xml", renamed(finding_aid("A", *UNITS, "Plans"), "A2"))
    assert (said.code, said.record) == ("ead-doubled", "A2")
    assert "wemi remove http://example.org/generic/ead/A`" in said.message


def test_a_changed_eadid_doubles_nothing_in_a_complete_export(build_aid):
    moved = renamed(finding_aid("A", *UNITS), "A2")
    assert build_aid("a.xml", moved, complete=True, force=True) == []


@pytest.mark.parametrize("corrected", ["kb", "copy"])
@pytest.mark.parametrize(("slip", "mended"), [("Indianna", "Indiana"), ("Sandd", "Sand")])
def test_a_build_says_when_it_undoes_a_correction(tmp_path, corrected, slip, mended):
    first = book(1, "Indianna, roman de mœurs", f"700 #1$3{SAND}$aSandd")
    source, dump = saved(tmp_path / "in.xml", first, book(2)), tmp_path / "dump.nt"
    wemi.build(source, tmp_path / "kb")
    with wemi.open(tmp_path / "kb") as kb:
        kb.export("ntriples", dump)
    dump.write_text(dump.read_text("utf-8").replace(slip, mended), "utf-8")
    assert codes(wemi.build(dump, tmp_path / corrected)) == []
    report = wemi.build(source, tmp_path / corrected)
    assert [(d.code, d.record) for d in report.diagnostics] == [("correction-undone", "1")]
    assert f'it had "{mended}' in report.diagnostics[0].message
    assert codes(wemi.build(source, tmp_path / corrected)) == []


def test_a_dump_that_was_not_edited_holds_no_correction(tmp_path):
    store, dump = tmp_path / "kb", tmp_path / "dump.nt"
    wemi.build(saved(tmp_path / "in.xml", book(1, more=f"700 #1$3{SAND}$aSand")), store)
    with wemi.open(store) as kb:
        kb.export("ntriples", dump)
    wemi.build(dump, store)
    report = wemi.build(saved(tmp_path / "in.xml", book(1, "Livre 1 revu")), store)
    assert (changes(report), codes(report)) == ((0, 1, 0, 0), [])
