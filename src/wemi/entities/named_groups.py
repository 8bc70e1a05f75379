"""From headings to groups: who each agent is, what each subject is, and what to call them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from wemi.entities.citations import AGENTS, TITLES, TOPICS, number_of
from wemi.entities.lines import Lines
from wemi.entities.matching import agents, homonyms
from wemi.entities.matching.clusters import Choice, Clusters, Decision, Doubt
from wemi.entities.matching.headings import Heading, join_by_number, preferred
from wemi.entities.summary import Description, Form, Identity, encode
from wemi.model.folding import START, words
from wemi.model.vocabulary import WEMI
from wemi.store.layer import Block

# A namesake's profile is drawn from so many of their records.
_MOST_LEARNT = 200
# A library's name is a slip if fewer than one record in this many gives it.
_RAREST_NAME = 20


class Records(NamedTuple):
    """Ways to the records that cite a node, for the few nodes that need them."""

    citing: Callable[[str, int], list[Description]]
    """So many of them, or all with -1."""
    crediting: Callable[[str], set[str]]
    """The IRIs of those in which it has a role."""


class NamedGroups:
    def __init__(
        self,
        headings: Mapping[str, Heading],
        decisions: Sequence[Decision],
        choices: Sequence[Choice],
        records: Records,
        *,
        rules: bool,
    ) -> None:
        self._headings, self._records = headings, records
        self._clusters = clusters = Clusters({i: h.numbers for i, h in headings.items()}, decisions)
        self._doubts = list(join_by_number(headings, clusters))
        choices = [each for each in choices if each.name in headings]
        ambiguities: list[agents.Ambiguity] = []
        if rules:
            self._doubts += agents.join_by_dates(headings, clusters)
            ambiguities, doubts = agents.join_by_name(headings, clusters, {c.name for c in choices})
            self._doubts += doubts
        self._meant: dict[tuple[str, str], tuple[str, str]] = {}
        """By node and record, where records differ: the agent that is meant, and why."""
        self._tell_apart(ambiguities, choices)

    def identities(self) -> dict[tuple[str, str], Identity]:
        """By node and record. The record is empty if every record means the same."""
        found = {}
        for group in self._clusters.groups():
            identity = _identity(self._ranked(group))
            found.update({(node, ""): identity for node in group})
        for place, (agent, reason) in self._meant.items():
            found[place] = found[agent, ""]._replace(reason=reason)
        return found

    def blocks(self, identities: Mapping[tuple[str, str], Identity]) -> dict[str, Block]:
        doubts = defaultdict(list)
        for doubt in sorted(set(self._doubts)):
            if doubt.a not in self._headings or self._clusters.is_open(doubt.a, doubt.b):
                doubts[self._clusters.find(doubt.b)].append(doubt)
        moved = defaultdict(list)
        for (node, record), (agent, _) in self._meant.items():
            for each in (node, agent):
                moved[self._clusters.find(each)].append((node, record))
        blocks = {}
        for group in self._clusters.groups():
            members, leader = self._ranked(group), self._clusters.find(group[0])
            lines, identity = Lines(), identities[leader, ""]
            _describe(lines, members, identity, self._clusters.reasons)
            if identity.kind in AGENTS and (count := self._count(members, moved.get(leader, []))):
                lines.count(identity.group, WEMI.nombre_de_notices, count)
            blocks[identity.group] = Block(
                lines.encode(), 0, encode(doubts[leader]) if leader in doubts else ""
            )
        return blocks

    def _ranked(self, group: Iterable[str]) -> list[Heading]:
        members = [self._headings[node] for node in group]
        return sorted(members, key=lambda each: each.rank) if len(members) > 1 else members

    def _count(self, members: list[Heading], moved: list[tuple[str, str]]) -> int:
        """Of the records in which an agent has a role. One record may name it twice."""
        if len(members) == 1 and not moved:
            return members[0].weight
        nodes = {each.iri for each in members}
        crediting = {node: self._records.crediting(node) for node in nodes | {n for n, _ in moved}}
        return len(
            {
                record
                for node, records in crediting.items()
                for record in records
                if self._meant.get((node, record), (node,))[0] in nodes
            }
        )

    def _tell_apart(self, ambiguities: list[agents.Ambiguity], choices: list[Choice]) -> None:
        """Settle, record by record, the names that could mean several agents."""
        clusters, ruled_out = self._clusters, defaultdict(set)
        for name, agent, is_same, iri in choices:
            if is_same:
                self._meant[name, iri] = agent, "decision"
            else:
                ruled_out[iri].add(self._ranked(clusters.members(agent))[0].iri)
        for heading, namesakes in ambiguities:
            if len(clusters.members(heading.iri)) > 1:
                continue
            groups = {
                clusters.find(each.iri): self._ranked(clusters.members(each.iri))
                for each in namesakes
            }
            candidates = [
                homonyms.Candidate(members, self._records.citing(members[0].iri, _MOST_LEARNT))
                for members in groups.values()
            ]
            records = self._records.citing(heading.iri, -1)
            verdicts = homonyms.choose(records, candidates, ruled_out)
            for record in records:
                if (heading.iri, record.iri) in self._meant:
                    continue
                if (verdict := verdicts.get(record.iri)) and verdict.is_sure:
                    self._meant[heading.iri, record.iri] = verdict.agent, verdict.reason
                elif verdict:
                    self._doubts.append(self._doubt(heading, record, verdict, len(groups)))

    def _doubt(
        self, heading: Heading, record: Description, verdict: homonyms.Verdict, count: int
    ) -> Doubt:
        clue = (
            f"this one has a {verdict.reason} in common" if verdict.reason else "nothing says which"
        )
        label = f"{heading.form.label}, in: {record.label}"
        agent = self._headings[verdict.agent]
        cited = [source for each in agent.authorities for source in each.sources[:1]]
        known = ", cited in: ".join([agent.form.label, *cited])
        return Doubt(
            record.iri, agent.iri, "name", label, known, f"{count} agents have this name; {clue}"
        )


def _identity(members: list[Heading]) -> Identity:
    first = members[0]
    named = first if len(members) == 1 or first.authorities else None
    forms: Mapping[Form, int] = (
        named.forms if named else sum((each.forms for each in members), Counter())
    )
    form = preferred(_library_names(first) if first.kind == "library" else forms)
    label = form.label or number_of(first.iri).partition(" ")[2]
    if first.kind not in AGENTS:
        numbers = {n for each in members for n in each.numbers} if first.kind in TITLES else set()
        return Identity(first.iri, first.kind, label, "", "", sorted(numbers))
    name = next((each.name.key for each in members if each.form == form), first.name.key)
    births = (each.life.birth for each in members if len(each.life.birth) == 4)
    namesake = next(births, first.iri if first.is_numbered else "")
    return Identity(first.iri, first.kind, label, name, namesake, [])


def _library_names(library: Heading) -> Mapping[Form, int]:
    """Most records give only a library's code, and a few put something else where its name goes."""
    code, total = library.iri.rpartition("/")[2], library.forms.total()
    return {
        form: count
        for form, count in library.forms.items()
        if form.is_preferred
        or (
            form.name != code and count * _RAREST_NAME >= total and any(map(str.isalpha, form.name))
        )
    }


