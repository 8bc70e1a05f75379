"""The bibliographic record beyond ABES's table, and records that are not as they should be."""

import pytest

from support.records import BOOK, MANUSCRIPT, column, graph_of, mapped, record
from support.unimarc_view import lines, unimarc

CODED = "100 ##$a20200101d{}    k  y0frey50      ba"


def values(fields, pattern, leader=BOOK, profile="sudoc"):
    graph = graph_of(record(f"001 1\n{fields}", leader), profile=profile)
    base = "http://www.abes.fr/" if profile == "sudoc" else f"http://example.org/{profile}/"
    return column(graph, pattern, base)


def codes(text):
    return [diagnostic.code for diagnostic in mapped(text).diagnostics]


@pytest.mark.parametrize(
    ("field", "path", "expected"),
    [
        ("021 ##$aMA$b2007/12", "wemi:depot_legal", "2007/12"),
        ("073 #0$a9782070368228", "wemi:ean", "9782070368228"),
        ("102 ##$aMA", "wemi:code_pays", "MA"),
        ("105 ##$ay   z   000yy", "wemi:codes_texte", "y   z   000yy"),
        ("106 ##$ah", "wemi:code_presentation", "h"),
        ("140 ##$abc      azz", "wemi:codes_livre_ancien", "bc      azz"),
        ("200 1#$aT$bTexte imprimé", "wemi:type_document", "Texte imprimé"),
        ("200 1#$aT$eroman", "wemi:titre_principal/wemi:complement_titre", "roman"),
        ("200 1#$aT$fX$aU$fY", "wemi:titre_principal/wemi:responsabilite", "X"),
        ("200 1#$fX$aT", "wemi:titre_principal/wemi:responsabilite", "X"),
        ("210 ##$aRabat$d2007", "wemi:a_pour_adresse/wemi:lieu", "Rabat"),
        ("210 ##$gImpr. Cid", "wemi:a_pour_adresse/wemi:fabricant", "Impr. Cid"),
        ("214 #3$aMayenne", "wemi:a_pour_adresse/wemi:type_adresse", "fabrication"),
        ("215 ##$a1 vol.$d21 cm", "wemi:dimensions", "21 cm"),
        ("225 2#$aFolio$v7", "wemi:a_pour_collection/abes:a_pour_nomen/abes:num_vol", "7"),
        ("304 ##$aTitre forgé", "wemi:note_titre", "Titre forgé"),
        ("390 ##$aLocal", "wemi:note_locale", "Local"),
        ("517 1#$aAutre", "abes:a_pour_nomen/abes:type_acces", "vpa"),
        ("456 #1$02", "wemi:a_pour_reproduction", "2/m"),
        ("463 #1$1001 2$12001 $aRevue$v4", "wemi:est_contenu_dans", "2/m"),
        ("463 #1$12001 $aRevue$v4", "wemi:est_contenu_dans/abes:a_pour_nomen/abes:valeur", "Revue"),
        ("463 #1$12001 $aRevue$1011  $a0142-6702", "wemi:a_pour_lien/abes:issn", "0142-6702"),
    ],
)
def test_manifestation(field, path, expected):
    assert values(field, f"<1/m_1> {path} ?v") == [expected]


def test_forms_are_grouped_by_their_link():
    fields = "181 ##$6z01$ctxt\n181 ##$6z02$csti\n182 ##$6z02$cc\n183 ##$6z01$anga"
    assert values(fields, "?f wemi:type_contenu 'sti' ; wemi:type_mediation ?v") == ["c"]
    assert values(fields, "?f wemi:type_contenu ?v ; wemi:type_support 'nga'") == ["txt"]


def test_class_numbers_keep_their_scheme_and_agencies_their_date():
    fields = "686 ##$a700$2TEF\n686 ##$aB$2X\n801 #0$bBnF$c2001\n801 #3$bAbes$c2020"
    assert values(fields, "?i wemi:indice ?v ; abes:referentiel 'TEF'") == ["700"]
    assert values(fields, "?c wemi:agence 'Abes' ; wemi:date_transaction ?v") == ["2020"]


@pytest.mark.parametrize("indicator", "12")
def test_the_expression_knows_the_original_language(indicator):
    assert values(f"101 {indicator}#$afre$cger", "<1/e> wemi:code_langue_originale ?v") == ["ger"]


def test_each_keyword_is_a_concept():
    pattern = "<1/w> abes:a_pour_sujet [ a abes:Concept ; abes:a_pour_nomen/abes:valeur ?v ]"
    assert values("610 0#$aMer$aSel", pattern) == ["Mer", "Sel"]


