"""What tells two names, works or texts apart reaches the comparators, from either MARC."""

import pytest

from support import marc21
from support.entities import agents, ask, built, edition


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
