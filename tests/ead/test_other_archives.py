"""Outside Calames the archivist's meaning wins: nothing false is said, and no fact is lost."""

import pytest

from wemi.views import isadg, selection

from support.archives import c, dublin_core, ead, graph_of, mapped, marc21, printed, unimarc
from support.records import column

GENERIC = "<eadid>F</eadid>"
CLOSED = "<accessrestrict><p>Fermé.</p></accessrestrict>"


def graph(said, top="", header=GENERIC):
    return graph_of(ead(c("u", rest=said), rest=top, header=header))


def element(graph, code, id="F_u"):
    (unit,) = isadg.described(graph, selection.chosen(graph, [id]))
    return unit.values.get(code, [])


def values(said, path):
    return column(graph(said), f"[] {path} ?v")


@pytest.mark.parametrize(
    ("inside", "condition"),
    [
        ("<head>Conditions Governing Access</head>", "Fermé."),
        ("<head>Zugangsbedingungen</head><p/>", "Fermé."),
        ("<head>Original non communicable depuis</head><p/>", "Fermé."),
        (
            "<accessrestrict><head>Statut</head><legalstatus>P</legalstatus></accessrestrict>",
            "Fermé.",
        ),
        ('<p><extref href=""/>.</p>', "Fermé."),
        ("<head>Sur autorisation</head>", "Sur autorisation"),
        ("<head>Communicabilité</head><p>Libre</p>", "Libre"),
        ("<head>Non communicable depuis</head><p>2013</p>", "Non communicable depuis : 2013"),
        ("<list><head>Vide</head></list><p>Libre</p>", "Libre"),
        ('<p><extref href="http://x.example/"/></p>', "[Lien : http://x.example/]"),
        ('<p>Voir <ptr target="other"/></p>', "Voir Dérogation"),
    ],
)
def test_only_a_condition_replaces_an_inherited_one(inside, condition):
    top = f'{CLOSED}<odd><p id="other">Dérogation</p></odd>'
    described = graph(f"<accessrestrict>{inside}</accessrestrict>", top)
    assert element(described, "3.4.2") == [condition]


def test_a_pointer_does_not_reach_what_is_internal():
    top = '<odd audience="internal"><p id="x">Secret</p></odd>'
    assert element(graph('<odd><p>Voir <ptr target="x"/></p></odd>', top), "3.6.1") == ["Voir"]


@pytest.mark.parametrize(
    ("kind", "brief", "full", "count"),
    [
        ("analyticover", "<unitid>I</unitid>", "<unitid>I.</unitid><unittitle>T</unittitle>", 1),
        (
            "analyticover",
            "<unittitle>T, <unitdate>1900</unitdate></unittitle>",
            "<unittitle>T</unittitle>",
            1,
        ),
        (
            "analyticover",
            "<unitid>I</unitid><unittitle>T</unittitle>",
            "<unitid>II</unitid><unittitle>T</unittitle>",
            2,
        ),
        (
            "",
            "<unitid>I</unitid><unittitle>T</unittitle>",
            "<unitid>I</unitid><unittitle>T</unittitle>",
            1,
        ),
        ("", "<unittitle>T</unittitle>", "<unittitle>T</unittitle>", 2),
    ],
)
def test_an_overview_and_a_detailed_list_describe_one_series(kind, brief, full, count):
    overview = f'<dsc type="{kind}"><c><did>{brief}</did>{CLOSED}</c></dsc>'
    described = graph_of(ead(c("s", full, c("u")), rest=overview, header=GENERIC))
    assert len(column(described, "?v wemi:profondeur 1")) == count
    assert element(described, "3.4.2") == ["Fermé."] * (count == 1)


@pytest.mark.parametrize(
    ("dates", "coded", "title", "dc"),
    [
        ("<unitdate>1931-44</unitdate>", "f19311944", "$f1931-44", ["1931/1944"]),
        (
            "<unitdate>1925</unitdate><unitdate>1900</unitdate>",
            "f19001925",
            "$f1925, 1900",
            ["1925", "1900"],
        ),
        (
            "<unitdate>1900</unitdate><unitdate>1958-</unitdate>",
            "f1900    ",
            "$f1900, 1958-",
            ["1900", "1958/"],
        ),
        (
            '<unitdate type="bulk">1930</unitdate><unitdate>1900-1960</unitdate>',
            "f19001960",
            "$f1900-1960$g1930",
            ["1900/1960"],
        ),
        (
            '<unitdate datechar="digitized">2019</unitdate><unitdate>1910</unitdate>',
            "d1910    ",
            "$f1910",
            ["1910"],
        ),
        (
            '<unitdate label="Numérisation">2019</unitdate>',
            "d1800    ",
            "",
            ["1800 [date de l'ensemble]"],
        ),
        (
            '<unitdate era="bce" normal="1200/1100">X</unitdate>',
            "u        ",
            "$fX",
            ["-1200/-1100"],
        ),
        (
            '<unitdate normal="7193/1799">1793-an VII</unitdate>',
            "f17931799",
            "$f1793-an VII",
            ["7193/1799"],
        ),
    ],
)
def test_the_span_of_a_unit(dates, coded, title, dc):
    described = graph(f"<unittitle>T</unittitle>{dates}", "<unitdate>1800</unitdate>")
    assert printed(unimarc(described, "F_u"), "100")[0][16:25] == coded
    assert printed(marc21(described, "F_u"), "245") == [f"245 00$aT{title}"]
    assert dublin_core(described, "dc-simple", "date", "F_u") == dc