def test_a_note_with_a_copy_number_is_about_that_copy():
    assert values("316 ##$5751052105:42$aTaché", "?v wemi:note_exemplaire 'Taché'") == ["1/i/42"]


def test_fields_paired_by_6_give_linked_nomens_and_one_agent():
    fields = """200 1#$6a01$7ba$aAyyām
        200 1#$6a01$7fa$aأيام
        700 #1$6a02$7ba$aḤusayn$4070
        700 #1$6a02$7fa$aحسين$4070"""
    other = (
        "[ abes:alphabet 'latin' ] wemi:autre_ecriture [ abes:alphabet 'arabe' ; abes:valeur ?v ]"
    )
    assert values(fields, other) == ["أيام", "حسين"]
    assert len(values(fields, "?v a abes:Personne")) == 1


def test_local_agents_are_told_apart_by_their_dates():
    fields = (
        "700 #1$aDumas$bA.$f1802-1870\n701 #1$aDumas$bA.$f1824-1895\n600 #1$aDumas$bA.$f1802-1870"
    )
    assert len(values(fields, "?v a abes:Personne")) == 2


def test_unnumbered_series_are_shared_but_unnumbered_parts_are_not():
    fields = "410 #0$tMédika\n464 #1$tIntroduction"
    graph = graph_of(f"001 1\n{fields}", f"001 2\n{fields}")
    assert len(column(graph, "?m abes:est_agrege_dans ?v")) == 1
    assert len(column(graph, "?m abes:agrege ?v")) == 2


@pytest.mark.parametrize(
    ("link", "publishers", "count"),
    [
        ("$tPublications", ["Musée de la mine", "Éd. du Musée de la Mine", "Institut du sel"], 2),
        ("$tTravaux et documents", ["Ined", "Orstom"], 2),
        ("$tOccasional papers", ["[s.n.]", "[s.n.]"], 2),
        ("$tBeaux livres", ["Seuil", "Ouest-France"], 2),
        ("$tسلسلة الدراسات", ["دار البحر", "دار الساحل"], 2),
        ("$aSociété du sel$tMémoires", ["Picard", "Droz"], 1),
        ("$tPublications$x0768-0732", ["Picard", "Droz"], 1),
        ("$tQue sais-je ?", ["PUF", "Presses universitaires de France"], 1),
    ],
)
def test_a_generic_title_names_a_series_only_with_its_publisher(link, publishers, count):
    graph = graph_of(
        *(f"001 {n}\n210 ##$c{by}\n410 #0{link}" for n, by in enumerate(publishers, 1))
    )
    assert len(column(graph, "?m abes:est_agrege_dans ?v")) == count


def test_a_track_with_no_title_goes_by_its_first_subfield():
    fields = "454 #1$aSand\n464 #1$aLily\n464 #1$aBrel$tAmsterdam"
    named = "abes:a_pour_nomen/abes:valeur ?v"
    assert values(fields, f"?m abes:agrege/{named}") == ["Amsterdam", "Lily"]
    assert values(fields, f"?e abes:est_traduit_de/{named}") == []
    assert lines(unimarc(graph_of(f"001 1\n{fields}"))["1"], "4") == fields.split("\n")


def test_a_forename_before_a_title_does_not_qualify_it():
    field = "576 ##$aStoker$bBram$f1847-1912$tDracula$cfilm"
    assert values(field, "?n abes:qualificatif ?v") == ["film"]
    assert values(field, "?n wemi:auteur_cite ?v") == ["1847-1912", "Bram", "Stoker"]
    assert lines(unimarc(graph_of(f"001 1\n{field}"))["1"], "5") == [field]


def test_a_manuscript_is_one_item_with_its_binding_and_provenance():
    fields = """210 ##$eفاس$gابن سودة$h1190 هـ
        310 ##$aجلد
        317 ##$aحبس
        702 #1$aKettani$4390
        901 ##$aد 12
        902 ##$a77
        903 ##$a5"""

    def of(pattern):
        return values(fields, pattern, MANUSCRIPT, "bnrm")

    assert of("?v a abes:Item") == ["1/i/1"]
    said = "wemi:reliure|wemi:provenance|abes:cote|wemi:numero_microfilm|abes:inventaire"
    assert of(f"<1/i/1> {said} ?v") == sorted(["جلد", "حبس", "د 12", "77", "5"])
    assert of("<1/i/1> wemi:a_pour_contribution/abes:role ?v") == [
        "Ancien possesseur",
        "Possesseur",
    ]
    assert of("?a wemi:lieu_copie|wemi:date_copie ?v") == ["1190 هـ", "فاس"]
    assert of("[ abes:role 'Copiste' ] abes:a_pour_mention_de_contributeur/abes:valeur ?v") == [
        "ابن سودة"
    ]


