"""Which headings are one agent or subject: a cataloguer's decisions, then numbers, then names."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from wemi.entities.matching import agents, homonyms
from wemi.entities.matching.clusters import Choice, Clusters, Decision, Doubt
from wemi.entities.matching.headings import Heading, join_by_number
from wemi.entities.summary import Description

# A namesake's profile is drawn from so many of their records.
_MOST_LEARNT = 200


class Named:
    def __init__(
        self,
        headings: Mapping[str, Heading],
        decisions: Sequence[Decision],
        choices: Sequence[Choice],
        citing: Callable[[str, int], list[Description]],
        *,
        rules: bool,
    ) -> None:
        """`citing` gives so many of the records that cite a node, or with -1 all of them."""
        self.headings, self._citing = headings, citing
        self.clusters = Clusters({iri: each.numbers for iri, each in headings.items()}, decisions)
        self.doubts = list(join_by_number(headings, self.clusters))
        choices = [each for each in choices if each.name in headings]
        self.meant = {(c.name, c.record): (c.agent, "decision") for c in choices if c.is_same}
        """By node and record, where records differ: the agent that is meant, and why."""
        if rules:
            self.doubts += agents.join_by_dates(headings, self.clusters)
            contested = {each.name for each in choices}
            ambiguities, doubts = agents.join_by_name(headings, self.clusters, contested)
            self.doubts += doubts
            for heading, namesakes in ambiguities:
                if len(self.clusters.members(heading.iri)) == 1:
                    self._tell_apart(heading, namesakes, choices)

    def group(self, node: str) -> list[Heading]:
        """The members of a node's group. The first gives it its IRI."""
        members = [self.headings[each] for each in self.clusters.members(node)]
        return sorted(members, key=lambda each: each.rank) if len(members) > 1 else members

    def _tell_apart(self, name: Heading, namesakes: list[Heading], choices: list[Choice]) -> None:
        """Settle, record by record, a name that could mean several agents."""
        ruled_out = defaultdict(set)
        for choice in choices:
            if choice.name == name.iri and not choice.is_same:
                ruled_out[choice.record].add(self.group(choice.agent)[0].iri)
        groups = {self.clusters.find(each.iri): self.group(each.iri) for each in namesakes}
        candidates = [
            homonyms.Candidate(members, self._citing(members[0].iri, _MOST_LEARNT))
            for members in groups.values()
        ]
        records = self._citing(name.iri, -1)
        verdicts = homonyms.choose(name.iri, records, candidates, ruled_out)
        for record in records:
            if (name.iri, record.iri) in self.meant or not (verdict := verdicts.get(record.iri)):
                continue
            if verdict.is_sure:
                self.meant[name.iri, record.iri] = verdict.agent, verdict.reason
                continue
            agent = self.headings[verdict.agent]
            sources = [source for each in agent.authorities for source in each.sources[:1]]
            labels = (
                f"{name.form.label}, in: {record.label}",
                ", in: ".join([agent.form.label, *sources]),
            )
            clue = (
                f"this one has a {verdict.reason} in common"
                if verdict.reason
                else "nothing says which"
            )
            evidence = f"{len(groups)} agents have this name; {clue}"
            self.doubts.append(Doubt(record.iri, agent.iri, "name", *labels, evidence))
