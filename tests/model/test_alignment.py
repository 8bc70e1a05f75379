"""What wemi writes stays consistent when a reasoner applies the alignment to IFLA's LRMer."""

import re
from itertools import combinations
from pathlib import Path

import owlrl
import pytest
from owlrl.Namespaces import ERRNS
from rdflib import OWL, RDF, RDFS, Graph, Literal, Namespace

import wemi
from wemi.formats.unimarc.links import LINK_PROPERTIES
from wemi.model.vocabulary import PREFIXES

from support.records import AUTHORITY, record
from support.stores import book, saved

ROOT = Path(__file__).parent.parent.parent
LRM = Namespace("http://iflastandards.info/ns/lrm/lrmer/")
ABES, WEMI = Namespace(PREFIXES["abes"]), Namespace(PREFIXES["wemi"])

# From LRMer, release 1. By domain and range, the relationships; R2i is the inverse of R2.
RELATIONSHIPS = {
    (1, 1): [1], (1, 9): [13], (1, 10): [33], (1, 11): [35],
    (2, 1): [12], (2, 2): [18, 19, 20, 21, 22], (2, 3): [2], (2, 6): [5],
    (3, 3): [23, 24, 25], (3, 4): [3], (3, 6): [6],
    (4, 4): [26, 27, 29], (4, 5): [4], (4, 6): [7, 8, 9],
    (5, 4): [28], (5, 6): [10, 11],
    (6, 8): [30], (6, 9): [14], (8, 8): [31, 32],
    (9, 9): [15, 16, 17], (10, 10): [34], (11, 11): [36],
}  # fmt: skip
SYMMETRIC = (1, 15, 29)
# How many attributes each entity has: the domain of E4A2 is E4.
ATTRIBUTES = {1: 2, 2: 2, 3: 8, 4: 6, 5: 2, 6: 3, 7: 1, 8: 0, 9: 9, 10: 2, 11: 2}
DISJOINT = [*combinations((2, 3, 4, 5, 6, 9, 10, 11), 2), (7, 8)]

CITATION = "$tTitre$bTexte$e2e éd.$p12 p.$v3"
RECORDS = [
    book(1, more="\n".join(f"{tag} ##$0{tag}{CITATION}" for tag in LINK_PROPERTIES)),
    record("001 h1\n004 1\n252 ##$a751052116$jB 2\n256 ##$uhttps://example.org/$zSur place"),
    record(
        "001 a1\n232 ##$3a2$aIndiana$mAnglais\n606 ##$aMariage\n607 ##$aBerry$xMœurs", AUTHORITY
    ),
    record("001 a2\n231 ##$aIndiana\n606 ##$aMariage\n610 ##$aCréoles", AUTHORITY),
    record("001 a3\n200 #1$aSand$bGeorge\n606 ##$aRoman\n610 ##$aThéâtre", AUTHORITY),
]


def lrmer():
    for (first, second), numbers in RELATIONSHIPS.items():
        for number in numbers:
            ways = {f"R{number}": (first, second), f"R{number}i": (second, first)}
            for name, (start, end) in list(ways.items())[: 1 if number in SYMMETRIC else 2]:
                yield LRM[name], RDFS.domain, LRM[f"E{start}"]
                yield LRM[name], RDFS.range, LRM[f"E{end}"]
    for entity, count in ATTRIBUTES.items():
        yield LRM[f"E{entity}"], RDFS.subClassOf, LRM.E6 if entity in (7, 8) else LRM.E1
        yield from (
            (LRM[f"E{entity}A{n + 1}"], RDFS.domain, LRM[f"E{entity}"]) for n in range(count)
        )
    yield from ((LRM[f"E{one}"], OWL.disjointWith, LRM[f"E{other}"]) for one, other in DISJOINT)


@pytest.fixture(scope="module")
def alignment():
    graph = Graph()
    for path in (ROOT / "ontology").glob("*.ttl"):
        graph.parse(path)
    return [triple for triple in graph if triple[1] in (RDFS.subClassOf, RDFS.subPropertyOf)]


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("alignment")
    inputs = [*sorted((ROOT / "examples").glob("*.xml")), saved(folder / "more.xml", *RECORDS)]
    wemi.build(inputs, folder / "kb", jobs=1, validate=False)
    with wemi.open(folder / "kb") as kb:
        kb.export("ntriples", folder / "graph.nt")
    return Graph().parse(folder / "graph.nt")


def reasoned(alignment, data):
    """The closure, less what leads only to Res, which anything is: owlrl is slow."""
    axioms = [t for t in (*alignment, *lrmer()) if not re.search("/(E1|E1A.|R1)$", t[2])]
    terms = {subject for subject, _, _ in axioms}
    graph = Graph()
    graph += axioms
    for subject, predicate, value in data:
        if predicate == OWL.sameAs or (value if predicate == RDF.type else predicate) in terms:
            graph.add((subject, predicate, Literal("") if isinstance(value, Literal) else value))
    owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(graph)
    return graph


def test_only_terms_that_lrmer_has_are_named(alignment):
    named = {term for _, _, term in alignment if term in LRM}
    assert named - {subject for subject, _, _ in lrmer()} == set()


def test_the_graph_is_consistent_and_no_context_becomes_an_entity(alignment, data):
    graph = reasoned(alignment, data)
    assert set(graph.objects(None, ERRNS.error)) == set()
    links = set(data.subjects(RDF.type, WEMI.Lien))
    assert links and links.isdisjoint(graph.subjects(RDF.type, LRM.E4))
    assert set(graph.subjects(RDF.type, LRM.E5)) == set(data.subjects(RDF.type, ABES.Item))


def test_the_reasoner_finds_an_item_that_is_a_manifestation(alignment):
    wrong = [(WEMI.x, RDF.type, ABES.Item), (WEMI.x, ABES.a_pour_item, WEMI.y)]
    aligned = [triple for triple in alignment if triple[0] in (ABES.Item, ABES.a_pour_item)]
    assert set(reasoned(aligned, wrong).objects(None, ERRNS.error))


@pytest.mark.parametrize(
    ("tags", "relationship"),
    [
        ("430 431 432 433 434 435 436 437", "R22"),
        ("440 441 442 443 444 445 446 448", "R22i"),
        ("422 425", "R20"),
        ("421 424", "R20i"),
        ("454", "R24"),
        ("453", "R24i"),
        ("456", "R27"),
        ("455", "R27i"),
        ("411 464", "R26"),
        ("410 461 463", "R26i"),
    ],
)
def test_a_link_points_the_way_that_lrmer_does(alignment, tags, relationship):
    aligned = {f"<{term}>": parent for term, _, parent in alignment}
    assert {aligned[LINK_PROPERTIES[tag]] for tag in tags.split()} == {LRM[relationship]}
