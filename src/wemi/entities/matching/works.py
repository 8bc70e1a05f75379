"""Which records are one work: a cataloguer's decisions, then stated links, then rules."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from wemi.entities.matching import titles
from wemi.entities.matching.by_title import join_by_title
from wemi.entities.matching.clusters import Clusters, Decision, Doubt
from wemi.entities.matching.records import Member
from wemi.entities.summary import Identity

# Of very many records that have one number, each is compared with the first few kinds.
_MOST_COMPARED = 20


class Works:
    """The groups have records, and the cited works and expressions that are no record's own."""

    def __init__(
        self,
        members: Sequence[Member],
        cited: Mapping[str, Identity],
        decisions: Iterable[Decision],
        *,
        rules: bool,
    ) -> None:
        members = sorted(members, key=lambda member: member.iri)
        self.members = {member.iri: member for member in members}
        self.cited, self.rules = cited, rules
        self._by_key = {each.description.key: each for each in members if each.is_record}
        self._owners = {
            node: owner
            for node in cited
            if node.endswith(("/w", "/e")) and (owner := self._by_key.get(node[:-2]))
        }
        """The cited nodes that are those of a record, and that record."""
        numbers: dict[str, Iterable[str]] = {each.iri: () for each in members}
        for node, identity in cited.items():
            if node not in self._owners:
                numbers[node] = identity.numbers if identity.kind == "work" else ()
        self.clusters = Clusters(numbers, decisions)
        targets = (key for each in members for key in each.clues.translations)
        self._translated = {self._by_key[key].iri for key in targets if key in self._by_key}
        self._join_authorities()
        self._join_stated()
        self._join_uniform_titles()
        self.doubts = list(self._join_linked())
        if rules:
            self.doubts += self._join_by_number()
            self.doubts += join_by_title(members, self.clusters)

    def node(self, cited: str) -> str:
        """What stands for a cited work or expression in the groups."""
        return self._owners[cited].iri if cited in self._owners else cited

    def is_translation(self, records: Iterable[Member]) -> bool:
        """Whether another record calls one of these its translation (453)."""
        return any(each.iri in self._translated for each in records)

    def _join_authorities(self) -> None:
        for node in sorted(self.cited):
            self.clusters.join(self.node(node), self.node(self.cited[node].group), "identifier")
        for member in self.members.values():
            if member.describes:
                entity = self.node(member.description.key)
                self.clusters.join(member.iri, entity, "identifier")
                if len(member.clues.stated) == 1 and member.clues.stated[0] in self.cited:
                    self.clusters.join(entity, self.node(member.clues.stated[0]), "identifier")

    def _join_stated(self) -> None:
        joins: list[tuple[str, str]] = []
        for member in self._by_key.values():
            # A 579, a 576 and a 577 name the same work; two 576 name two.
            by_field: defaultdict[str, dict[str, str]] = defaultdict(dict)
            for node in member.clues.stated:
                field = "579" if node.endswith("/w") else self.cited[node].kind
                by_field[field][self.clusters.find(self.node(node))] = node
            is_aggregate = any(len(works) > 1 for works in by_field.values())
            for field, works in by_field.items():
                if is_aggregate and field != "579":
                    member.contents += works.values()
                else:
                    joins += ((member.iri, self.node(node)) for node in works.values())
        for record, work in joins:
            self.clusters.join(record, work, "stated-work")

    def _join_uniform_titles(self) -> None:
        """A 500 $3 also gathers a work's volumes, extracts and adaptations, which stay apart."""
        alike: defaultdict[str, dict[tuple[str, str], list[Member]]] = defaultdict(dict)
        for member in self._by_key.values():
            clues, works = member.clues, {member.cited[node].group for node in member.clues.grouped}
            if len(works) > 1:
                member.contents += sorted(works)
            elif works and not (clues.is_collection or clues.is_extract or member.contents):
                alike[works.pop()].setdefault((member.volume, member.nature), []).append(member)
        for work, kinds in sorted(alike.items()):
            natures = {nature for _, nature in kinds if not nature.startswith("derived")}
            whole = "", "texte" if "texte" in natures else min(natures, default="")
            for kind, group in kinds.items():
                for member in group:
                    leader = self.node(work) if kind == whole else group[0].iri
                    self.clusters.join_by_rule(member.iri, leader, "stated-title")

    def _join_linked(self) -> Iterator[Doubt]:
        first_to_cite: dict[tuple[str, str, str], Member] = {}
        for member in self._by_key.values():
            clues = member.clues
            originals = clues.originals if len(clues.originals) == 1 else ()
            links = [(key, "stated-edition") for key in clues.editions]
            links += ((key, "stated-translation") for key in (*originals, *clues.translations))
            for key, reason in links:
                # Two records that cite one absent record are its editions, or its translations.
                other = self._by_key.get(key)
                other = other or first_to_cite.setdefault(
                    (key, member.volume, member.nature), member
                )
                if _may_be_one(member, other) and not _are_two_serials(member, other, reason):
                    self.clusters.join_by_rule(member.iri, other.iri, reason)
                if self.clusters.is_open(member.iri, other.iri) and not (
                    member.contents or other.contents
                ):
                    yield _doubt(member, other, "one links to the other, but they seem to differ")

    def _join_by_number(self) -> Iterator[Doubt]:
        leaders: defaultdict[str, list[Member]] = defaultdict(list)
        for member in self._by_key.values():
            for number in member.clues.numbers:
                others = [each for each in leaders[number] if _may_be_one(member, each)]
                same = next((each for each in others if _have_one_title(member, each)), None)
                if same and self.clusters.join_by_rule(member.iri, same.iri, "isbn"):
                    continue
                if len(leaders[number]) < _MOST_COMPARED:
                    leaders[number].append(member)
                for other in others[:1]:
                    yield _doubt(other, member, f"both have the number {number}")


def _may_be_one(one: Member, other: Member) -> bool:
    def traits(member: Member) -> tuple[object, ...]:
        return member.volume, member.nature, member.clues.is_collection, sorted(member.contents)

    return traits(one) == traits(other)


def _are_two_serials(one: Member, other: Member, reason: str) -> bool:
    """Two magazines may each give one website, or one compilation, as their other edition."""
    if one.nature != "serial" or reason != "stated-edition":
        return False
    return one.clues.title.main != other.clues.title.main and not _have_one_title(one, other)


def _have_one_title(one: Member, other: Member) -> bool:
    """A number may be mistyped, used again, or that of a whole set."""
    ours, theirs = one.clues.title, other.clues.title
    if ours.main != theirs.main and (one.clues.is_generic or other.clues.is_generic):
        return False
    whole = (f"{title.main} {title.subtitle}".strip() for title in (ours, theirs))
    return bool(ours.main and theirs.main) and titles.are_alike(*whole)


def _doubt(one: Member, other: Member, evidence: str) -> Doubt:
    return Doubt(one.iri, other.iri, "work", one.label, other.label, evidence)
