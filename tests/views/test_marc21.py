"""MARC 21 for bibliographic, authority and holdings records."""

import io
import shutil
import subprocess

import pymarc
import pytest

from wemi.views import marc21, selection
from wemi.write.marc import write_marcxml

from support.records import AUTHORITY, BOOK, ELECTRONIC, SERIAL, graph_of, record
from support.unimarc_view import lines

TITLED = "001 1\n200 1#$aT\n"
SAND = "700 #1$3027944336$aSand$bGeorge$f1804-1876$4070"


def converted(text, leader=BOOK):
    return marc21.convert(record(text, leader))


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("005 20240304150452.000", "005 20240304150452.0"),
        ("010 ##$a2-07-036822-X (br.)$d9 EUR", "020 ##$a207036822X$qbr$c9 EUR"),
        ("011 ##$a0142-6702$f0142-6702$y1$z2", "022 ##$a0142-6702$l0142-6702$z1$y2"),
        ("073 #0$a9782070408504", "024 3#$a9782070408504"),
        ("101 1#$afre$cger$deng", "041 1#$afre$hger$beng"),
        ("183 ##$anga$2RDAfrCarrier", "338 ##$bnc$2rdacarrier"),
        ("205 ##$a2e éd.$fpar X", "250 ##$a2e éd.$bpar X"),
        ("210 ##$aParis$brue Soufflot$cDalloz$d1975", "260 ##$aParis (rue Soufflot)$bDalloz$c1975"),
        ("214 #0$aParis$cDalloz", "264 #1$aParis$bDalloz"),
        ("214 #1$d1900", "264 #0$c1900"),
        ("215 ##$a1 vol.$cill.$d18 cm", "300 ##$a1 vol.$bill.$c18 cm"),
        ("225 1#$aFolio$iEssais$v7$x0768-0732", "490 0#$aFolio. Essais$x0768-0732$v7"),
        ("317 ##$5751052105:42$aDon", "561 ##$3751052105:42$aDon$5751052105"),
        ("327 1#$aUn$aDeux", "505 0#$aUn -- Deux"),
        ("328 #0$bThèse$eParis 4$d1974", "502 ##$bThèse$cParis 4$d1974"),
        ("410 #0$02$tFolio$v7", "830 #0$aFolio$w2$v7"),
        ("434 #1$tRevue$x1369-8052", "780 05$tRevue$x1369-8052"),
        ("455 #1$tLivre$cLyon$nRoy$d1600", "776 08$iReproduction of$tLivre$dLyon : Roy, 1600"),
        ("463 #0$10013$12001 $aRevue$v4", "773 1#$tRevue$g4$w3"),
        ("500 10$aBible$iGenèse$mfrançais", "130 0#$aBible$pGenèse$lfrançais"),
        ("512 1#$aCouverture", "246 14$aCouverture"),
        ("600 #0$aLouis$dXIV$croi de France$2lc", "600 00$aLouis$bXIV$croi de France"),
        ("604 ##$aSand, George (1804-1876)$tIndiana", "600 14$aSand, George$d1804-1876$tIndiana"),
        (
            "606 ##$31$aMer$xHistoire$32$yBerry$z1900$2rameau",
            "650 #7$aMer$xHistoire$01$zBerry$y1900$02$2ram",
        ),
        ("608 ##$aRomans$2rameau", "655 #7$aRomans$2ram"),
        ("676 ##$a843$v22", "082 04$a843$222"),
        ("701 #1$aAbel$bAnne$f1950-....$4730$4999", "700 1#$aAbel, Anne$d1950-$4trl"),
        ("710 01$aFrance$bSénat$c1875-1940", "110 1#$aFrance$bSénat (1875-1940)"),
        ("711 12$aColloque$d3$f1999$eLyon", "711 2#$aColloque$n3$d1999$cLyon"),
        ("722 ##$aMédicis$cfamille$4390", "700 3#$aMédicis (famille)$4fmo"),
        ("801 #0$bBnF\n801 #2$bAbes", "040 ##$aBnF$cBnF$dAbes"),
        (
            "930 ##$5751052105:42$aL 70\n915 ##$5751052105:42$b01",
            "852 ##$3751052105:42$a751052105$jL 70$p01",
        ),
        ("995 ##$bMED$f01$kR SAN", "852 ##$aMED$jR SAN$p01"),
        ("999 1#$aLocal", "886 2#$2unimarc$a999$b1#$aLocal"),
    ],
)
def test_bibliographic_fields(given, expected):
    assert lines(converted(TITLED + given), expected[:3]) == [expected]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("200 1#$a\x98La \x9cmare$eroman$fSand$gill. X", "245 03$aLa mare$broman$cSand ; ill. X"),
        (f"200 1#$aOeuvres$h2$iRomans$bTexte\n{SAND}", "245 10$aOeuvres$n2$pRomans$h[Texte]"),
        ("200 1#$aUn$fA$cDeux$fB", "245 00$aUn$cA. Deux / B"),
        ("101 0#$aeng\n200 1#$aThe pond", "245 04$aThe pond"),
        ("101 0#$afre\n200 1#$aA la mer", "245 00$aA la mer"),
    ],
)
def test_the_title_statement(given, expected):
    assert lines(converted(f"001 1\n{given}"), "245") == [expected]


