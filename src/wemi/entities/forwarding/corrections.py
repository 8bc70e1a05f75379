"""Whether a record's new heading is its old one, corrected, and not someone or something else."""

import re

from rapidfuzz.distance import OSA

from wemi.entities.citations import is_numbered, number_of
from wemi.entities.matching import names
from wemi.entities.matching.lives import Life
from wemi.entities.summary import Citation, Form
from wemi.model.folding import words
from wemi.model.kinds import AGENTS, TOPICS

_QUALIFIER = re.compile(r"\(([^()]*)\)")
_NUMBER = re.compile(r".*[0-9].*|[ivxlcdm]+(?:e|er)?")
# One letter makes another word of a shorter one: Irak and Iran, or Léa and Léo.
_SHORTEST_NAME, _SHORTEST_TERM = 4, 6


def is_correction(old_node: str, old: Citation, new_node: str, new: Citation) -> bool:
    if not _are_one_sort(old.kind, new.kind):
        return False
    if old.kind == "library" or not (old.form.label and new.form.label):
        return False
    are_two_numbers = _file_of(old_node) == _file_of(new_node) != ""
    if "person" in (old.kind, new.kind):
        one, other = names.read(old.form), names.read(new.form)
        # Two authorities of one file with one name are namesakes, unless their dates agree.
        if are_two_numbers and not _share_a_year(one.life, other.life):
            return False
        return _is_same_person(one, other)
    if are_two_numbers:
        return words(old.form.label) == words(new.form.label)
    shortest = _SHORTEST_NAME if old.kind in AGENTS else _SHORTEST_TERM
    (name, qualifier), (new_name, new_qualifier) = _parts(old.form), _parts(new.form)
    return _is_respelt(name, new_name, shortest) and _is_completed(qualifier, new_qualifier)


def _are_one_sort(one: str, other: str) -> bool:
    """A place is often first entered as a plain subject, and a person as a name of no kind."""
    kinds = {one, other}
    return one == other or kinds <= set(TOPICS) or ("agent" in kinds and kinds <= set(AGENTS))


def _file_of(node: str) -> str:
    return number_of(node).rpartition(" ")[0] if is_numbered(node) else ""


def _is_same_person(one: names.Name, other: names.Name) -> bool:
    if not (one.key and other.key) or one.relation != other.relation:
        return False
    if not (one.life.allows(other.life) or _share_a_year(one.life, other.life)):
        return False
    if not _is_completed(one.qualifier.split(), other.qualifier.split()):
        return False
    if one.keys & other.keys or names.abbreviates(one, other):
        return True
    # Louis and Louise are two people.
    forenames = zip(one.forenames, other.forenames, strict=False)
    if any(a != b and a.rstrip("ae") == b.rstrip("ae") for a, b in forenames):
        return False
    return _is_respelt(one.key.split(), other.key.split(), _SHORTEST_NAME)


def _share_a_year(one: Life, other: Life) -> bool:
    """Then a year on which they differ was mistyped."""
    pairs = ((one.birth, other.birth), (one.death, other.death))
    return any(a and b and a.is_known and a == b for a, b in pairs)


def _parts(form: Form) -> tuple[list[str], list[str]]:
    """The words of a heading, and those of its dates and qualifiers."""
    return words(_QUALIFIER.sub(" ", form.label)), words(" ".join(_QUALIFIER.findall(form.label)))


def _is_completed(one: list[str], other: list[str]) -> bool:
    """Whether one of two qualifiers says all that the other does."""
    return set(one) <= set(other) or set(other) <= set(one)


def _is_respelt(one: list[str], other: list[str], shortest: int) -> bool:
    """Whether the words are the same, but for spaces, a plural, or a slip in one of them."""
    if "".join(one) == "".join(other):
        return bool(one)
    if len(one) != len(other):
        return False
    differing = [(a, b) for a, b in zip(one, other, strict=True) if a != b]
    if len(differing) > 1 or any(map(_NUMBER.fullmatch, differing[0])):
        return False
    a, b = sorted(differing[0], key=len)
    if b == f"{a}s":
        return True
    # Islande and Irlande, or Gambie and Zambie, differ where a word is seldom mistyped.
    return len(a) >= shortest and a[:2] == b[:2] and OSA.distance(a, b) == 1
