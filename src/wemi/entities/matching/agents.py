"""Joining agents by name. A name joins another only if no third could be meant."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from wemi.entities.matching import names
from wemi.entities.matching.clusters import Clusters, Doubt
from wemi.entities.matching.headings import Heading
from wemi.model.kinds import AGENTS

# Beyond so many namesakes, no evidence is looked for.
_MOST_HOMONYMS = 100


class Ambiguity(NamedTuple):
    """A name with no number and no date, and the agents that a record may mean by it."""

    heading: Heading
    candidates: list[Heading]


def join_by_dates(headings: Mapping[str, Heading], clusters: Clusters) -> Iterator[Doubt]:
    """Join persons who have the same name, or its initials, and a year in common."""
    blocks = defaultdict(list)
    for heading in _agents(headings):
        if heading.life.is_dated:
            for key in {name.key for name in (heading.name, *heading.variants)} - {""}:
                for place, year in enumerate(heading.life):
                    if len(year) == 4:
                        blocks["name", key, place, year].append(heading)
            if len(heading.life.birth) == 4:
                blocks["surname", heading.name.surname, 0, heading.life.birth].append(heading)
    for block in sorted(block for block, held in blocks.items() if len(held) > 1):
        # An initial may stand for the forename of either of two twins, so full names go first.
        leaders: list[Heading] = []
        for heading in sorted(blocks[block], key=lambda each: (_is_short(each), each.rank)):
            alike = [
                leader
                for leader in leaders[:_MOST_HOMONYMS]
                if leader.life.agrees(heading.life)
                and (block[0] == "name" or names.abbreviates(leader.name, heading.name))
            ]
            if len(alike) == 1 and clusters.join_by_rule(
                alike[0].iri, heading.iri, "name-and-dates"
            ):
                continue
            leaders.append(heading)
            for leader in alike[:1]:
                yield _doubt(leader, heading, "the same name and dates, but another number")


def join_by_name(
    headings: Mapping[str, Heading], clusters: Clusters, contested: set[str]
) -> tuple[list[Ambiguity], list[Doubt]]:
    """Join each name to the one agent that it can mean. Return those that can mean several.

    A `contested` name is one that a cataloguer has decided on for some record.
    """
    identified, bare = _by_name(headings, clusters)
    joins, ambiguities, doubts = [], [], []
    for (_, key), group in sorted(identified.items()):
        for heading in group:
            if heading.name.key != key:
                continue
            others = list(islice(_possible(heading, group, clusters), 2))
            if not others or (heading.life.is_dated and others[0].life.is_dated):
                continue
            if (
                len(others) == 1
                and len(list(islice(_possible(others[0], group, clusters), 2))) == 1
            ):
                joins.append((others[0], heading))
            if others[0].rank < heading.rank:
                doubts.append(_doubt(others[0], heading, "the same name, and nothing against it"))
    for block, group in sorted(bare.items()):
        unattached: dict[object, Heading] = {}
        for heading in group:
            found = _possible(heading, identified.get(block, []), clusters)
            candidates = list(islice(found, _MOST_HOMONYMS + 1))
            is_plain = len(candidates) == 1 and heading.iri not in contested
            if is_plain and _fits(heading, candidates[0].life):
                joins.append((candidates[0], heading))
                continue
            if 0 < len(candidates) <= _MOST_HOMONYMS:
                ambiguities.append(Ambiguity(heading, candidates))
            elif not candidates:
                traits = heading.name.qualifiers, heading.name.generation, heading.life
                twin = unattached.setdefault(traits, heading)
                joins.append((twin, heading))
    # Every choice was made on the same state, so none depends on another.
    for one, other in joins:
        clusters.join_by_rule(one.iri, other.iri, "name")
    return ambiguities, doubts


Index = dict[tuple[str, str], list[Heading]]


def _by_name(headings: Mapping[str, Heading], clusters: Clusters) -> tuple[Index, Index]:
    """By kind and name: the groups that have a number or a date, and those that have neither."""
    identified: Index = defaultdict(list)
    bare: Index = defaultdict(list)
    groups = defaultdict(list)
    for heading in _agents(headings):
        groups[clusters.find(heading.iri)].append(heading)
    for members in groups.values():
        # The member that has dates speaks for its group.
        first = next((each for each in members if each.life.is_dated), members[0])
        if first.life.is_dated or members[0].is_numbered:
            keys = {name.key for each in members for name in (each.name, *each.variants)}
            for key in keys - {""}:
                identified[first.kind, key].append(first)
        elif first.name.key:
            bare[first.kind, first.name.key].append(first)
    return identified, bare


def _possible(heading: Heading, namesakes: list[Heading], clusters: Clusters) -> Iterator[Heading]:
    for other in namesakes:
        ours, theirs = heading.name.qualifiers, other.name.qualifiers
        if (
            clusters.is_open(heading.iri, other.iri)
            and heading.life.allows(other.life)
            and heading.name.generation
            in ("", *(n.generation for n in (other.name, *other.variants)))
            and not (ours and theirs and ours.isdisjoint(theirs))
        ):
            yield other


def _fits(name: Heading, life: names.Life) -> bool:
    return life.could_publish(name.first_year) and life.could_produce(name.last_fonds)


def _agents(headings: Mapping[str, Heading]) -> list[Heading]:
    agents = (each for each in headings.values() if each.kind in AGENTS)
    return sorted(agents, key=lambda heading: heading.rank)


def _is_short(heading: Heading) -> bool:
    return all(len(forename) == 1 for forename in heading.name.forenames)


def _doubt(one: Heading, other: Heading, evidence: str) -> Doubt:
    return Doubt(one.iri, other.iri, "agent", one.form.label, other.form.label, evidence)
