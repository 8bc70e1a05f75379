"""Reads the name of an agent into the parts that are compared."""

import re
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz import fuzz

from wemi.codes import script_of
from wemi.entities.matching import lives
from wemi.entities.matching.lives import Life
from wemi.entities.matching.spellings import respelt, tones
from wemi.entities.matching.word_lists import meanings, phrases
from wemi.entities.summary import Form
from wemi.model.folding import words

# A finding aid has the dates and qualifiers in the name itself.
_ADDITIONS = re.compile(
    r"\(([^()]*)\)|[,،] *((?:[a-zت]{1,4}\.? )?(?:\d{2}[\d.?]{1,2}\?? ?(?:-|هـ)).*)$"
)
_COMMA = re.compile("[,،，]")


class Name(NamedTuple):
    key: str
    """Its folded words in natural order. Empty if it names nobody."""
    surname: str
    forenames: tuple[str, ...] = ()
    life: Life = Life()
    qualifier: str = ""
    """All else that the heading says, such as "roi de Navarre", or dates that cannot be read."""
    relation: str = ""
    """For "père", "Jr.", "III" or "veuve", who bear the name of someone else."""
    respelt_key: str = ""
    """With "ue" for "ü", if that makes a difference."""
    tones: str = ""
    fuller: tuple[str, ...] = ()
    """The words that its initials stand for."""

    @property
    def keys(self) -> frozenset[str]:
        return frozenset(filter(None, (self.key, self.respelt_key)))

    @property
    def has_only_initials(self) -> bool:
        return bool(self.forenames) and all(len(each) == 1 for each in self.forenames)


@lru_cache(50_000)
def read(form: Form, is_person: bool = True) -> Name:
    additions = [
        text for pair in _ADDITIONS.findall(form.name) for text in ";".join(pair).split(";") if text
    ]
    bare = _ADDITIONS.sub("", form.name) if additions else form.name
    family, given = _parts(bare)
    if _names_nobody(family + given):
        return Name("", "")
    if not is_person:
        # The number, place and year of a meeting are part of its name.
        key = " ".join(words(form.label))
        return Name(key, key, respelt_key=" ".join(words(respelt(form.label))))
    life, said = Life(), words(form.qualifier) if form.qualifier else []
    for text in filter(None, (form.dates, *additions)):
        if any(dates := lives.read(text)):
            life = life if any(life) else dates
        else:
            said += words(text)
    # "Dupont, Jean, fils" has in its name what belongs beside it.
    while len(given) > 1 and given[-1] in meanings("relations"):
        said.append(given.pop())
    relation, qualifier = _relation_and_qualifier(said) if said else ("", "")
    other_family, other_given = _parts(other) if (other := respelt(bare)) else ([], [])
    return Name(
        _key(given + family),
        " ".join(family),
        tuple(given),
        life,
        qualifier,
        relation,
        _key(other_given[: len(given)] + other_family),
        tones(bare),
        tuple(word for word in words(form.fuller) if word not in family),
    )


def _relation_and_qualifier(said: list[str]) -> tuple[str, str]:
    relations = {meanings("relations")[word] for word in said if word in phrases("relations")}
    understood = phrases("relations"), phrases("courtesy-titles"), phrases("function-words")
    others = (word for word in said if not any(word in each for each in understood))
    return " ".join(sorted(relations)), " ".join(dict.fromkeys(others))


def _parts(name: str) -> tuple[list[str], list[str]]:
    """The surname and the forenames."""
    surname, *others = _COMMA.split(name, maxsplit=1)
    return words(surname), words(others[0]) if others else []


def _key(name: list[str]) -> str:
    key = " ".join(name)
    # Arabic has two spellings of "son of".
    return key if key.isascii() else " ".join("بن" if word == "ابن" else word for word in name)


def _names_nobody(name: list[str]) -> bool:
    """Like "Divers auteurs" or "Anonyme", in any order."""
    stand_ins = phrases("no-names")
    if " ".join(name) in stand_ins:
        return True
    return not stand_ins.isdisjoint(name) and set(name) - stand_ins <= phrases("function-words")


def abbreviates(one: Name, other: Name) -> bool:
    """Whether two names differ only by spaces, by initials, or by forenames that one leaves out."""
    if one.key.replace(" ", "") == other.key.replace(" ", ""):
        return True
    pairs = list(zip(one.forenames, other.forenames, strict=False))
    return (
        one.surname == other.surname
        and bool(pairs)
        and all(a == b or a == b[0] or b == a[0] for a, b in pairs)
    )


def have_other_fuller_forms(one: Name, other: Name) -> bool:
    """Like "J. (John)", and "J. (Jane)" or "Jane". One form may be fuller than the other."""
    if not (one.fuller or other.fuller):
        return False
    ours, theirs = ({*each.fuller, *each.forenames} for each in (one, other))
    return _has_more(ours, theirs) and _has_more(theirs, ours)


def _has_more(one: set[str], other: set[str]) -> bool:
    """Whether one has a word that is neither among the other's, nor short for one of them."""
    return any(not any(each.startswith(word) for each in other) for word in one)


def are_unlike(one: str, other: str) -> bool:
    """Whether two headings in the same script have no word, or nearly a word, in common."""
    if one == other:
        return False
    first, second = ([w for w in words(text) if len(w) > 2] or words(text) for text in (one, other))
    if not (first and second) or script_of(one) != script_of(other):
        return False
    if "".join(words(one)) == "".join(words(other)) or _is_acronym(one, other):
        return False
    return not any(a in b or b in a or fuzz.ratio(a, b) >= 70 for a in first for b in second)


def _is_acronym(one: str, other: str) -> bool:
    short, long = sorted((words(one), words(other)), key=lambda name: len("".join(name)))
    initials = iter(word[0] for word in long)
    return all(letter in initials for letter in "".join(short))
