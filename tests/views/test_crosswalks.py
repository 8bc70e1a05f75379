"""ISAD(G)'s crosswalks: each row against EAD, USMARC and ISBD."""

import csv

import pytest
from lxml import html

from wemi.views import isadg, selection
from wemi.views.exporting import export

from support.archives import SAND, c, dublin_core, ead, family, graph_of, marc21, printed

HEADER = (
    '<eadid countrycode="FR">AID</eadid><filedesc><titlestmt><sponsor>Fondation</sponsor>'
    "</titlestmt></filedesc><profiledesc><creation><date>2024</date></creation>"
    "<descrules>DeMArch</descrules></profiledesc>"
)
PHYSDESC = (
    '<physdesc><extent>3 f.</extent><physfacet type="support">vélin</physfacet>'
    "<dimensions>20 cm</dimensions></physdesc>"
)


def top(said, attributes=""):
    return graph_of(ead(did=said, header=HEADER, attributes=f'id="u" {attributes}'))


def note(tag):
    return f"<{tag}><head>Titre</head><p>A</p><p>B</p></{tag}>"


def heading(tag, attributes=""):
    return f"<controlaccess><{tag} {attributes}>N</{tag}></controlaccess>"


def described(graph):
    (unit,) = isadg.described(graph, selection.chosen(graph, ["u"]))
    return unit


