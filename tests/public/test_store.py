"""The public graph, and all else that a public snapshot gives."""

import os
import random

import pyoxigraph as ox
import pytest

import wemi
from wemi.store import open_public, open_snapshot, public_graph

from support.records import marcxml

AID = """<ead><eadheader><eadid>F1</eadid></eadheader>
<archdesc level="fonds" id="top"><did><unittitle>Fonds Orlan</unittitle></did>
<scopecontent>
<p>Lettres <persname audience="internal">de SECRET</persname> et notes</p></scopecontent>
<dsc><c id="SECRET" audience="internal"><did><unittitle>Dossier SECRET</unittitle></did>
<controlaccess><persname>SECRET, Anne</persname><subject>Pêche</subject></controlaccess></c>
<c id="open"><did><unittitle>Registre</unittitle></did>
<controlaccess><subject>Pêche</subject></controlaccess></c></dsc></archdesc></ead>"""


def build(folder, *records, name="kb", **options):
    (folder / "in.xml").write_bytes(marcxml(records))
    wemi.build(folder / "in.xml", folder / name, profile="koha", jobs=1, force=True, **options)
    return folder / name


def triples(snapshot):
    return set(ox.serialize(snapshot.graph, format=ox.RdfFormat.N_QUADS).decode().splitlines())


def book(number, title, note):
    private = f"$uSECRET {note}$pSECRET\n830 ##$aSECRET" if note else ""
    return f"001 {number}\n200 1#$a{title}\n700 #1$aAuteur {title}\n995 ##$f{number}$bKER{private}"


def test_the_public_graph_follows_updates_without_being_made_again(tmp_path):
    chance, said, records = random.Random(3), [], {n: book(n, "A", n) for n in range(1, 5)}
    store = build(tmp_path, *records.values(), validate=False)
    snapshot = open_public(store)
    for step in range(6):
        number = chance.randint(1, 6)
        records[number] = book(number, chance.choice("BC") + str(step), chance.randint(0, 1))
        gone = [n for n in list(records)[:1] if n != number and chance.random() < 0.5]
        deletions = [f"LDR 00000dam##2200000###450#\n001 {n}\n200 1#$aA" for n in gone]
        records = {n: text for n, text in records.items() if n not in gone}
        public_graph.keep_changes(snapshot)
        build(tmp_path, book(number, "Brouillon", 2), records[number], *deletions, validate=False)
        if step != 2:
            with snapshot as earlier:
                snapshot = open_public(store, earlier, said.append)
    stripped = [text.partition("$uSECRET")[0] for text in records.values()]
    with snapshot, open_snapshot(build(tmp_path, *stripped, name="bare")) as bare:
        assert triples(snapshot) == triples(bare)
    assert said == []


def test_a_read_only_store_has_its_public_graph_elsewhere(tmp_path, monkeypatch):
    store = build(tmp_path, book(1, "A", 1), validate=False)
    monkeypatch.setattr(os, "access", lambda *_: False)
    with open_public(store) as snapshot:
        assert not snapshot.graph_path.is_relative_to(store)
        assert triples(snapshot) and "SECRET" not in "".join(triples(snapshot))
    assert not snapshot.graph_path.exists()


def test_remarks_quote_only_what_is_public(tmp_path):
    damaged = "001 1\n200 1#$aA\n830 ##$aSECRET de l\x92an"
    store = build(tmp_path, damaged, "001 2\n200 1#$aB\n010 ##$a12")
    with open_snapshot(store) as whole, open_public(store) as public:
        for snapshot, is_quoted in ((whole, True), (public, False)):
            remarks = [snapshot.remarks(kind.code) for kind in snapshot.remark_kinds]
            assert (
                ("SECRET" in str(remarks)) == ("SECRET" in str(snapshot.remark_kinds)) == is_quoted
            )
            assert "'12' is no ISBN" in str(remarks)


@pytest.mark.parametrize("through_dump", [False, True])
def test_internal_material_that_the_store_keeps_is_not_public(tmp_path, through_dump):
    source = aid = tmp_path / "aid.xml"
    aid.write_text(AID)
    if through_dump:
        wemi.convert(aid, source := tmp_path / "all.ttl", include_internal=True, staff=True, jobs=1)
    wemi.build(source, tmp_path / "kb", include_internal=True, jobs=1)
    wemi.build(aid, tmp_path / "bare", jobs=1)
    with open_public(tmp_path / "kb") as public, open_snapshot(tmp_path / "bare") as bare:
        assert triples(public) == triples(bare)
        assert [each.identifier for each in public.descriptions(limit=2)] == ["F1_top", "F1_open"]
        assert public.identified("F1_SECRET") == []
        assert "SECRET" not in str([public.remarks(kind.code) for kind in public.remark_kinds])
    with open_snapshot(tmp_path / "kb") as whole:
        assert "Dossier SECRET" in "".join(triples(whole))
