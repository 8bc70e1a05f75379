"""The values of the BIBFRAME view."""

import pyoxigraph as ox
import pytest

from support.commands import invoke
from support.vocabularies import BASE, View

LOC = "http://id.loc.gov/vocabulary/"
PREFIXES = {
    "bf": "http://id.loc.gov/ontologies/bibframe/",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
}
SAND = "Sand, George, 1804-1876"
CHARCA = "charca-del-diablo"


@pytest.fixture(scope="module")
def view(editions_store):
    return View.of(editions_store, "bibframe")


def ask(view, node, pattern):
    """The sorted rows of a pattern on one node, with short IRIs. One column gives a flat list."""
    rows = view.graph.query(f"SELECT * {{ <{BASE}{node}> {pattern} }}", prefixes=PREFIXES)
    names = sorted(variable.value for variable in rows.variables)
    found = sorted(tuple(short(row[name]) for name in names) for row in rows)
    return [row[0] for row in found] if len(names) == 1 else found


def short(term):
    return term.value.removeprefix(BASE).removeprefix(LOC).removeprefix(PREFIXES["bf"])


def test_editions_of_one_text_share_a_work_and_translations_a_hub(view):
    assert ask(view, "mare/e", "bf:hasInstance ?a") == ["mare/m", "poche/m"]
    assert ask(view, "poche/m", "bf:instanceOf ?a") == ["mare/e"]
    assert ask(view, "mare/w", "a bf:Hub ; bf:hasExpression ?a") == [
        f"{CHARCA}/e",
        "mare/e",
        "pool/e",
    ]
    assert ask(view, "mare/w", "bf:contribution/bf:agent/rdfs:label ?a") == [SAND]
    assert ask(view, "mare/w", "bf:language ?a") == ["languages/fre"]
    assert ask(view, "pool/e", "bf:language ?a") == ["languages/eng"]
    assert "mare/w" in ask(view, "pool/e", "bf:translationOf ?a")
    assert ask(view, "mare/e", "bf:translationOf ?a") == []


def test_a_work(view):
    assert ask(view, "mare/e", "a ?a") == ["Monograph", "Text", "Work"]
    assert ask(view, "mare/e", "bf:title/bf:mainTitle ?a") == ["La mare au diable"]
    assert ask(view, "mare/e", "bf:content ?a") == ["contentTypes/txt"]
    assert ask(view, "mare/e", "bf:summary/rdfs:label ?a") == ["Un laboureur veuf s'égare."]
    classes = ask(view, "mare/e", "bf:classification [ a ?a ; bf:classificationPortion ?b ]")
    assert classes == [("ClassificationDdc", "843.7")]


def test_a_manuscript_with_no_words(view):
    assert ask(view, "carnet/e", "a ?a") == ["Manuscript", "Monograph", "Text", "Work"]
    assert ask(view, "carnet/e", "bf:language ?a") == ["languages/zxx"]


def test_a_heading_is_given_whole_and_term_by_term(view):
    topics = ask(view, "mare/e", "bf:subject [ a bf:Topic ; rdfs:label ?a ]")
    assert topics == ["Vie rurale", "Vie rurale -- Berry -- Romans"]
    place = ask(view, "mare/e", "bf:subject [ a bf:Place ; rdfs:label ?a ; bf:source ?b ]")
    assert place == [("Berry", "subjectSchemes/ram")]
    assert ask(view, "mare/e", "bf:genreForm [ a bf:GenreForm ; rdfs:label ?a ]") == ["Romans"]


def test_each_agent_contributes_to_what_it_had_a_hand_in(view):
    roles = "bf:contribution [ bf:agent/rdfs:label ?a ; bf:role ?b ]"
    assert ask(view, "mare/e", roles) == [(SAND, "relators/aut")]
    assert ask(view, "pool/e", roles) == [
        (SAND, "relators/aut"),
        ("Sedgwick, Jane", "relators/trl"),
    ]
    assert ask(view, "mare/m", roles) == [
        ("Cellier, Léon", "relators/edt"),
        ("Johannot, Tony", "relators/aui"),
        ("Johannot, Tony", "relators/ill"),
    ]
    assert len(ask(view, "mare/m", "bf:contribution ?a")) == 2
    assert ask(view, "mare/i/1", roles) == [("Aucante, Émile", "relators/fmo")]


def test_a_thesis_with_two_authors_and_a_role_that_has_no_relator(view):
    primary = "bf:contribution [ a bf:PrimaryContribution ; bf:agent/rdfs:label ?a ]"
    assert ask(view, "these/e", primary) == ["Roux, Anne"]
    named = ask(
        view, "these/e", "bf:contribution [ bf:agent/rdfs:label ?a ; bf:role/rdfs:label ?b ]"
    )
    assert named == [("Blanc, Ève", "Rapporteur de la thèse")]
    degree = "bf:dissertation [ bf:degree ?a ; bf:grantingInstitution/rdfs:label ?b ]"
    assert ask(view, "these/e", degree) == [("Thèse de doctorat", "Tours")]


