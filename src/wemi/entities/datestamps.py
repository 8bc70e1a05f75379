"""What a record's Dublin Core takes from other records. When that changes, so does its datestamp.

It follows queries/views/dc-records/. A unit's views, and MARC, hold only what their record says.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable

from wemi.entities.matching.members import Member
from wemi.entities.summary import encode
from wemi.entities.tables import Tables


class NamedAuthorities:
    """Finds the authority records of the works and expressions that a record names."""

    def __init__(self, members: Iterable[Member]) -> None:
        self._by_group: defaultdict[str, list[Member]] = defaultdict(list)
        for each in members:
            if each.description.kind == "authority" and each.description.clues:
                self._by_group[each.cited[each.description.key].group].append(each)

    def of(self, member: Member) -> list[Member]:
        """An expression brings its work."""
        if not (member.is_record and self._by_group):
            return []
        named = self._stated(member)
        named += [work for each in named for work in self._stated(each)]
        return sorted(set(named), key=lambda each: each.iri)

    def _stated(self, member: Member) -> list[Member]:
        groups = (member.cited[node].group for node in member.clues.stated)
        return [each for group in groups for each in self._by_group.get(group, ())]


def taken_from_others(member: Member, authorities: list[Member]) -> str:
    """As a text to compare with the last one."""
    if member.description.kind == "unit":
        return ""
    parts: list[object] = [_labels(member)]
    for each in authorities:
        described = each.description
        roles = [(part.role, part.is_creator) for part in described.contributions]
        languages = described.languages if described.expression else []
        if said := [part for part in (_labels(each), roles, languages) if part]:
            parts.append(said)
    return encode(parts)


def _labels(member: Member) -> list[str]:
    described = member.description
    agents = (each.agent for each in described.contributions)
    nodes = (*agents, *described.subjects, *described.subject_order, *described.wholes)
    return [member.cited[node].label for node in nodes]


def showing(tables: Tables, titles: Collection[str]) -> set[str]:
    """The records that show the label of one of these works, as a subject or as their series."""
    found = set()
    for each in tables.descriptions(tables.citing_any(titles)).values():
        if each.kind != "unit" and any(node in titles for node in each.subjects + each.wholes):
            found.add(each.iri)
            if each.kind == "authority" and each.clues:
                found |= tables.citing_any([each.key])
    return found
