"""What tells two names, works or texts apart reaches the comparators, from either MARC."""

import pytest

from support import marc21
from support.commands import invoke
from support.entities import agents, ask, built, edition, expressions, works


def unimarc(*texts):
    """Each is what follows the 200's $a, with other fields on further lines."""
    return [edition(number, text) for number, text in enumerate(texts, 1)]


def marc(*texts, leader=marc21.BOOK):
    return [marc21.book(text, str(number), leader) for number, text in enumerate(texts, 1)]


def named(*headings):
    titles = ("Trout", "Steam", "Glass")
    if headings[0].startswith("100"):
        return marc(*(f"{h}\n245 10$a{t}." for h, t in zip(headings, titles, strict=False)))
    return unimarc(*(f"{t}\n{h}" for h, t in zip(headings, titles, strict=False)))


@pytest.mark.parametrize(
    "headings",
    [
        ("100 1#$aOrr, J. R.$q(John Robert)", "100 1#$aOrr, J. R.$q(Jane Rose)"),
        ("100 1#$aOrr, J.$q(John),$d1866-1946.", "100 1#$aOrr, J.$q(Jane)"),
        ("100 1#$aOrr, J.$q(John),$d1950-", "100 1#$aOrr, Jane,$d1950-"),
        ("700 #1$aOrr$bJ. R.$gJohn Robert", "700 #1$aOrr$bJ. R.$gJohn Rufus"),
        ("100 1#$aOrr, John,$cIII.", "100 1#$aOrr, John,$d1839-1937."),
        ("100 1#$aOrr, John,$cII.", "100 1#$aOrr, John,$cIII."),
        ("700 #1$aOrr$bJohn$cII", "700 #1$aOrr$bJohn$f1863-1947"),
        ("700 #1$aOrr$bJohn$dII", "700 #1$aOrr$bJohn$f1863-1947"),
    ],
)
def test_two_people(tmp_path, headings):
    built(tmp_path, *named(*headings))
    assert agents(tmp_path) == ["1", "2"]


@pytest.mark.parametrize(
    "headings",
    [
        ("100 1#$aOrr, J. R.$q(John Robert)", "100 1#$aOrr, J. R.$q(John R.)"),
        ("100 1#$aOrr, Bill$q(William)", "100 1#$aOrr, Bill"),
        ("700 #1$aOrr$bJ.$gJohn$f1950-", "700 #1$aOrr$bJohn$f1950-"),
        ("100 1#$aOrr, John,$cIII,$d1906-1978.", "100 1#$aOrr, John,$d1906-1978."),
        ("100 1#$aOrr, John,$cIII.", "100 1#$aOrr, John,$c3rd."),
    ],
)
def test_one_person(tmp_path, headings):
    built(tmp_path, *named(*headings))
    assert agents(tmp_path) == ["1 2"]


def test_initials_that_may_be_either_join_neither_and_labels_tell_them_apart(tmp_path):
    built(tmp_path, *named(*(f"100 1#$aOrr, J.{q}" for q in ("$q(John)", "$q(Jane)", ""))))
    labels = ask(tmp_path, "[] a wemi:Groupe_agent ; rdfs:label ?label")
    assert labels == [("Orr, J.",), ("Orr, J. (Jane)",), ("Orr, J. (John)",)]


ORR, FRANCE = "100 1#$aOrr, Ada,$d1950-", "110 1#$aFrance."
LONG = "Dictionnaire historique et biographique des communes rurales du département de la Loire"


def by(author, title, *differences, leader=marc21.BOOK):
    return marc(*(f"{author}\n245 10$a{title}\n{each}" for each in differences), leader=leader)


def adagios(*differences):
    return by(ORR, "Adagio for a lost friend.", *differences, leader=marc21.MUSIC)


def in_unimarc(*texts, kind="am"):
    author = "700 #1$aOrr$bAda$f1950-"
    return [edition(number, text, author, kind=kind) for number, text in enumerate(texts, 1)]


def titled(*titles):
    return marc(*(f"{ORR}\n245 10$a{title}" for title in titles))