def test_an_instance(view):
    assert ask(view, "mare/m", "a ?a") == ["Instance", "Print"]
    title = "bf:title [ a bf:Title ; bf:mainTitle ?a ; bf:subtitle ?b ]"
    assert ask(view, "mare/m", title) == [("La mare au diable", "roman")]
    variant = "bf:title [ a bf:VariantTitle ; bf:mainTitle ?a ; bf:variantType ?b ]"
    assert ask(view, "mare/m", variant) == [("La mare", "cover")]
    for path, value in {
        "bf:responsibilityStatement": "George Sand",
        "bf:editionStatement": "Nouvelle édition",
        "bf:extent/rdfs:label": "1 vol. (240 p.)",
        "bf:dimensions": "18 cm",
        "bf:note/rdfs:label": 'En appendice, "Les noces de campagne"',
        "bf:media": "mediaTypes/n",
        "bf:adminMetadata/bf:identifiedBy/rdf:value": "mare",
    }.items():
        assert ask(view, "mare/m", f"{path} ?a") == [value]
    assert ask(view, "mare/m", "bf:carrier ?a") == []


def test_identifiers(view):
    isbns = ask(view, "mare/m", "bf:identifiedBy [ a bf:Isbn ; rdf:value ?a ; bf:qualifier ?b ]")
    assert isbns == [("2070408507", "br."), ("9782070368228", "rel.")]
    wrong = ask(view, "mare/m", "bf:identifiedBy [ rdf:value ?a ; bf:status ?b ]")
    assert wrong == [("2-07-000000-0", "mstatus/cancinv")]
    assert ask(view, "folio/m", "bf:identifiedBy [ a bf:Issn ; rdf:value ?a ]") == ["0768-0732"]


def test_a_part_has_its_host_and_not_its_hosts_numbers(view):
    assert ask(view, "chapitre/m", "bf:identifiedBy ?a") == []
    assert ask(view, "chapitre/m", "bf:partOf/bf:title/bf:mainTitle ?a") == ["Cahiers du Berry"]
    assert ask(view, "chapitre/m", "bf:note/rdfs:label ?a") == ["Cahiers du Berry, 1987, p. 3-9"]


def test_provision(view):
    assert ask(view, "mare/m", "bf:provisionActivity [ a ?a ; bf:agent/rdfs:label ?b ]") == [
        ("Distribution", "Sodis [diff.]"),
        ("Manufacture", "Impr. Floch"),
        ("Publication", "Gallimard"),
    ]
    places = ask(view, "mare/m", "bf:provisionActivity [ a ?a ; bf:place/rdfs:label ?b ]")
    assert places == [("Manufacture", "Mayenne"), ("Publication", "Paris")]
    assert ask(view, "poche/m", "bf:provisionActivity/(bf:place|bf:agent) ?a") == []


@pytest.mark.parametrize(
    ("record", "dates"),
    [
        ("mare", [("Publication", "1999"), ("Publication", "DL 1999")]),
        ("poche", [("Publication", "[1850..1860]")]),
        ("revue", [("Publication", "1986/1989")]),
        ("folio", [("Publication", "1972/")]),
        ("these", [("Production", "2012")]),
        ("papers", [("Production", "1890/1960"), ("Publication", "1890/1960")]),
        ("carnet", [("Production", "1760"), ("Publication", "1760")]),
    ],
)
def test_dates(view, record, dates):
    assert ask(view, f"{record}/m", "bf:provisionActivity [ a ?a ; bf:date ?b ]") == dates


def test_a_series_is_the_work_of_its_record_or_else_what_the_statement_says(view):
    number = (
        "bf:relation [ bf:associatedResource/bf:title/bf:mainTitle ?a ; bf:seriesEnumeration ?b ]"
    )
    assert ask(view, "mare/m", "bf:seriesStatement ?a ; bf:hasSeries ?b") == [
        ("Folio ; 12", "folio/e")
    ]
    assert ask(view, "mare/m", number) == [("Collection Folio", "12")]
    assert ask(view, "folio/e", "a ?a") == ["Serial", "Series", "Text", "Work"]
    assert ask(view, "poche/m", number) == [("Les classiques", "3")]
    assert ask(view, "poche/m", "bf:hasSeries/bf:identifiedBy/rdf:value ?a") == ["1234-5679"]


def test_a_serial(view):
    codes = ask(view, "revue/m", "bf:issuance ?a ; bf:frequency ?b")
    assert codes == [("issuance/serl", "frequencies/mon")]
    assert ask(view, "revue/e", "bf:continuedBy [ a bf:Hub ; rdfs:label ?a ]") == ["Berry magazine"]
    other = ask(view, "revue/m", "bf:otherPhysicalFormat [ a bf:Instance ; rdfs:label ?a ]")
    assert other == ["Revue du Berry en ligne"]


