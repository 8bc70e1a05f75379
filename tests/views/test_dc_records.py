"""Dublin Core for records that came from UNIMARC."""

from support import records
from support.archives import dublin_core
from support.layered import layered
from support.records import AUTHORITY, SERIAL, record

BOOK = """
    001 1
    010 ##$a2-07-040850-7
    100 ##$a20240101d1846    m  y0frey50      ba
    101 0#$afre
    200 1#$aLa mare$eroman$hTome 1$dThe pool$fGeorge Sand
    210 ##$aParis$cDesessart$d1846
    215 ##$a2 vol.$d22 cm
    330 ##$aUn laboureur.
    410 #0$tRomans champêtres
    517 1#$aGermain
    600 #1$aChopin$bFrédéric$f1810-1849
    606 ##$aVie rurale$yBerry$z19e siècle
    700 #1$3900000015$aSand$bGeorge$f1804-1876$4070
    702 #1$aJohannot$bTony$4440
    702 #1$5751059801:1$aLovenjoul$4390
    930 ##$5751059801:1$aRES 12
"""


def graph_of(*texts):
    return layered(records.graph_of(*texts))


def test_a_book_in_simple_dc():
    assert dublin_core(graph_of(BOOK), "dc-simple", id="1") == [
        ("title", "La mare : roman. Tome 1"),
        ("title", "The pool"),
        ("creator", "Sand, George (1804-1876) [Auteur]"),
        ("contributor", "Johannot, Tony [Illustrateur]"),
        ("contributor", "Lovenjoul [Ancien possesseur]"),
        ("publisher", "Desessart"),
        ("date", "1846"),
        ("description", "Un laboureur."),
        ("format", "2 vol."),
        ("format", "22 cm"),
        ("identifier", "http://www.abes.fr/1/wemi"),
        ("identifier", "ISBN 2-07-040850-7"),
        ("identifier", "RES 12 [cote]"),
        ("language", "fre"),
        ("subject", "Chopin, Frédéric (1810-1849)"),
        ("subject", "Vie rurale -- Berry -- 19e siècle"),
        ("relation", "751059801 [RCR établissement]"),
        ("relation", "Romans champêtres [Fonds ou collection]"),
        ("type", "texte imprimé"),
        ("type", "monographie"),
        ("type", "Text"),
    ]


def test_how_the_other_two_differ():
    graph = graph_of(BOOK)
    oai, simple, qualified = (
        set(dublin_core(graph, f"dc-{name}", id="1")) for name in ("oai", "simple", "qualified")
    )
    assert oai - simple == {
        ("creator", "Sand, George (1804-1876)"),
        ("contributor", "Johannot, Tony"),
        ("contributor", "Lovenjoul"),
    }
    assert qualified - simple == {
        ("alternative", "Germain"),
        ("extent", "2 vol."),
        ("isPartOf", "Romans champêtres"),
        ("provenance", "Lovenjoul [Ancien possesseur]"),
    }


def test_a_record_with_a_579_keeps_its_own_authors_subjects_and_summary():
    plain, grouped = (
        dublin_core(graph_of(text), "dc-oai", id="1") for text in (BOOK, f"{BOOK}579 ##$3900000031")
    )
    assert set(plain) - set(grouped) == {("identifier", "http://www.abes.fr/1/wemi")}


def test_a_serial_that_goes_on():
    serial = record("001 1\n100 ##$a20240101a19509999m  y0frey50      ba\n200 1#$aRevue", SERIAL)
    assert dublin_core(graph_of(serial), "dc-oai", "date", "1") == ["1950/"]


def test_an_authority():
    authority = record(
        "001 900000015\n200 #1$aSand$bGeorge$f1804-1876\n340 ##$aRomancière\n"
        "400 #1$aDupin\n400 #1$aAurore$f1804",
        AUTHORITY,
    )
    assert dublin_core(graph_of(authority), "dc-qualified", id="900000015") == [
        ("title", "Sand, George (1804-1876)"),
        ("alternative", "Aurore (1804)"),
        ("alternative", "Dupin"),
        ("description", "Romancière"),
        ("identifier", "http://www.abes.fr/autorite/900000015/notice"),
        ("identifier", "http://www.idref.fr/900000015"),
        ("type", "notice d'autorité"),
    ]


