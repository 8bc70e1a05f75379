"""What each field of a MARC 21 record gives. Expected values follow docs/mapping-marc21.md."""

import pytest

from support.marc21 import AUTHORITY, HOLDINGS, MUSIC, SERIAL, book, fixed, mapped, record, values

TITLE = "?m wemi:titre_principal ?t . ?t "
NAME = "[] wemi:nomen_cite ?n . ?n "
YEAR = "[] abes:annee_publication ?v"
UNIFORM = "?t a abes:Titre_uniforme ; "
NAMED = "/abes:a_pour_nomen/abes:valeur ?v"
ROLE = "?c wemi:agent [] ; wemi:code_role ?v"
LC = "http://id.loc.gov/authorities/names/n79021164"
PAIRED = "100 1#$6880-01$aQumayr, Yūḥannā,$eauthor.\n880 1#$6100-01/(3/r$aقمير، يوحنا،$eمؤلف."
SERIES = "490 1#$6880-02$aZhizn' ;$v3\n880 1#$6490-02/(N$aЖизнь ;$v3"

ROWS = [
    # Punctuation
    (
        "245 14$aThe salt road :$ba novel /$cIlse Tavernost.",
        TITLE + "abes:valeur ?v",
        ["The salt road"],
    ),
    ("245 14$aThe salt road :$ba novel /$cI. T.", TITLE + "wemi:responsabilite ?v", ["I. T."]),
    ("245 00$aC++ /$cAnon.", TITLE + "abes:valeur ?v", ["C++"]),
    ("245 00$aAnd then...", TITLE + "abes:valeur ?v", ["And then..."]),
    ("245 00$aDinner at Macy's.", TITLE + "abes:valeur ?v", ["Dinner at Macy's"]),
    ("245 00$aTides$h[sound recording] /$cX.", "[] wemi:type_document ?v", ["sound recording"]),
    ("250 ##$a2nd ed.", "[] abes:mention_edition ?v", ["2nd ed."]),
    (
        "260 ##$aWashington, D.C. :$bOwl Co.,$c1990.",
        "[] wemi:lieu|wemi:date ?v",
        ["1990", "Washington, D.C."],
    ),
    (
        "300 ##$a12 p. :$bill. ;$c21 cm.",
        "[] wemi:autres_caracteristiques|wemi:dimensions ?v",
        ["21 cm", "ill."],
    ),
    ("260 ##$aHull :$bOwl,$c19--", "[] wemi:date ?v", ["19--"]),
    # Titles
    ("245 14$aThe salt road.", TITLE + "wemi:non_classe ?v", ["The"]),
    ("245 13$aكتاب الملاهي", TITLE + "wemi:non_classe ?v", []),
    ("245 12$aالأيام", TITLE + "wemi:non_classe ?v", ["ال"]),
    (
        "245 00$aTides =$bMarées : poèmes",
        "[] a wemi:Titre_parallele ; abes:valeur|wemi:complement_titre ?v",
        ["Marées", "poèmes"],
    ),
    (
        "245 00$aTides ;$bCurrents /$cX.",
        "[] a abes:Titre_propre ; abes:valeur ?v",
        ["Currents", "Tides"],
    ),
    (
        "245 00$aTides /$cby Ann ; translated by Bo.",
        TITLE + "wemi:autre_responsabilite ?v",
        ["translated by Bo"],
    ),
    ("245 00$kPapers,$f1900-1950.", TITLE + "abes:valeur ?v", ["Papers"]),
    ("246 18$aOn tides", "[] a wemi:Titre_dos ; abes:valeur ?v", ["On tides"]),
    (
        "240 10$aMarées.$lEnglish.$sRevised.$f1990",
        UNIFORM + "abes:valeur|abes:qualificatif ?v",
        ["Marées"],
    ),
    ("130 0#$aBible.$pGenesis.$lFrench.", UNIFORM + "abes:valeur ?v", ["Bible. Genesis"]),
    ("240 10$aWorks.$f1990", UNIFORM + "abes:valeur ?v", []),
    ("240 10$aLaws, etc.", UNIFORM + "abes:valeur ?v", []),
    # Names and roles
    (
        "100 1#$aTavernost, Ilse,$d1931-2004,$eauthor.",
        NAME + "abes:nom|abes:prenom|wemi:dates ?v",
        ["1931-2004", "Ilse", "Tavernost"],
    ),
    (
        "100 0#$aLouis$bXIV,$cKing of France,",
        NAME + "abes:valeur|abes:qualificatif ?v",
        ["King of France", "Louis XIV"],
    ),
    (
        "100 1#$aEliot, T. S.$q(Thomas Stearns),",
        NAME + "abes:valeur|wemi:forme_developpee ?v",
        ["Eliot, T. S.", "Thomas Stearns"],
    ),
    (
        "100 1#$aGaskell,$cMrs.$q(Elizabeth),$d1810-1865.",
        NAME + "abes:valeur ?v",
        ["Gaskell, Elizabeth"],
    ),
    (
        "100 1#$aGaskell, Mrs.$q(Elizabeth),$d1810-1865.",
        NAME + "abes:valeur ?v",
        ["Gaskell, Elizabeth"],
    ),
    ("110 1#$aFrance.$bSénat.", NAME + "abes:valeur ?v", ["France. Sénat"]),
    (
        "111 2#$aTide Forum$n(2nd :$d1917 :$cHull)",
        NAME + "wemi:numerotation|wemi:dates|abes:qualificatif ?v",
        ["1917", "2nd", "Hull"],
    ),
    ("700 1#$aLeroy, Anne,$etranslator.$4trl", ROLE, ["730"]),
    ("700 1#$aLeroy, Anne,$eeditor and tr.", ROLE, ["340", "730"]),
    ("700 1#$aLeroy, Anne.$4http://id.loc.gov/vocabulary/relators/ill", ROLE, ["440"]),
    ("700 1#$aLeroy, Anne.$4stl", ROLE, ["stl"]),
    (
        "700 1#$aLeroy, Anne,$ecomposer (expression)",
        "?v wemi:a_pour_contribution/wemi:code_role '230'",
        ["1/e"],
    ),
    # Authorities
    (
        f"100 1#$aTwain, Mark.$0{LC}",
        "[] wemi:agent/owl:sameAs ?v",
        ["http://id.loc.gov/rwo/agents/n79021164"],
    ),
    (
        "100 1#$aTwain, Mark.$0(DLC)n  79021164",
        "[] wemi:agent/owl:sameAs ?v",
        ["http://id.loc.gov/rwo/agents/n79021164"],
    ),
    (
        "100 1#$0(DE-588)118624822$aTwain, Mark",
        "[] wemi:agent/owl:sameAs ?v",
        ["https://d-nb.info/gnd/118624822"],
    ),
    (
        "100 1#$aSand, George.$0https://www.idref.fr/027123456",
        "[] wemi:agent ?v",
        ["http://www.idref.fr/027123456"],
    ),
    ("003 XxU\n100 1#$aSand, George.$0(XxU)77", "[] wemi:agent ?v", ["autorite/77"]),
    ("003 XxU\n100 1#$aSand, George.$0(YyU)77", "[] wemi:agent ?v", ["externe/YyU/77"]),
    # Subjects
    (
        "650 #0$aTides$zWales$y19th century$vMaps.",
        "[] abes:a_pour_specification_lieu" + NAMED,
        ["Wales"],
    ),
    (
        "650 #0$aTides$zWales$y19th century$vMaps.",
        "[] wemi:a_pour_subdivision_de_forme" + NAMED,
        ["Maps"],
    ),
    (
        "651 #0$aChina$xHistory$0http://id.loc.gov/authorities/subjects/sh85024123",
        "[] a abes:Lieu ; owl:sameAs ?v",
        [],
    ),
    ("655 #7$aNovels.$2lcgft", "[] wemi:a_pour_genre" + NAMED, ["Novels"]),
    (
        f"100 1#$aTwain, Mark.$0{LC}\n600 10$aTwain, Mark.$tRoughing it.$0{LC}",
        "[] abes:a_pour_sujet [ a abes:Oeuvre ; abes:a_pour_nomen/wemi:titre_cite ?v ]",
        ["Roughing it"],
    ),
    (
        "100 1#$aTwain, Mark.\n600 10$aTwain, Mark.$tRoughing it.",
        "[] wemi:agent ?a . "
        "[] abes:a_pour_sujet/abes:a_pour_contributeur ?a . ?a abes:a_pour_nomen/abes:nom ?v",
        ["Twain"],
    ),
    # Other works and records
    ("700 12$aTwain, Mark.$tRoughing it.", "<1/m_1> abes:agrege" + NAMED, ["Roughing it"]),
    ("700 12$aTwain, Mark.$tRoughing it.", "[] wemi:agent ?v", []),
    (
        "700 12$aTwain, Mark.$tRoughing it.",
        "[] abes:agrege/abes:a_pour_contributeur" + NAMED,
        ["Twain, Mark"],
    ),
    (
        "700 1#$iParody of:$aTwain, Mark.$tRoughing it.",
        "<1/w> wemi:a_pour_lien/wemi:libelle_relation ?v",
        ["Parody of"],
    ),
    ("740 02$aCurrents.", "<1/m_1> abes:agrege" + NAMED, ["Currents"]),
    (
        "775 08$iReproduction of (manifestation):$tTides.$dHull : Owl, 1901",
        "<1/m_1> abes:est_une_reproduction_de" + NAMED,
        ["Tides"],
    ),
    ("775 08$tTides.$dHull : Owl, 1901", "[] a wemi:Lien ; wemi:date ?v", ["1901"]),
    ("003 XxU\n780 05$tEbb$w(OCoLC)5$w(XxU)9", "<1/w> wemi:absorbe ?v", ["9/w"]),
    ("003 DLC\n010 ##$a  2001000001\n785 00$tFlow$w(DLC)9", "<9/w> a ?v", []),
    ("830 #0$aHarbour studies ;$v3.", "<1/m_1> abes:est_agrege_dans" + NAMED, ["Harbour studies"]),
    # Dates and languages
    (fixed("r18732010") + "\n260 ##$c2010.", YEAR, ["2010"]),
    (fixed("s9999    ") + "\n260 ##$c1987.", YEAR, ["1987"]),
    (fixed("|1964    "), YEAR, ["1964"]),
    (fixed("s19uu    "), "[] wemi:annee_incertaine ?v", ["19.."]),
    (fixed()[:-3], "<1/e> wemi:code_langue ?v", []),
    (fixed(language="   ") + "\n041 0#$agerlat", "<1/e> wemi:code_langue ?v", ["ger", "lat"]),
    ("041 1#$aeng$hrus", "<1/w> wemi:code_langue ?v", ["rus"]),
    ("041 1#$aeng$h(rus)", "<1/w> wemi:code_langue ?v", ["rus"]),
    ("", "[] wemi:code_pays ?v", ["US"]),
    (fixed(middle=" " * 5 + "o" + " " * 11), "[] wemi:code_type_ressource ?v", ["l"]),
    # Numbers and notes
    ("020 ##$a9780374313227 (pbk.)\n020 ##$a0374313229", "[] abes:meta_nbmanif ?v", ["1"]),
    (
        "020 ##$a9780374313227 (pbk.)",
        "[] abes:isbn13|wemi:qualificatif_numero ?v",
        ["9780374313227", "pbk."],
    ),
    ("082 00$a823.7$aB", "[] abes:indice_dewey ?v", ["823.7"]),
    (
        "533 ##$aMicrofiche.$bHull :$cOwl,$d1990.",
        "[] wemi:note_reproduction ?v",
        ["Microfiche. Hull : Owl, 1990"],
    ),
    # Scripts
    (PAIRED, "[] wemi:agent" + NAMED, ["Qumayr, Yūḥannā", "قمير, يوحنا"]),
    (PAIRED, "[] wemi:agent [] ; wemi:rang ?v", ["1"]),
    (
        SERIES,
        "<1/m_1> wemi:a_pour_collection [ abes:a_pour_nomen ?a, ?b ] . "
        "?a wemi:autre_ecriture ?b ; abes:valeur ?v",
        ["Zhizn'", "Жизнь"],
    ),
    (fixed("nuuuuuuuu") + "\n880 ##$6260-00/(N$aМосква :$bНаука,$c1979.", YEAR, ["1979"]),
    (
        "700 1#$6880-01$aA, B.\n700 1#$6880-01$aC, D.\n880 1#$6700-01$aЖ, З.",
        "[] wemi:autre_ecriture ?v",
        [],
    ),
    (
        "700 1#$6880-01$iContainer of:$aA, B.$tC.\n880 1#$6700-01$iيتضمن:$aЖ, З.$tИ.",
        "[] abes:agrege|wemi:en_relation_avec ?w . ?w abes:a_pour_nomen/abes:valeur ?v ."
        "FILTER NOT EXISTS { [] wemi:en_relation_avec ?w }",
        ["C.", "И."],
    ),
    # Copies
    (
        "852 0#$aXxU$bStacks$hPR12$i.T5",
        "[] a abes:Item ; abes:cote|wemi:localisation ?v",
        ["PR12 .T5", "Stacks"],
    ),
    (
        "852 0#$aXxU$hPR12\n876 ##$p31\n876 ##$p32",
        "[] abes:cote 'PR12' ; abes:code_barre ?v",
        ["31", "32"],
    ),
    (
        "852 0#$aXxU\n852 0#$aYyU\n876 ##$p31",
        "[] abes:code_barre '31' ; abes:fait_partie_de ?v",
        [],
    ),
    ("995 ##$bX$f31$kPR12", "?v a abes:Item", []),
]