def test_titles_and_names_in_both_scripts(view):
    for node in ("zajal/m", "zajal/e", "zajal/w"):
        assert ask(view, node, "bf:title/bf:mainTitle ?a") == ["Diwan al-zajal", "ديوان الزجل"]
    names = ask(view, "zajal/e", "bf:contribution/bf:agent/rdfs:label ?a")
    assert names == ["Majdub, Abd al-Rahman", "المجذوب، عبد الرحمن"]
    assert ask(view, "zajal/e", "bf:language ?a") == ["languages/ara"]


def test_a_marc21_book(view):
    book = f"{CHARCA}/m"
    numbers = ask(view, book, "bf:adminMetadata?/bf:identifiedBy [ a ?a ; rdf:value ?b ]")
    assert dict(numbers) == {
        "Isbn": "9788400000004",
        "Lccn": "2019000001",
        "Local": CHARCA,
        "OclcNumber": "12345",
    }
    assert ask(view, book, "bf:carrier ?a ; bf:copyrightDate ?b") == [("carriers/nc", "©2018")]
    assert ask(view, book, "bf:provisionActivity [ a ?a ; bf:date ?b ]") == [
        ("Publication", "2019")
    ]
    assert "countries/sp" in ask(view, book, "bf:provisionActivity/bf:place ?a")
    assert not any("secret" in quad.object.value for quad in view.graph)


def test_marc21_roles_that_the_list_lacks(view):
    roles = dict(
        ask(view, f"{CHARCA}/m", "bf:contribution [ bf:agent/rdfs:label ?a ; bf:role ?b ]")
    )
    assert roles["Roa, Inés (Doña), 1950-"] == "relators/brl"
    assert ask(view, roles["Vega, Luis"], "rdfs:label ?a") == ["witness of the reading"]


def test_what_is_cited_has_its_author_and_number(view):
    author = "bf:contribution/bf:agent/rdfs:label"
    edition = "bf:title/bf:mainTitle ?a ; bf:identifiedBy/rdf:value ?b"
    online = ask(
        view, f"{CHARCA}/m", f"bf:otherPhysicalFormat [ {edition} ; bf:instanceOf/{author} ?c ]"
    )
    assert online == [("Charca del diablo", "9788400000011", "Sand, George")]
    earlier = f"bf:continues/bf:hasExpression [ bf:hasInstance [ {edition} ] ; {author} ?c ]"
    assert ask(view, "online/e", earlier) == [("Bulletin", "1234-5679", "Hemp Society")]
    # A record's number is enough to say that an edition is cited.
    titled = "bf:hasInstance/bf:title/bf:mainTitle ?a"
    later = f"bf:continuedBy/bf:hasExpression [ {titled} ; {author} ?c ]"
    assert ask(view, "online/e", later) == [("Fibres", "Flax League")]


def test_a_related_work_is_a_hub_with_no_edition(view):
    author = "bf:relatedTo [ a bf:Hub ; bf:contribution/bf:agent/rdfs:label ?a ]"
    assert ask(view, f"{CHARCA}/e", author) == ["Perrault, Charles"]
    assert ask(view, f"{CHARCA}/e", "bf:relatedTo/bf:hasExpression ?a") == []


def test_marc21_kinds(view):
    assert ask(view, "online/e", "a ?a") == ["Serial", "Text", "Work"]
    assert ask(view, "online/m", "a ?a") == ["Electronic", "Instance"]
    assert ask(view, "papers/e", "a ?a") == ["MixedMaterial", "Work"]


def test_a_name_in_an_880_is_another_label(view):
    names = ask(view, "papers/e", "bf:contribution/bf:agent/rdfs:label ?a")
    assert names == ["Bustani, Salma, 1869-1937", "بستاني، سلمى، 1869-1937"]


def test_items_of_bibliographic_and_holdings_records(store):
    view = View.of(store, "bibframe")
    copy = "bf:hasItem [ a bf:Item ; bf:heldBy ?a ; bf:shelfMark/rdf:value ?b ;"
    copy += " bf:identifiedBy [ a bf:Barcode ; rdf:value ?c ] ]"
    assert ask(view, "mare/m", copy) == [("rcr/KER", "R SAN", "1")]
    assert ask(view, "pool/m", copy) == [("rcr/KER", "ANG 4", "77")]
    assert ask(view, "film/e", "a ?a") == ["Monograph", "MovingImage", "Work"]
    assert ask(view, "disque/e", "a ?a") == ["Monograph", "MusicAudio", "Work"]


def test_no_blank_node(view):
    terms = (term for quad in view.graph for term in (quad.subject, quad.object))
    assert not any(isinstance(term, ox.BlankNode) for term in terms)


def test_archives_are_left_out_with_a_message(store):
    whole = invoke("export", "--store", store, "-j", 1, "--view", "bibframe")
    assert "view-no-form" in whole.stderr
    assert "La mare au diable" in whole.stdout and "Fonds Sand" not in whole.stdout
    refused = invoke("export", "--store", store, "--view", "bibframe", "--id", "lettres")
    assert (refused.exit_code, "covers MARC records only" in refused.stderr) == (2, True)
