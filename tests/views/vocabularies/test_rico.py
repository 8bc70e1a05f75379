"""The values of the RiC-O view."""

import pytest

from support.vocabularies import View

ODILE = "Verlac, Odile (1871-1950)"


@pytest.fixture(scope="module")
def view(store):
    return View.of(store, "rico")


def test_a_unit(view):
    unit = view["lettres/wemi"]
    assert view[unit.pop("isAssociatedWithDate")[0]] == {
        "type": ["Date"],
        "expressedDate": ["1850-1860"],
        "normalizedDateValue": ["1850/1860"],
    }
    assert unit == {
        # rico:type is the level.
        "type": ["Record", "RecordResource", "item"],
        "title": ["Lettres"],
        "label": ["Lettres"],
        "identifier": ["F 1"],
        "isDirectPartOf": ["Fonds Sand"],
        "isDirectlyIncludedIn": ["Fonds Sand"],
        "rankInSequence": ["1"],
        "date": ["1850-1860"],
        "beginningDate": ["1850"],
        "endDate": ["1860"],
        "recordResourceExtent": ["12 f."],
        "scopeAndContent": ["À ses amis."],
        "conditionsOfAccess": ["Sur autorisation."],
        "hasOrHadLanguage": ["http://id.loc.gov/vocabulary/iso639-1/fr"],
        "hasOrHadSubject": ["Amitié"],
        "hasDocumentaryFormType": ["Correspondance"],
        "hasOrHadHolder": ["Bibliothèque"],
        "hasOrHadInstantiation": ["Lettres"],
        "hasOrHadDigitalInstantiation": ["Première lettre"],
    }
    assert view["lettres/i/1"]["identifier"] == ["F 1"]
    assert view["Première lettre"]["seeAlso"] == ["http://images.test/1"]


def test_the_tree_keeps_its_order_without_what_is_internal(view):
    fonds = view["top/wemi"]
    assert fonds["directlyIncludes"] == ["F 2", "Lettres"]
    assert view["sans-titre/wemi"]["rankInSequence"] == ["2"]
    assert fonds["hasRecordSetType"][0].endswith("recordSetTypes#Fonds")
    assert fonds["hasOrganicProvenance"] == ["Sand, George (1804-1876)"]
    assert "hasCreator" not in fonds
    assert view.links("/instrument", "describesOrDescribed") == ["ead/F12@XX-VAL/top/wemi"]


def test_an_agent(view):
    odile = view[ODILE]
    assert odile["type"] == ["Agent", "Person"]
    assert (odile["birthDate"], odile["deathDate"]) == (["1871"], ["1950"])
    assert odile["history"][0].startswith("Elle relie des atlas.")
    assert odile["hasOrHadOccupationOfType"] == ["relieuse"]
    assert odile["performsOrPerformed"] == ["formation"]
    assert odile["isOrganicProvenanceOf"] == ["Fonds Verlac"]
    assert view.links(view.links("7@XX-VAL", "isOrganicProvenanceOf")[0], "seeAlso") == [
        "ead/F12@XX-VAL/instrument"
    ]


def relation_with(view, source):
    relations = (view[iri] for iri in view[ODILE]["thingIsConnectedToRelation"])
    (found,) = (each for each in relations if each["relationHasSource"] == [source])
    return found


def test_a_place_does_not_begin_when_someone_moves_there(view):
    assert view["Lyon"] == {"type": ["Place"], "name": ["Lyon"]}
    stay = relation_with(view, "Lyon")
    assert (stay["type"], stay["relationHasTarget"]) == (["PlaceRelation"], [ODILE])
    assert stay["beginningDate"] == ["1895"]


def test_a_dated_relation_goes_from_the_superior(view):
    odile = view[ODILE]
    assert odile["isOrWasSubordinateTo"] == ["Les Relieurs"]
    relation = relation_with(view, "Les Relieurs")
    assert relation["type"] == ["AgentHierarchicalRelation"]
    assert (relation["relationHasSource"], relation["relationHasTarget"]) == (
        ["Les Relieurs"],
        [ODILE],
    )
    assert (relation["beginningDate"], relation["endDate"]) == (["1902"], ["1910"])
