"""Joining one author's records by title. Each joins the commonest form, never a neighbour."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from wemi.entities.matching import titles
from wemi.entities.matching.clusters import Clusters, Doubt
from wemi.entities.matching.records import FILM, Member
from wemi.entities.summary import Title

# Forms are compared with the commonest few, so that a prolific author costs in proportion.
_MOST_COMPARED = 30
# How many words make a title that a longer one can be taken to continue. Old titles ran on.
_SHORTEST_START, _SHORTEST_OLD_START = 6, 2
# So many records with no subtitle show that the title alone names the work.
_ESTABLISHED = 3


class _Titled(NamedTuple):
    member: Member
    title: Title
    reason: str
    namesake: str


def join_by_title(members: Sequence[Member], clusters: Clusters) -> Iterator[Doubt]:
    natures = {clusters.find(m.iri): m.nature for m in reversed(members) if m.is_record}
    shelves = defaultdict(list)
    for member in members:
        # An authority record does not say what its work is made of; its editions do.
        nature = member.nature or natures.get(clusters.find(member.iri), "texte")
        is_collection = member.clues.is_collection or bool(member.contents)
        for author, namesake in member.authors().items():
            shelves[author, nature, is_collection].append((member, namesake))
    for key in sorted(key for key, shelf in shelves.items() if len(shelf) > 1):
        same_title = defaultdict(list)
        for each in _under_common_titles(shelves[key]):
            same_title[each.title.main, each.title.volume].append(each)
        for _, group in sorted(same_title.items()):
            if len(group) > 1:
                yield from _join(group, clusters)


def _under_common_titles(shelf: list[tuple[Member, str]]) -> Iterator[_Titled]:
    """Each record with the title of its work, in the form that most of the author's records use."""
    common = _common_forms([member for member, _ in shelf])

    def usual(title: Title) -> Title:
        main, rest = common[title.main]
        return Title(main, f"{rest} {title.subtitle}".strip(), title.volume)

    originals = {usual(m.clues.original).main for m, _ in shelf if m.clues.original}
    paired: defaultdict[tuple[str, str], dict[Title, str]] = defaultdict(dict)
    editions = Counter(usual(m.clues.title).main for m, _ in shelf)
    for member, _ in shelf:
        proper, parallel = usual(member.clues.title), member.clues.parallel
        if (
            not member.clues.original
            and parallel
            and editions[parallel.main] > editions[proper.main]
        ):
            # A parallel title does not say which is the original; the commoner stands for both.
            paired[proper.main, proper.volume].setdefault(
                parallel._replace(volume=proper.volume), proper.subtitle
            )
        if member.clues.original:
            paired[proper.main, proper.volume].setdefault(
                usual(member.clues.original), proper.subtitle
            )
    for member, namesake in shelf:
        clues = member.clues
        title = usual(clues.original or clues.title)
        reason = "title" if title.main == clues.title.main else "similar-title"
        if clues.original:
            reason = reason if title.main == clues.title.main else "original-title"
        elif title.main not in originals and not clues.is_generic:
            # Other records may say what this title is a translation of.
            known = paired.get((title.main, title.volume), {})
            fitting = [
                each
                for each, subtitle in known.items()
                if titles.are_alike(subtitle, title.subtitle)
            ]
            if len({(each.main, each.volume) for each in fitting}) == 1:
                title, reason = min(fitting), "paired-title"
        yield _Titled(member, title, reason, namesake)


def _common_forms(members: list[Member]) -> dict[str, tuple[str, str]]:
    """For each main title: its usual form, and the words by which it runs on from that."""
    counts = Counter(t.main for m in members for t in (m.clues.title, m.clues.original) if t)
    old = {m.clues.title.main for m in members if m.clues.is_old}
    leaders: defaultdict[str, list[str]] = defaultdict(list)
    spelt = {}
    for main in sorted(counts, key=lambda main: (-counts[main], main)):
        known = leaders[titles.block(main)]
        spelt[main] = next((each for each in known if titles.are_near(each, main)), main)
        if spelt[main] == main and len(known) < _MOST_COMPARED:
            known.append(main)
    forms = {}
    for main, usual in spelt.items():
        fewest = _SHORTEST_OLD_START if main in old else _SHORTEST_START
        starts = (each for each in leaders[titles.block(main)] if each.count(" ") + 1 >= fewest)
        continued = [
            (len(start), start, rest)
            for start in starts
            if (rest := titles.remainder(usual, start)) and not titles.is_generic(start.split())
        ]
        forms[main] = min(continued)[1:] if continued else (usual, "")
    return forms


