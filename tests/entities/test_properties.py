"""Seeded pairs of records: what tells two works apart parts them, and nothing else does."""

import random
import re
import unicodedata

import pytest

from support.entities import built, edition, partition

PAIRS = 60
NOUNS = ["forêt", "rivière", "château", "chapeau", "cousin", "cousine", "marée", "hôpital", "été"]
NOUNS += ["صحراء", "مدينة", "नदी", "нева", "lantern", "harbour"]
JOINERS = ["de la", "et le", "sous l'", "à", "of the"]
WORKS = "[] a abes:Wemi ; wemi:identifiant ?member ; ^wemi:notice ?group"
AGENTS = "[] wemi:identifiant ?member ; wemi:participation/wemi:participant ?group"


def invented(chance, place):
    """The parts of a record. No two have the same author."""
    first, second, third = chance.sample(NOUNS, 3)
    birth = chance.randrange(1700, 1900)
    return {
        "first": first,
        "joiner": chance.choice(JOINERS),
        "second": second,
        "number": chance.choice(["", "1914", "XVIIe", "trois"]),
        "subtitle": chance.choice(["", third]),
        "volume": chance.choice(["", "2", "IV"]),
        "surname": "Désiré-" + "".join("bcdfghjklm"[int(digit)] + "a" for digit in str(place)),
        "birth": birth,
        "death": birth + chance.randrange(30, 90),
        "year": chance.choice([1840, 1990]),
    }


def written(number, parts, retyped=str):
    title = retyped("Un {first} {joiner} {second} {number}".format(**parts).strip())
    if parts["subtitle"]:
        title += f"$e{retyped(parts['subtitle'])}"
    if parts["volume"]:
        title += f"$h{retyped('Tome ' + parts['volume'])}"
    name = f"$a{retyped(parts['surname'])}$b{retyped('Hélène')}$f{parts['birth']}-{parts['death']}"
    return edition(number, title, f"700 #1{name}", year=parts["year"])


def changed(chance, parts):
    """With one telling part changed, and that part's name."""
    others = [noun for noun in NOUNS if noun not in parts.values()]
    choices = {
        "first": others,
        "second": others,
        "subtitle": others,
        "number": ["1915", "XVIIIe", "quatre"],
        "volume": ["3", "V"],
        "birth": [parts["birth"] + 1],
        "death": [parts["death"] - 1],
    }
    name = chance.choice([name for name in choices if parts[name]])
    return parts | {name: chance.choice(choices[name])}, name


def without_accents(text):
    return re.sub("[\u0300-\u0304\u0308\u0327]", "", unicodedata.normalize("NFD", text))


def repunctuated(text):
    return f"« {text.replace('-', ' ').replace(chr(39), '’')} » !"


RETYPINGS = [str.upper, str.lower, without_accents, repunctuated]


@pytest.mark.parametrize("seed", [1, 2])
def test_a_telling_change_parts_two_records_and_retyping_does_not(tmp_path, seed):
    chance = random.Random(seed)
    records, works, agents = [], [], []
    for place in range(PAIRS):
        parts = invented(chance, place)
        other, name = changed(chance, parts)
        records += [
            written(f"{place}a", parts),
            written(f"{place}b", parts, chance.choice(RETYPINGS)),
            written(f"{place}c", other),
        ]
        parted = [f"{place}a {place}b", f"{place}c"]
        works += parted
        agents += parted if name in ("birth", "death") else [" ".join(parted)]
    chance.shuffle(records)
    built(tmp_path, *records)
    assert partition(tmp_path, WORKS) == sorted(works)
    assert partition(tmp_path, AGENTS) == sorted(agents)


def test_the_order_and_the_numbers_of_records_do_not_change_a_crowded_block(tmp_path):
    chance = random.Random(3)
    subtitles = ["", "", "", "$eroman", "$etragédie", "$ele départ", "$ela fortune"]
    said = [
        (f"Les Kerbrat{chance.choice(subtitles)}", f"700 #1$aLe Dû$bAnne{chance.choice(dates)}")
        for dates in [["", "$f1901-1980", "$f1901-"]] * 40
    ]
    outcomes = set()
    for run in range(3):
        chance.shuffle(said)
        (folder := tmp_path / str(run)).mkdir()
        built(folder, *(edition(number, *each) for number, each in enumerate(said)))
        groups = (group.split() for group in partition(folder, WORKS))
        outcomes.add(frozenset(tuple(sorted(said[int(n)] for n in group)) for group in groups))
    (groups,) = outcomes
    assert 1 < len(groups) < 10
