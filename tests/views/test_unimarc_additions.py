"""Values that were added to the graph of a record that has a layout."""

import pytest

import wemi

from support.records import AUTHORITY, column, graph_of, marcxml, record
from support.unimarc_view import TURTLE, lines, unimarc, with_turtle

BOOK = """001 1
010 ##$a2-07-036822-X
010 ##$a978-2-07-040850-4
100 ##$a20200101a19759999k  y0frey50      ba
101 0#$afre
200 1#$aLa mare$fSand
210 ##$aParis$c[diff.] Dalloz
215 ##$a1 vol.$e1 carte
320 ##$aIndex
410 #0$02$tFolio
606 ##$301$aMer
700 #1$37$aSand$bGeorge$4070
930 ##$5751052105:42$ju
999 ##$aLocal"""
PERSON = "001 7\n200 #1$aSand$bGeorge\n400 #1$aDupin\n810 ##$aIndiana"
SAND = "<http://www.idref.fr/7>"
NAMED = 'abes:a_pour_nomen [ abes:valeur "{}" ]'.format


def changes(source, addition):
    """The lines that are new, each with the tag of the one before it."""
    graph = graph_of(source)
    for name, pattern in (
        ("TITLE", "?m wemi:titre_principal ?v"),
        ("ADDRESS", "?m wemi:a_pour_adresse ?v"),
        ("LINK", "?m abes:est_agrege_dans ?v"),
        ("NOMEN", "?c wemi:nomen_cite ?v"),
    ):
        if name in addition:
            addition = addition.replace(name, f"<{column(graph, pattern)[0]}>")
    (rebuilt,) = unimarc(with_turtle(graph, addition + " .")).values()
    before, after = lines(source), lines(rebuilt)
    return [(after[at - 1][:3], line) for at, line in enumerate(after) if line not in before]


@pytest.mark.parametrize(
    ("addition", "previous", "line"),
    [
        ('<1/m_manifNotice> wemi:note_generale "Index"', "215", "300 ##$aIndex"),
        ('<1/m_2> abes:notes "Table"', "320", "320 ##$aTable"),
        ('<1/m_2> wemi:prix "9 F"', "010", "010 ##$a978-2-07-040850-4$d9 F"),
        ('<1/m_1> wemi:dimensions "18 cm"', "210", "215 ##$a1 vol.$d18 cm$e1 carte"),
        ('<1/e> wemi:code_langue_resume "fre"', "100", "101 0#$afre$dfre"),
        ('<1/w> abes:resume "Un étang"', "320", "330 ##$aUn étang"),
        ('TITLE wemi:complement_titre "roman"', "101", "200 1#$aLa mare$eroman$fSand"),
        ('ADDRESS wemi:date "1975"', "200", "210 ##$aParis$c[diff.] Dalloz$d1975"),
        ('NOMEN wemi:dates "1804-1876"', "606", "700 #1$37$aSand$bGeorge$f1804-1876$4070"),
        ('<1/i/42> abes:cote "L 70"', "700", "930 ##$5751052105:42$aL 70$ju"),
        ('<1/i/42> abes:code_barre "01"', "700", "915 ##$5751052105:42$b01"),
        ('<1/i/42> wemi:provenance "Don"', "215", "317 ##$5751052105:42$aDon"),
        (
            '<1/m_1> wemi:a_pour_lien [ wemi:cible LINK ; abes:num_vol "7" ] ;'
            "abes:est_agrege_dans LINK",
            "320",
            "410 #0$02$tFolio$v7",
        ),
        (f"<1/w> abes:a_pour_sujet [ a abes:Lieu ; {NAMED('Berry')} ]", "606", "607 ##$aBerry"),
        (f"<1/w> abes:a_pour_sujet {SAND}", "410", "600 #1$37$aSand$bGeorge"),
        (
            f"<1/w> abes:a_pour_contributeur [ a abes:Personne ; {NAMED('Sandeau, Jules')} ]",
            "700",
            "701 #1$aSandeau$bJules",
        ),
        (
            f'<1/m_1> wemi:a_pour_contribution [ wemi:agent {SAND} ; wemi:code_role "440" ]',
            "606",
            "700 #1$37$aSand$bGeorge$4070$4440",
        ),
    ],
)
def test_an_added_value_appears_in_its_place(addition, previous, line):
    assert changes(record(BOOK), addition) == [(previous, line)]


def test_an_added_year_closes_a_range():
    found = changes(
        record(BOOK.replace("a19759999", "g1975    ")),
        '<1/m_1> abes:annee_publication_fin "1980"^^xsd:gYear',
    )
    assert found == [("010", "100 ##$a20200101g19751980k  y0frey50      ba")]


@pytest.mark.parametrize(
    ("addition", "previous", "line"),
    [
        ('wemi:note_biographique "Romancière"', "200", "340 ##$aRomancière"),
        ('wemi:isni "0000000121036668"', "001", "010 ##$a0000000121036668"),
        (
            'abes:a_pour_nomen [ abes:valeur "Dudevant" ; abes:type_acces "vpa" ]',
            "400",
            "400 #0$aDudevant",
        ),
    ],
)
def test_additions_to_an_authority(addition, previous, line):
    assert changes(record(PERSON, AUTHORITY), f"{SAND} {addition}") == [(previous, line)]


def test_what_other_records_say_of_a_shared_node_is_no_addition():
    sources = [
        record(BOOK),
        record(PERSON, AUTHORITY),
        record("001 01\n250 ##$aOcéans\n450 ##$aMers\n330 ##$aNote", AUTHORITY),
        record("001 8\n230 ##$aIndiana", AUTHORITY),
        record("001 2\n200 1#$aCollection Folio\n011 ##$a0768-0732\n300 ##$aNote"),
        record(
            """001 3
            200 1#$aAutre
            454 #1$01$tDer Teich
            488 #1$01$tUne mare
            604 ##$38$aSand$tIndiana, roman
            606 ##$301$aMers$2rameau
            700 #1$37$oISNI0000000121036668$aSand$bG.$f1804-1876$4440"""
        ),
        record("001 h\n004 1\n252 ##$aBM$jR SAN"),
    ]
    built = unimarc(graph_of(*sources))
    assert [lines(built[each.first("001")]) for each in sources] == list(map(lines, sources))


def test_a_later_file_can_add_to_a_record_that_came_from_marc(tmp_path):
    (tmp_path / "in.xml").write_bytes(marcxml([BOOK]))
    note = '<http://www.abes.fr/1/m_1> wemi:note_generale "Ajout" .'
    (tmp_path / "more.ttl").write_text(TURTLE + note, "utf-8")
    for name in ("in.xml", "more.ttl"):
        wemi.build(tmp_path / name, store=tmp_path / "kb", profile="sudoc", validate=False, jobs=1)
    with wemi.open(tmp_path / "kb") as store:
        store.export("marcxml", tmp_path / "out.xml")
    assert '<subfield code="a">Ajout</subfield>' in (tmp_path / "out.xml").read_text("utf-8")


@pytest.mark.parametrize(
    ("coded", "typed"),
    [
        ("e18732010", "2010"),
        ("d1789    ", "1789 [i.e. 1798]"),
        ("g14021405", "1402-1405 [1982-1985]"),
    ],
)
def test_a_year_that_mapping_corrected_is_no_addition(coded, typed):
    source = record(
        f"001 1\n100 ##$a20200101{coded}k  y0frey50      ba\n200 1#$aT\n210 ##$d{typed}"
    )
    assert lines(unimarc(graph_of(source))["1"]) == lines(source)
