"""A draft is stored for staff, and is not public."""

import pytest

import wemi

from support.agents import AGENCY, ODILE_2, eac

EXTERNAL = '<cpfDescription audience="external">'
NOTE = '<biogHist audience="internal">SECRET</biogHist>'


def of_status(status):
    return eac(control=f"<publicationStatus>{status}</publicationStatus>{AGENCY}", description=NOTE)


def dumps(folder, xml, **options):
    """Of a store, for the public and for staff."""
    (folder / "a.xml").write_text(xml, "utf-8")
    wemi.build(folder / "a.xml", folder / "kb", jobs=1, **options)
    with wemi.open(folder / "kb") as kb:
        for staff in (False, True):
            kb.export(view="ntriples", output=folder / "out.nt", staff=staff)
            yield (folder / "out.nt").read_text("utf-8")


@pytest.mark.parametrize("include_internal", [False, True])
@pytest.mark.parametrize(
    "xml",
    [
        of_status("inProcess"),
        of_status(" In process "),
        ODILE_2.replace("<control ", '<control publicationStatus="inProcess" '),
        eac(marks='audience="internal"').replace("<cpfDescription>", EXTERNAL),
    ],
    ids=["2010", "as typed", "2.0", "external under internal"],
)
def test_only_staff_see_it(tmp_path, xml, include_internal):
    public, complete = dumps(tmp_path, xml, include_internal=include_internal)
    assert ("Verlac" in public, "Verlac" in complete) == (False, True)
    assert ("SECRET" in complete) == ("SECRET" in xml and include_internal)
    wemi.convert(tmp_path / "a.xml", tmp_path / "a.nt", include_internal=include_internal)
    assert "Verlac" not in (tmp_path / "a.nt").read_text("utf-8")


def test_approval_publishes_it(tmp_path):
    for status in ("inProcess", "approved", "inProcess"):
        public, _ = dumps(tmp_path, of_status(status))
        assert ("Verlac" in public) == (status == "approved")
