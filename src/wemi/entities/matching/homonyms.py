"""Which of several namesakes a record means, judged on what else the record says."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from wemi.entities.matching import titles
from wemi.entities.matching.headings import Heading
from wemi.entities.summary import Description
from wemi.model.folding import words

# What each thing in common counts for. It takes ENOUGH, and twice what any namesake has.
_WEIGHTS = {"title": 6, "co-author": 4, "subject": 2, "word": 1}
_ENOUGH = 3
# Words are compared by their start, and shorter ones not at all.
_STEM = 6


class Verdict(NamedTuple):
    agent: str
    reason: str
    is_sure: bool


class Candidate:
    """One namesake, and what is known to be theirs."""

    def __init__(self, members: Sequence[Heading], records: Iterable[Description]) -> None:
        self.iri, self.life = members[0].iri, members[0].life
        self._names = {word for each in members for word in words(each.form.name)}
        sources = [text for each in members for a in each.authorities for text in a.sources]
        self._sources = [f" {titles.significant(text)} " for text in sources]
        self._source_titles = {titles.read(text).main for text in sources}
        self._traits: dict[str, set[str]] = {name: set() for name in _WEIGHTS}
        self._traits["word"] = _stems(" ".join(self._source_titles))
        for record in records:
            self.learn(record)

    def learn(self, record: Description) -> None:
        for name, traits in self._traits_of(record).items():
            self._traits[name] |= traits

    def is_source(self, record: Description) -> bool:
        """Whether its authority record cites this very title."""
        main = record.clues.title.main if record.clues and not record.clues.is_generic else ""
        if main.count(" ") >= 2:
            start = " ".join(main.split()[:5])
            return any(f" {start} " in source for source in self._sources)
        return bool(main) and main in self._source_titles

    def score(self, record: Description) -> dict[str, int]:
        traits = self._traits_of(record)
        shared = {name: traits[name] & self._traits[name] for name in _WEIGHTS}
        for name in traits["co-author"]:
            if any(f" {name} " in source for source in self._sources):
                shared["co-author"].add(name)
        return {name: weight * len(shared[name]) for name, weight in _WEIGHTS.items()}

    def _traits_of(self, record: Description) -> dict[str, set[str]]:
        names = (
            reversed(each.name.split(",", 1)) for each in record.contributions if "," in each.name
        )
        others = {titles.significant(" ".join(name)) for name in names}
        clues = record.clues
        return {
            "title": {clues.title.main} if clues and not clues.is_generic else set(),
            "co-author": {name for name in others if not self._names.issuperset(name.split())},
            "subject": set(record.topics),
            "word": _stems(" ".join([record.label, *record.topics])),
        }


def _stems(text: str) -> set[str]:
    telling = (word for word in words(text) if len(word) >= _STEM and not titles.is_generic([word]))
    return {word[:_STEM] for word in telling}


def choose(
    name: str,
    records: Sequence[Description],
    candidates: Sequence[Candidate],
    ruled_out: Mapping[str, set[str]],
) -> dict[str, Verdict]:
    """The likeliest candidate of each record. `ruled_out` has a cataloguer's refusals."""
    possible = {
        record.iri: [
            each
            for each in candidates
            if each.life.could_publish(record.year)
            and (name not in record.producers() or each.life.could_produce(record.year))
            and each.iri not in ruled_out.get(record.iri, ())
        ]
        for record in records
    }
    verdicts = {}
    for record in records:
        citing = [each for each in possible[record.iri] if each.is_source(record)]
        if len(citing) == 1:
            verdicts[record.iri] = Verdict(citing[0].iri, "source-title", True)
            citing[0].learn(record)
    # Only what an authority or a record states is learnt, so one guess never leads to another.
    for record in records:
        if record.iri not in verdicts and possible[record.iri]:
            verdicts[record.iri] = _likeliest(record, possible[record.iri], len(candidates))
    return verdicts


def _likeliest(record: Description, possible: list[Candidate], namesakes: int) -> Verdict:
    scores = {each.iri: each.score(record) for each in possible}
    ranked = sorted(
        ((sum(score.values()), iri) for iri, score in scores.items()), key=lambda pair: -pair[0]
    )
    (best, agent), second = ranked[0], ranked[1][0] if ranked[1:] else 0
    if len(possible) == 1 and not best:
        return Verdict(agent, "lifetime" if namesakes > 1 else "name", True)
    reason = max(_WEIGHTS, key=scores[agent].__getitem__) if best else ""
    return Verdict(agent, reason, len(possible) == 1 or (best >= _ENOUGH and best > 2 * second))