def test_there_is_one_main_entry():
    made = converted(f"{TITLED}500 10$aIndiana\n{SAND}\n710 02$aSénat")
    assert [line[:3] for line in lines(made, "1 24 7")] == ["100", "240", "245", "710"]


@pytest.mark.parametrize(
    ("leader", "given", "kind", "fixed"),
    [
        (
            BOOK,
            "100 ##$a19910212h19901989m  y0frey50      ba\n101 0#$afre\n"
            "102 ##$aGB\n105 ##$aab  a   101ay",
            "nam a",
            "910212t19901989xxkab  g b    101 1 fre d",
        ),
        (
            SERIAL,
            "100 ##$a19790215b197 1994k  a0frey50      ba\n101 0#$aspa\n"
            "102 ##$aES\n110 ##$aaha||||0uu|",
            "nas a",
            "790215d197u1994sp qr p| ||||f0   ||spa d",
        ),
        (ELECTRONIC, "135 ##$adr", "nam a", "      nuuuuuuuuxx |||||o|||||||| ||||| d"),
    ],
)
def test_the_leader_and_the_008(leader, given, kind, fixed):
    made = converted(TITLED + given, leader)
    assert (made.leader[5:10], made.first("008")) == (kind, fixed)


@pytest.mark.parametrize("kind", "abcdefgijklmr")
def test_the_008_has_forty_positions(kind):
    assert len(converted(TITLED, f"{BOOK[:6]}{kind}{BOOK[7:]}").first("008")) == 40


def test_other_scripts_go_in_880():
    made = converted(
        """001 1
        200 1#$6a01$7fa$aكتاب
        200 1#$6a01$7ba$aKitāb
        210 ##$aالرباط
        700 #1$6a02$aTolstoj$bLev
        700 #1$6a02$aТолстой$bЛев"""
    )
    assert lines(made, "1 2 7 880") == [
        "100 1#$6880-02$aTolstoj, Lev",
        "245 10$6880-01$aKitāb",
        "260 ##$aالرباط",
        "880 10$6245-01/(3/r$aكتاب",
        "880 1#$6100-02/(N$aТолстой, Лев",
    ]


PERSON = """001 7
010 ##$a0000 0001 2103 6668
100 ##$a19760423afrey50      ba0
103 ##$a 18040701 $b 1876
200 #1$aSand$bGeorge$f1804-1876
340 ##$aRomancière
400 #1$aDupin$bAurore
510 02$0Membre de$311$aSociété
550 ##$5g$aRomanciers
700 #1$aSandova$bZorz
801 #0$bBnF
810 ##$aIndiana$b1832"""


def test_an_authority():
    made = converted(PERSON, AUTHORITY)
    assert made.leader[5:10] == "nz  a"
    assert lines(made) == [
        "001 7",
        "008 760423|||a||||||||          || a|a     d",
        "024 7#$a0000000121036668$2isni",
        "040 ##$aBnF$bfre$cBnF",
        "046 ##$f1804-07-01$g1876$2edtf",
        "100 1#$aSand, George$d1804-1876",
        "400 1#$aDupin, Aurore",
        "510 2#$wr$iMembre de$aSociété$011",
        "550 ##$wg$aRomanciers",
        "670 ##$aIndiana$b1832",
        "678 ##$aRomancière",
        "700 14$aSandova, Zorz",
    ]


def test_holdings():
    made = converted("001 h\n004 1\n252 ##$aBM$bAdultes$jR SAN$mC01")
    assert (made.leader[6], len(made.first("008"))) == ("u", 32)
    assert lines(made, "004 852") == ["004 1", "852 ##$aBM$bAdultes$jR SAN$pC01"]


@pytest.fixture(scope="module")
def exported():
    graph = graph_of(
        f"{TITLED}{SAND}\n999 ##$Aé$a<&>", record(PERSON, AUTHORITY), "001 h\n004 1\n252 ##$aBM"
    )
    out = io.BytesIO()
    write_marcxml(marc21.records(graph, selection.everything(graph)), out)
    return out.getvalue()


def test_pymarc_reads_it(exported):
    book, person, copy = pymarc.parse_xml_to_array(io.BytesIO(exported), strict=True)
    assert (book.title, book["100"]["0"]) == ("T", "http://www.idref.fr/027944336")
    assert (person["100"]["a"], copy["852"]["a"]) == ("Sand, George", "BM")


@pytest.mark.skipif(not shutil.which("yaz-marcdump"), reason="yaz-marcdump is not installed")
def test_yaz_reads_it_without_complaint(exported, tmp_path):
    (tmp_path / "out.xml").write_bytes(exported)
    command = ["yaz-marcdump", "-i", "marcxml", tmp_path / "out.xml"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert (result.stderr, result.stdout.count("\n008 ")) == ("", 3)
    assert not [line for line in result.stdout.split("\n") if line.startswith("(")]