# The element, what the unit says, its attributes, and the values.
ISADG = [
    ("3.1.1", '<unitid countrycode="BE" repositorycode="A1">F 7</unitid>', "", ["BE A1 F 7"]),
    ("3.1.2", "<unittitle>Fonds X</unittitle>", "", ["Fonds X"]),
    ("3.1.3", "<unitdate>1900</unitdate><unitdate>1800</unitdate>", "", ["1900", "1800"]),
    ("3.1.4", "", 'level="subseries"', ["sous-série"]),
    ("3.1.5", PHYSDESC, "", ["3 f.", "vélin", "20 cm"]),
    ("3.1.5", "<physdesc>2 boxes</physdesc>", "", ["2 boxes"]),
    (
        "3.2.1",
        f"<origination><persname {SAND}/></origination><origination>Mairie</origination>",
        "",
        ["Sand, George (1804-1876) [http://www.idref.fr/900000015]", "Mairie"],
    ),
    ("3.2.2", note("bioghist"), "", ["A\nB"]),
    (
        "3.2.3",
        '<unitdate>1800</unitdate><unitdate datechar="accumulation">1900</unitdate>',
        "",
        ["1900"],
    ),
    ("3.2.4", note("custodhist"), "", ["A\nB"]),
    ("3.2.5", note("acqinfo"), "", ["A\nB"]),
    ("3.3.1", note("scopecontent"), "", ["A\nB"]),
    ("3.3.2", note("appraisal"), "", ["A\nB"]),
    ("3.3.3", note("accruals"), "", ["A\nB"]),
    ("3.3.4", note("arrangement"), "", ["A\nB"]),
    ("3.4.1", "", 'legalstatus="public"', ["public"]),
    ("3.4.1", "<accessrestrict><legalstatus>Privé</legalstatus></accessrestrict>", "", ["Privé"]),
    ("3.4.2", note("accessrestrict"), "", ["A\nB"]),
    ("3.4.3", note("userestrict"), "", ["A\nB"]),
    ("3.4.4", "", 'langmaterial="lat fre"', ["français", "latin"]),
    ("3.4.4", "<langmaterial>En <language>latin</language></langmaterial>", "", ["En latin"]),
    (
        "3.4.5",
        f"<physdesc><physfacet>Taché</physfacet></physdesc>{note('phystech')}",
        "",
        ["Taché", "A\nB"],
    ),
    ("3.4.6", note("otherfindaid"), "", ["A\nB"]),
    ("3.5.1", note("originalsloc"), "", ["A\nB"]),
    ("3.5.2", note("altformavail"), "", ["A\nB"]),
    ("3.5.3", note("relatedmaterial"), "", ["A\nB"]),
    ("3.5.4", note("separatedmaterial"), "", ["A\nB"]),
    ("3.5.5", note("bibliography"), "", ["Titre : A\nB"]),
    ("3.6.1", f"{note('odd')}<note><p>C</p></note>", "", ["Titre : A\nB", "C"]),
    ("3.7.1", note("processinfo"), "", ["A\nB", "2024"]),
    ("3.7.2", "", "", ["DeMArch"]),
    ("3.7.3", "", "", ["2024"]),
]
SUBJECT = 'role="subject"'
# What the unit says, its attributes, and the fields of those tags.
USMARC = [
    ("", 'langmaterial="eng fre"', ["041 ##$aeng$afre"]),
    (
        f'<origination><persname role="aut" {SAND}/>'
        '<corpname role="070">B</corpname></origination>',
        "",
        [
            "100 1#$aSand, George (1804-1876)$eAuteur$0http://www.idref.fr/900000015",
            "710 2#$aB$eAuteur",
        ],
    ),
    ('<origination><famname role="070">N</famname></origination>', "", ["100 3#$aN$eAuteur"]),
    ('<origination><corpname role="070">N</corpname></origination>', "", ["110 2#$aN$eAuteur"]),
    (
        '<origination><corpname role="070" encodinganalog="111">N</corpname></origination>',
        "",
        ["111 2#$aN$eAuteur"],
    ),
    ('<unittitle encodinganalog="130">N</unittitle>', "", ["130 0#$aN"]),
    (heading("title", 'encodinganalog="240"'), "", ["240 00$aN"]),
    ("<unittitle>N</unittitle><unitdate>1900</unitdate>", "", ["245 00$aN$f1900"]),
    (PHYSDESC, "", ["300 ##$a3 f.$bvélin$c20 cm"]),
    (PHYSDESC, "", ["340 ##$avélin$b20 cm"]),
    (
        note("organization") + "<arrangement>C</arrangement>",
        'level="fonds"',
        ["351 ##$bA ; B$bC$cfonds"],
    ),
    ("<odd><p>A</p></odd>", "", ["500 ##$aA"]),
    (note("accessrestrict"), "", ["506 ##$aA ; B"]),
    ('<bibliography><bibref href="u">A</bibref></bibliography>', "", ["510 3#$aA$uu"]),
    (f"{note('scopecontent')}<abstract>C</abstract>", "", ["520 2#$aA ; B", "520 3#$aC"]),
    (note("prefercite"), "", ["524 ##$aA ; B"]),
    (note("altformavail"), "", ["530 ##$aA ; B"]),
    ("", "", ["536 ##$aFondation"]),
    (note("userestrict"), "", ["540 ##$aA ; B"]),
    (note("acqinfo"), "", ["541 ##$aA ; B"]),
    (note("separatedmaterial"), "", ["544 0#$nA ; B"]),
    (
        f'{note("bioghist")}<abstract encodinganalog="545">C</abstract>',
        "",
        ["545 ##$aA ; B", "545 ##$aC"],
    ),
    (note("otherfindaid"), "", ["555 0#$aA ; B"]),
    (note("custodhist"), "", ["561 ##$aA ; B"]),
    ("<bibliography><p>A</p></bibliography>", "", ["581 ##$aA"]),
    (note("processinfo"), "", ["583 ##$aA ; B"]),
    (note("accruals"), "", ["584 ##$aA ; B"]),
    (heading("persname", SUBJECT) + heading("famname", SUBJECT), "", ["600 14$aN", "600 34$aN"]),
    (heading("corpname", f'{SUBJECT} source="naf"'), "", ["610 27$aN$2naf"]),
    (heading("corpname", 'encodinganalog="611"'), "", ["611 24$aN"]),
    (heading("title", SUBJECT), "", ["630 04$aN"]),
    (heading("subject", 'source="lcsh"'), "", ["650 #7$aN$2lcsh"]),
    (heading("geogname", SUBJECT), "", ["651 #4$aN"]),
    (heading("genreform", 'source="aat"'), "", ["655 #7$aN$2aat"]),
    (heading("occupation", 'source="itoamc"'), "", ["656 #7$aN$2itoamc"]),
    (heading("function"), "", ["657 #7$aN$2local"]),
    (heading("subject", 'source="local"'), "", ["690 ##$aN"]),
    (
        heading("persname", 'encodinganalog="700"') + heading("famname", 'encodinganalog="700"'),
        "",
        ["700 1#$aN", "700 3#$aN"],
    ),
    (heading("corpname", 'role="Donor (dnr)"'), "", ["710 2#$aN$eDonateur"]),
    (heading("corpname", 'encodinganalog="711"'), "", ["711 2#$aN"]),
    (heading("name", 'encodinganalog="720"'), "", ["720 ##$aN"]),
    (heading("title"), "", ["730 0#$aN"]),
    ("<unittitle>Sur <title>N</title></unittitle>", "", ["740 0#$aN"]),
    ("<unittitle><geogname>N</geogname></unittitle>", "", ["752 ##$aN"]),
    (
        "<repository>Archives</repository><physloc>Cave</physloc><unitid>F 7</unitid>",
        "",
        ["852 ##$aArchives$cCave$jF 7"],
    ),
]


@pytest.mark.parametrize(
    ("element", "said", "attributes", "values"), ISADG, ids=[r[0] for r in ISADG]
)
def test_isadg_row(element, said, attributes, values):
    assert described(top(said, attributes)).values[element] == values


def test_every_isadg_element_has_a_row():
    assert {row[0] for row in ISADG} == set(isadg.ELEMENTS)


@pytest.mark.parametrize(
    ("said", "attributes", "fields"), USMARC, ids=[r[2][0][:3] for r in USMARC]
)
def test_usmarc_row(said, attributes, fields):
    tags = " ".join(field[:3] for field in fields)
    assert printed(marc21(top(said, attributes)), tags) == fields


def test_a_unit_has_the_language_of_its_041_in_its_008():
    language = '<langmaterial><language langcode="lat">latin</language></langmaterial>'
    record = marc21(graph_of(ead(c("u", "<unittitle>Registre</unittitle>"), language)))
    assert (record.first("041", "a"), record.first("008")[35:]) == ("lat", "lat d")


