"""Authority and holdings records."""

import pytest

from support.records import AUTHORITY, column, graph_of, mapped, record

IDREF = "http://www.idref.fr/"
NODE = f"<{IDREF}7>"


def authority(fields):
    return record(f"001 7\n{fields}", AUTHORITY)


def values(fields, pattern):
    return column(graph_of(authority(fields)), pattern)


@pytest.mark.parametrize(
    ("heading", "kind", "value"),
    [
        ("200 #1$aSand$bGeorge$f1804-1876", "abes:Personne", "Sand, George"),
        ("210 02$aFrance$bSénat", "abes:Collectivite", "France. Sénat"),
        ("215 ##$aBerry", "abes:Lieu", "Berry"),
        ("220 ##$aDupin$cfamille", "wemi:Famille", "Dupin"),
        ("230 ##$aBible", "abes:Oeuvre", "Bible"),
        ("231 ##$aNosferatu$cfilm", "abes:Oeuvre", "Nosferatu"),
        ("232 ##$aNosferatu$mFrançais", "abes:Expression", "Nosferatu"),
        ("240 ##$aSand$tIndiana", "abes:Oeuvre", "Indiana"),
        ("240 ##$1200 1$aSand$1230  $aIndiana", "abes:Oeuvre", "Indiana"),
        ("241 #1$oISNI 0000 0001$aStoker$tDracula", "abes:Oeuvre", "Dracula"),
        ("250 ##$aMer$xHistoire", "abes:Concept", "Mer -- Histoire"),
        ("280 ##$aRomans", "abes:Concept", "Romans"),
    ],
)
def test_heading(heading, kind, value):
    pattern = f"{NODE} a {kind} ; wemi:vedette [ abes:type_acces 'paa' ; abes:valeur ?v ]"
    assert values(heading, pattern) == [value]


def test_variants_and_other_scripts():
    fields = "200 #1$aTolstoï\n400 #1$aTolstoy\n700 #1$7ba0yca0y$8frerus$aТолстой"
    named = f"{NODE} abes:a_pour_nomen "
    assert values(fields, named + "[ abes:type_acces 'vpa' ; abes:valeur ?v ]") == ["Tolstoy"]
    russian = "[ abes:alphabet 'cyrillique' ; abes:langue 'russe' ; abes:valeur ?v ]"
    assert values(fields, named + russian) == ["Толстой"]


def test_relations():
    fields = "250 ##$aMer\n550 ##$5g$31$aEau\n550 ##$5h$32$aMarée\n510 02$5z$0Voir$33$aIfremer"
    assert values(fields, f"{NODE} skos:broader ?v") == [f"{IDREF}1"]
    assert values(fields, f"{NODE} skos:narrower ?v") == [f"{IDREF}2"]
    assert values(fields, f"{NODE} wemi:en_relation_avec ?v . ?v a abes:Collectivite") == [
        f"{IDREF}3"
    ]
    assert values(fields, f"?l wemi:cible <{IDREF}3> ; wemi:libelle_relation ?v") == ["Voir"]


@pytest.mark.parametrize(
    ("coded", "years"),
    [
        ("$a 18040701$b 18760608", ["1804", "1876"]),
        ("$a 18040701  18760608 ", ["1804", "1876"]),
        ("$a-0106$b-0043", ["-0043", "-0106"]),
        ("$a 19XX", []),
    ],
)
def test_dates(coded, years):
    pattern = f"{NODE} wemi:annee_debut|wemi:annee_fin ?v"
    assert values(f"103 ##{coded}\n200 #1$aA", pattern) == years


def test_identifiers_and_sources():
    fields = """010 ##$a0000 0001 2022 8449
        033 ##$ahttp://catalogue.bnf.fr/ark:/12148/cb12192065j
        035 ##$a12345$2VIAF
        035 ##$ahttp://other.example/1
        200 #1$aBest
        810 ##$aDictionnaire$bp. 3"""
    assert values(fields, f"{NODE} owl:sameAs ?v") == [
        "http://catalogue.bnf.fr/ark:/12148/cb12192065j",
        "http://data.bnf.fr/ark:/12148/cb12192065j#about",
        "http://isni.org/isni/0000000120228449",
        "http://viaf.org/viaf/12345",
        f"{IDREF}7/id",
        "https://data.bnf.fr/ark:/12148/cb12192065j#about",
        "https://isni.org/isni/0000000120228449",
    ]
    assert values(fields, "?n wemi:a_pour_source/wemi:citation ?v") == ["Dictionnaire"]


@pytest.mark.parametrize("profile", ["sudoc", "bnf", "generic", "bnrm"])
def test_an_authority_fills_the_node_that_a_book_cites(profile):
    graph = graph_of("001 7\n700 #1$37$aS$4070", authority("200 #1$aSand"), profile=profile)
    assert column(graph, "?w abes:a_pour_contributeur/wemi:vedette/abes:valeur ?v") == ["Sand"]
    assert len(column(graph, "?v a abes:Wemi")) == 1


def test_a_work_record_fills_the_work_that_a_579_names():
    work = authority("241 #1$aSand$tIndiana\n501 #1$38$aSand\n511 02$39$aStudio$4630")
    graph = graph_of("001 1\n200 1#$aIndiana\n579 ##$37", work)
    of_book = "<7_1/wemi> wemi:oeuvre"
    assert column(graph, f"{of_book}/wemi:vedette/abes:valeur ?v") == ["Indiana"]
    assert column(graph, f"{of_book}/abes:a_pour_contributeur ?v") == [f"{IDREF}8", f"{IDREF}9"]
    roles = f"{of_book}/wemi:a_pour_contribution/abes:role ?v"
    assert column(graph, roles) == ["Auteur", "Producteur"]


def test_an_authority_with_a_blank_leader_is_known_by_its_fields():
    assert mapped("LDR 00000n\n001 7\n152 ##$bNP\n200 #1$aSand").kind == "authority"


def test_an_authority_with_no_heading_is_reported():
    assert [each.code for each in mapped(authority("300 ##$aNote")).diagnostics] == ["no-heading"]


def test_holdings_are_an_item_of_the_book_that_they_name():
    holdings = "001 1\n004 2\n070 ##$aI7\n252 ##$aBM$bAdultes$jR SAN$mC01"
    graph = graph_of(holdings, "001 2\n200 1#$aIndiana")
    item = "?cited owl:sameAs <2/m_1> ; abes:a_pour_item"
    said = "abes:inventaire|wemi:localisation|abes:cote|abes:code_barre|abes:fait_partie_de"
    assert column(graph, f"{item}/({said}) ?v") == ["Adultes", "C01", "I7", "R SAN", "rcr/BM/fonds"]
    assert mapped(holdings).descriptions[0].institutions == ("BM",)
