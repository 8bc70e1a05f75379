"""A small catalogue of books and archives, for the search index and the pages."""

import subprocess
import sys
from pathlib import Path

from support.records import marcxml

BASE, IDREF = "http://www.abes.fr/", "http://www.idref.fr/"
SAND, BERRY = f"{IDREF}900000015", f"{IDREF}900000066"
SCRIPT = """<script>document.title='hacked'</script> "Guillemets" & 'apostrophes'"""
TRAP = "javascript:document.title='hacked'"


def book(number, title, rest="", year=1900, language="fre"):
    coded = f"100 ##$a20260105d{year}    k  y0frey50      ba\n101 0#$a{language}"
    return f"001 {number}\n{coded}\n200 1#$a{title}\n{rest}"


def holdings(number, of, library, shelfmark):
    return f"LDR 00000nx###2200000###450#\n001 {number}\n004 {of}\n252 ##$a{library}$j{shelfmark}"


BY_SAND = "700 #1$3900000015$aSand$bGeorge$f1804-1876$4070"
AUTHORITY = """LDR 00000nx##a2200000###450#
    001 900000015
    200 #1$aSand$bGeorge$f1804-1876
    340 ##$aRomancière.
    400 #1$aDupin$bAurore"""
RECORDS = [
    AUTHORITY,
    book(
        "fadette",
        "\x98La \x9cpetite Fadette$eroman$fGeorge Sand$gillustré par Tony Johannot",
        f"""010 ##$a978-2-9999901-0-4$bbr.$d9 EUR
        010 ##$a978-2-9999901-1-1$brel.
        205 ##$a2e éd.
        210 ##$aParis$aGenève$cLévy$d1851
        215 ##$a284 p.$cill.$d19 cm
        225 2#$aClassiques du Berry$v2
        317 ##$5999990001:1$aEx-libris de Lovenjoul
        410 #0$0classiques$tClassiques du Berry$v2
        607 ##$3900000066$aBerry
        {BY_SAND}
        930 ##$5999990001:1$b999990001$aRES 40""",
        1851,
    ),
    book("classiques", "Classiques du Berry", "LDR 00000nas0#2200000###450#", 1850),
    book("mare", "La mare au diable", f"579 #1$3oeuvre$tMare au diable\n{BY_SAND}", 1846),
    book(
        "pool",
        "The devil's pool",
        f"579 #1$3oeuvre$tMare au diable\n454 #1$0mare$tLa mare au diable\n{BY_SAND}",
        1901,
        "eng",
    ),
    holdings("h1", "mare", "999990002", "843 SAN"),
    book("ayyam", "الأَيَّام$fطه حسين", "210 ##$aالقاهرة$d1929\n215 ##$a134 p.", 1929, "ara"),
    book("script", SCRIPT, f"700 #1$a<img src=x onerror=alert(1)>\n856 4#$u{TRAP}"),
    book("formula", "=1+1 formule", "010 ##$a2-07-036822-0\n856 4#$uhttps://example.org/a?b=1&c=2"),
    book("a/b é", "Numéro étrange"),
]
FONDS = """<ead><eadheader><eadid>PAPIERS</eadid></eadheader>
<archdesc level="fonds" id="top">
  <did>
    <unitid>Ms 1-9</unitid><unittitle>Papiers de Nohant</unittitle>
    <unitdate normal="1845/1876">1845-1876</unitdate>
    <repository><corpname authfilenumber="999990001">Bibliothèque d'essai</corpname></repository>
    <origination>
      <persname source="Sudoc" authfilenumber="900000015">Sand, George</persname>
    </origination>
    <langmaterial><language langcode="fre">français</language></langmaterial>
  </did>
  <accessrestrict><p>Sur rendez-vous.</p></accessrestrict>
  <userestrict><p>Reproduction libre.</p></userestrict>
  <dsc>
    <c id="letters" level="series">
      <did><unitid>Ms 2</unitid><unittitle>Lettres reçues</unittitle></did>
      <accessrestrict><p>Sur microfilm.</p></accessrestrict>
      <c id="writers"><did><unittitle>Écrivains</unittitle></did>
        <c id="flaubert">
          <did><unitid type="division">f. 3</unitid><unittitle>Flaubert</unittitle></did>
          <userestrict><p>Reproduction interdite.</p></userestrict>
          <dao href="javascript:alert(1)"/>
        </c>
      </c>
    </c>
    <c id="drafts">
      <did><unittitle>Brouillons</unittitle><unitdate normal="vers 1845">1845</unitdate></did>
    </c>
  </dsc>
</archdesc></ead>"""


def wemi(*arguments) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-m", "wemi", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=300)


def load(store: Path, records=(), *, fonds="", options=()) -> Path:
    files = {"records.xml": marcxml(records) if records else b"", "fonds.xml": fonds.encode()}
    paths = [store.with_name(name) for name, content in files.items() if content]
    for path in paths:
        path.write_bytes(files[path.name])
    done = wemi("build", *paths, "--store", store, "--profile=sudoc", "-j1", "--force", *options)
    assert done.returncode in (0, 1), done.stderr
    return store