@pytest.mark.parametrize(
    ("fields", "pattern", "expected"), ROWS, ids=[row[0][-40:] for row in ROWS]
)
def test_a_field(fields, pattern, expected):
    assert values(fields, pattern) == expected


def test_a_name_is_the_same_nomen_as_in_unimarc():
    from wemi import profiles

    from support import records
    from support.marc21 import BASE

    unimarc = records.graph_of(
        "001 1\n200 1#$aT\n700 #1$aTavernost$bIlse$f1931-2004",
        profile=profiles.load("generic", base=BASE),
    )
    pattern = "[] wemi:nomen_cite ?v"
    nomens = values("100 1#$aTavernost, Ilse,$d1931-2004,$eauthor.", pattern)
    assert nomens == records.column(unimarc, pattern, BASE) != []


def test_a_numbered_piece_of_music_is_a_work_and_a_form_is_not():
    pattern = UNIFORM + "abes:qualificatif ?v"
    assert values(book("240 10$aSymphonies,$nno. 5", leader=MUSIC), pattern) == ["no. 5"]
    assert values(book("240 10$aSymphonies.$kSelections", leader=MUSIC), pattern) == []


def test_a_serial():
    serial = book(fixed("d19501998", middle="qr p" + " " * 13), leader=SERIAL)
    pattern = "[] a abes:Periodique ; abes:periodicite|abes:annee_publication_fin ?v"
    assert values(serial, pattern) == ["1998", "Trimestriel"]


