"""A subject string renames no agent, and a numbered subject is labelled with its whole heading."""

import pytest

import wemi

from support.archives import c, dublin_core, ead, graph_of
from support.entities import ask, authority, built, edition
from support.records import column

NUMBERED = '?s rdfs:label ?label FILTER(CONTAINS(STR(?s), "/autorite/"))'


def subjects(tmp_path, *fields, others=()):
    records = (edition(n, f"Livre {n}", field) for n, field in enumerate(fields, 1))
    built(tmp_path, *records, *others, profile="koha")
    return [label for label, _ in ask(tmp_path, NUMBERED)]


@pytest.mark.parametrize(
    ("fields", "labels"),
    [
        (
            ["$91$aFrance", "$92$aFrance$z1940-1945", "$aFrance$xHistoire$xManuels$93"],
            ["France", "France -- 1940-1945", "France -- Histoire -- Manuels"],
        ),
        (["$91$aLille$xHistoire$92$z1900$xSources"], ["1900 -- Sources", "Lille -- Histoire"]),
        (["$91$aLille$xHistoire", "$91$aLille$xHistoire", "$91$aLille"], ["Lille"]),
        (["$91$aLille$xHistoire", "$91$aLille$xPlans"], ["Lille"]),
        (["$91$aLille$xHistoire$z1900", "$91$aLille$xHistoire$z1914"], ["Lille -- Histoire"]),
    ],
)
def test_a_number_stands_for_the_terms_that_its_records_agree_on(tmp_path, fields, labels):
    assert subjects(tmp_path, *(f"607 ##{field}" for field in fields)) == labels


def test_dublin_core_says_each_subdivision_once(tmp_path):
    subjects(tmp_path, "607 ##$91$aLille$xHistoire$92$z1900$xSources")
    with wemi.open(tmp_path / "kb") as kb:
        kb.export(view="dc-simple", output=tmp_path / "dc.xml")
    assert ">Lille -- Histoire -- 1900 -- Sources<" in (tmp_path / "dc.xml").read_text("utf-8")


def test_a_subdivision_in_a_7xx_is_no_part_of_the_name(tmp_path):
    built(tmp_path, edition(1, "Journal", "712 02$aEcole Jean Macé$cLille$xPériodiques"))
    pattern = "[] a abes:Collectivite ; rdfs:label ?label ; abes:a_pour_nomen/abes:valeur ?name"
    assert ask(tmp_path, pattern) == [("Ecole Jean Macé (Lille)", "Ecole Jean Macé")]


def test_a_subdivided_authority_does_not_rename_an_author(tmp_path):
    heading = authority(7, "200 #1$aSand$bGeorge$f1804-1876$xCorrespondance")
    built(tmp_path, heading, edition(1, "Indiana", "700 #1$aSand$bGeorge$f1804-1876"))
    assert ask(tmp_path, "[] wemi:createur/rdfs:label ?name") == [("Sand, George (1804-1876)",)]


@pytest.mark.parametrize(
    ("inside", "name"),
    [
        ("Lahti, Aino, 1902-1977--Homes and haunts--Finland.", "Lahti, Aino, 1902-1977"),
        ("Lahti, Aino --Archives", "Lahti, Aino"),
        ("Lahti, Aino, 1902---Archives", "Lahti, Aino, 1902-"),
        ("Lahti, Aino, 1902--1977", "Lahti, Aino, 1902--1977"),
        ('<part>Lahti</part><part>Aino</part><part localtype="x">Archives</part>', "Lahti, Aino"),
    ],
)
def test_a_finding_aid_s_subject_string_names_its_agent_by_its_head(inside, name):
    graph = graph_of(ead(c("u", rest=f'<persname role="subject">{inside}</persname>')))
    assert column(graph, "[] a abes:Personne ; abes:a_pour_nomen/abes:valeur ?v") == [name]
    whole = inside if "<" not in inside else "Lahti, Aino, Archives"
    assert dublin_core(graph, "simple", "subject") == [whole]
