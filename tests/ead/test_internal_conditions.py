"""A unit whose own conditions are internal shows neither them nor its parent's."""

import pytest

import wemi

from support.archives import c, dublin_core, ead, family, graph_of

OPEN = "<accessrestrict><p>Libre</p></accessrestrict>"
CLOSED = '<accessrestrict audience="internal"><p>SECRET</p></accessrestrict>'
ASK = "Information non publiée : s'adresser au service qui conserve les documents."


@pytest.mark.parametrize(
    ("top", "parent", "own", "shown"),
    [
        (OPEN, "", CLOSED, [ASK]),
        (OPEN, CLOSED, "", [ASK]),
        (OPEN, "", '<accessrestrict><p audience="internal">SECRET</p></accessrestrict>', [ASK]),
        (OPEN, "", f'<descgrp audience="internal">{OPEN}</descgrp>', [ASK]),
        (OPEN, "", CLOSED + OPEN.replace("Libre", "Sur demande"), ["Sur demande"]),
        (OPEN, CLOSED, OPEN, ["Libre"]),
        (OPEN, "", '<accessrestrict audience="internal"/>', ["Libre"]),
        (OPEN, "", CLOSED.replace("accessrestrict", "userestrict"), ["Libre"]),
        (OPEN, "", f'<c audience="internal">{OPEN}</c>', ["Libre"]),
        (OPEN, "", f'<dsc audience="internal"><c>{OPEN}</c></dsc>', ["Libre"]),
        ("", "", CLOSED, []),
    ],
)
def test_the_conditions_that_a_unit_shows(top, parent, own, shown):
    assert dublin_core(family(own, parent, top), "qualified", "accessRights") == shown


def test_an_overview_s_internal_conditions_hold_for_its_twin():
    brief = c("a", "<unitid>1</unitid>", CLOSED)
    lists = f'<dsc type="analyticover">{brief}</dsc>'
    graph = graph_of(ead(c("u", "<unitid>1</unitid>"), rest=OPEN + lists))
    assert dublin_core(graph, "qualified", "accessRights") == [ASK]


@pytest.mark.parametrize("stored", [False, True])
@pytest.mark.parametrize("tag", ["accessrestrict", "userestrict"])
def test_no_public_view_shows_either_text(tmp_path, tag, stored):
    xml = ead(c("u", "<unittitle>Dossier</unittitle>", CLOSED), rest=OPEN)
    (tmp_path / "a.xml").write_text(xml.replace("accessrestrict", tag), "utf-8")
    wemi.build(tmp_path / "a.xml", tmp_path / "kb", include_internal=stored, jobs=1)
    with wemi.open(tmp_path / "kb") as kb:
        for view in ("dc-qualified", "marcxml", "marc21", "isadg"):
            kb.export(view=view, output=tmp_path / "out", ids=["u"], public=True)
            text = (tmp_path / "out").read_text("utf-8")
            assert ("non publiée" in text, "Libre" in text, "SECRET" in text) == (
                True,
                False,
                False,
            )
