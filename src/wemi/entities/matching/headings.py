"""A shared node, as all the records that cite it describe it; and joining such nodes by number."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from wemi.entities.citations import is_numbered, number_of
from wemi.entities.matching import names, titles
from wemi.entities.matching.clusters import Clusters, Doubt
from wemi.entities.matching.names import Life, Name
from wemi.entities.summary import Citation, Form
from wemi.model.kinds import AGENTS, TOPICS

# Of a number that has very many forms, only the commonest are compared.
_MOST_COMPARED = 20


class Heading:
    def __init__(self, iri: str, citations: Iterable[tuple[Citation, int, int]]) -> None:
        """Each citation comes with its counts of records, and of contributions or copies."""
        self.iri = iri
        self.is_numbered = is_numbered(iri)
        self.forms: Counter[Form] = Counter()
        self.kinds: Counter[str] = Counter()
        self.weight = self.first_year = self.last_fonds = 0
        self.is_subject = False
        numbers: Counter[str] = Counter()
        described = []
        for citation, records, weight in citations:
            self.kinds[citation.kind] += records
            self.weight += weight
            self.is_subject |= citation.is_subject
            if citation.form.label:
                self.forms[citation.form] += records
            self.last_fonds = max(self.last_fonds, citation.fonds)
            if citation.year:
                self.first_year = min(citation.year, self.first_year or citation.year)
            if citation.authority:
                described.append((citation.authority, citation.kind, citation.numbers))
            for number in citation.numbers:
                numbers[number] += records
        self.authorities = sorted(authority for authority, _, _ in described)
        self.kind = min(described)[1] if described else commonest(self.kinds)
        established = {number for _, _, stated in described for number in stated}
        self.numbers = _trusted(numbers, established) if len(numbers) > 1 else set(numbers)
        if self.is_numbered:
            self.numbers.add(number_of(iri))

    @property
    def rank(self) -> tuple[bool, bool, bool, int, str]:
        """A group takes the IRI of its first member in this order."""
        # IdRef's IRIs are the same for every catalogue.
        is_local = not number_of(self.iri).startswith("idref ") if self.is_numbered else True
        return not self.authorities, not self.is_numbered, is_local, len(self.iri), self.iri

    @cached_property
    def form(self) -> Form:
        return preferred(self.forms)

    @cached_property
    def name(self) -> Name:
        return names.read(self.form, self.kind != "body")

    @cached_property
    def life(self) -> Life:
        if self.kind != "person":
            return Life()
        coded = next((Life(a.birth, a.death) for a in self.authorities), Life())
        if self.name.life.is_dated:
            return self.name.life
        if coded.is_dated and "-" not in "".join(coded):
            return coded
        dated = Counter({f: n for f, n in self.forms.items() if names.read(f).life.is_dated})
        return names.read(preferred(dated)).life if dated else self.name.life

    @cached_property
    def variants(self) -> list[Name]:
        """The other names that are known to be its own: not those under a mistyped number."""
        forms = [form for each in self.authorities for form in each.variants]
        forms += (f for f in self.forms if f != self.form and self.bears(f))
        return [names.read(form, self.kind != "body") for form in forms]

    def bears(self, form: Form) -> bool:
        known = [self.form, *(variant for each in self.authorities for variant in each.variants)]
        return not all(names.are_unlike(form.name, each.name) for each in known)

    def blocks(self) -> set[str]:
        """It can only join the nodes with which it has one of these keys in common."""
        keys = set(self.numbers)
        if self.kind in AGENTS:
            keys.update(name.key for name in (self.name, *self.variants) if name.key)
            if len(self.life.birth) == 4:
                keys.add(f"{self.name.surname}*{self.life.birth}")
        return keys


def commonest(counts: Mapping[str, int]) -> str:
    if len(counts) == 1:
        return next(iter(counts))
    return min(counts, key=lambda value: (-counts[value], value), default="")


def preferred(forms: Mapping[Form, int]) -> Form:
    """The authority's heading, else the commonest form. Of two as common, the fuller."""
    if len(forms) == 1:
        return next(iter(forms))
    return min(
        forms,
        key=lambda f: (not f.is_preferred, -forms[f], f.label.isupper(), -len(f.label), f),
        default=Form("", ""),
    )


def join_by_number(headings: Mapping[str, Heading], clusters: Clusters) -> Iterator[Doubt]:
    """Join the nodes that have a number in common, unless they plainly name different things."""
    holders = defaultdict(list)
    for heading in headings.values():
        for number in heading.numbers:
            holders[number].append(heading)
    for number in sorted(number for number, held in holders.items() if len(held) > 1):
        first, *others = sorted(holders[number], key=lambda heading: heading.rank)
        for other in others:
            if _family(first.kind) != _family(other.kind):
                continue
            if not (conflict := _conflict(first, other)):
                clusters.join(first.iri, other.iri, "identifier")
            elif clusters.is_open(first.iri, other.iri):
                evidence = f"both have the number {number}, but {conflict}"
                labels = first.form.label, other.form.label
                yield Doubt(first.iri, other.iri, _family(first.kind), *labels, evidence)


def misuse(heading: Heading) -> str:
    """Why one number seems to stand for several things, if it does."""
    if not heading.is_numbered or heading.kind not in (*AGENTS, *TOPICS):
        return ""
    if len(heading.kinds) == 1 and len(heading.forms) < 2:
        return ""
    # A place or a body is often cited as a plain subject, and a family as a person.
    kinds = {_family(kind) for kind in heading.kinds}
    if (len(kinds) > 1 and "person" in heading.kinds) or {"person", "body"} <= heading.kinds.keys():
        return f"is cited as {' and as '.join(sorted(heading.kinds))}"
    others = sorted(heading.forms, key=lambda f: (-heading.forms[f], f))[:_MOST_COMPARED]
    if unlike := [form for form in others if form != heading.form and not heading.bears(form)]:
        return f'gathers "{heading.form.label}" and "{unlike[0].label}"'
    return ""


def _conflict(one: Heading, other: Heading) -> str:
    if one.kind in TOPICS or not (one.forms and other.forms):
        return ""
    if one.kind not in AGENTS:
        # Two records of one work may name it in two languages; two established works are two.
        is_other = one.authorities and other.authorities and _titles(one).isdisjoint(_titles(other))
        return "their titles differ" if is_other else ""
    if {one.kind, other.kind} == {"person", "body"}:
        return "one is a person and the other a body"
    if not (one.bears(other.form) or other.bears(one.form) or one.life.agrees(other.life)):
        return "their names have nothing in common"
    births = [int(each.life.birth) for each in (one, other) if len(each.life.birth) == 4]
    return "their dates differ" if births and max(births) - min(births) > 10 else ""


def _titles(heading: Heading) -> set[str]:
    variants = (form for each in heading.authorities for form in each.variants)
    return {titles.read(form.name).main for form in (*heading.forms, *variants)}


def _family(kind: str) -> str:
    return "agent" if kind in AGENTS else "subject" if kind in TOPICS else kind


def _trusted(cited: Mapping[str, int], established: set[str]) -> set[str]:
    """In each file: the authority record's numbers, else the one that most records give."""
    by_file: defaultdict[str, list[tuple[int, str]]] = defaultdict(list)
    for number, records in cited.items():
        by_file[number.partition(" ")[0]].append((records, number))
    for number in established:
        by_file.pop(number.partition(" ")[0], None)
    ranked = (sorted(numbers, reverse=True) for numbers in by_file.values())
    return established | {best[1] for best, *rest in ranked if not rest or rest[0][0] < best[0]}
