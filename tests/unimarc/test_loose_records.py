"""Records as real catalogues have them: nothing is merged, lost or misdated in silence."""

import pytest

from support.archives import dublin_core
from support.layered import layered
from support.records import AUTHORITY, MANUSCRIPT, SERIAL, column, graph_of, mapped, record


def values(fields, pattern, profile="koha"):
    return column(graph_of(f"001 1\n{fields}", profile=profile), pattern)


def warnings(fields, profile="koha"):
    found = mapped(f"001 1\n{fields}", profile).diagnostics
    return [each.code for each in found if each.code != "no-100"]


def element(fields, name):
    rows = dublin_core(layered(graph_of(f"001 1\n{fields}")), "dc-simple", id="1")
    return [row[1] for row in rows if row[0] == name]


@pytest.mark.parametrize(
    ("subfields", "number"),
    [
        ("$310000001$920 ", "10000001"),
        ("$310000001$920", "10000001"),
        ("$310000001$9  2", "10000001"),
        ("$310000001$9a001000", "10000001"),
        ("$310000001$9 0 $9704", "704"),
        ("$920", "20"),
    ],
)
def test_a_9_that_came_with_a_copied_heading_is_no_koha_number(subfields, number):
    linked = record(f"001 7\n200 #1$aA\n510 ##{subfields}$aQuatuor", AUTHORITY)
    pattern = "[] wemi:en_relation_avec/abes:id_source ?v"
    assert column(graph_of(linked, profile="koha"), pattern) == [number]


@pytest.mark.parametrize(
    ("profile", "subfields", "numbered", "warns"),
    [
        ("bnf", "$31$aMer$32$xFaune", ["Faune 2", "Mer 1"], False),
        ("bnf", "$31$aMer$32$33$xFaune", ["Faune 3", "Mer 1"], True),
        ("bnf", "$31$aMer$xFaune$32", ["Mer 1"], True),
        ("bnf", "$31$aMer$399999999$xFaune", ["Mer 1"], False),
        ("bnf", "$aMer$32$xFaune", ["Faune 2"], False),
        ("bnf", "$aMer$31$xFaune$32", ["Faune 2", "Mer 1"], False),
        ("generic", "$aMer$31$xFaune", ["Mer 1"], False),
        ("generic", "$aMer$xFaune$31", ["Mer 1"], False),
        ("generic", "$3?$aMer", [], False),
        ("koha", "$aMer$31$95$xFaune$2rameau$95", ["Mer 5"], False),
        ("koha", "$aMer$31$xFaune$95", ["Mer 5"], False),
        ("koha", "$31$95$aMer$32$96$xFaune$95", ["Faune 6", "Mer 5"], False),
        ("koha", "$aMer$xFaune$31$95$yCorse", ["Mer 5"], False),
        ("koha", "$31$95$32$96$xFaune$33$97$yCorse$95", ["Corse 7", "Faune 6"], False),
        ("koha", "$31$95$xFaune$95", [], False),
        ("generic", "$32$xFaune", ["Faune 2"], False),
        ("koha", "$31$aMer$95$xFaune", ["Mer 5"], False),
        ("koha", "$95$aMer$xFaune$32", ["Mer 5"], True),
    ],
)
def test_each_number_of_a_subject_goes_to_its_term(profile, subfields, numbered, warns):
    pattern = """[] abes:id_source ?number ; abes:a_pour_nomen [ abes:type_acces "paa" ;
        abes:valeur ?term ] BIND(CONCAT(?term, " ", ?number) AS ?v)"""
    assert values(f"606 ##{subfields}", pattern, profile) == numbered
    assert warnings(f"606 ##{subfields}", profile) == ["subject-number-alone"] * warns


def test_an_empty_column_is_nobody():
    fields = "700 #1$aSand$bNULL\n701 #1$aNULL$bNULL$4NULL"
    assert values(fields, "[] a abes:Agent ; abes:a_pour_nomen/abes:valeur ?v") == ["Sand"]


@pytest.mark.parametrize(
    ("one", "other", "stubs"),
    [
        ("461 #0$tOeuvres", "461 #0$tOeuvres", 2),
        ("461 #0$tOeuvres$fSand", "461 #0$tOeuvres$fHugo", 2),
        ("461 #0$tOeuvres$fSand$v1", "461 #0$tOeuvres$fSand$v2", 1),
        ("461 #0$tOeuvres\n700 #1$aSand", "461 #0$tOeuvres\n700 #1$aSand", 1),
        ("461 #0$tOeuvres$fSand\n210 ##$cLévy", "461 #0$tOeuvres$fSand\n210 ##$cPlon", 2),
        ("463 #0$tNo 3", "463 #0$tNo 3", 2),
        ("463 #0$tNo 3$x1234-5679$d2001", "463 #0$tNo 3$x1234-5679$d2002", 2),
        ("410 #0$tFolio", "410 #0$tFolio", 1),
        ("410 #0$tFolio$x1234-5679", "410 #0$tColl. Folio$xISSN 12345679", 1),
        ("410 #0$tFolio$x0000-0000", "410 #0$tPoints$x0000-0000", 2),
        ("410 #0$099999999$tFolio", "410 #0$099999999$tPoints", 2),
    ],
)
def test_which_links_share_their_target(one, other, stubs):
    graph = graph_of(f"001 1\n{one}", f"001 2\n{other}")
    assert len(column(graph, "[] abes:est_agrege_dans|wemi:est_contenu_dans ?v")) == stubs