def test_a_date_that_is_not_the_span_says_so():
    said = '<unitdate>1910</unitdate><unitdate datechar="digitized">2019</unitdate>'
    assert element(graph(said), "3.1.3") == ["1910", "2019 [numérisation]"]


@pytest.mark.parametrize(
    "around",
    [
        "<odd><bibref>{}</bibref></odd>",
        "<scopecontent><p><archref>{}</archref></p></scopecontent>",
        *(
            f"<{tag}><p>{{}}</p></{tag}>"
            for tag in ("relatedmaterial", "altformavail", "processinfo")
        ),
    ],
)
def test_what_is_cited_is_only_mentioned(around):
    said = around.format(
        '<persname role="auteur">A</persname><origination>B</origination><unitdate>1600</unitdate>'
    )
    assert values(said, "wemi:mentionne/abes:a_pour_nomen/abes:valeur") == ["A", "B"]
    assert values(said, "wemi:point_acces|wemi:producteur|wemi:a_pour_datation") == []


@pytest.mark.parametrize(
    ("attributes", "tag"), [("", "600"), ('role="aut"', "700"), ('encodinganalog="700"', "700")]
)
def test_an_indexed_name_is_a_subject_unless_it_says_otherwise(attributes, tag):
    said = f"<controlaccess><persname {attributes}>N</persname></controlaccess>"
    assert [field[:3] for field in printed(marc21(graph(said), "F_u"), "6 70")] == [tag]


@pytest.mark.parametrize(
    ("said", "code", "texts"),
    [
        ("<bioghist><head>Anne Roy</head><p>Née.</p></bioghist>", "3.2.2", ["Anne Roy : Née."]),
        ("<bioghist><head>Biographical note</head><p>Née.</p></bioghist>", "3.2.2", ["Née."]),
        ('<materialspec label="Scale:">1:500</materialspec>', "3.4.5", ["Scale : 1:500"]),
        (
            '<odd><p><extref href="a.pdf">Liste</extref>.</p></odd>',
            "3.6.1",
            ["Liste [Lien : a.pdf]."],
        ),
        ('<odd><p><extptr href="a.pdf" title="T"/></p></odd>', "3.6.1", ["T [Lien : a.pdf]"]),
        ('<descgrp><p><ref href="a.pdf">L</ref></p></descgrp>', "3.6.1", ["L [Lien : a.pdf]"]),
        ("<unittitle>Lettres<unitdate>1790</unitdate></unittitle>", "3.1.2", ["Lettres 1790"]),
        ("<unittitle>و<persname>علي</persname></unittitle>", "3.1.2", ["وعلي"]),
    ],
)
def test_heads_labels_and_links(said, code, texts):
    assert element(graph(said), code) == texts


@pytest.mark.parametrize(
    ("parts", "text"),
    [
        ('<extent label="Métrage">2,5</extent>', "Métrage : 2,5"),
        ('<extent unit="ml">env. 3</extent>', "env. 3 ml"),
        ('<extent unit="ml">3 environ</extent>', "3 ml environ"),
        ('<dimensions unit="mm">21 x 14 cm</dimensions>', "21 x 14 cm"),
        (
            '<dimensions type="haut" unit="mm">9</dimensions><dimensions>9</dimensions>',
            "haut : 9 mm ; 9",
        ),
    ],
)
def test_measures(parts, text):
    assert element(graph(f"<physdesc>{parts}</physdesc>"), "3.1.5") == [text]


@pytest.mark.parametrize(
    ("containers", "text"),
    [
        ("box 1|folder 7|box 2|folder 7", "box 1, folder 7 ; box 2, folder 7"),
        ("box 1|folder 7|folder 8", "box 1, folder 7 ; box 1, folder 8"),
        ("box 1|box 2|folder 7 1|folder 9 2", "box 1, folder 7 ; box 2, folder 9"),
        ("folder 7 5", "crate 5, folder 7"),
    ],
)
def test_containers_keep_their_pairs(containers, text):
    said = "".join(
        f'<container type="{kind}" id="n{number}" parent="n{"".join(parent)}">{number}</container>'
        for kind, number, *parent in map(str.split, containers.split("|"))
    )
    described = graph(said, '<container type="crate" id="n5">5</container>')
    assert element(described, "3.6.1") == [f"Conditionnement : {text}"]