def _join(group: list[_Titled], clusters: Clusters) -> Iterator[Doubt]:
    """Join those of the records under one main title that nothing else tells apart."""
    telling = [e for e in group if not (e.member.clues.is_generic or e.member.clues.is_extract)]
    for namesakes in (_by_cast if group[0].member.nature == FILM else _by_namesake)(telling):
        for alike in _by_subtitle(namesakes):
            _join_all(alike, clusters)
    first = (telling or group)[0].member
    seen = {clusters.find(first.iri)}
    for member, *_ in group:
        if member.is_record and clusters.find(member.iri) not in seen:
            seen.add(clusters.find(member.iri))
            evidence = f"the same author and title, but {_difference(first, member, clusters)}"
            yield Doubt(first.iri, member.iri, "work", first.label, member.label, evidence)


def _by_namesake(group: list[_Titled]) -> list[list[_Titled]]:
    parts = defaultdict(list)
    for each in group:
        parts[each.namesake].append(each)
    return [group] if len(parts.keys() - {""}) < 2 else list(parts.values())


def _by_cast(group: list[_Titled]) -> list[list[_Titled]]:
    """Two records are of one film if they have two names in common, or the only one."""
    films: list[tuple[set[str], list[_Titled]]] = []
    for each in sorted(group, key=lambda each: -len(each.member.cast())):
        cast = each.member.cast()
        needed = 1 if len(cast) == 1 and each.member.creators else 2
        same = [film for names, film in films[:_MOST_COMPARED] if len(cast & names) >= needed]
        if len(same) == 1:
            same[0].append(each)
        else:
            films.append((cast, [each]))
    return [film for _, film in films]


def _by_subtitle(group: list[_Titled]) -> list[list[_Titled]]:
    counts = Counter(each.title.subtitle for each in group)
    bare = counts.pop("", 0)
    if bare >= _ESTABLISHED and bare * 2 > len(group):
        return [group]
    is_old = all(each.member.clues.is_old for each in group)
    leaders: list[str] = []
    usual = {"": ""}
    for subtitle in sorted(counts, key=lambda text: (-counts[text], -len(text), text)):
        alike = [each for each in leaders if titles.are_alike(each, subtitle, is_old=is_old)]
        usual[subtitle] = alike[0] if len(alike) == 1 else subtitle
        if not alike and len(leaders) < _MOST_COMPARED:
            leaders.append(subtitle)
    if len(leaders) < 2:
        return [group]
    parts = defaultdict(list)
    for each in group:
        parts[usual[each.title.subtitle]].append(each)
    return list(parts.values())


def _join_all(group: list[_Titled], clusters: Clusters) -> None:
    established = {clusters.find(e.member.iri) for e in group if clusters.numbers(e.member.iri)}
    pairs = combinations(sorted(established)[:_MOST_COMPARED], 2)
    if any(clusters.have_other_numbers(*pair) for pair in pairs):
        # The title is that of several established works, and nothing says which is meant.
        group = [each for each in group if not clusters.numbers(each.member.iri)]
    for each in group[1:]:
        clusters.join_by_rule(each.member.iri, group[0].member.iri, each.reason, group[0].reason)


def _difference(one: Member, other: Member, clusters: Clusters) -> str:
    if one.clues.is_extract or other.clues.is_extract:
        return "one is an extract"
    subtitles = [each.clues.title.subtitle for each in (one, other)]
    if subtitles[0] != subtitles[1]:
        return 'the subtitles are "{}" and "{}"'.format(*subtitles)
    if one.clues.is_generic or other.clues.is_generic:
        return "the title is generic"
    if clusters.have_other_numbers(one.iri, other.iri):
        return "they cite different works"
    return "the author or the work may be a namesake"
