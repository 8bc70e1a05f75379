"""The triples of each work: its label and main facts, its expressions, and their records."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from wemi.entities.lines import Lines
from wemi.entities.matching import expressions
from wemi.entities.matching.clusters import Doubt
from wemi.entities.matching.expressions import Expression
from wemi.entities.matching.headings import commonest
from wemi.entities.matching.records import Member
from wemi.entities.matching.works import Works
from wemi.entities.summary import Identity, encode
from wemi.model.folding import words
from wemi.model.vocabulary import WEMI
from wemi.store.layer import Block


class WorkGroups:
    def __init__(self, works: Works, cited: Mapping[str, Identity], *, rules: bool) -> None:
        self._works, self._cited, self._rules = works, cited, rules
        self._members = {member.iri: member for member in works.members}
        self.shown: dict[str, str] = {}
        """By record: what its views take from other records, so that a change can be noticed."""

    def blocks(self) -> Iterator[tuple[str, Block]]:
        clusters = self._works.clusters
        doubts: defaultdict[str, dict[str, Doubt]] = defaultdict(dict)
        for doubt in sorted(set(self._works.doubts)):
            if clusters.is_open(doubt.a, doubt.b):
                doubts[clusters.find(doubt.b)].setdefault(clusters.find(doubt.a), doubt)
        for group in clusters.groups():
            lines, members, nodes = Lines(), *self._parted(group)
            if any(
                each.description.kind != "authority" or each.description.clues for each in members
            ):
                self._work(lines, members, nodes)
            else:
                self._cited_only(lines, nodes)
            for member in members:
                self._record(lines, member)
            records = sum(member.is_record for member in members)
            unsure = list(doubts.get(clusters.find(group[0]), {}).values())
            yield min(group), Block(lines.encode(), records, encode(unsure) if unsure else "")

    def _parted(self, group: Iterable[str]) -> tuple[list[Member], list[str]]:
        """Its records, from the lowest number up, and the cited works and expressions."""
        ordered = sorted(group, key=lambda iri: (len(iri), iri))
        members = [self._members[iri] for iri in ordered if iri in self._members]
        return members, [iri for iri in ordered if iri not in self._members]

    def _iri(self, members: list[Member], nodes: list[str]) -> str:
        """An authority's if the work has one, else that of its first record."""
        described = {
            each.description.key for each in members if each.description.kind == "authority"
        }
        works = [n for n in nodes if self._cited[n].kind == "work" and self._cited[n].group == n]
        if works:
            return min(works, key=lambda node: node not in described)
        own = (
            f"{each.description.key}/w" for each in members if each.description.kind != "authority"
        )
        return next(own, "")

    def _cited_only(self, lines: Lines, nodes: list[str]) -> None:
        for node in nodes:
            lines.label(node, self._cited[node].label)
            lines.link(node, WEMI.entite, self._cited[node].group)

    def _work(self, lines: Lines, members: list[Member], nodes: list[str]) -> None:
        work = self._iri(members, nodes)
        authorities = [
            m for m in members if m.description.kind == "authority" and not m.description.expression
        ]
        records = [member for member in members if member.description.kind != "authority"]
        original = _original_languages(authorities, records)
        creators = _creators(authorities, records)
        if work:
            label = authorities[0].label if authorities else self._label(work, records, original)
            lines.a(work, WEMI.Groupe_oeuvre)
            for node in (work, *(n for n in nodes if self._cited[n].kind == "work")):
                lines.label(node, label)
                lines.link(node, WEMI.entite, work)
            lines.link(work, WEMI.createur, *creators)
            described = authorities + records
            lines.link(
                work, WEMI.sujet, *sorted({s.group for m in described for s in _subjects(m)})
            )
            years = [m.description.year for m in described if m.description.year is not None]
            lines.year(work, WEMI.premiere_annee, min(years, default=None))
            lines.text(work, WEMI.langue_originale, *original)
            lines.link(work, WEMI.notice, *(member.iri for member in described))
            if (records and records[0].is_record) or authorities:
                titles = dict.fromkeys([label, *(member.label for member in records)])
                lines.text(work, WEMI.mot, *(word for title in titles for word in words(title)))
            for member in records:
                lines.label(f"{member.description.key}/w", label)
                lines.link(f"{member.description.key}/w", WEMI.entite, work)
                lines.text(member.iri, WEMI.motif, self._works.clusters.reasons.get(member.iri, ""))
                lines.link(work, WEMI.contient, *(self._whole(node) for node in member.contents))
        inherited = [each.label for m in authorities for each in (*m.creators, *_subjects(m))]
        named = set()
        for each in expressions.expressions(members, original, rules=self._rules):
            named.add(each.authority)
            text = self._expression(lines, each, nodes, original)
            if work:
                lines.link(work, WEMI.version, text)
            spoken = expressions.languages([*each.described, *each.records])
            makers = [agent.label for member in each.described for agent in member.translators]
            self.shown.update(
                {m.iri: "|".join([*inherited, *spoken, *makers]) for m in each.records}
            )
        rest = [
            n for n in nodes if self._cited[n].kind != "work" and self._cited[n].group not in named
        ]
        self._cited_only(lines, rest)

    def _whole(self, node: str) -> str:
        """The work that a cited work or expression belongs to."""
        group = self._works.clusters.members(self._works.node(node))
        return self._iri(*self._parted(group)) or self._cited[node].group

    def _label(self, work: str, records: list[Member], original: Sequence[str]) -> str:
        """The commonest title: that of the original if a record gives it, else a title proper."""
        if len(records) == 1 and not records[0].clues.original:
            return records[0].label
        titles = Counter(_original_title(each) for each in records if each.clues.original)
        titles.update(
            m.label
            for m in records
            if not expressions.is_translation([m], original)
            and set(m.description.languages) & set(original)
        )
        untranslated = [
            each for each in records if not expressions.is_translation([each], original)
        ]
        return (
            commonest(titles or Counter(each.label for each in untranslated or records))
            or self._cited[work].label
        )

    def _expression(
        self, lines: Lines, expression: Expression, nodes: list[str], original: Sequence[str]
    ) -> str:
        authority, records, described = expression
        text, every = authority or records[0].description.expression, described + records
        label = described[0].label if described else commonest(Counter(m.label for m in records))
        lines.a(text, WEMI.Groupe_expression)
        cited = (
            [node for node in nodes if self._cited[node].group == authority] if authority else []
        )
        for node in (text, *cited, *(each.description.expression for each in records)):
            lines.label(node, label)
            lines.link(node, WEMI.entite, text)
        lines.text(text, WEMI.langue_du_texte, *expressions.languages(every))
        lines.text(text, WEMI.forme_du_contenu, expressions.content(every))
        translators = next((each.translators for each in every if each.translators), [])
        lines.link(text, WEMI.traducteur, *(each.group for each in translators))
        if expressions.is_translation(every, original) or any(
            m.iri in self._works.translated for m in records
        ):
            lines.a(text, WEMI.Traduction)
        lines.link(text, WEMI.notice, *(each.iri for each in described))
        for member in records:
            description = member.description
            lines.link(text, WEMI.edition, description.manifestations[-1])
            if len(every) > 1 or authority:
                is_stated = any(member.cited[n].group == authority for n in member.clues.stated)
                lines.text(
                    description.expression,
                    WEMI.motif,
                    "stated-expression" if is_stated else "same-text",
                )
            if (cited_form := f"{description.key}/e") != description.expression:
                # With a 579, other records cite the expression by this IRI.
                lines.label(cited_form, label)
                lines.link(cited_form, WEMI.entite, text)
        return text

    def _record(self, lines: Lines, member: Member) -> None:
        description = member.description
        lines.label(member.iri, member.label)
        lines.year(member.iri, WEMI.annee, description.year)
        for node in description.manifestations:
            lines.label(node, member.label)
        if member.is_record:
            lines.text(
                description.manifestations[-1], WEMI.forme_simple, " ".join(words(member.label))
            )
        for statement, title in description.series:
            lines.text(statement, WEMI.forme_simple, " ".join(words(title)))
        subjects = _subjects(member)
        lines.link(member.iri, WEMI.sujet, *(each.group for each in subjects))
        lines.link(member.iri, WEMI.createur, *(each.group for each in member.creators))
        for each in description.contributions:
            lines.link(member.iri, WEMI.participation, each.iri)
            lines.link(each.iri, WEMI.participant, member.cited[each.agent].group)
            lines.text(each.iri, WEMI.motif, member.cited[each.agent].reason)
        labels = (member.cited[node].label for node in sorted(member.cited))
        self.shown[member.iri] = "|".join([self.shown.get(member.iri, ""), *labels])


def _subjects(member: Member) -> list[Identity]:
    return [member.cited[node] for node in member.description.subjects]


def _original_title(member: Member) -> str:
    """A volume keeps its own title, which has its number."""
    return member.label if member.clues.title.volume else member.clues.original_label


def _creators(authorities: list[Member], records: list[Member]) -> list[str]:
    """The authority's; else those whom at least half of the records that name any name."""
    naming = [m for m in authorities if m.creators] or [m for m in records if m.creators]
    counts = Counter(group for m in naming for group in dict.fromkeys(c.group for c in m.creators))
    enough = min(max(counts.values(), default=0), (len(naming) + 1) // 2)
    return [group for group, count in counts.items() if count >= enough]


def _original_languages(authorities: list[Member], records: list[Member]) -> list[str]:
    for members in (authorities, records):
        stated = (" ".join(each.description.original_languages) for each in members)
        if codes := commonest(Counter(filter(None, stated))):
            return codes.split()
    return []
