"""Which of several namesakes a record means, judged on what else the record says."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from wemi.entities.matching import titles
from wemi.entities.matching.headings import Heading
from wemi.entities.matching.lives import Life
from wemi.entities.summary import Description
from wemi.model.folding import words

# What each thing in common counts for. A choice takes _ENOUGH, and twice what any namesake has.
_WEIGHTS = {"title": 6, "co-author": 4, "subject": 2, "word": 1}
_ENOUGH = 3
# Words are compared by their start, and shorter ones not at all.
_STEM = 6
_LONG_AFTER = 100

Traits = dict[str, set[str]]
"""By each name in _WEIGHTS, what a record or an agent has of it."""


class Likeliest(NamedTuple):
    agent: str
    reason: str
    is_sure: bool
    evidence: str
    comparisons: str = ""


class Candidate:
    """One namesake, and what is known to be theirs."""

    def __init__(
        self, members: Sequence[Heading], records: Iterable[Description], name_suffices: bool
    ) -> None:
        """If the name suffices, a record that can mean nobody else needs no other evidence."""
        self.iri, self._name_suffices = members[0].iri, name_suffices
        self.life = max((each.life for each in members), key=lambda life: life.known_years)
        self._names = {word for each in members for word in words(each.form.name)}
        sources = [text for each in members for a in each.authorities for text in a.sources]
        self._sources = [f" {titles.key(text)} " for text in sources]
        self._source_titles = {titles.key(titles.read(text).main) for text in sources}
        self._traits: Traits = {name: set() for name in _WEIGHTS}
        self._traits["word"] = _stems(" ".join(self._source_titles))
        self._last_year = 0
        for record in records:
            self.learn(record)

    def learn(self, record: Description) -> None:
        for name, traits in _traits(record).items():
            self._traits[name] |= traits
        if record.kind == "record":
            self._last_year = max(self._last_year, record.year or 0)

    def is_source(self, record: Description) -> bool:
        """Whether its authority record cites this very title."""
        for main in _titles(record) if self._sources else ():
            start = " ".join(main.split()[:5])
            if main.count(" ") >= 2 and any(f" {start} " in each for each in self._sources):
                return True
            if main in self._source_titles:
                return True
        return False

    def in_common(self, traits: Traits) -> Traits:
        shared = {name: traits[name] & self._traits[name] for name in _WEIGHTS}
        cited = {n for n in traits["co-author"] if any(f" {n} " in s for s in self._sources)}
        others = shared["co-author"] | cited
        shared["co-author"] = {name for name in others if not self._names.issuperset(name.split())}
        # A subject counts once, and not again for its words.
        shared["word"] -= _stems(" ".join(shared["subject"]))
        return shared

    def is_plausible(self, record: Description) -> bool:
        """With nothing in common. An author whom nobody has reprinted wrote no new book."""
        if not self._name_suffices:
            return False
        is_forgotten = (
            self._last_year and self._last_year <= self.life.latest_death + _LONG_AFTER / 2
        )
        return not (is_forgotten and is_long_after(self.life, record.year))


def is_long_after(life: Life, year: int | None) -> bool:
    return bool(year and year > life.latest_death + _LONG_AFTER)


def choose(
    name: str,
    records: Sequence[Description],
    candidates: Sequence[Candidate],
    ruled_out: Mapping[str, set[str]],
) -> dict[str, Likeliest]:
    """By record, unless it can mean none of them. `ruled_out` has a cataloguer's refusals."""
    possible = {
        record.iri: [
            each
            for each in candidates
            if each.life.could_publish(record.last_year)
            and each.life.could_be_alive(record.alive().get(name))
            and each.iri not in ruled_out.get(record.iri, ())
        ]
        for record in records
    }
    chosen = {}
    for record in records:
        citing = [each for each in possible[record.iri] if each.is_source(record)]
        if len(citing) == 1:
            evidence = "this one's authority record cites the title"
            chosen[record.iri] = Likeliest(citing[0].iri, "source-title", True, evidence)
            citing[0].learn(record)
    # Only what an authority or a record states is learnt, so one guess never leads to another.
    for record in records:
        if record.iri not in chosen and possible[record.iri]:
            chosen[record.iri] = _likeliest(record, possible[record.iri], len(candidates))
    return chosen


def _likeliest(record: Description, possible: list[Candidate], namesakes: int) -> Likeliest:
    traits = _traits(record)
    ranked = sorted(((c, c.in_common(traits)) for c in possible), key=lambda c: -_score(c[1]))
    (candidate, shared), others = ranked[0], ranked[1:]
    best, second = _score(shared), _score(others[0][1]) if others else 0
    is_only_one = not others and candidate.is_plausible(record)
    if not best:
        if is_only_one and namesakes > 1:
            return Likeliest(candidate.iri, "lifetime", True, "only this one's dates fit")
        evidence = "nothing says which" if others else "nothing else in common"
        return Likeliest(candidate.iri, "name", is_only_one, evidence)
    reason = max(_WEIGHTS, key=lambda name: _WEIGHTS[name] * len(shared[name]))
    is_sure = is_only_one or (best >= _ENOUGH and best > 2 * second)
    said = (
        f"{name}: agree ({', '.join(sorted(shared[name]))})" for name in _WEIGHTS if shared[name]
    )
    comparisons = "; ".join([*said, f"score: {best}, and the next namesake's {second}"])
    return Likeliest(
        candidate.iri, reason, is_sure, f"this one has a {reason} in common", comparisons
    )


def _score(shared: Traits) -> int:
    return sum(weight * len(shared[name]) for name, weight in _WEIGHTS.items())


def _traits(record: Description) -> Traits:
    names = (reversed(each.name.split(",", 1)) for each in record.contributions if "," in each.name)
    return {
        "title": _titles(record),
        "co-author": {titles.key(" ".join(name)) for name in names},
        "subject": set(record.topics),
        "word": _stems(" ".join([record.label, *record.topics])),
    }


def _titles(record: Description) -> set[str]:
    every = (*record.clues.titles, *record.clues.original_titles) if record.clues else ()
    return {titles.key(each.main) for each in every if not titles.is_generic(each.main.split())}


def _stems(text: str) -> set[str]:
    telling = (word for word in words(text) if len(word) >= _STEM and not titles.is_generic([word]))
    return {word[:_STEM] for word in telling}
