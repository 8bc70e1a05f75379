"""The expressions of one work: those that records name, else by language, translator and form."""

from collections import defaultdict
from collections.abc import Container, Sequence
from typing import NamedTuple

from wemi.entities.matching.records import Member


class Expression(NamedTuple):
    authority: str
    """The node that its records cite, if they do."""
    records: list[Member]
    described: list[Member]
    """Its authority records."""


def expressions(
    members: Sequence[Member], nodes: Container[str], original: Sequence[str], *, rules: bool
) -> list[Expression]:
    """`members` and cited `nodes` are those of one work; `original` has its languages, if known."""
    named: defaultdict[str, Expression] = defaultdict(lambda: Expression("", [], []))
    others = []
    for member in members:
        if member.description.kind == "authority":
            entity = member.cited[member.description.key].group
            if member.describes == "expression" and entity in nodes:
                named[entity].described.append(member)
            continue
        cited = (member.cited[node] for node in member.clues.stated)
        stated = {each.group for each in cited if each.kind == "expression" and each.group in nodes}
        if len(stated) == 1 and not member.contents:
            named[stated.pop()].records.append(member)
        else:
            others.append(member)
    found = [each._replace(authority=node) for node, each in sorted(named.items())]
    if not rules or len(found) + len(others) == 1:
        return found + [Expression("", [member], []) for member in others]

    established = defaultdict(list)
    for each in found:
        established[_traits([*each.described, *each.records], original)].append(each)
    by_number = {
        number: _traits([member], original)
        for member in others
        if member.translators
        for number in member.clues.numbers
    }
    unnamed: dict[object, Expression] = {}
    for member in others:
        traits = _traits([member], original)
        if not member.translators:
            # Another record of the same edition may name the translator.
            traits = next((by_number[n] for n in member.clues.numbers if n in by_number), traits)
        if len(established.get(traits, ())) == 1:
            established[traits][0].records.append(member)
        else:
            unnamed.setdefault(traits, Expression("", [], [])).records.append(member)
    return found + list(unnamed.values())


def languages(members: Sequence[Member]) -> list[str]:
    return next((each.description.languages for each in members if each.description.languages), [])


def content(members: Sequence[Member]) -> str:
    return next((each.description.content for each in members if each.description.content), "")


def is_translation(members: Sequence[Member], original: Sequence[str]) -> bool:
    spoken = languages(members)
    return bool(spoken and original and set(spoken).isdisjoint(original)) or any(
        each.description.is_translation or each.translators for each in members
    )


def _traits(members: Sequence[Member], original: Sequence[str]) -> tuple[object, ...]:
    translators = next((each.translators for each in members if each.translators), [])
    makers = frozenset(each.name or each.group for each in translators)
    # Translations that name no translator are told apart by their titles, for want of better.
    is_unsigned = not makers and is_translation(members, original)
    title = members[-1].clues.title.main if is_unsigned else ""
    return tuple(languages(members)), makers, content(members), title
