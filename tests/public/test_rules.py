"""Which subfields are public, told from a record's triples."""

from dataclasses import replace

import pyoxigraph as ox
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wemi import profiles
from wemi.formats.public import blocks_to_write, public_triples
from wemi.model.diagnostics import WemiError
from wemi.model.pointers import checksum
from wemi.model.quotes import quoting_only
from wemi.model.statements import text_of
from wemi.model.triples import escape
from wemi.pipeline.options import Settings
from wemi.pipeline.public_mapping import map_document
from wemi.views import marc

from support.records import record

BOOK = "001 7\n200 1#$aLes dunes\n"
HOLDINGS = "LDR 00000nxa##2200000###450#\n001 h7\n004 7\n"


def mapping(text, profile="koha", **lists):
    chosen = replace(profiles.load(profile), **lists)
    return map_document(record(text), "", Settings(chosen, None, None, False, None, ()))[0]


def mapped(text, **profile):
    result = mapping(text, **profile)
    return result.own.encode(), result.shared.encode(), result.descriptions[0].iri


def marc_of(ntriples, iri):
    graph = ox.Store()
    graph.load(ntriples, ox.RdfFormat.N_TRIPLES)
    ((_, rebuilt),) = marc.records(graph, [iri])
    return [
        tag + "".join(f"${code}{text}" for code, text in subfields)
        for tag, _, subfields in rebuilt.fields
        if tag not in ("001", "004", "200")
    ]


@pytest.mark.parametrize(
    ("text", "profile", "public"),
    [
        (BOOK + "830 ##$aSECRET1$zSECRET2", {}, []),
        (BOOK + "345 ##$aSECRET1$cSECRET2$dSECRET3", {}, []),
        (BOOK + "009 SECRET1\n099 ##$tSECRET2\n590 ##$aSECRET3\nCAT ##$aSECRET4", {}, []),
        (BOOK + "856 4#$uhttp://a.example/$kSECRET1$lSECRET2$xSECRET3$2Lire", {},
         ["856$uhttp://a.example/$2Lire"]),
        (BOOK + "852 ##$xSECRET1$aKER", {}, ["852$aKER"]),
        (BOOK + "995 ##$91$aLa Criée$bKER$nSECRET1$eSalle$f01$kR 1$uSECRET2$pSECRET3", {},
         ["995$91$aLa Criée$bKER$eSalle$f01$kR 1"]),
        (BOOK + "316 ##$5KER:1$aTaché\n995 ##$5KER:1$uSECRET1$kR 1\n991 ##$5KER:1$aSECRET2", {},
         ["316$5KER:1$aTaché", "995$5KER:1$kR 1"]),
        (BOOK + "010 ##$a1\n010 ##$a2\n359 ##$aSECRET1\n300 ##$aNote", {},
         ["010$a1", "010$a2", "300$aNote"]),
        (BOOK + "463 #1$12001 $aRevue$18564 $uhttp://a.example/$kSECRET1", {},
         ["463$12001 $aRevue$18564 $uhttp://a.example/"]),
        (HOLDINGS + "252 ##$aKER$jR 1$xSECRET1\n255 ##$xSECRET2\n256 ##$kSECRET3$zLibre", {},
         ["252$aKER$jR 1", "256$zLibre"]),
        (BOOK + "930 ##$5751:9$b751$aR 1$vSECRET1\n955 ##$5751:9$r1990-", {"profile": "sudoc"},
         ["930$5751:9$b751$aR 1", "955$5751:9$r1990-"]),
        (BOOK + "830 ##$aVu\n995 ##$f01$uAbîmé$pSECRET1", {"public": ["830", "995$u"]},
         ["830$aVu", "995$f01$uAbîmé"]),
        (BOOK + "702 #1$aSECRET1$4320\n300 ##$aNote\n345 ##$aSECRET2$dSECRET3\n830 ##$aSECRET4",
         {"private": ["702$a", "345"]}, ["702$4320", "300$aNote"]),
        (BOOK + "995 ##$f01$kSECRET1", {"private": ["995$k"], "public": ["995"]}, ["995$f01"]),
    ],
)  # fmt: skip
@pytest.mark.parametrize("from_dump", [False, True])
def test_private_subfields_go_with_their_checksums(text, profile, public, from_dump):
    own, shared, iri = mapped(text, **profile)
    as_spelt_by_mapper = set(b"".join(public_triples(own, shared)[:2]).splitlines())
    if from_dump:
        own = ox.serialize(ox.parse(own, ox.RdfFormat.N_TRIPLES), format=ox.RdfFormat.N_TRIPLES)
    shown = public_triples(own, shared)
    ntriples, secrets = shown.own + shown.shared, text.count("SECRET")

    assert b"secret" not in ntriples.lower()
    assert not any(b"%d" % checksum(f"SECRET{n}") in ntriples for n in range(1, 5))
    assert marc_of(ntriples, iri) == public
    assert shown.withheld == secrets
    assert public_triples(shown.own, shown.shared) == (shown.own, shown.shared, 0)

    # `convert` takes a short cut, which must come to the same.
    own_blocks, shared_blocks, withheld = blocks_to_write(mapping(text, **profile), is_public=True)
    assert set(b"".join([*own_blocks, *shared_blocks]).splitlines()) == as_spelt_by_mapper
    assert withheld == blocks_to_write(mapping(text, **profile), is_public=False)[2] == secrets


