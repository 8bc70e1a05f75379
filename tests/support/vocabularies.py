"""A small store with a little of everything, and its views as a consumer reads them."""

import pyoxigraph as ox

import wemi
from wemi.store import open_public
from wemi.views import selection
from wemi.views.vocabularies import of_records

from support.agents import ODILE, eac
from support.archives import REPOSITORY, SAND, c, ead
from support.records import marcxml

BASE = "http://b.test/"
RECORDS = [
    """001 mare
    010 ##$a2-07-040850-7
    100 ##$a20240101d1999    m  y0frey50      ba
    101 0#$afre
    200 1#$aLa mare au diable$eroman$fGeorge Sand
    205 ##$aNouvelle édition
    210 ##$aParis$cGallimard$d1999
    215 ##$a1 vol. (240 p.)
    225 2#$aFolio
    330 ##$aUn laboureur veuf s'égare.
    606 ##$aVie rurale
    607 ##$aBerry
    608 ##$aRoman champêtre
    700 #1$3sand$aSand$bGeorge$4070
    702 #1$aJohannot$bTony$f1803-1852$4440
    702 #1$5KER:1$aAucante$bÉmile$4390
    830 ##$aSecret de catalogueur
    995 ##$bKER$f1$kR SAN$uSecret de prêt""",
    """001 pool
    100 ##$a20240101d1901    m  y0frey50      ba
    101 1#$aeng$cfre
    200 1#$aThe devil's pool
    210 ##$c[s.n.]
    454 #1$tLa mare au diable
    700 #1$3sand$aSand$bGeorge$4070
    702 #1$aSedgwick$bJane$4730""",
    """LDR 00000nas0#2200000###450#
    001 revue
    011 ##$a0035-1962
    200 1#$aRevue du Berry
    440 #1$tBerry magazine
    702 #1$aFleury$4390
    702 #1$aDuvernet$4420""",
    """LDR 00000ngm0#2200000###450#
    001 film
    010 ##$a978-2-07-036822-8
    200 1#$aLes enfants du siècle
    700 #1$aKurys$bDiane$4300
    702 #1$aBinoche$bJuliette$4005
    712 02$aTroupe du Berry$4005""",
    """LDR 00000njm0#2200000###450#
    001 disque
    200 1#$aNocturnes
    702 #1$aPires$bMaria João$4545""",
    """LDR 00000nx##a2200000###450#
    001 sand
    010 ##$a0000000121441970
    103 ##$a 18040701 $b 18760608
    200 #1$aSand$bGeorge$f1804-1876
    340 ##$aRomancière.
    400 #1$aDupin$bAurore""",
    """LDR 00000naa0#2200000###450#
    001 article
    200 1#$aLe chanvreur
    328 #0$bThèse$cLettres
    463 #1$tCahiers du Berry$v1987, p. 3-9
    606 ##$aChanvre$xHistoire$jBibliographie""",
    "001 copie\n004 pool\n252 ##$aKER$jANG 4$m77",
]
FONDS = ead(
    c(
        "lettres",
        '<unitid type="cote">F 1</unitid><unittitle>Lettres</unittitle>'
        '<unitdate normal="1850/1860">1850-1860</unitdate><physdesc><extent>12 f.</extent>'
        '</physdesc><langmaterial><language langcode="fre"/></langmaterial>'
        '<dao href="http://images.test/1" title="Première lettre"/>',
        "<scopecontent><p>À ses amis.</p></scopecontent>"
        "<accessrestrict><p>Sur autorisation.</p></accessrestrict>"
        "<controlaccess><subject>Amitié</subject>"
        "<genreform>Correspondance</genreform></controlaccess>",
        'level="item"',
    ),
    c("cache", "<unittitle>Secret de famille</unittitle>", attributes='audience="internal"'),
    c("sans-titre", '<unitid type="cote">F 2</unitid>', attributes='level="file"'),
    did="<unittitle>Fonds Sand</unittitle>"
    f"<origination><persname {SAND}>Sand</persname></origination>{REPOSITORY}",
    header='<eadid mainagencycode="XX-VAL">F12</eadid>',
)
GUILD = eac(
    "8", "<entityType>corporateBody</entityType><nameEntry><part>Les Relieurs</part></nameEntry>"
)


def build(folder):
    files = {"books": marcxml(RECORDS).decode(), "fonds": FONDS, "odile": ODILE, "guild": GUILD}
    for name, text in files.items():
        (folder / f"{name}.xml").write_text(text, "utf-8")
    inputs = [folder / f"{name}.xml" for name in files]
    wemi.build(inputs, folder / "kb", base=BASE, validate=False, jobs=1, include_internal=True)
    return folder / "kb"


class View:
    """`view["a"]` is what is said of one node: by a property's last word, its sorted values.

    A node is shown by its name if it has one, and is found by it or by the end of its IRI.
    """

    def __init__(self, triples):
        self.graph = ox.Store()
        self.graph.load(triples, ox.RdfFormat.N_TRIPLES)
        naming = (q for q in self.graph if _word(q.predicate) in ("name", "label", "title"))
        self._names = {quad.subject: quad.object.value for quad in naming}

    @classmethod
    def of(cls, store, view):
        with open_public(store) as public:
            return cls(of_records(public.graph, view, selection.everything(public.graph)))

    def __getitem__(self, key):
        nodes = [node for node, name in self._names.items() if name == key]
        (node,) = nodes or {q.subject for q in self.graph if q.subject.value.endswith(key)}
        said = {}
        for quad in self.graph.quads_for_pattern(node, None, None):
            name = _word(quad.predicate)
            value = _word(quad.object) if name == "type" else quad.object.value
            said.setdefault(name, set()).add(self._names.get(quad.object, value))
        return {name: sorted(values) for name, values in said.items()}

    def links(self, key, name):
        """The ends of the IRIs that a node has for a property."""
        quads = (q for q in self.graph if q.subject.value.endswith(key))
        return sorted(
            q.object.value.removeprefix(BASE) for q in quads if _word(q.predicate) == name
        )


def _word(term):
    return term.value.replace("#", "/").rpartition("/")[2]
