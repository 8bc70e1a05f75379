"""The values of the schema.org view."""

import pyoxigraph as ox
import pytest

from wemi.store import open_public
from wemi.views.vocabularies import describing, schema_of

from support.vocabularies import BASE, View

SAND = "Sand, George (1804-1876)"


@pytest.fixture(scope="module")
def view(store):
    return View.of(store, "schema")


def test_a_book(view):
    book = view["mare/m"]
    assert view[book.pop("publication")[0]] == {"type": ["PublicationEvent"], "location": ["Paris"]}
    assert book == {
        "type": ["Book", "CreativeWork"],
        "name": ["La mare au diable"],
        "alternativeHeadline": ["roman"],
        "author": [SAND],
        "creator": [SAND],
        "illustrator": ["Johannot, Tony (1803-1852)"],
        "publisher": ["Gallimard"],
        "datePublished": ["1999"],
        "bookEdition": ["Nouvelle édition"],
        "materialExtent": ["1 vol. (240 p.)"],
        "isbn": ["9782070408504"],
        "inLanguage": ["fr"],
        "abstract": ["Un laboureur veuf s'égare."],
        "about": ["Berry", "Vie rurale"],
        "genre": ["Roman champêtre"],
        "isPartOf": ["Folio"],
        "exampleOfWork": ["La mare au diable"],
        "offers": [f"{BASE}mare/i/1"],
    }


def test_a_work_leads_to_its_editions_and_translations(view):
    assert view.links("mare/w", "workExample") == ["mare/m", "pool/m"]
    assert view.links("mare/w", "workTranslation") == ["pool/e"]
    assert view.links("pool/e", "translationOfWork") == ["mare/w"]
    assert view.links("pool/m", "exampleOfWork") == ["mare/w", "pool/e"]
    assert (view["mare/w"]["inLanguage"], view["pool/e"]["inLanguage"]) == (["fr"], ["en"])
    assert view["pool/e"]["translator"] == ["Sedgwick, Jane"]
    assert view["mare/w"]["about"] == ["Berry", "Vie rurale"]
    assert "publisher" not in view["pool/m"]


def test_properties_follow_the_kind_of_document_and_of_agent(view):
    serial, film, disc = view["revue/m"], view["film/m"], view["disque/m"]
    assert (serial["type"], serial["issn"]) == (["CreativeWork", "Periodical"], ["0035-1962"])
    assert serial["isReplacedBy"] == ["Berry magazine"]
    assert (film["type"], film["director"]) == (["CreativeWork", "Movie"], ["Kurys, Diane"])
    assert (film["actor"], film["contributor"]) == (["Binoche, Juliette"], ["Troupe du Berry"])
    assert film["identifier"] == ["urn:isbn:9782070368228"] and "isbn" not in film
    assert (disc["type"], disc["byArtist"]) == (
        ["CreativeWork", "MusicAlbum"],
        ["Pires, Maria João"],
    )


def test_copies(view):
    assert view["mare/i/1"] == {
        "type": ["Offer"],
        "businessFunction": ["http://purl.org/goodrelations/v1#LeaseOut"],
        "itemOffered": ["La mare au diable"],
        "offeredBy": ["KER"],
        "sku": ["R SAN"],
        "serialNumber": ["1"],
    }
    assert view.links("pool/m", "offers") == ["exemplaire/copie/i"]


def test_agents_and_subjects(view):
    assert view["autorite/sand"] == {
        "type": ["Person"],
        "name": [SAND],
        "familyName": ["Sand"],
        "givenName": ["George"],
        "alternateName": ["Dupin, Aurore"],
        "birthDate": ["1804"],
        "deathDate": ["1876"],
        "description": ["Romancière."],
        # The finding aid's Sand has an IdRef number, and only a rule says that she is the same.
        "closeMatch": ["http://www.idref.fr/900000015"],
        "sameAs": [f"{scheme}://isni.org/isni/0000000121441970" for scheme in ("http", "https")],
    }
    assert view["Johannot, Tony (1803-1852)"]["deathDate"] == ["1852"]
    assert (view["Berry"]["type"], view["Vie rurale"]["type"]) == (["Place"], ["DefinedTerm"])


def test_an_archival_agent(view):
    odile = view["Verlac, Odile (1871-1950)"]
    assert (odile["birthDate"], odile["jobTitle"]) == (["1871"], ["relieuse"])
    assert odile["description"][0].startswith("Elle relie des atlas.")
    guild, role = odile["relation"]
    period = view[role]
    assert (period["startDate"], period["endDate"]) == (["1902"], ["1910"])
    assert (guild, period["type"], period["relation"]) == ("Les Relieurs", ["Role"], [guild])


def test_units(view):
    assert view["Lettres"] == {
        "type": ["ArchiveComponent"],
        "name": ["Lettres"],
        "identifier": ["F 1"],
        "isPartOf": ["Fonds Sand"],
        "position": ["1"],
        "dateCreated": ["1850/1860"],
        "materialExtent": ["12 f."],
        "inLanguage": ["fr"],
        "description": ["À ses amis."],
        "conditionsOfAccess": ["Sur autorisation."],
        "about": ["Amitié"],
        "genre": ["Correspondance"],
        "holdingArchive": ["Bibliothèque"],
        "associatedMedia": ["Première lettre"],
    }
    fonds = view["Fonds Sand"]
    assert (fonds["hasPart"], fonds["creator"]) == (["F 2", "Lettres"], [SAND])
    assert fonds["type"] == ["ArchiveComponent", "Collection"]


@pytest.mark.parametrize(
    ("asked", "entity"),
    [
        ("mare/wemi", "mare/m"),
        ("pool/m", "pool/m"),
        ("pool/m_1", "pool/m"),
        ("pool/w", "mare/w"),
        ("pool/e", "pool/e"),
        ("autorite/sand/notice", "autorite/sand"),
        ("ead/F12@XX-VAL/top/wemi", "ead/F12@XX-VAL/top/wemi"),
        ("ead/F12@XX-VAL/lettres/w", "ead/F12@XX-VAL/lettres/wemi"),
    ],
)
def test_one_entity_is_as_in_the_dump(store, view, asked, entity):
    with open_public(store) as public:
        triples = schema_of(public.graph, BASE + asked)
    assert triples[0].subject.value == BASE + entity
    assert View(ox.serialize(triples, format=ox.RdfFormat.N_TRIPLES))[entity] == view[entity]


def test_one_entity_lists_only_so_many_others(store, monkeypatch):
    monkeypatch.setattr(describing, "_MOST_LISTED", 1)
    with open_public(store) as public:
        triples = schema_of(public.graph, f"{BASE}ead/F12@XX-VAL/top/wemi")
        assert schema_of(public.graph, f"{BASE}nothing") == []
    assert sum(triple.predicate.value.endswith("hasPart") for triple in triples) == 1
