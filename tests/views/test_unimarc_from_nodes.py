"""UNIMARC for records that have no layout."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pyoxigraph as ox
import pytest

from wemi.views import selection
from wemi.views.unimarc import blocks

from support.commands import invoke
from support.records import AUTHORITY, ELECTRONIC, SERIAL, graph_of, record
from support.unimarc_view import TURTLE, bare, lines, unimarc, with_turtle, without

BOOK = """001 1
003 http://www.sudoc.fr/1
005 20240304150452.000
010 ##$a2-07-036822-X$bbr.$d9 EUR
010 ##$a978-2-07-040850-4$brel.
020 ##$aFR$b1
020 ##$aFR$b2
033 ##$ahttp://example.org/a$d20230125$2BNF
034 ##$aOCoLC$04547163
035 ##$aA$2AIC
035 ##$aB$9sudoc
100 ##$a20200101g19751980k  y0frey50      ba
101 1#$afre$cger
102 ##$aFR
181 ##$6z01$ctxt$2rdacontent
182 ##$6z01$cn$2rdamedia
200 1#$a\x98La \x9cmare$bTexte imprimé$eroman$fGeorge Sand$aIndiana$dThe pond$zeng
205 ##$a2e éd.
210 ##$aParis$cDalloz$cSirey$d1975
214 #3$aLyon$cAudin
215 ##$a1 vol.$cill.$d18 cm
225 1#$aFolio$x0768-0732$v7
300 ##$aNote
316 ##$5751052105:42$aTaché
328 #0$bThèse$cLettres$eParis 4$d1974
330 ##$aRésumé
410 #0$02$tFolio$v7
454 #1$tDer Teich
461 #1$03$tOeuvres$v2
500 10$38$aBible$iGenèse$mfrançais
510 1#$aEl estanque$zspa
517 1#$aMare
579 ##$39$aMare au diable
600 #1$35$aChopin$bFrédéric$f1810-1849$2rameau
606 ##$301$aMer$yBretagne$302$xHistoire$2rameau
607 ##$aBerry$2lc
608 ##$304$aRomans$2rameau
610 0#$aétangs
676 ##$a843$v22
700 #1$37$aSand$bGeorge$f1804-1876$4070$4440
701 #1$aSandeau$bJules$4070
702 #1$aAbel$bAnne$4730
702 #1$5751052105:42$aZola$bÉmile$4390
712 02$aFrance$bSénat$bBibliothèque$4650
801 ##$aFR$bAbes$c20240304
856 4#$uhttp://example.org/1$zEn ligne
915 ##$5751052105:42$b0001
930 ##$5751052105:42$b751052105$aL 70$ju"""
PERSON = """001 7
010 ##$a0000000121036668
100 ##$a19760423afrey50      ba0
101 ##$afre
103 ##$a 1804     $b 1876     
200 #1$7ba0yba0y$aSand$bGeorge$f1804-1876
340 ##$aRomancière
400 #1$5f$aDupin$bAurore
510 02$5z$311$aSociété des gens de lettres
801 ##$aFR$bAbes
810 ##$aIndiana$b1832"""  # noqa: W291
HOLDINGS = """001 h
004 1
070 ##$aI 3
100 ##$a20221024frey50      ba
252 ##$aBM$bAdultes$jR SAN$mC01
801 ##$aFR$bBM"""
SCRIPTS = """001 1
100 ##$a20200101d2004    k  y0frey50      ba
200 1#$6a01$7ba$aKitāb$fIbn Sīnā
200 1#$6a01$7fa$aكتاب$fابن سينا
210 ##$6a02$7ba$aAl-Ribāṭ$cDār
210 ##$6a02$7fa$aالرباط$cدار
801 ##$bBnF"""
JOURNAL = """001 1
011 ##$a0142-6702$f0142-6702
100 ##$a19790215a19769999m  y0frey50      ba
104 ##$am$by$cy$dba$e0$ffre
110 ##$aaf|||||||u|
200 1#$aArt
326 ##$aMensuel$b1976-
440 #1$02$tArts$x1369-8052
530 1#$aArt$b(Paris)
801 ##$bISSN"""


@pytest.mark.parametrize(
    ("source", "leader"),
    [
        (record(BOOK), "nam  "),
        (record(SCRIPTS, ELECTRONIC), "nlm  "),
        (record(JOURNAL, SERIAL), "nas  "),
        (record(PERSON, AUTHORITY), "nx  a"),
        (record(HOLDINGS), "nx   "),
    ],
    ids=["book", "scripts", "serial", "authority", "holdings"],
)
def test_the_nodes_alone_give_the_record_back(source, leader):
    (rebuilt,) = unimarc(bare(source)).values()
    assert lines(rebuilt) == lines(source)
    assert rebuilt.leader[5:10] == leader


def test_an_authority_takes_no_name_from_those_who_cite_it():
    citing = "001 1\n200 1#$aT\n700 #1$37$aSand$bG."
    built = unimarc(bare(record(PERSON, AUTHORITY), citing))
    assert lines(built["7"]) == lines(record(PERSON))
    assert lines(built["1"], "7") == ["700 #1$37$aSand$bG."]


def test_copies_with_no_5_go_in_995():
    source = "001 1\n200 1#$aT\n995 ##$bMED$f01$kR SAN\n995 ##$bMED$f02$kR SAN"
    assert lines(unimarc(bare(source, profile="generic"))["1"], "9") == lines(record(source), "9")


