"""Made-up MARC 21 records like those of a university library in WorldCat: all different.

python -m benchmarks.generate_marc21 catalogue.mrc 100000
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random

from stdnum import ean

from benchmarks.generate import write
from wemi.read.records import Field, Record

_SYLLABLES = "ba ber ca chal de di é fa gi in jor la ler li ma mo na on pa pre qui ra son ta ter vā"
_PLACES = ("New York", "London", "Oxford", "Chicago", "Toronto", "Washington, D.C.", "Bayrūt")
_ROLES = ("author", "author", "editor", "translator", "illustrator", "writer of introduction")
_LANGUAGES = ("eng",) * 6 + ("fre", "ger", "spa", "ara")
_AGENCIES = ("DLC", "OCLCO", "YDX", "BDX", "OCLCF", "UKMGB", "NLM", "GPO")


def write_catalogue(path: Path, count: int, seed: int = 0) -> None:
    write(path, (_record(Random(f"{seed} {number}"), number) for number in range(count)))


def _record(dice: Random, number: int) -> Record:
    year = dice.randint(1950, 2024)
    fields = [
        *_numbers(dice, number, year),
        *_description(dice, year),
        *_access_points(dice),
        _field("852", "0 ", "aXxU", "bStacks", f"hPR{number % 9000}", f"i.A{number} {year}"),
        _field("907", "  ", f"a.b{number:08d}", "b01-02-24", "c12-31-23"),
    ]
    return Record("00000cam a2200000 i 4500", sorted(fields, key=lambda field: field[0]))


def _field(tag: str, indicators: str, *subfields: str) -> Field:
    """Each subfield starts with its code."""
    return tag, indicators, [(each[0], each[1:]) for each in subfields]


def _words(dice: Random, fewest: int, most: int) -> str:
    syllables = _SYLLABLES.split()
    count = dice.randint(fewest, most)
    words = ("".join(dice.choices(syllables, k=dice.randint(1, 4))) for _ in range(count))
    return " ".join(words).capitalize()


def _heading(dice: Random, kind: str, among: int) -> Random:
    """The dice of one heading. A few are cited very often, and most only once."""
    return Random(f"{kind} {int(among ** dice.random())}")


def _numbers(dice: Random, number: int, year: int) -> Iterator[Field]:
    isbn = f"9781{number:08d}"
    fixed = f"240101s{year}    nyua     b    001 0 {dice.choice(_LANGUAGES)} d"
    yield "001", "", [("", f"on{1_000_000_000 + number}")]
    yield "003", "", [("", "OCoLC")]
    yield "005", "", [("", f"2024{dice.randint(1, 12):02d}15{dice.randint(100000, 235959)}.0")]
    yield "008", "", [("", fixed)]
    yield _field("010", "  ", f"a  {year}{number % 10**6:06d}")
    yield _field("020", "  ", f"a{isbn}{ean.calc_check_digit(isbn)}", "q(paperback)")
    yield _field("035", "  ", f"a(OCoLC){1_000_000_000 + number}")
    changed_by = (f"d{agency}" for agency in dice.sample(_AGENCIES, dice.randint(0, 4)))
    yield _field("040", "  ", "aDLC", "beng", "erda", "cDLC", *changed_by)
    yield _field("042", "  ", "apcc")
    yield _field("050", "00", f"aPR{dice.randint(1, 9999)}", f"b.A{dice.randint(1, 999)} {year}")
    yield _field("082", "00", f"a{dice.randint(100, 999)}.{dice.randint(1, 99)}", "223")


def _description(dice: Random, year: int) -> Iterator[Field]:
    article = dice.choice(("", "", "The "))
    title = f"a{article}{_words(dice, 2, 7)} :", f"b{_words(dice, 3, 9).lower()} /"
    yield _field("245", f"1{len(article)}", *title, f"c{_words(dice, 2, 5)}.")
    publisher = _words(_heading(dice, "publisher", 5_000), 1, 3)
    yield _field("264", " 1", f"a{dice.choice(_PLACES)} :", f"b{publisher},", f"c{year}.")
    yield _field("300", "  ", f"a{dice.randint(40, 900)} pages :", "billustrations ;", "c24 cm")
    yield _field("336", "  ", "atext", "btxt", "2rdacontent")
    yield _field("337", "  ", "aunmediated", "bn", "2rdamedia")
    yield _field("338", "  ", "avolume", "bnc", "2rdacarrier")
    if dice.random() < 0.3:
        series, volume = _words(_heading(dice, "series", 20_000), 2, 5), dice.randint(1, 200)
        yield _field("490", "1 ", f"a{series} ;", f"v{volume}")
        yield _field("830", " 0", f"a{series} ;", f"v{volume}.")
    for _ in range(dice.randint(0, 2)):
        yield _field("500", "  ", f"a{_words(dice, 4, 14)}.")
    yield _field("504", "  ", "aIncludes bibliographical references and index.")
    if dice.random() < 0.3:
        yield _field("520", "  ", f"a{_words(dice, 40, 120)}.")


def _access_points(dice: Random) -> Iterator[Field]:
    for rank in range(dice.randint(1, 3)):
        person = _heading(dice, "person", 2_000_000)
        name = f"a{_words(person, 1, 1)}, {_words(person, 1, 2)},"
        dates = f"d{person.randint(1900, 1990)}-"
        role = f"e{dice.choice(_ROLES) if rank else 'author'}."
        link = f"0http://id.loc.gov/authorities/names/n{person.randint(10**7, 10**8 - 1)}"
        yield _field(
            "700" if rank else "100", "1 ", name, dates, role, *[link][: dice.randint(0, 1)]
        )
    for _ in range(dice.randint(1, 4)):
        terms = [f"a{_words(_heading(dice, 'topic', 200_000), 1, 3)}"]
        for code in dice.sample("xzv", dice.randint(0, 2)):
            terms.append(code + _words(_heading(dice, code, 500), 1, 2))
        yield _field("650", " 0", *terms[:-1], f"{terms[-1]}.")


if __name__ == "__main__":
    write_catalogue(Path(sys.argv[1]), int(sys.argv[2]))
