"""A record's views do not change when records that have nothing to do with it are added.

A query that uses a variable which it left unbound matches the whole store, and fails this.
"""

import random

import pytest

import wemi

from support.records import AUTHORITY, record
from support.stores import saved

# Each @ becomes a number that no other record has. Subfields and elements go missing at random.
FIELDS = """100 ##$a20200101f17001799k
    101 1#$afre$ceng
    200 1#$aTitre @$eSuite @$fNom @
    210 ##$aLieu @$cÉditeur @$d1987
    410 #0$0@$tSérie @$v1
    454 #0$0@$tOriginal @
    461 #0$0@$tEnsemble @
    500 10$3@$aUniforme @
    579 ##$3@$aOeuvre @
    600 #1$3@$aSujet @$f1900
    606 ##$3@$aThème @$3@$xDivision @$2rameau
    700 #1$3@$aAuteur @$4070
    702 #1$3@$aPossesseur @$4390$5@:@
    930 ##$5@:@$aCote @""".splitlines()
OF_AUTHORITY = ["200 #1$aNom @$f1900", "400 #1$aAutre @", "500 #1$3@$aLié @", "501 #1$3@$aA @$4070"]
OF_DID = [
    "<unitid>Cote @</unitid>",
    "<unittitle>Titre @</unittitle>",
    '<unittitle type="traduction">Title @</unittitle>',
    '<unitdate normal="1900">1900</unitdate>',
    '<langmaterial><language langcode="fre"/></langmaterial>',
    '<origination><persname authfilenumber="@">Nom @</persname></origination>',
    '<origination><persname authfilenumber="@"/></origination>',
    '<dao href="https://example.org/@"/>',
]


def inputs(folder, seed):
    """Files of sparse records and units."""
    chance, numbers = random.Random(seed), iter(range(seed * 100_000, (seed + 1) * 100_000))

    def numbered(text):
        first, *rest = text.split("@")
        return first + "".join(f"{next(numbers)}{part}" for part in rest)

    def some(choices):
        return [each for each in choices if chance.random() < 0.6]

    def fields(lines):
        split = (line.strip().split("$") for line in some(lines))
        kept = ("$".join([head, *(some(rest) or rest[:1])]) for head, *rest in split)
        return numbered("\n".join(["001 @", *kept]))

    records = [record(fields(FIELDS)) for _ in range(25)]
    records += [record(fields(OF_AUTHORITY), AUTHORITY) for _ in range(6)]
    units = [f"u{next(numbers)}" for _ in range(12)]
    children = "".join(f'<c id="{unit}"><did>{"".join(some(OF_DID))}</did></c>' for unit in units)
    aid = folder / f"aid{seed}.xml"
    aid.write_text(
        numbered(f"""<ead><eadheader><eadid>F@</eadid></eadheader>
        <archdesc level="fonds"><did/><dsc>{children}</dsc></archdesc></ead>"""),
        "utf-8",
    )
    return [saved(folder / f"marc{seed}.xml", *records), aid]


@pytest.fixture(scope="module")
def stores(tmp_path_factory):
    folder = tmp_path_factory.mktemp("independence")
    ours, theirs = inputs(folder, 1), inputs(folder, 2)
    wemi.build(ours, folder / "alone")
    wemi.build(ours + theirs, folder / "among")
    with wemi.open(folder / "alone") as alone, wemi.open(folder / "among") as among:
        yield alone, among


@pytest.mark.parametrize("view", ["dc-oai", "dc-simple", "dc-qualified", "marcxml", "isadg"])
def test_unrelated_records_change_no_view(stores, tmp_path, view):
    kind = "wemi:instrument []" if view == "isadg" else "abes:meta_source []"
    query = f"SELECT ?id {{ [] wemi:identifiant ?id ; {kind} }} ORDER BY ?id"
    ids = [row["id"] for row in stores[0].query(query)]
    written = []
    for rank, store in enumerate(stores):
        assert store.export(view, tmp_path / str(rank), ids=ids) == len(ids) > 10
        lines = (tmp_path / str(rank)).read_text("utf-8").splitlines()
        written.append([line for line in lines if "datestamp" not in line])
    assert written[0] == written[1]
