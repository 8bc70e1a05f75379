"""Cuts a 6XX into its head and subdivisions, and gives each authority number to its term."""

from wemi.formats.marc.mapped_field import MappedField
from wemi.formats.marc.numbers import is_authority_number
from wemi.formats.marc.scope import Scope
from wemi.formats.unimarc.headings import SUBDIVISIONS, Form

Term = tuple[str, list[int]]
"""The code of a head or a subdivision, and the places of its subfields."""


def terms(scope: Scope, field: MappedField, form: Form) -> list[Term]:
    found: list[Term] = [("a", [])]
    # By term: the numbers that stand before it. The last entry has those that end the field.
    before: list[list[int]] = [[], []]
    has_head = False
    for index, (code, _) in enumerate(field.subfields):
        if code in scope.catalogue.authorities:
            if is_authority_number(scope.catalogue, field, index):
                before[-1].append(index)
        elif code in SUBDIVISIONS or (code == "a" and has_head):
            found.append((code, [index]))
            before.append([])
        else:
            found[0][1].append(index)
            has_head = has_head or code == "a"
            if len(found) == 1 and code in form.codes and code.isalpha():
                before[0] = before[1] + before[0]  # The last in the list is preferred.
                before[1] = []
    if len(found) == 1 and len(before[0]) + len(before[1]) < 2:
        found[0][1].extend(before[0] + before[1])
    elif any(before):
        _number(scope, field, found, before)
    return [(code, sorted(indexes)) for code, indexes in found]


def _number(scope: Scope, field: MappedField, found: list[Term], before: list[list[int]]) -> None:
    """A term takes the number just before it, unless this field puts numbers after their terms."""
    subfields = field.subfields
    follow = _regroup(scope, field, found, before)
    taken: list[dict[str, int]] = [{} for _ in found]
    for place, numbers in enumerate(before):
        for index in numbers if follow or place == len(found) else numbers[::-1]:
            code, value = subfields[index]
            if "9" in taken[0] and subfields[taken[0]["9"]] == (code, value):
                continue  # Koha repeats the number of the whole heading.
            is_of_whole = code == "9" and len(numbers) == 1 and place > 0
            term = place - 1 if follow else place
            if place == len(found) and not follow:
                term = 0 if code == "9" or not before[0] or len(found) == 1 else -1
            elif is_of_whole and "9" not in taken[0]:
                term = 0
            if term >= 0 and code not in taken[term]:
                taken[term][code] = index
            else:
                message = f"{field.tag} ${code} {value.strip()} has no term, and is left aside"
                scope.warn("subject-number-alone", message)
    for (_, indexes), numbered in zip(found, taken, strict=True):
        indexes.extend(numbered.values())


def _regroup(scope: Scope, field: MappedField, found: list[Term], before: list[list[int]]) -> bool:
    """Bring the head its numbers, wherever they stand. Return whether numbers follow terms."""
    subfields, catalogue = field.subfields, scope.catalogue
    if before[0]:
        return False
    if not any(subfields[index][0].isalpha() for index in found[0][1]):
        # The head has lost its words. Its numbers are those that the first subdivision has twice,
        # or that Koha repeats at the end.
        codes = [subfields[index][0] for index in before[1]]
        last = [subfields[index] for index in before[-1]]
        is_repeated = any(subfields[index] in last for index in before[1])
        twice = [at for at, code in enumerate(codes) if code in codes[:at]]
        cut = twice[0] if twice else len(codes) * is_repeated
        before[0], before[1] = before[1][:cut], before[1][cut:]
        return False
    first = next(place for place, numbers in enumerate(before) if numbers)
    if catalogue.is_koha and 1 < first < len(found):
        # An older Koha puts the head's numbers at the end of what its authority holds.
        before[0], before[first] = before[first], []
    # The Sudoc and the BnF may well number a subdivision and not its head.
    is_strict = catalogue.authorities.get("3") in ("idref", "bnf") and not catalogue.is_koha
    return first == 1 and (bool(before[-1]) or not is_strict)