def test_koha_has_its_copies_in_952_and_its_authorities_in_9():
    fields = "100 1#$aSand, George.$977\n952 ##$aMAIN$oFIC SAN$p31$g58.41"
    assert values(fields, "[] abes:cote|abes:code_barre ?v", "koha") == ["31", "FIC SAN"]
    assert values(fields, "[] wemi:nomen_cite [] ; wemi:agent ?v", "koha") == ["autorite/77"]


def test_an_authority():
    twain = record(
        """001 n  79021164
        003 DLC
        046 ##$f1835-11-30$g19100421$s1865
        100 1#$aTwain, Mark,$d1835-1910
        400 1#$aClemens, Samuel
        500 1#$wa$aSnodgrass, Quintus""",
        AUTHORITY,
    )
    of_entity = "[] wemi:autorite/"
    assert values(twain, of_entity + "owl:sameAs ?v") == ["http://id.loc.gov/rwo/agents/n79021164"]
    assert values(twain, of_entity + "(wemi:annee_debut|wemi:annee_fin) ?v") == ["1835", "1910"]
    assert values(twain, "[] abes:type_acces 'vpa' ; abes:valeur ?v") == ["Clemens, Samuel"]
    assert values(twain, of_entity + "wemi:a_pour_nom_anterieur" + NAMED) == ["Snodgrass, Quintus"]


