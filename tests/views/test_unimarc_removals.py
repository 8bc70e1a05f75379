"""Links that were removed from the graph of a record that has a layout."""

import pytest

from wemi.model.vocabulary import PREFIXES

from support.records import AUTHORITY, graph_of, record
from support.unimarc_view import lines, unimarc

BOOK = """001 1
200 1#$aLa mare
410 #0$02$tFolio$v7
452 #1$x0768-0732
461 #1$03$tŒuvres
506 0#$311$aLa mare au diable
606 ##$321$aMarais$2rameau
607 ##$322$aBerry$323$xHistoire
607 ##$322$aBerry$324$xMœurs
608 ##$325$aRomans$z19e siècle
610 0#$aÉtang$aBrume
700 #1$37$aSand$bGeorge$4070
702 #1$37$aSand$bGeorge$4440
702 #1$aNadal$bIrène$4080$4730
930 ##$5751052105:42$aL 70"""
IDREF = "http://www.idref.fr/"


def changes(source, triples, condition=""):
    """The fields that go, and those that come, when some triples are deleted."""
    graph = graph_of(source)
    graph.update(
        f"DELETE {{ {triples} }} WHERE {{ {triples} . {condition} }}",
        prefixes=PREFIXES | {"idref": IDREF},
        base_iri="http://www.abes.fr/",
    )
    (rebuilt,) = unimarc(graph).values()
    before, after = lines(source), lines(rebuilt)
    return [one for one in before if one not in after], [one for one in after if one not in before]


@pytest.mark.parametrize(
    ("triples", "condition", "gone"),
    [
        ("?s wemi:absorbe ?o", "", []),
        ("?s abes:est_agrege_dans <2/m>", "", ["410"]),
        ("?s abes:est_agrege_dans <3/m>", "", ["461"]),
        ("?s abes:a_pour_autre_edition_sur_support_different ?o", "", ["452"]),
        ("?s wemi:est_identifie_par ?o", "", ["506"]),
        ("?s abes:a_pour_sujet idref:21", "", ["606"]),
        ("?s abes:a_pour_sujet idref:25", "", ["608"]),
        ("?s abes:a_pour_indexation ?box", "?box ?p idref:24", ["607 ##$322$aBerry$324"]),
        ("?s abes:a_pour_contributeur idref:7", "", ["700", "702 #1$37"]),
        ("?s ?p idref:7", "", ["700", "702 #1$37"]),
        ("<1/m_1> abes:a_pour_contributeur idref:7", "", ["702 #1$37"]),
        ("?s abes:a_pour_item ?o", "", ["930"]),
    ],
)
def test_a_field_goes_with_its_link(triples, condition, gone):
    source = record(BOOK)
    expected = [line for line in lines(source) if line.startswith(tuple(gone))]
    assert len(expected) == len(gone)
    assert changes(source, triples, condition) == (expected, [])


def test_the_rest_of_a_field_stays():
    named = '?o abes:a_pour_nomen/abes:valeur "Brume"'
    assert changes(record(BOOK), "?s abes:a_pour_sujet ?o", named)[1] == ["610 0#$aÉtang"]
    assert changes(record(BOOK), "<1/e> ?p ?o", "FILTER(CONTAINS(STR(?p), 'contribut'))")[1] == [
        "702 #1$aNadal$bIrène$4080"
    ]


def test_an_authority_loses_a_relation():
    source = record("001 7\n250 ##$aMarais\n550 ##$38$5g$aZones humides", AUTHORITY)
    assert changes(source, "?s skos:broader ?o") == (["550 ##$38$5g$aZones humides"], [])
