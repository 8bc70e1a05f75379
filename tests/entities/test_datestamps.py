"""A build restamps the records whose Dublin Core it changes, and no others."""

import pytest
from lxml import etree

from wemi.pipeline.updates.remove import remove
from wemi.store import open_snapshot
from wemi.views import dc

from support.entities import BASE, authority, built, edition
from support.records import record

WORK = ["231 ##$aDracula", "501 #1$3S$aStoker$4070"]
RECORDS = [
    edition("named", "Dracula", "507 1#$3E", language=""),
    edition("signed", "Nouvelles", "700 #1$3S$aStoker$4070", "606 ##$3V$aVampire"),
    edition("volume", "Tome", "410 #0$0P$tPoche"),
    edition("essay", "Essai", "605 ##$3U$aLa Dame"),
    edition("grouped", "Une dame", "500 10$3U$aLa Dame"),
    edition("held", "Prêté"),
    record("001 copy\n004 held\n252 ##$aB$jL 1", "00000nx   2200000   450 "),
    authority("W", *WORK, "606 ##$aPeur$xRoman"),
    authority("E", "101 ##$afre", "232 ##$3W$aDracula"),
]


def state(store):
    with open_snapshot(store) as snapshot:
        live = {each.iri: each for each in snapshot.descriptions(limit=99) if not each.deleted}
        return {
            live[iri].identifier: (live[iri].sequence, etree.tostring(metadata))
            for iri, metadata in dc.elements(snapshot.graph, "dc-qualified", live)
        }


def differences(before, after):
    """Those restamped, and those whose Dublin Core changed."""
    kept = before.keys() & after.keys()
    return [{name for name in kept if before[name][at] != after[name][at]} for at in (0, 1)]


def test_each_change_restamps_the_records_that_show_it(tmp_path):
    built(tmp_path, *RECORDS)
    series = [edition(number, f"Tome {number}", "410 #0$0P$tEn poche") for number in (1, 2)]
    for records, changed in [
        ([authority("S", "200 #1$aStoker$bBram")], {"signed", "W", "named"}),
        ([authority("V", "250 ##$aVampires")], {"signed"}),
        ([authority("W", *WORK, "606 ##$aRoman$xPeur")], {"W", "named"}),
        ([authority("E", "101 ##$ager", "232 ##$3W$aDracula")], {"E", "named"}),
        ([authority("U", "230 ##$aLa Dame au linceul")], {"essay"}),
        ([edition("held", "Rendu")], {"held", "copy"}),
        (series, {"volume"}),
        ([edition("reprint", "Nouvelles", "700 #1$3S$aStoker$4070")], set()),
    ]:
        before = state(tmp_path / "kb")
        built(tmp_path, *records)
        restamped, shown = differences(before, state(tmp_path / "kb"))
        assert restamped == changed
        # An authority's own language is in its MARC only.
        assert shown == changed - {"E"}
    before = state(tmp_path / "kb")
    remove(tmp_path / "kb", ["held", "V"], base=None, catalogue=None)
    assert differences(before, state(tmp_path / "kb")) == [{"copy", "signed"}] * 2


def test_other_rules_restamp_what_they_change(tmp_path):
    names = ["Stoker$bBram$f1847-1912", "Stoker$bBram$f1847-1912", "Stoker$bBram"]
    books = [edition(n, f"Titre {n}", f"700 #1$a{name}$4070") for n, name in enumerate(names)]
    built(tmp_path, *books)
    before = state(tmp_path / "kb")
    built(tmp_path, *books, matching=False)
    assert differences(before, state(tmp_path / "kb")) == [{"2"}] * 2


@pytest.mark.parametrize("works", [["", "A", "B", ""], ["A", "", "A"]])
def test_an_item_keeps_its_first_identifier_whatever_its_579(tmp_path, works):
    first = f"{BASE}{works[0]}{'_' * bool(works[0])}1/wemi"
    built(tmp_path, edition(1, "Ailleurs"), base="http://example.org/other/")
    for work in works:
        built(tmp_path, edition(1, "Titre", f"579 ##$3{work}" if work else ""), base=BASE)
        with open_snapshot(tmp_path / "kb") as snapshot:
            _, item = snapshot.descriptions(limit=9)
            assert (item.oai_identifier, item.deleted) == (first, False)
            assert snapshot.harvested_as(first) == item
    remove(tmp_path / "kb", ["1"], base=BASE, catalogue=None)
    with open_snapshot(tmp_path / "kb") as snapshot:
        assert snapshot.harvested_as(first).deleted