TWO_WORKS = {
    "catalogue numbers": adagios("383 ##$cK. 540", "383 ##$cK. 356"),
    "an unlisted catalogue": adagios("383 ##$cWAB 104", "383 ##$cWAB 105"),
    "numbers in an opus": adagios("383 ##$bop. 7, no. 1", "383 ##$bop. 7, no. 2"),
    "one medium": by(ORR, "Sonata.", *["382 ##$apiano, 4 hands"] * 2, leader=marc21.MUSIC),
    "keys": adagios("384 0#$aB minor", "384 0#$aC major"),
    "keys in a collective title": adagios(*(f"240 10$aSonatas,$r{k} minor" for k in "BC")),
    "coded keys": in_unimarc("Le lac\n128 ##$dbm", "Le lac\n128 ##$dbbm", kind="cm"),
    "a longer title": titled(f"{LONG}.", f"{LONG}-Atlantique."),
    "a longer title in UNIMARC": in_unimarc(LONG, f"{LONG} pour les enfants"),
    "constitutions": by(
        FRANCE, "Notre charte.", *(f"240 10$aConstitution (19{y})" for y in (46, 58))
    ),
    "constitutions in UNIMARC": in_unimarc(
        *(f"Notre charte\n500 10$aConstitution (19{year})" for year in (46, 58))
    ),
    "treaties": by(
        FRANCE, "Paix perpétuelle.", *(f"240 10$aTreaties, etc.$g{g}" for g in ("Spain", "Peru"))
    ),
    "numbered volumes": by(ORR, "The long war.", "505 00$gv. 1.$tText.", "505 00$gv. 7.$tText."),
    "named volumes": by(
        ORR, "The long war.", "505 0#$aThe early years.", "505 0#$aThe later years."
    ),
    "volumes in UNIMARC": in_unimarc("La guerre\n327 1#$aL'orage", "La guerre\n327 1#$aLe calme"),
}
ONE_WORK = {
    "a key on one side": adagios("383 ##$cK. 540\n384 0#$aB minor", "383 ##$cKV 540"),
    "a coded key": in_unimarc(
        "Le lac\n128 ##$dfxm", "Le lac\n500 10$aLe lac$uFa dièse mineur", kind="cm"
    ),
    "a title that was cut": titled(f"{LONG} ...", f"{LONG} depuis les origines."),
    "a subtitle run on": in_unimarc(f"{LONG}$edepuis les origines", f"{LONG} depuis les origines"),
    "one treaty": by(FRANCE, "Paix perpétuelle.", "240 10$aTreaties, etc.$gSpain", ""),
    "a remark on the contents": by(ORR, "The long war.", "505 0#$aWith an index.", ""),
}


@pytest.mark.parametrize("case", [*TWO_WORKS, *ONE_WORK])
def test_works(tmp_path, case):
    built(tmp_path, *(TWO_WORKS | ONE_WORK)[case])
    assert works(tmp_path) == (["1", "2"] if case in TWO_WORKS else ["1 2"])


@pytest.mark.parametrize(
    ("records", "said"),
    [
        (titled("Poems.", "Poems."), "the same author and title, but the title is generic"),
        (titled("Modern microeconomics.", "Modern macroeconomics."), "title, but a word differs"),
        (TWO_WORKS["a longer title"], "a like title, but one title has more words"),
        (TWO_WORKS["named volumes"], "The early years"),
    ],
)
def test_review_says_why(tmp_path, records, said):
    built(tmp_path, *records)
    invoke("review", "--store", tmp_path / "kb", "-o", tmp_path / "doubts.csv")
    assert said in (tmp_path / "doubts.csv").read_text("utf-8")


def test_the_title_page_tells_who_translated(tmp_path):
    credited = [
        "translated by Tom Birch ; with notes by Eve Ash.\n700 1#$aBirch, Tom.\n700 1#$aAsh, Eve.",
        "Englished anew.\n700 1#$aBirch, Tom,$etr.",
        "translated from the Russian by Eve Ash, with a preface by T. Birch.\n700 1#$aAsh, Eve.",
        "translated by Una Elm.",
        "tr. by U. Elm.",
        "translated by Ivo Oak.",
    ]
    built(tmp_path, *titled(*(f"The thaw /$cAda Orr ; {each}" for each in credited)))
    assert works(tmp_path) == ["1 2 3 4 5 6"]
    assert expressions(tmp_path) == ["1 2", "3", "4 5", "6"]


def test_and_so_it_does_in_unimarc(tmp_path):
    names = (("Tom", "Birch"), ("Eve", "Ash"))
    texts = (f"Le dégel$gtraduit du russe par {b} {a}\n702 #1$a{a}$b{b}" for b, a in names)
    built(tmp_path, *in_unimarc(*texts))
    assert expressions(tmp_path) == ["1", "2"]
    assert ask(tmp_path, "[] wemi:traducteur/rdfs:label ?name") == [("Ash, Eve",), ("Birch, Tom",)]


def test_a_screenplay_is_not_its_novel(tmp_path):
    novel = "100 1#$aOrr, Jane,$d1950-\n245 14$aThe glass ferry."
    built(tmp_path, *marc(novel, f"{novel}\n655 #7$aScreenplays.$2lcgft", novel))
    assert works(tmp_path) == ["1 3", "2"]
