"""Which headings are one agent, and what each group is called."""

import pytest

import wemi

from support.entities import agents, ask, authority, built, edition, partition
from support.stores import HUGO, codes, finding_aid

ISNI = "$oISNI0000000121200982"


def named(tmp_path, *headings, **options):
    records = (edition(n, f"Livre {n}", f"700 #1{name}") for n, name in enumerate(headings, 1))
    return built(tmp_path, *records, **options)


@pytest.mark.parametrize(
    ("reason", "one", "other"),
    [
        ("identifier", f"$31$aHugo$bVictor{ISNI}", f"$32$aHugo$bV.{ISNI}"),
        ("name-and-dates", "$31$aHugo$bVictor$f1802-1885", "$aHUGO$bVictor$f(1802-....)"),
        ("name-and-dates", "$aTolkien$bJohn Ronald$f1892-1973", "$aTolkien$bJ. R.$f1892-1973"),
        ("name", "$31$aHugo$bVictor$f1802-1885", "$aHugo$bVictor"),
        ("name", "$aMulliez$bGérard$f1931-....", "$aMulliez$bGerard$f19..-...."),
        ("name", "$aLa Place$bPierre de", "$aPierre de La Place"),
    ],
)
def test_two_headings_are_one_agent_and_say_why(tmp_path, reason, one, other):
    named(tmp_path, one, other)
    assert agents(tmp_path) == ["1 2"]
    assert ask(tmp_path, "[] a abes:Agent ; wemi:motif ?why") == [(reason,)]
    assert ask(tmp_path, "[] wemi:nombre_de_notices ?count") == [("2",)]


@pytest.mark.parametrize(
    "headings",
    [
        ("$aDumas$bAlexandre$f1802-1870", "$aDumas$bAlexandre$f1824-1895"),
        ("$aDumas$bAlexandre$f1802-1870", "$aDumas$bAlexandre$f1824-1895", "$aDumas$bAlexandre"),
        ("$31$aHugo$bVictor$f1802-1885", "$32$aHugo$bVictor$f1802-1885"),
        ("$31$aMartin$bJean", "$32$aMartin$bJean"),
        ("$aDumas$bAlexandre$cfils", "$aDumas$bAlexandre$f1802-1870"),
        ("$aKing$bMartin$cJr.", "$aKing$bMartin$cSr."),
        ("$aMartin$bPierre", "$aPierre$bMartin"),
        ("$aBogdanoff$bIgor$f1949-2022", "$aBogdanoff$bGrichka$f1949-2021"),
        ("$31$aJean$dII$cpape", "$aJean$dII$croi de France"),
        ("$31$aMartin$bJean$f1995-....", "$aMartin$bJean"),  # The books are of 1990.
        (f"$31$aHugo$bVictor{ISNI}", f"$32$aSchmidt$bAnna{ISNI}"),
    ],
)
def test_namesakes_stay_apart(tmp_path, headings):
    named(tmp_path, *headings)
    assert agents(tmp_path) == [str(n) for n in range(1, len(headings) + 1)]


def test_evidence_tells_namesakes_apart_record_by_record(tmp_path):
    name, peer = "700 #1$aLeroux$bAline", "701 #1$aVidal$bPaul"
    built(
        tmp_path,
        authority("A", "200 #1$aLeroux$bAline", "810 ##$aLe busard des marais / A. Leroux, 1989"),
        authority("B", "200 #1$aLeroux$bAline", "810 ##$aTraité de monnaie / A. Leroux, 1980"),
        edition(1, "Le busard des marais", name, peer, "606 ##$aOiseaux", "606 ##$aZones humides"),
        edition(2, "Un été", name, peer),
        edition(3, "Un nid", name, "606 ##$aOiseaux", "606 ##$aZones humides"),
        edition(4, "Traité de monnaie", name),
        edition(5, "Un jour", name),
    )
    found = "[] wemi:identifiant ?a ; wemi:participation [ wemi:participant ?b ; wemi:motif ?c ]"
    assert ask(tmp_path, found) == [
        ("1", "autorite/A", "source-title"),
        ("2", "autorite/A", "co-author"),
        ("3", "autorite/A", "subject"),
        ("4", "autorite/B", "source-title"),
    ]
    counts = '?agent wemi:mot "leroux" ; wemi:nombre_de_notices ?count'
    assert [count for _, count in ask(tmp_path, counts)] == ["3", "1", "1"]