def test_a_manuscript_with_a_copy_number_gets_no_second_item():
    assert values("310 ##$aVélin\n930 ##$5751052105:42", "?v a abes:Item", MANUSCRIPT) == ["1/i/42"]


@pytest.mark.parametrize(
    ("coded", "typed", "gregorian", "hijri"),
    [
        ("1320", "1320 هـ", [], ["1320"]),
        ("١٣٢٠", "١٣٢٠هـ", [], ["1320"]),
        ("1320", "1320 هـ [1902 م]", ["1902"], ["1320"]),
        ("1902", "1320 H. / 1902", ["1902"], ["1320"]),
        ("1349", "750 هـ / 1349", ["1349"], ["750"]),
        ("1349", "750 H. [1349]", ["1349"], ["750"]),
        ("1320", "1320-1325 ھ", [], ["1320", "1325"]),
        ("1320", "1320 (hég.)", [], ["1320"]),
        ("1320", "AH 1320", [], ["1320"]),
        ("    ", "1987", ["1987"], []),
        ("0950", "950 de l'hégire", [], ["950"]),
        ("٢٠٠٧", "٢٠٠٧", ["2007"], []),
        ("1402", "1402", [], []),
        ("1789", "1789 [i.e. 98]", ["1798"], []),
        ("    ", "1789 [i.e. 98]", ["1798"], []),
        ("    ", "2010 B.E. [1967]", ["1967"], []),
        ("2010", "2010 B.E. [1467]", ["1467"], []),
        ("1402", "1402 [1982]", ["1982"], ["1402"]),
        ("1402", "1982", ["1982"], ["1402"]),
        ("    ", "1400 [2021 ou 2022]", ["2021"], ["1400"]),
        ("    ", "١٤٠٢", [], ["1402"]),
        ("    ", "1789 [i.e. 1798]", ["1798"], []),
        ("1789", "1789 [c.-à-d. 1798]", ["1798"], []),
        ("1798", "1879 [sic pour 1798]", ["1798"], []),
        ("1789", "1789-1970 [i.e. 1790]", ["1789"], []),
        ("1789", "1789, mars 1798", ["1789"], []),
        ("19XX", "[19..]", [], []),
        ("199.", "199.", [], []),
    ],
)
def test_years(coded, typed, gregorian, hijri):
    fields = f"{CODED.format(coded)}\n210 ##$d{typed}"
    assert values(fields, "<1/m_1> abes:annee_publication ?v") == gregorian
    assert values(fields, "<1/m_1> wemi:annee_hegire ?v") == hijri


@pytest.mark.parametrize(
    ("leader", "catalogued_in", "gregorian"),
    [(BOOK, "fre", []), (MANUSCRIPT, "fre", ["1402"]), (MANUSCRIPT, "ara", [])],
)
def test_a_bare_early_year_of_an_arabic_text(leader, catalogued_in, gregorian):
    coded = CODED.format("1402").replace("fre", catalogued_in)
    fields = f"{coded}\n101 0#$aara\n210 ##$d1402"
    assert values(fields, "<1/m_1> abes:annee_publication ?v", leader) == gregorian


@pytest.mark.parametrize(
    ("coded", "typed", "year"),
    [("20101873", "2010", "2010"), ("18732010", "2010", "2010"), ("19821991", "1982", "1982")],
)
def test_a_reprint_is_not_older_than_its_original(coded, typed, year):
    fields = f"100 ##$a20200101e{coded}k  y0frey50      ba\n210 ##$d{typed}"
    assert values(fields, "<1/m_1> abes:annee_publication ?v") == [year]


def test_a_partly_known_year_is_kept_as_text():
    assert values(CODED.format("19XX"), "<1/m_1> wemi:annee_incertaine ?v") == ["19XX"]


def test_without_a_100_the_year_comes_from_the_imprint():
    assert values("210 ##$dDL 1975", "<1/m_1> abes:annee_publication ?v") == ["1975"]
    assert values("210 ##$d1390 هـ", "<1/m_1> abes:annee_publication ?v") == []
    assert codes("001 1\n210 ##$dDL 1975") == ["no-100"]


