"""What a term's definition lets the schema and lrm views say of a record."""

import pyoxigraph as ox
import pytest

import wemi
from wemi.store import open_public
from wemi.views.vocabularies import schema_of
from wemi.views.vocabularies.functions import FUNCTIONS

from support.records import marcxml
from support.vocabularies import BASE, View


def record(number, kind, *fields):
    """`kind` is positions 6 and 7 of the leader."""
    head = [f"LDR 00000n{kind}0#2200000###450#", f"001 {number}", f"200 1#$aTitre {number}"]
    return "\n".join([*head, *fields])


YEAR = "100 ##$a20240101d1750    m  y0frey50      ba"
RECORDS = [
    record("article", "aa", "011 ##$a0035-1962", "463 #1$tRevue du sel$v1987, n° 4, p. 331-55"),
    record(
        "chapter",
        "aa",
        "010 ##$a2-07-040850-7",
        "215 ##$aP. [12]-30",
        "463 #1$tMélanges Roux$y2-07-040850-7",
        "702 #1$aGravot$4440",
    ),
    record("stray", "aa"),
    record("track", "ja", "463 #1$tNocturnes"),
    record("speech", "im"),
    record("slides", "gm", "115 ##$ab   zyx|kxx    xxuu|", "700 #1$aMorel$4300"),
    record("autograph", "dm", YEAR, "210 ##$aLyon$cAtelier Roy"),
    record("facsimile", "dm", YEAR, "210 ##$aMunich$cSaur", "324 ##$aMicrofiches du ms. 12"),
    record("map", "em", "206 ##$b1:25 000$cproj. Lambert", "210 ##$a[Vanves]$a[S.l.]"),
    record("thesis", "am", "328 #0$bThèse de doctorat$cDroit$eLille$d2011", "712 02$aLille$4295"),
    record("revised", "am", "328 #0$zTexte remanié de$bThèse$cDroit"),
    record(
        "forms",
        "am",
        "606 ##$aApiculture$xHistoire$yBerry$jVade-mecum",
        "606 ##$aAbeilles$xDVD pour la jeunesse",
        "606 ##$aMiel$xDictionnaires anglais",
        "608 ##$aRoman policier$ySuède",
    ),
    record("bells", "am", "606 ##$3501$aCloches$xOuvrages pour la jeunesse"),
    record("north", "am", "607 ##$3502$aFinlande$xHistoire", "607 ##$3503$aLaponie", "606 ##$aDVD"),
    record("on-disc", "gm", "606 ##$aBlu-ray", "610 0#$aDVD", "606 ##$aCheminots"),
    record("on-forms", "am", "606 ##$aPériodiques", "606 ##$aPresse$xPériodiques"),
    record(
        "roles",
        "am",
        "214 #0$aArles$cLe Gué",
        "214 #3$aMayenne$cFloch",
        "430 #1$tLe tome d'avant",
        "700 #1$aParkes$4070",
        "702 #1$aBauchet$4080",
        "702 #1$aNotier$4020",
        "702 #1$aDuc$4280",
        "702 #1$aRelieur$4110$5KER:1",
        "856 4#$uhttp://covers.test/1.jpg",
    ),
    record("online", "lm", "856 4#$uhttp://books.test/1"),
    record("undated", "am", "100 ##$a20240101f18501860m  y0frey50      ba"),
]


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    folder = tmp_path_factory.mktemp("meaning")
    (folder / "in.xml").write_bytes(marcxml(RECORDS))
    wemi.build(folder / "in.xml", folder / "kb", base=BASE, validate=False, jobs=1)
    return folder / "kb"


@pytest.fixture(scope="module")
def schema(store):
    return View.of(store, "schema")


@pytest.fixture(scope="module")
def lrm(store):
    return View.of(store, "lrm")


@pytest.mark.parametrize(
    ("number", "types", "dcmi"),
    [
        ("article", {"Article"}, None),
        ("chapter", {"Chapter"}, None),
        ("stray", set(), "Text"),
        ("track", {"MusicRecording"}, None),
        ("speech", set(), "Sound"),
        ("slides", set(), "StillImage"),
        ("autograph", {"Manuscript"}, None),
        ("facsimile", set(), "Text"),
        ("map", {"Map"}, None),
        ("thesis", {"Book", "Thesis"}, None),
        ("revised", {"Book"}, None),
    ],
)
def test_types(schema, number, types, dcmi):
    edition = schema[f"/{number}/m"]
    assert set(edition["type"]) == {"CreativeWork", *types}
    assert edition.get("additionalType") == (dcmi and [f"http://purl.org/dc/dcmitype/{dcmi}"])


def test_a_property_needs_its_type(schema):
    assert schema["chapter/m"]["contributor"] == ["Gravot"]
    assert "director" not in schema["slides/m"]


def test_a_part_has_its_pages_and_not_the_numbers_of_its_host(schema, lrm):
    article, chapter = schema["article/m"], schema["chapter/m"]
    citation = ["Revue du sel, 1987, n° 4, p. 331-55"]
    assert (article["isPartOf"], article["bibliographicCitation"]) == (["Revue du sel"], citation)
    assert (article["pageStart"], article["pageEnd"]) == (["331"], ["355"])
    assert chapter["pagination"] == ["12-30"]
    assert not {"isbn", "issn", "identifier"} & {*article, *chapter}
    assert lrm["article/m"]["E1A2"] == citation
    assert len(lrm["article/m"]["R13"]) == len(lrm["chapter/m"]["R13"]) == 1