@pytest.mark.parametrize("profile", ["bnf", "sudoc", "koha", "generic"])
def test_a_995_is_a_copy_in_its_library(profile):
    fields = "930 ##$5990000001:501$aR 1\n995 ##$a63$bKER$f501$kR 1\n995 ##$bBUS$f502$kR 2"
    pattern = """[] abes:cote ?mark ; abes:a_pour_contributeur/abes:a_pour_nomen/abes:valeur ?name
        BIND(CONCAT(?mark, " ", ?name) AS ?v)"""
    assert values(fields, pattern, profile) == ["R 1 990000001", "R 1 KER", "R 2 BUS"]
    assert warnings(fields, profile) == []


def test_two_copies_of_a_typescript_are_two_items():
    thesis = record("001 1\n317 ##$aDon\n995 ##$bKER$f1\n995 ##$bKER$f2", MANUSCRIPT)
    graph = graph_of(thesis, profile="generic")
    assert len(column(graph, "?v a abes:Item")) == 2
    assert column(graph, "[] wemi:provenance 'Don' ; abes:code_barre ?v ; abes:fait_partie_de []")


@pytest.mark.parametrize("field", ["952 ##$p501", "852 ##$jR 1", "930 ##$aR 1"])
def test_an_item_field_that_nothing_reads_is_reported(field):
    assert warnings(field, "generic") == ["item-unread"]


@pytest.mark.parametrize(
    ("coded", "imprint", "date"),
    [
        ("d    1987", "210 ##$d1987", "1987"),
        ("d0000    ", "210 ##$d1987", "1987"),
        ("duuuu    ", "210 ##$d1987", "1987"),
        ("d9999    ", "210 ##$d1987", "1987"),
        ("d5747    ", "210 ##$d5747 [1987]", "1987"),
        ("afrey50 m", "210 ##$d1987", "1987"),
        ("d19..    ", "210 ##$d1987", "1987"),
        ("d19..    ", "210 ##$d[19..]", "19.."),
        ("a19  9999", "", "19.."),
        (" 1987    ", "", "1987"),
        ("u        ", "214 #4$dC 1998\n214 #3$d2022\n214 #0$d2021", "2021"),
        ("u        ", "210 ##$h2022\n210 ##$dcop. 1998, 2021", "2021"),
        ("u        ", "210 ##$dimpr. 2022, DL 2021", "2021"),
        ("u        ", "210 ##$d2021 (impr. 2022)", "2021"),
        ("u        ", "210 ##$dcop. 1998", "1998"),
        ("f17001799", "", "1700/1799"),
        ("f2023    ", "", "2023"),
        ("h20211998", "", "2021"),
    ],
)
def test_the_date_of_publication(coded, imprint, date):
    assert element(f"100 ##$a20200101{coded}k  y0frey50      ba\n{imprint}", "date") == [date]


@pytest.mark.parametrize(
    ("field", "name", "shown"),
    [
        ("700 #1$aA$4230", "creator", "A [Compositeur]"),
        ("711 02$aA", "creator", "A"),
        ("700 #1$aA$4著", "creator", "A"),
        ("701 #1$aA$4727", "contributor", "A [Directeur de thèse]"),
        ("702 #1$aA$4230", "creator", "A [Compositeur]"),
        ("702 #1$aA$4 730 bak.", "contributor", "A [Traducteur]"),
        ("702 #1$aA$4545$4kpf", "contributor", "A [Musicien]"),
    ],
)
def test_roles(field, name, shown):
    assert element(field, name) == [shown]
    assert len(element(field, "creator") + element(field, "contributor")) == 1


@pytest.mark.parametrize(
    ("imprint", "role"),
    [
        ("214 #0$cLévy", "650"),
        ("214 #2$cSodis", "310"),
        ("214 #3$cFloch", "610"),
        ("210 ##$c[diff. Sodis]", "310"),
        ("210 ##$cCBS [distrib.]", "310"),
        ("210 ##$cimpr. Floch", "610"),
        ("210 ##$cImpr. nationale", "650"),
        ("210 ##$cINA [éd., distrib.]", "650"),
        ("210 ##$cPlon (Meaux, impr. Plon)", "650"),
    ],
)
def test_a_printer_or_a_distributor_is_no_publisher(imprint, role):
    assert values(imprint, "[] abes:a_pour_mention/wemi:code_role ?v") == [role]
    assert len(element(imprint, "publisher")) == (role == "650")


def test_sine_nomine_is_no_publisher():
    assert element("210 ##$c[s.n.]$cS.N.C.F.", "publisher") == ["S.N.C.F."]


def test_subtitles_keep_their_order():
    assert element("200 1#$aMer$eroman$eavec des cartes", "title") == [
        "Mer : roman : avec des cartes"
    ]


def test_a_upc_is_no_ean_and_a_newspaper_is_a_periodical():
    graph = graph_of(record("001 1\n072 #0$a070993005955\n110 ##$acaa", SERIAL))
    assert column(graph, "[] a abes:Periodique ; wemi:upc ?v") == ["070993005955"]
    assert column(graph, "[] wemi:ean ?v") == []