@pytest.mark.parametrize(
    ("typed", "isbn", "warnings"),
    [
        ("2-07-036822-X (br.)", ["2-07-036822-X"], []),
        ("ISBN 978 2 07 036822 8", ["978 2 07 036822 8"], []),
        ("207036822x", ["207036822x"], []),
        ("2-07-036822-1", ["2-07-036822-1"], ["isbn-checksum"]),
        ("978-2-07-036822-9", ["978-2-07-036822-9"], ["isbn-checksum"]),
        ("2-07-0368", [], ["isbn-malformed"]),
    ],
)
def test_isbns(typed, isbn, warnings):
    fields = f"010 ##$a{typed}\n{CODED.format('1975')}"
    assert values(fields, "<1/m_1> abes:isbn10|abes:isbn13 ?v") == isbn
    assert values(fields, "<1/m_1> wemi:isbn_normalise ?v") == ["9782070368228"] * len(isbn)
    assert codes(f"001 1\n{fields}") == warnings


def test_no_001_gives_an_identifier_that_follows_the_content():
    first, again, other = (mapped(f"200 1#$a{title}") for title in "AAB")
    assert first.key == again.key != other.key
    assert "no-001" in [diagnostic.code for diagnostic in first.diagnostics]


def test_numbers_that_an_iri_forbids_are_escaped():
    graph = graph_of('001 a b/<c>\n410 #0$0x"y\n700 #1$3n° 1$aA\n930 ##$5R|1:e{2}\n856 4#$ua b')
    assert column(graph, "?v a abes:Wemi") == ["a%20b%2F%3Cc%3E/wemi"]
    assert column(graph, "?m abes:est_agrege_dans ?v") == ["x%22y/m"]
    assert column(graph, "?m abes:uri ?v") == ["a b"]


@pytest.mark.parametrize("typed", [" 15601145x", "PPN 15601145X", "https://www.idref.fr/15601145X"])
def test_a_ppn_is_found_however_it_is_typed(typed):
    assert values(f"700 #1$3{typed}$aA", "?v a abes:Personne") == ["http://www.idref.fr/15601145X"]


def test_a_book_whose_leader_says_authority_is_a_book():
    result = mapped("LDR 00000nx\n001 1\n200 1#$aTitre\n215 ##$a1 vol.")
    assert result.kind == "bibliographic"
    assert "leader-says-authority" in [diagnostic.code for diagnostic in result.diagnostics]


def test_a_deleted_record_has_a_key_and_no_triples():
    result = mapped("LDR 00000dam\n001 1")
    assert (result.deleted, result.key, result.own) == (True, mapped("001 1").key, "")


def test_coverage_counts_subfields_outside_0xx_and_9xx_and_names_all_the_unmapped():
    result = mapped("001 1\n002 x\n200 1#$aT$fX$Qq\n999 ##$aZ")
    assert (result.mapped, result.unmapped) == (2, ["002", "200$Q", "999$a"])


def test_koha_items_and_authorities():
    fields = """700 #1$311904723$9903$aA$4070
        701 #1$311890143$90$aB$4070
        461 #0$97$tEnsemble
        995 ##$91450$bMED$fC01$kR ALB$eMagasin$52005-03-22 10:00
        995 ##$bMED$fC02"""

    def of(pattern):
        return values(fields, pattern, profile="koha")

    assert of("<1/w> abes:a_pour_contributeur ?v") == ["autorite/903", "bnf/11890143"]
    assert of("<1/m_1> abes:est_agrege_dans ?v") == ["7/m"]
    assert of("?v abes:fait_partie_de <rcr/MED/fonds>") == ["1/i/1450", "1/i/C02"]
    assert of("?v a abes:Item") == ["1/i/1450", "1/i/C02"]
    assert of("<1/i/1450> abes:cote|abes:code_barre|wemi:localisation ?v") == [
        "C01",
        "Magasin",
        "R ALB",
    ]


def test_bnf_numbers_give_arks_and_links_that_resolve():
    graph = graph_of(
        "001 FRBNF373190500000000\n700 #1$312127997$aA\n930 ##$5FR-751131007:373$aRES 1$cTolbiac",
        "001 FRBNF111111110000000\n461 #0$037319050",
        profile="bnf",
    )
    base = "http://example.org/bnf/"
    assert column(graph, "<autorite/12127997> owl:sameAs ?v", base)[0] == (
        "http://catalogue.bnf.fr/ark:/12148/cb12127997d"
    )
    held = "?m abes:est_agrege_dans/owl:sameAs/abes:a_pour_item/(abes:cote|wemi:localisation) ?v"
    assert column(graph, held, base) == ["RES 1", "Tolbiac"]