def test_the_authority_of_a_work():
    work = record("001 5\n100 1#$aTwain, Mark,$d1835-1910.$tRoughing it", AUTHORITY)
    pattern = "[] a abes:Oeuvre ; wemi:vedette/(abes:valeur|wemi:auteur_cite) ?v"
    assert values(work, pattern) == ["Roughing it", "Twain, Mark, 1835-1910"]
    assert values(work, "[] a abes:Oeuvre ; abes:a_pour_contributeur" + NAMED) == ["Twain, Mark"]


def test_holdings():
    holdings = record(
        """001 h1
        004 1
        852 0#$aXxU$hQB611$i.C44
        853 20$81$av.$bno.$i(year)
        863 40$81.1$a1-3$b1-12$i1990-1992""",
        HOLDINGS,
    )
    pattern = "<1/m> abes:a_pour_item/(abes:cote|wemi:etat_collection) ?v"
    assert values(holdings, pattern) == ["QB611 .C44", "v.1:no.1 (1990)-v.3:no.12 (1992)"]


def test_what_is_odd_is_named_and_what_is_not_mapped_is_listed():
    result = mapped("008 eng\n020 ##$a12\n850 ##$aXxU")
    assert [each.code for each in result.diagnostics] == ["field-008-short", "isbn-malformed"]
    assert "850$a" in result.unmapped
