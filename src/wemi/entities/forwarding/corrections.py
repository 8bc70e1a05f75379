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
_DOUBLED = re.compile(r"(.)(?=\1)")
# One letter often makes another word of a shorter one: Irak and Iran, or poison and poisson.
_SHORTEST_SLIP = 8
# Two letters that change places seldom do.
_SHORTEST_SWAP = 6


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
    (name, qualifier), (new_name, new_qualifier) = _parts(old.form), _parts(new.form)
    return _is_respelt(name, new_name) and _is_completed(qualifier, new_qualifier)


def _are_one_sort(one: str, other: str) -> bool:
    """A place is often first entered as a plain subject, and a person as a name of no kind."""
    kinds = {one, other}
    return one == other or kinds <= set(TOPICS) or ("agent" in kinds and kinds <= set(AGENTS))


def _file_of(node: str) -> str:
    return number_of(node).rpartition(" ")[0] if is_numbered(node) else ""


def _is_same_person(one: names.Name, other: names.Name) -> bool:
    if not (one.key and other.key) or one.relation != other.relation:
        return False
    if names.have_other_fuller_forms(one, other):
        return False
    if not (one.life.allows(other.life) or _share_a_year(one.life, other.life)):
        return False
    if not _is_completed(one.qualifier.split(), other.qualifier.split()):
        return False
    if one.keys & other.keys or names.abbreviates(one, other):
        return True
    changed = _changed_word(one.key.split(), other.key.split())
    if not changed:
        return False
    # Mark and Mary are two people, and so are Andersen and Anderson, unless dates say otherwise.
    a, b = changed
    if one.forenames == other.forenames and one.forenames and _share_a_year(one.life, other.life):
        return OSA.distance(a, b) == 1
    is_doubling = len(a) >= _SHORTEST_SLIP and _DOUBLED.sub("", a) == _DOUBLED.sub("", b)
    return _is_slip(a, b) and (is_doubling or sorted(a) == sorted(b))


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


def _is_respelt(one: list[str], other: list[str]) -> bool:
    """Whether the words are the same, but for spaces, a plural, or a slip in one of them."""
    if "".join(one) == "".join(other):
        return bool(one)
    changed = _changed_word(one, other)
    return changed is not None and (changed[1] == f"{changed[0]}s" or _is_slip(*changed))


def _changed_word(one: list[str], other: list[str]) -> tuple[str, str] | None:
    """Its two forms, the shorter first, if just one word differs and it is no number."""
    if len(one) != len(other):
        return None
    differing = [(a, b) for a, b in zip(one, other, strict=True) if a != b]
    if len(differing) != 1 or any(map(_NUMBER.fullmatch, differing[0])):
        return None
    shorter, longer = sorted(differing[0], key=len)
    return shorter, longer


def _is_slip(shorter: str, longer: str) -> bool:
    shortest = _SHORTEST_SWAP if sorted(shorter) == sorted(longer) else _SHORTEST_SLIP
    # Islande and Irlande, or Gambie and Zambie, differ where a word is seldom mistyped.
    is_alike = shorter[:2] == longer[:2] and OSA.distance(shorter, longer) == 1
    return is_alike and len(shorter) >= shortest