def _describe(
    lines: Lines, members: list[Heading], identity: Identity, reasons: Mapping[str, str]
) -> None:
    group, kind = identity.group, identity.kind
    labels = {form.label for each in members for form in each.forms}
    labels.update(form.label for each in members for a in each.authorities for form in a.variants)
    if kind == "edition" or any(each.is_subject for each in members):
        for label in sorted(labels):
            folded = words(label)
            lines.text(group, WEMI.forme_simple, " ".join(folded))
            if kind != "edition":
                lines.text(group, WEMI.debut_de_mot, *(word[:START] for word in folded))
    if kind in TITLES and members[0].is_numbered:
        return  # A work or an expression is labelled with its records.
    if kind in AGENTS or kind == "library":
        lines.a(group, WEMI.Groupe_agent)
        lines.text(group, WEMI.mot, *sorted(_name_words(members, identity)))
    elif kind in TOPICS:
        lines.a(group, WEMI.Groupe_sujet)
    if kind == "library":
        lines.count(group, WEMI.nombre_exemplaires, members[0].weight)
    for member in members:
        lines.label(member.iri, identity.label)
        if kind != "edition":
            lines.link(member.iri, WEMI.entite, group)
            lines.text(member.iri, WEMI.motif, reasons.get(member.iri, ""))
        lines.link(group, WEMI.notice, *(each.record for each in member.authorities))


def _name_words(members: list[Heading], identity: Identity) -> set[str]:
    if identity.kind == "library":
        return set(words(identity.label))
    forms = [form for each in members for form in each.forms]
    forms += (form for each in members for a in each.authorities for form in a.variants)
    return {word for form in forms for word in words(form.name)}
