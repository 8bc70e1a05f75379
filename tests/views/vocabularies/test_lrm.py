"""The values of the LRMer view."""

import pytest

from support.vocabularies import View

SAND = "Sand, George (1804-1876)"


@pytest.fixture(scope="module")
def view(store):
    return View.of(store, "lrm")


def test_from_work_to_item(view):
    assert view.links("mare/w", "R2") == ["mare/e", "pool/e"]
    assert view.links("pool/e", "R3") == ["pool/m"]
    assert view.links("pool/m", "R4") == ["exemplaire/copie/i"]
    types = [view[node]["type"] for node in ("mare/w", "pool/e", "pool/m", "copie/i")]
    assert types == [["E2"], ["E3"], ["E4"], ["E5"]]
    assert view["mare/i/1"] == {
        "type": ["E5"],
        "label": ["R SAN"],
        "E5A1": ["R SAN"],
        "R10": ["Aucante, Émile", "KER"],
    }


def test_agents_by_level(view):
    assert view["mare/w"]["R5"] == [SAND]
    assert view["pool/e"]["R6"] == ["Sedgwick, Jane"]
    assert view["film/e"]["R6"] == ["Binoche, Juliette", "Troupe du Berry"]
    assert view["mare/m"]["R7"] == ["Gallimard"]
    assert view["mare/m"]["R1"] == ["Johannot, Tony (1803-1852)"]
    assert "R7" not in view["pool/m"] and "R6" not in view["mare/e"]
    assert (view["autorite/sand"]["type"], view["Troupe du Berry"]["type"]) == (["E7"], ["E8"])


def test_a_former_owner_or_an_honoree_creates_nothing(view):
    assert view["revue/m"]["R1"] == ["Duvernet", "Fleury"] and "R7" not in view["revue/m"]


def test_a_units_genre_is_no_subject(view):
    assert (view["lettres/w"]["R12"], view["lettres/w"]["E2A1"]) == (["Amitié"], ["Correspondance"])


def test_subjects_languages_and_years(view):
    work = view["mare/w"]
    assert (work["R12"], work["E2A1"]) == (["Berry", "Vie rurale"], ["Roman champêtre"])
    assert (view["Berry"]["type"], view["Vie rurale"]["type"]) == (["E10"], ["E1"])
    assert (view["mare/e"]["E3A6"], view["pool/e"]["E3A6"]) == (["fr"], ["en"])
    assert view["mare/m/time-span"] == {"type": ["E11"], "E11A1": ["1999"], "E11A2": ["1999"]}
    assert view["revue/w"]["R22i"] == ["Berry magazine"]


def test_nomens(view):
    def nomens(node):
        found = (view[iri] for iri in view.links(node, "R13"))
        return {(each["E9A2"][0], *each.get("E9A1", ())) for each in found}

    assert nomens("mare/m") == {("La mare au diable",), ("9782070408504", "identifier")}
    assert nomens("mare/w") == {("La mare au diable",)}
    assert nomens("autorite/sand") >= {
        ("Sand, George", "authorized access point"),
        ("Dupin, Aurore", "variant access point"),
    }


def test_a_unit_is_part_of_its_parent(view):
    assert view["lettres/w"]["R18i"] == ["Fonds Sand"]
    assert view["top/w"]["R5"] == [SAND]
    assert view["lettres/i/1"]["E5A2"] == ["Sur autorisation."]