def test_a_record_in_a_dialect_that_is_not_known_is_withheld_whole():
    own, shared, iri = mapped(BOOK + "700 #1$aSand")
    own = own.replace(b"450 \\n", b"450  danmarc\\n")
    assert public_triples(own, shared) == (b"", b"", 3)

    graph, told = ox.Store(), []
    graph.load(own + shared, ox.RdfFormat.N_TRIPLES)
    assert not list(marc.records(graph, [iri], told.append))
    assert "unknown dialect 'danmarc'" in told[0].message


def test_a_record_with_nothing_private_is_left_as_it_is():
    own, shared, _ = mapped(BOOK + '300 ##$aUn "guillemet" \\ et $zreste\n995 ##$f01$kR 1')
    assert public_triples(own, shared) == (own, shared, 0)


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.text(st.sampled_from('\\"\n\r\t\bnué\x98ع𝔘 ')))
def test_a_literal_is_read_as_mappers_and_dumps_spell_it(text):
    for literal in (f'"{escape(text)}"', str(ox.Literal(text))):
        assert text_of(f"<a:s> <a:p> {literal} .\n".encode()) == text


def test_a_private_value_that_was_corrected_in_a_dump_stays_private():
    own, shared, _ = mapped(BOOK + "995 ##$f01$uPerdu")
    assert b"Perdu" not in public_triples(own.replace(b"Perdu", b"Perdu par X"), shared).own


def test_without_a_layout_the_residue_and_the_staff_note_go_whole():
    own, shared, _ = mapped(BOOK + "830 ##$aSECRET\n999 ##$aSECRET")
    own = b"".join(line for line in own.splitlines(True) if b"#plan_marc>" not in line)
    assert b"SECRET" not in public_triples(own, shared).own
    assert b"SECRET" not in public_triples(b"", own).shared


def test_a_damaged_public_version_is_refused():
    own, shared, _ = mapped(BOOK + "300 ##$aSECRET", private=["300"])
    with pytest.raises(WemiError, match="7/wemi: its wemi:version_publique is damaged"):
        public_triples(own.replace(b"\\n+<", b"\\n+"), shared)


@pytest.mark.parametrize("line", ['private = ["001"]', 'public = ["99"]', "private = [995]"])
def test_a_profile_lists_only_fields_that_it_can_move(tmp_path, line):
    (tmp_path / "own.toml").write_text(line)
    with pytest.raises(WemiError, match=r"cannot be private|takes fields and subfields"):
        profiles.load(str(tmp_path / "own.toml"))


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ('a lone mark in "Les dunes"', 'a lone mark in "Les dunes"'),
        ('a lone mark in "Mme Kerlou"', "a lone mark in [withheld]"),
        ('a lone mark in "Les "Kerlou" dunes"', "a lone mark in [withheld]"),
        ("the record's 995 cites 'Kerlou', no less", "the record's 995 cites [withheld], no less"),
        ("entity &kerlou; is not declared", "entity [withheld] is not declared"),
        ('marked audience="internal", so left', 'marked audience="internal", so left'),
    ],
)
def test_a_message_quotes_only_public_text(message, shown):
    assert quoting_only("Les dunes", message) == shown