def test_a_holdings_record_takes_the_title_of_its_publication():
    holdings = record("001 h\n004 1\n252 ##$a751059801$jRES 13", "00000nx   2200000   450 ")
    assert dublin_core(graph_of(BOOK, holdings), "dc-oai", id="h") == [
        ("title", "La mare. Tome 1"),
        ("identifier", "http://www.abes.fr/exemplaire/h/notice"),
        ("identifier", "RES 13 [cote]"),
        ("relation", "751059801 [RCR établissement]"),
        ("relation", "1 [Notice bibliographique]"),
        ("type", "exemplaire"),
    ]


def element(name, *records):
    cells = dublin_core(graph_of(*records), "dc-simple", id="1")
    return [value for each, value in cells if each == name]


def test_subjects_keep_their_order_and_their_numerals():
    book = """001 1
        600 #0$aLouis$dXIV$croi de France$f1638-1715
        600 #0$aLouis$dXV
        606 ##$aMer$xProtection$yFrance$xGuides"""
    assert sorted(element("subject", book)) == [
        "Louis XIV (roi de France ; 1638-1715)",
        "Louis XV",
        "Mer -- Protection -- France -- Guides",
    ]


def test_creators_are_authors_and_principal_responsibilities():
    book = """001 1
        712 02$aÉtat
        700 #1$aMartin$470
        701 #1$37$4070
        710 12$aCongrès$d12$eLyon$f1999"""
    sand = record("001 7\n200 #1$aSand", AUTHORITY)
    assert element("creator", book, sand) == [
        "Martin [Auteur]",
        "Sand [Auteur]",
        "Congrès (12 ; Lyon ; 1999)",
    ]
    assert element("contributor", book, sand) == ["État"]


def test_a_printer_is_no_publisher():
    assert element("publisher", "001 1\n214 #0$cSeuil\n214 #3$cImpr. Floch") == ["Seuil"]


def test_the_type_follows_the_leader():
    assert element("type", "LDR 00000nbm\n001 1") == ["texte manuscrit", "monographie", "Text"]
    assert element("type", "LDR 00000nj\n001 1") == ["enregistrement sonore", "Sound"]


def test_a_record_takes_from_the_work_and_the_expression_that_it_names():
    work = "001 W\n101 ##$aeng\n231 ##$aDracula\n501 #1$3S$aStoker$4070\n606 ##$aVampires$xRoman"
    text = "001 E\n101 ##$afre\n232 ##$3W$aDracula\n502 #1$aMolitor$4730"
    named = [record(each, AUTHORITY) for each in (work, text, "001 S\n200 #1$aStoker$bBram")]
    graph = graph_of(
        "001 1\n200 1#$aDracula\n507 1#$3E",
        "001 2\n200 1#$aDracula\n506 1#$3W\n700 #1$3S$aStoker",
        *named,
    )

    def taken(id):
        wanted = ("creator", "contributor", "language", "subject")
        return [value for name, value in dublin_core(graph, "dc-simple", id=id) if name in wanted]

    assert taken("1") == [
        "Stoker, Bram [Auteur]",
        "Molitor [Traducteur]",
        "fre",
        "Vampires -- Roman",
    ]
    # The work's language is not that of an edition, and its author is named once.
    assert taken("2") == ["Stoker, Bram", "Vampires -- Roman"]


def test_a_name_that_the_layer_lacks_is_given_as_cited():
    cells = dublin_core(records.graph_of(BOOK), "dc-oai", id="1")
    assert {"Sand, George", "Vie rurale -- Berry -- 19e siècle"} < {value for _, value in cells}