def test_a_koha_catalogue_the_sudoc_and_an_archive_share_an_agent(tmp_path):
    built(tmp_path, edition(1, "Un", f"700 #1$942$3{HUGO}$aHugo$bV."), profile="koha")
    built(tmp_path, edition(2, "Deux", f"700 #1$3{HUGO}$aHugo$bVictor$f1802-1885"), profile="sudoc")
    aid = finding_aid("A", author=HUGO).replace("Sand, George", "Hugo, Victor (1802-1885)")
    (tmp_path / "aid.xml").write_text(aid, "utf-8")
    wemi.build(tmp_path / "aid.xml", tmp_path / "kb")
    credited = (
        "[] wemi:participation/wemi:participant ?a . ?a rdfs:label ?b ; wemi:nombre_de_notices ?c"
    )
    assert ask(tmp_path, credited) == [
        (f"http://www.idref.fr/{HUGO}", "Hugo, Victor (1802-1885)", "3")
    ]


@pytest.mark.parametrize(("start", "is_his"), [(1790, True), (1950, False)])
def test_nobody_produces_a_fonds_after_their_death(tmp_path, start, is_his):
    built(tmp_path, authority(7, "200 #1$aRoux$bPierre$f1750-1820"))
    (tmp_path / "aid.xml").write_text(
        f"""<ead><eadheader><eadid>F</eadid></eadheader><archdesc level="fonds"><did>
        <unittitle>Papiers</unittitle><unitdate normal="{start}/1990">{start}-1990</unitdate>
        <origination><persname>Roux, Pierre</persname></origination></did></archdesc></ead>"""
    )
    wemi.build(tmp_path / "aid.xml", tmp_path / "kb")
    assert (ask(tmp_path, "[] wemi:participant ?agent") == [("autorite/7",)]) == is_his


def test_subjects_join_by_number_and_never_by_name(tmp_path):
    subjects = ["$91$311931476$aFrance", "$311931476$aGaule", "$aFrance"]
    records = (edition(n, f"Livre {n}", f"607 ##{each}") for n, each in enumerate(subjects, 1))
    built(tmp_path, *records, profile="koha")
    assert partition(tmp_path, "[] wemi:identifiant ?member ; wemi:sujet ?group") == ["1 2", "3"]


def test_the_label_is_the_authoritys_heading_else_the_commonest_form(tmp_path):
    label = "?agent a abes:Agent ; rdfs:label ?label"
    named(tmp_path, "$37$aSand$bGeorges", "$37$aSand$bG.", "$37$aSand$bG.")
    assert ask(tmp_path, label) == [("autorite/7", "Sand, G.")]
    built(tmp_path, authority(7, "200 #1$aSand$bGeorge$f1804-1876", "400 #1$aDupin$bAurore"))
    assert ask(tmp_path, label) == [("autorite/7", "Sand, George (1804-1876)")]
    assert ask(tmp_path, '?agent wemi:mot "dupin", "aurore"') == [("autorite/7",)]


@pytest.mark.parametrize(
    ("names", "profile", "label"),
    [
        (["", "", "$a20"], "", "MED"),
        (["", "$aMédiathèque", "$aMédiathèque", "$aMediatheque"], "", "Médiathèque"),
        (["$aBureau de Paul", *[""] * 30], "", "MED"),
        (["$aMédiathèque"], 'libraries.MED = "La Grand-Plage"', "La Grand-Plage"),
    ],
)
def test_a_librarys_name(tmp_path, names, profile, label):
    (tmp_path / "town.toml").write_text(profile, "utf-8")
    records = (edition(n, f"Livre {n}", f"995 ##{name}$bMED$f{n}") for n, name in enumerate(names))
    built(tmp_path, *records, profile=tmp_path / "town.toml")
    held = "[] rdfs:label ?a ; wemi:nombre_exemplaires ?b"
    assert ask(tmp_path, held) == [(label, str(len(names)))]


@pytest.mark.parametrize(
    ("other", "warnings"),
    [
        ("700 #1$37$aTchékhov$bA.", []),
        ("700 #1$37$aЧехов$bАнтон", []),
        ("700 #1$37$aMozart$bWolfgang", ["number-misused"]),
        ("606 ##$37$aTchekhov", ["number-misused"]),
    ],
)
def test_one_number_for_unlike_things_is_reported(tmp_path, other, warnings):
    built(tmp_path, edition(1, "Un", "700 #1$37$aTchekhov$bAnton"))
    assert codes(built(tmp_path, edition(2, "Deux", other))) == warnings