@pytest.mark.parametrize(
    ("function", "typed", "expected"),
    [
        ("pages", "vol. 63, n.4, pp. 3 - 9", "3-9"),
        ("pages", "p. 1-6, 9, 55", "1-6, 9, 55"),
        ("pages", "С. 12-18", "12-18"),
        ("pages", "1 vol. (355 p.)", None),
        ("pages", "355 p. 24 cm", None),
        ("pages", "1992, suppl. 2", None),
        ("place-name", "Bruxelles [etc.]", "Bruxelles"),
        ("place-name", "Angers : Le Gué, 1982", "Angers"),
        ("place-name", "[sl]", None),
        ("place-name", "[[S. l.]]", None),
        ("place-name", "[Lieu de publication inconnu]", None),
    ],
)
def test_reading_pages_and_places(function, typed, expected):
    found = FUNCTIONS[ox.NamedNode(f"urn:wemi:{function}")](ox.Literal(typed))
    assert (found and found.value) == expected


def test_places_of_publication(schema, lrm):
    for number, place in (("map", "Vanves"), ("roles", "Arles")):
        (event,) = schema[f"{number}/m"]["publication"]
        assert schema[event]["location"] == lrm[f"{number}/m"]["R33"] == [place]


def test_a_manuscript_is_not_published(schema):
    autograph = schema["autograph/m"]
    assert (autograph["dateCreated"], autograph["locationCreated"]) == (["1750"], ["Lyon"])
    assert not {"datePublished", "publisher", "publication"} & set(autograph)
    facsimile = schema["facsimile/m"]
    assert (facsimile["datePublished"], facsimile["publisher"]) == (["1750"], ["Saur"])


def test_a_range_of_years_is_no_date_of_publication(schema):
    undated = schema["undated/m"]
    assert undated["temporal"] == ["1850/1860"] and "datePublished" not in undated


def test_a_scale(schema, lrm):
    assert "1:25 000" in schema["map/m"]["description"]
    assert lrm["map/e"]["E3A5"] == ["1:25 000"]


def test_a_thesis_and_a_book_made_from_one(schema, lrm):
    thesis, revised = schema["thesis/m"], schema["revised/m"]
    assert thesis["inSupportOf"] == ["Thèse de doctorat : Droit"]
    assert thesis["sourceOrganization"] == ["Lille"]
    assert lrm["thesis/m"]["E1A2"] == ["Thèse de doctorat : Droit : Lille : 2011"]
    assert revised["description"] == ["Texte remanié de : Thèse : Droit"]
    assert lrm["thesis/w"]["E2A1"] == ["thesis"] and "E2A1" not in lrm["revised/w"]


def test_a_form_is_no_subject(schema, lrm):
    topics = ["Abeilles", "Apiculture", "Berry", "Histoire", "Miel"]
    genres = ["DVD pour la jeunesse", "Dictionnaires anglais", "Roman policier", "Vade-mecum"]
    edition, work = schema["/forms/m"], lrm["/forms/w"]
    assert (edition["about"], edition["genre"], edition["keywords"]) == (topics, genres, ["Suède"])
    assert (work["R12"], work["E2A1"], work["R1"]) == (topics, genres, ["Suède"])
    assert schema["on-forms/m"]["about"] == ["Presse", "Périodiques"]


def test_a_heading_that_ends_in_a_form_is_no_subject(schema):
    bells = schema["bells/m"]
    assert (bells["genre"], "about" in bells) == (["Ouvrages pour la jeunesse"], False)
    assert bells["keywords"] == ["Cloches -- Ouvrages pour la jeunesse"]


def test_a_film_is_not_about_its_carrier_but_a_book_may_be(schema):
    film = schema["on-disc/m"]
    assert (film["about"], film["genre"]) == (["Cheminots"], ["Blu-ray", "DVD"])
    assert "DVD" in schema["north/m"]["about"]


def test_only_the_publisher_created_the_manifestation(schema, lrm):
    edition = lrm["roles/m"]
    assert (edition["R7"], edition["R8"]) == (["Le Gué"], ["Floch"])
    assert edition["R1"] == ["Bauchet", "Duc", "Notier"] and "R6" not in lrm["roles/e"]
    assert lrm["roles/i/1"]["R11"] == ["Relieur"]
    assert schema["roles/m"]["contributor"] == ["Bauchet", "Notier"]


def test_a_sequel_replaces_nothing(schema, lrm):
    assert schema["roles/m"]["relation"] == ["Duc", "Le tome d'avant"]
    assert lrm["roles/w"]["R19i"] == ["Le tome d'avant"]


def test_a_cover_is_not_the_address_of_a_book(schema, lrm):
    for view, address in ((schema, "url"), (lrm, "E4A5")):
        assert view["online/m"][address] == ["http://books.test/1"]
        assert view["roles/m"]["seeAlso"] == ["http://covers.test/1.jpg"]
        assert address not in view["roles/m"]


@pytest.mark.parametrize("edition", ["article/m", "thesis/m", "map/m", "roles/m"])
def test_a_page_embeds_the_same(store, schema, edition):
    with open_public(store) as public:
        triples = schema_of(public.graph, BASE + edition)
    assert View(ox.serialize(triples, format=ox.RdfFormat.N_TRIPLES))[edition] == schema[edition]


def test_a_place_with_a_subdivision_is_no_place(schema, lrm):
    for view, concept, place in ((schema, "DefinedTerm", "Place"), (lrm, "E1", "E10")):
        assert (view["/502"]["type"], view["/503"]["type"]) == ([concept], [place])