def test_the_terms_of_abes_alone_give_a_record():
    graph = without(graph_of(BOOK), "STRSTARTS(STR(?p), STR(wemi:))")
    rebuilt = unimarc(graph)["1"]
    assert rebuilt.first("100", "a") == "        g19751980   u0undy50        "
    assert lines(rebuilt, "101 205 21 410 579 607 930") == [
        "101 0#$afre",
        "205 ##$a2e éd.",
        "210 ##$cDalloz$cSirey$cAudin$cFrance. Sénat. Bibliothèque",
        "410 #0$02$tFolio",
        "410 #0$03$tOeuvres",
        "579 ##$39$aMare au diable",
        "607 ##$aBerry$2lc",
        "930 ##$5751052105:42$b751052105$aL 70$ju",
    ]
    assert rebuilt.first("200", "a") == "La mare"
    assert lines(rebuilt, "700 701") == ["701 #1$aSandeau$bJules", "701 #1$37$aSand$bGeorge"]


HANDWRITTEN = """
<http://example.org/w> a abes:Oeuvre ; abes:a_pour_expression <http://example.org/e> ;
  abes:a_pour_nomen [ abes:valeur "Indiana : roman / par G. Sand" ; abes:type_acces "ng" ] ;
  abes:a_pour_contributeur [ a abes:Personne ; abes:a_pour_nomen [ abes:valeur "Sand, George" ] ] ;
  abes:a_pour_sujet [ a abes:Lieu ; abes:a_pour_nomen [ abes:valeur "La Réunion" ] ] .
<http://example.org/e> abes:langue "français" ; abes:a_pour_manifestation <http://example.org/b1> .
<http://example.org/b1> a abes:Manifestation ; abes:annee_publication "1832"^^xsd:gYear ;
  abes:a_pour_nomen [ a abes:Titre_propre ; abes:valeur "Indiana" ] ;
  abes:a_pour_mention [ abes:role "Editeur commercial" ;
    abes:a_pour_mention_de_contributeur [ abes:valeur "Roret" ] ] ;
  abes:a_pour_item [ a abes:Item ; abes:cote "R 1" ] .
"""


def test_a_hand_written_file_needs_no_wemi_and_may_have_blank_nodes():
    assert lines(unimarc(with_turtle(ox.Store(), HANDWRITTEN))["b1"]) == [
        "001 b1",
        "100 ##$a        d1832       u0undy50        ",
        "101 0#$afre",
        "200 1#$aIndiana$eroman$fpar G. Sand",
        "210 ##$cRoret",
        "607 ##$aLa Réunion",
        "700 #1$aSand$bGeorge",
        "801 #2$bwemi",
        "995 ##$kR 1",
    ]


@pytest.mark.parametrize("view", ["marcxml", "marc21"])
def test_an_export_that_leaves_a_record_out_says_so(tmp_path, view):
    untitled = "<http://example.org/2/wemi> a abes:Wemi ."
    (tmp_path / "in.ttl").write_text(TURTLE + HANDWRITTEN + untitled, "utf-8")
    store = ["--store", tmp_path / "kb", "-j", "1"]
    invoke("build", tmp_path / "in.ttl", "--no-validate", *store)
    result = invoke("export", "--view", view, *store)
    assert (result.exit_code, result.stdout.count("<record>")) == (1, 1)
    assert "http://example.org/2/wemi: left out: it has no title" in result.stderr


OXIGRAPH = shutil.which("oxigraph", path=str(Path(sys.executable).parent))


def triples_read(plan):
    is_read = plan["name"].startswith(("QuadPattern", "Path"))
    return plan["number of results"] * is_read + sum(map(triples_read, plan["children"]))


class Counting:
    """A graph on disk that counts the triples which each query reads."""

    def __init__(self, graph, folder):
        self.graph, self.folder, self.costs = graph, folder, []
        on_disk = ox.Store(str(folder))
        on_disk.bulk_extend(graph)
        on_disk.flush()

    def query(self, text):
        plan = self.folder.with_suffix(".json")
        options = ["--results-format=tsv", "--stats", f"--explain-file={plan}"]
        command = [OXIGRAPH, "query", "-l", self.folder, "-q", text, *options]
        subprocess.run(command, check=True, capture_output=True)
        self.costs.append((text[:50], triples_read(json.loads(plan.read_text("utf-8"))["plan"])))
        return self.graph.query(text)


@pytest.mark.skipif(not OXIGRAPH, reason="the oxigraph command is not installed")
def test_cost_does_not_depend_on_the_rest_of_the_store(tmp_path):
    sources = [record(BOOK), record(PERSON.replace("001 7", "001 70"), AUTHORITY), record(HOLDINGS)]
    others = [
        each
        for n in range(100, 130)
        for each in (
            record(BOOK.replace("001 1", f"001 {n}") + "\n011 ##$f0142-6702"),
            record(PERSON.replace("001 7", f"001 7{n}"), AUTHORITY),
            record(HOLDINGS.replace("001 h", f"001 h{n}").replace("004 1", f"004 {n}")),
        )
    ]
    costs = []
    for name, records in (("small", sources), ("large", sources + others)):
        graph = Counting(graph_of(*records), tmp_path / name)
        blocks.describe(graph, selection.chosen(graph.graph, ["1", "70", "h"]))
        costs.append(graph.costs)
    assert len(costs[0]) > 15
    # An EXISTS stops at its first match, so counts vary a little. A scan would add 30 or more.
    assert [
        (name, few, many) for (name, few), (_, many) in zip(*costs, strict=True) if many >= few + 30
    ] == []