def test_a_koha_9_in_a_series_link_is_no_record_number():
    (series,) = values("410 #0$9255$tPocket$3frBN004", "?m abes:est_agrege_dans ?v", profile="koha")
    assert series.startswith("manifestation/")


def test_a_copy_in_both_930_and_995_is_one_item():
    fields = "995 ##$91$bMED$fC01$kR A\n930 ##$5595126101:C01$aR A"
    assert values(fields, "?v a abes:Item ; abes:code_barre 'C01'", profile="koha") == ["1/i/C01"]
    assert values(fields, "?v a abes:Item", profile="koha") == ["1/i/C01"]


@pytest.mark.parametrize(
    "field",
    ["701 #1$aGirot$bC.$4651$aTamisier$bD.$4070", "701 #1$4651$aGirot$bC.$4070$aTamisier$bD."],
)
def test_two_names_in_one_field_are_two_people(field):
    who = "[ wemi:nomen_cite/abes:valeur ?name ; wemi:code_role ?code ]"
    assert values(field, f"{who} BIND (concat(?name, ' ', ?code) AS ?v)") == [
        "Girot, C. 651",
        "Tamisier, D. 070",
    ]
    assert "name-repeated" in codes(f"001 1\n{field}")


def test_a_second_a_after_a_lone_surname_is_its_forename():
    field = "700 #1$aRoussel$aAnnick$4070"
    assert values(field, "[] wemi:nomen_cite/abes:valeur ?v") == ["Roussel, Annick"]
    assert "name-repeated" in codes(f"001 1\n{field}")


def test_a_principal_responsibility_with_no_role_is_of_the_work_too():
    assert values("700 #1$aSand", "?v abes:a_pour_contributeur []") == ["1/m_1", "1/w"]
    assert values("702 #1$aSand", "?v abes:a_pour_contributeur []") == ["1/m_1"]


@pytest.mark.parametrize(("role", "is_principal"), [("430", True), ("100", False), ("727", False)])
def test_a_701_is_principal_unless_its_role_never_creates(role, is_principal):
    found = values(f"701 #1$aColombe$4{role}", "?v wemi:responsabilite_principale true")
    assert bool(found) == is_principal


def test_the_auctioneer_of_a_manuscript_is_of_its_item():
    field = "702 #1$aDrouot$4065"
    holder = "?v abes:a_pour_contributeur [] ; wemi:a_pour_contribution []"
    assert values(field, holder, MANUSCRIPT) == ["1/i/1"]
    assert values(field, holder) == ["1/m_1"]


def test_the_author_embedded_in_a_604_is_not_the_work():
    field = "604 ##$1700 1$3P1$aHugo$bVictor$150010$3W1$aLes Misérables"
    named = "<1/w> abes:a_pour_sujet <autorite/W1> . <autorite/W1> abes:a_pour_nomen/abes:valeur ?v"
    assert values(field, named, profile="generic") == ["Hugo, Victor", "Les Misérables"]


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("600 #0$aLouis$dXIV$croi de France", "Louis XIV"),
        ("605 ##$aBible$iN.T.$iMatthieu", "Bible. N.T. Matthieu"),
    ],
)
def test_numerals_and_parts_are_in_the_name(field, value):
    assert values(field, "<1/w> abes:a_pour_sujet/abes:a_pour_nomen/abes:valeur ?v") == [value]


@pytest.mark.parametrize(("cited", "stubs"), [("$tBulletin", 2), ("$tBulletin$x0142-6702", 1)])
def test_serials_are_the_same_by_issn_but_not_by_title_alone(cited, stubs):
    graph = graph_of(f"001 1\n430 #1{cited}", f"001 2\n430 #1{cited}")
    assert len(column(graph, "?w abes:est_la_suite_de ?v")) == stubs


def test_a_number_that_is_no_ppn_is_reported_or_placed_elsewhere():
    assert "ppn-malformed" in codes("001 1\n700 #1$327151794$aA")
    assert "ppn-malformed" not in codes("001 1\n700 #1$3(IdRef)15601145X$aA")
    assert values("700 #1$3FRBNF11925834$aA", "?v a abes:Personne") == ["bnf/11925834"]