@pytest.mark.parametrize(
    ("unitids", "shelfmarks", "listed"),
    [
        ('<unitid label="cote_ancienne">A</unitid><unitid>B</unitid>', ["B"], "B"),
        ('<unitid type="former">A</unitid><unitid type="identifiant">B</unitid>', ["B"], "B"),
        ('<unitid label="internal_id">0</unitid><unitid label="main_id">B</unitid>', ["B"], "B"),
        ('<unitid type="accession">A</unitid>', [], "A"),
    ],
)
def test_the_current_shelfmark(unitids, shelfmarks, listed):
    assert values(unitids, "abes:cote") == shelfmarks
    assert printed(unimarc(graph(unitids), "F_top"), "327")[0].endswith(f"[{listed}] Sans titre")


def test_the_parts_of_a_path_are_one_object_with_no_address():
    said = (
        '<daogrp><daoloc role="dossier" href="/r/9Z"/><daoloc role="premier" href="001"/></daogrp>'
    )
    assert values(said, "abes:uri") == []
    assert element(graph(said), "3.5.2") == ["Reproduction numérique : dossier /r/9Z, premier 001"]


def test_children_with_one_title_are_all_listed():
    described = graph_of(ead(*(c(id, "<unittitle>T</unittitle>") for id in "abc"), header=GENERIC))
    assert printed(unimarc(described, "F_top"), "327") == ["327 1#$aContient : T$aT$aT"]


def test_languages_take_their_bibliographic_code():
    said = "".join(f'<language langcode="{code}"/>' for code in ("fra", "de-CH", "FRE", "lat eng"))
    described = graph(f"<langmaterial>{said}</langmaterial>")
    assert printed(unimarc(described, "F_u"), "101") == ["101 ##$afre$ager$alat$aeng"]


def test_the_subtitle_and_publisher_of_a_finding_aid():
    header = (
        f"{GENERIC}<filedesc><titlestmt><subtitle>S</subtitle></titlestmt>"
        "<publicationstmt><publisher>P</publisher></publicationstmt></filedesc>"
    )
    assert element(graph("", header=header), "3.7.1", "F_top") == ["Sous-titre : S", "Éditeur : P"]
    assert mapped(ead(header=header)).unmapped == []


def test_two_agencies_do_not_share_a_local_number():
    said = '<origination><persname authfilenumber="12">N</persname></origination>'
    aids = (
        ead(did=said, header=f"<eadid>{id}</eadid>") for id in ("FRAD01_a", "FRAD01_b", "FRAD02_a")
    )
    assert sorted(set(column(graph_of(*aids), "[] wemi:producteur ?v"))) == [
        "http://example.org/generic/autorite/personne/12@FRAD01",
        "http://example.org/generic/autorite/personne/12@FRAD02",
    ]


def test_a_name_of_no_stated_kind_reaches_unimarc():
    said = "<origination>Mairie</origination><controlaccess><name>N</name></controlaccess>"
    described = graph(said, "<origination><persname>Roy</persname></origination>")
    assert printed(unimarc(described, "F_u"), "61 7") == ["610 ##$aN", "730 ##$aMairie$4070"]


def test_a_date_in_words_and_its_structured_twin_are_one():
    said = (
        "<unitdate>1940s</unitdate><unitdatestructured><daterange>"
        '<fromdate standarddate="1940"/><todate standarddate="1949"/>'
        "</daterange></unitdatestructured>"
    )
    assert values(said, "wemi:date_saisie|wemi:date_normale") == ["1940/1949", "1940s"]


def test_a_unit_with_no_id_has_no_permalink():
    described = graph_of(ead("<c><did><unittitle>T</unittitle></did></c>", c("u")))
    unnamed, named = dublin_core(described, "dc-qualified", "hasPart", "top")
    assert unnamed.endswith("/wemi")
    assert named == "http://www.calames.abes.fr/pub/ms/u"


def test_a_series_listed_twice_in_detail_keeps_the_overviews_restriction():
    did = "<unitid>I</unitid>"
    overview = f'<dsc type="analyticover"><c><did>{did}</did>{CLOSED}</c></dsc>'
    described = graph_of(ead(c("s", did), c("u", did), rest=overview, header=GENERIC))
    assert element(described, "3.4.2") == ["Fermé."]


@pytest.mark.parametrize(
    ("href", "is_address"),
    [("listes/1896", False), ("Fr\\a\\1.jpg", False), ("vues/1.jpg", True), ("http://a/b", True)],
)
def test_a_folder_is_no_address(href, is_address):
    assert values(f'<dao href="{href}"/>', "abes:uri") == [href] * is_address


def test_an_address_is_not_the_name_of_a_repository():
    top = "<repository><address><addressline>Rue A</addressline></address>Centre</repository>"
    described = graph_of(ead(did=top, header=GENERIC))
    assert column(described, "[] wemi:nom_etablissement ?v") == ["Centre"]


LANGUAGES = '<langmaterial><language langcode="lat"/><language langcode="fre"/></langmaterial>'


@pytest.mark.parametrize(
    ("own", "code"),
    [
        ("", "lat"),
        ('<langmaterial><language langcode="oci"/></langmaterial>', "oci"),
        ("<langmaterial>Patois</langmaterial>", "|||"),
    ],
)
def test_the_008_has_the_first_language_of_the_041(own, code):
    (field,) = printed(marc21(graph(own, top=LANGUAGES), "F_u"), "008")
    assert field.endswith(f"{code} d")
