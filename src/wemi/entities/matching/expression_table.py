"""When two editions of a work have one text: the comparators, and at the end the table."""

from collections.abc import Hashable, Sequence

from wemi.entities.matching import titles
from wemi.entities.matching.comparing import (
    AGREE,
    DIFFER,
    UNKNOWN,
    Finding,
    Table,
    Verdict,
    compare_values,
    compare_words,
    different,
    same,
)
from wemi.entities.matching.lazy import Lazy
from wemi.entities.matching.members import Member


class Text:
    """What some records of one expression say of it, its authority records first."""

    def __init__(self, iri: str, members: Sequence[Member], original: Sequence[str]) -> None:
        """`original` has the languages of the work, if they are known."""
        self.iri, self.label = iri, members[0].label
        self.languages = tuple(languages_of(members))
        self.content = content_of(members)
        named = next((each.translators for each in members if each.translators), [])
        self.translators = frozenset(each.name or each.group for each in named)
        credited = (each.clues.translated_by for each in members)
        self.credit = "" if named else next(filter(None, credited), "")
        """Whom the title page names as its translator, if no heading does."""
        self.performers = next(filter(None, (each.performers for each in members)), frozenset())
        self.is_abridged = any(each.clues.is_abridged for each in members)
        self.numbers = {number for each in members for number in each.clues.numbers}
        is_unsigned = not self.translators and is_translation(members, original)
        self.unsigned_title = titles.key(members[-1].clues.titles[0].main) if is_unsigned else ""

    @Lazy
    def signature(self) -> Hashable:
        made_by = self.translators, self.credit, self.performers
        return self.languages, self.content, made_by, self.is_abridged, self.unsigned_title


Texts = tuple[Text, Text]


def decide(one: Text, other: Text) -> Verdict:
    return EXPRESSIONS.decide((one, other))


def languages_of(members: Sequence[Member]) -> list[str]:
    return next((each.description.languages for each in members if each.description.languages), [])


def content_of(members: Sequence[Member]) -> str:
    return next((each.description.content for each in members if each.description.content), "")


def is_translation(members: Sequence[Member], original: Sequence[str]) -> bool:
    spoken = languages_of(members)
    return bool(spoken and original and set(spoken).isdisjoint(original)) or any(
        each.description.is_translation or each.translators for each in members
    )


def language(pair: Texts) -> Finding | None:
    return compare_values(list(pair[0].languages), list(pair[1].languages))


def content(pair: Texts) -> Finding | None:
    """Text or speech, a score or its performance."""
    return compare_values(pair[0].content, pair[1].content)


def translator(pair: Texts) -> Finding | None:
    return compare_values(pair[0].translators, pair[1].translators)


def credit(pair: Texts) -> Finding | None:
    """One title page may give initials where the other has a forename."""
    one, other = (" ".join(w for w in each.credit.split() if len(w) > 1) for each in pair)
    return compare_words(one, other)


def performer(pair: Texts) -> Finding | None:
    """Records list more or fewer of the performers of one recording."""
    one, other = pair[0].performers, pair[1].performers
    if one and other and (one <= other or other <= one):
        return AGREE, one, other
    return compare_values(one, other)


def abridgement(pair: Texts) -> Finding | None:
    return compare_values(pair[0].is_abridged, pair[1].is_abridged, one_sided=DIFFER)


def title(pair: Texts) -> Finding | None:
    """Translations that name no translator are told apart by their titles, for want of better."""
    return compare_values(pair[0].unsigned_title, pair[1].unsigned_title)


def isbn(pair: Texts) -> Finding | None:
    shared = pair[0].numbers & pair[1].numbers
    return (AGREE, shared, shared) if shared else None


EXPRESSIONS: Table[Texts] = Table(
    [language, content, translator, credit, performer, abridgement, title, isbn],
    [
        different("the languages differ", language=DIFFER),
        different("the forms of content differ", content=DIFFER),
        different("the translators differ", translator=DIFFER),
        different("the title pages name other translators", credit=DIFFER),
        same("same-text", "the same edition", isbn=AGREE),
        different("only one gives its language", language=UNKNOWN),
        different("only one names a translator", translator=UNKNOWN),
        different("the performers differ", performer=(DIFFER, UNKNOWN)),
        different("one is abridged", abridgement=DIFFER),
        different("no translator is named, and the titles differ", title=(DIFFER, UNKNOWN)),
        same("same-text", "nothing tells the texts apart"),
    ],
)