def test_a_marc21_record_stands_alone():
    graph = family(
        '<unitid type="division">2</unitid><dao href="http://x.example/"/>',
        '<unittitle>Série</unittitle><unitid type="cote">Ms 1</unitid>'
        '<unitdate normal="1800/1810"/>',
        f"<origination><corpname>Mairie</corpname></origination>{note('accessrestrict')}",
    )
    record = marc21(graph)
    assert (record.leader[5:10], marc21(graph, "top").leader[5:10]) == ("npdaa", "npcaa")
    assert (record.first("008")[6:15], len(record.first("008"))) == ("i18001810", 40)
    assert (record.first("003"), record.first("008")[35:38]) == ("FR-341725201", "|||")
    assert printed(record, "1 2 5 7 8") == [
        "110 2#$aMairie$eProducteur du fonds ou collectionneur",
        "245 00$a[Sans titre]",
        "506 ##$aA ; B",
        "773 0#$tSérie$w(FR-341725201)p",
        "852 ##$aBibliothèque$jMs 1 / 2",
        "856 41$uhttp://x.example/",
    ]


def test_csv_marks_inherited_values_and_keeps_formulas_as_text(tmp_path):
    graph = family(
        "<unittitle>=1+1</unittitle>",
        f"<unitdate>1900</unitdate>{note('scopecontent')}",
        f"<origination>Mairie</origination><unitdate>1800</unitdate>{note('accessrestrict')}",
    )
    assert export(graph, "isadg", tmp_path / "out.csv") == 3
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["id"] for row in rows] == ["top", "p", "u"]
    assert {column: cell for column, cell in rows[2].items() if cell} == {
        "id": "u",
        "parent": "p",
        "depth": "2",
        "3.1.2 Titre": "'=1+1",
        "3.1.3 Dates": "1900",
        "3.2.1 Producteur": "Mairie",
        "3.4.2 Accessibilité": "A\nB",
        "inherited": "3.1.3 3.2.1 3.4.2",
    }


def inventory(graph, folder, ids=()):
    export(graph, "isadg", folder / "out.html", ids=ids)
    return html.parse(str(folder / "out.html")).findall(".//article")


def test_isbd_areas_and_their_punctuation(tmp_path):
    said = (
        '<unitid type="cote">Ms 1</unitid><unittitle type="a">Livre</unittitle>'
        '<unittitle type="b">كتاب</unittitle><unitdate>vers 1500.</unitdate>'
        '<origination><persname>A</persname></origination><persname role="070">B</persname>'
        f'<genreform type="type de document">texte manuscrit</genreform>{PHYSDESC}{note("odd")}'
    )
    article = inventory(family(said), tmp_path)[2]
    assert article.findtext("p").strip() == "Ms 1"
    assert article.findtext("div/p") == (
        "Livre = كتاب [Texte manuscrit] / A ; B. — vers 1500. — 3 f. : vélin ; 20 cm"
    )
    assert [term.text for term in article.iterfind(".//dt")] == ["Notes"]


def test_an_inventory_repeats_nothing_unless_the_higher_level_is_left_out(tmp_path):
    graph = family(top=note("accessrestrict"))
    has_access = ["Accessibilité" in a.text_content() for a in inventory(graph, tmp_path)]
    assert has_access == [True, False, False]
    assert "Accessibilité" in inventory(graph, tmp_path, ["u"])[0].text_content()


def test_markup_in_an_inventory_stays_text(tmp_path):
    text = "&lt;script&gt;alert(1)&lt;/script&gt;"
    said = f"<unitid>{text}</unitid><unittitle>{text}</unittitle><odd><p>{text}</p></odd>"
    articles = inventory(graph_of(ead(c("u", said), did=said, header=HEADER)), tmp_path)
    assert articles[1].text_content().count("<script>alert(1)</script>") == 3
    assert not articles[0].getroottree().findall(".//script")


@pytest.mark.parametrize(
    ("own", "dates"),
    [
        ('<unitdate normal="/1958"/>', "iuuuu1958"),
        ('<unitdate normal="1958"/>', "s1958    "),
        ("<unitdate>XXe</unitdate>", "i19012000"),
        ("<unitdate>s.d.</unitdate>", "nuuuuuuuu"),
        ("", "i18001900"),
    ],
)
def test_a_units_own_date_is_not_overridden(own, dates):
    graph = family(own, top='<unitdate normal="1800/1900"/>')
    assert marc21(graph).first("008")[6:15] == dates


@pytest.mark.parametrize(
    ("own", "codes"), [("<langmaterial>Latin</langmaterial>", []), ("", ["fre"])]
)
def test_a_units_own_langmaterial_is_not_overridden(own, codes):
    graph = family(own, top='<langmaterial><language langcode="fre"/></langmaterial>')
    assert dublin_core(graph, "dc-simple", "language") == codes
    assert printed(marc21(graph), "041") == [f"041 ##$a{code}" for code in codes]
