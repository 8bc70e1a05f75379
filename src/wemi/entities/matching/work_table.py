"""When two records are one work: the comparators, and at the end the table."""

from collections.abc import Sequence
from itertools import product

from wemi.entities.citations import is_numbered
from wemi.entities.matching import names, titles
from wemi.entities.matching.comparing import (
    AGREE,
    ALIKE,
    DIFFER,
    NEAR,
    UNKNOWN,
    WEAK,
    Finding,
    Table,
    Verdict,
    compare_values,
    compare_words,
    different,
    doubt,
    objection,
    same,
)
from wemi.entities.matching.members import FEWEST_ANONYMOUS_WORDS, SHORTEST_BOOK, Member
from wemi.entities.matching.title_comparison import (
    Alignment,
    align,
    compare_subtitles,
    starts_like,
)
from wemi.entities.summary import FILM, SERIAL, Form, Identity, Title

_BEST_FIRST = (AGREE, NEAR, WEAK, DIFFER)
# Many different serials, pictures and objects have one title and one maker.
_OFTEN_HOMONYMOUS = (SERIAL, "image fixe", "objet")
_ONE_STORY = {"roman", "nouvelle"}
# Editions of one text differ in length, but seldom by these factors.
_MUCH_LONGER, _ABOUT_AS_LONG = 4, 2


class Records:
    """Two members, with their titles aligned once for all the comparators."""

    def __init__(self, one: Member, other: Member) -> None:
        self.one, self.other = one, other
        self.ours, self.theirs = one.clues, other.clues
        self.is_old = self.ours.is_old and self.theirs.is_old
        self.proper = self.best(self.ours.titles, self.theirs.titles)
        self.has_original = bool(self.ours.original_titles or self.theirs.original_titles)
        self.work = (
            self.best(one.work_titles, other.work_titles) if self.has_original else self.proper
        )
        languages = one.description.languages, other.description.languages
        self.in_one_language = not all(languages) or languages[0] == languages[1]

    def best(self, ours: Sequence[Title], theirs: Sequence[Title]) -> Alignment:
        """Of every script and spelling."""
        is_old = self.ours.is_old or self.theirs.is_old
        if len(ours) == len(theirs) == 1:
            return align(ours[0], theirs[0], is_old=is_old)
        aligned = (align(a, b, is_old=is_old) for a, b in product(ours, theirs))
        return min(aligned, key=lambda each: _BEST_FIRST.index(each.answer))


def decide(one: Member, other: Member) -> Verdict:
    return WORKS.decide(Records(one, other))


# What the records state.


def edition_link(pair: Records) -> Finding | None:
    """One gives the other as another edition (451, 452), or both give the same third."""
    ours, theirs = pair.ours.editions, pair.theirs.editions
    if ours or theirs:
        shared = {pair.one.description.key, *ours} & {pair.other.description.key, *theirs}
        return (AGREE, shared, shared) if shared else None
    return None


def translation_link(pair: Records) -> Finding | None:
    """One translates the other (453, 454), or both translate the same third."""
    ours, theirs = pair.ours, pair.theirs
    if not (ours.originals or ours.translations or theirs.originals or theirs.translations):
        return None
    one, other = pair.one.description.key, pair.other.description.key
    shared = {one, *ours.originals} & {other, *theirs.originals}
    shared |= ({one} & set(theirs.translations)) | ({other} & set(ours.translations))
    return (AGREE, shared, shared) if shared else None


def uniform_title_number(pair: Records) -> Finding | None:
    if not (pair.ours.grouped and pair.theirs.grouped):
        return None
    ours, theirs = ({m.cited[n].group for n in m.clues.grouped} for m in (pair.one, pair.other))
    return compare_values(ours, theirs)


def isbn(pair: Records) -> Finding | None:
    """Or an EAN, or a serial's ISSN. Editions have different ones, which says nothing."""
    shared = set(pair.ours.numbers).intersection(pair.theirs.numbers)
    return (AGREE, shared, shared) if shared else None


# What they are.


def nature(pair: Records) -> Finding | None:
    one, other = pair.one.nature, pair.other.nature
    if one == other and one in _OFTEN_HOMONYMOUS:
        return WEAK, one, other
    return compare_values(one, other)


def adaptation(pair: Records) -> Finding | None:
    return compare_values(pair.one.adaptation, pair.other.adaptation, one_sided=DIFFER)


def collection(pair: Records) -> Finding | None:
    if pair.one.contents or pair.other.contents:
        return compare_values(
            sorted(pair.one.contents), sorted(pair.other.contents), one_sided=DIFFER
        )
    return compare_values(pair.ours.is_collection, pair.theirs.is_collection, one_sided=DIFFER)


def extract(pair: Records) -> Finding | None:
    """Two sets of extracts from one work are seldom the same."""
    one, other = pair.ours.is_extract, pair.theirs.is_extract
    return (WEAK if one and other else DIFFER, one, other) if one or other else None


def volume(pair: Records) -> Finding | None:
    return compare_values(pair.one.volume, pair.other.volume, one_sided=DIFFER)


def music(pair: Records) -> Finding | None:
    """Opus or catalogue number, number and key. It takes an opus, or both the others, to agree."""
    if not (pair.ours.music or pair.theirs.music):
        return None
    ours, theirs = dict(pair.ours.music), dict(pair.theirs.music)
    both = ours.keys() & theirs.keys()
    has_opus = any(not each.endswith("?") for each in both - {"no", "key"})
    # "Op. 18" is six quartets, and "op. 18 no 1" the first of them.
    if any(ours[each] != theirs[each] for each in both) or (
        has_opus and ("no" in ours) != ("no" in theirs) and "key" not in both
    ):
        answer = DIFFER
    else:
        answer = AGREE if has_opus or both >= {"no", "key"} else UNKNOWN
    return answer, set(map(" ".join, pair.ours.music)), set(map(" ".join, pair.theirs.music))


# Who made them.


def creator(pair: Records) -> Finding | None:
    """Near is as good as can be had with no creator in common. Weak is a possible namesake."""
    one, other = pair.one, pair.other
    if one.nature == FILM:
        return _compare_casts(one, other)
    has_creators = any(c.name for c in one.creators) and any(c.name for c in other.creators)
    ours, theirs = (m.creators if has_creators else m.leads for m in (one, other))
    if not (ours and theirs):
        return _compare_anonymous(pair)
    answers = [_compare_agents(a, b) for a, b in product(ours[:10], theirs[:10])]
    return min(answers, key=_BEST_FIRST.index), [a.label for a in ours], [a.label for a in theirs]


def _compare_agents(one: Identity, other: Identity) -> str:
    """Two agents of one name were not joined, but one title is evidence too."""
    if not one.name or one.name != other.name:
        return DIFFER
    if one.group == other.group:
        return AGREE
    ours, theirs = (names.read(Form(each.label, each.label)) for each in (one, other))
    qualifiers = compare_words(ours.qualifier, theirs.qualifier)
    if ours.relation != theirs.relation or (qualifiers and qualifiers[0] == DIFFER):
        return WEAK
    if ours.life.is_dated and theirs.life.is_dated:
        return NEAR if ours.life.allows(theirs.life) else WEAK
    identified = (
        is_numbered(a.group) or n.life.is_dated for a, n in ((one, ours), (other, theirs))
    )
    return NEAR if ours.life.allows(theirs.life) and not all(identified) else WEAK


def _compare_casts(one: Member, other: Member) -> Finding:
    """Two records are of one film if they have two names in common, or the only one."""
    directors = [{each.name for each in member.creators} for member in (one, other)]
    is_sole = any(len(each.cast) == 1 and each.creators for each in (one, other))
    is_enough = len(one.cast & other.cast) >= (1 if is_sole else 2)
    if is_enough and not (all(directors) and directors[0].isdisjoint(directors[1])):
        return AGREE, one.cast, other.cast
    return WEAK if one.cast & other.cast else UNKNOWN, one.cast, other.cast


def _compare_anonymous(pair: Records) -> Finding:
    one, other = pair.one, pair.other
    signed = [[each.label for each in member.leads] for member in (one, other)]
    if pair.ours.original_source == pair.theirs.original_source == "uniform" and not any(signed):
        return NEAR, "anonymous, with a uniform title", "anonymous, with a uniform title"
    mains = pair.work.one.main, pair.work.other.main
    if all(len(titles.significant(main.split())) >= FEWEST_ANONYMOUS_WORDS for main in mains):
        if pair.is_old:
            return NEAR, signed[0] or "anonymous, and old", signed[1] or "anonymous, and old"
        ours, theirs = (
            f"anonymous, from {m.clues.publisher} {m.editor}".strip() for m in (one, other)
        )
        if ours == theirs and pair.ours.publisher and not any(signed):
            return NEAR if pair.work.rests[0] == pair.work.rests[1] else UNKNOWN, ours, theirs
    return UNKNOWN, signed[0], signed[1]


# What they are called.


def title(pair: Records) -> Finding | None:
    """That of the work: a uniform or original title if there is one, else the title proper."""
    return pair.work.answer, pair.work.one.main, pair.work.other.main


def likeness(pair: Records) -> Finding | None:
    """Why titles only look alike: they agree but are generic, one goes on, or a word differs."""
    answer, one, other, rests = pair.work
    if answer != WEAK:
        return None
    if one.main == other.main:
        return AGREE, one.main, other.main
    if any(rests) and not (one.is_generic or other.is_generic):
        return NEAR, *rests
    ours, theirs = one.main.split(), other.main.split()
    return DIFFER, [w for w in ours if w not in theirs], [w for w in theirs if w not in ours]


def title_proper(pair: Records) -> Finding | None:
    answer, one, other, _ = pair.proper
    if answer == DIFFER and not (one.is_generic or other.is_generic) and starts_like(one, other):
        answer = WEAK
    return answer, one.main, other.main


def original_title(pair: Records) -> Finding | None:
    """Whether both give one, in one script, and they differ."""
    if not (pair.ours.original_titles and pair.theirs.original_titles):
        return None
    answer, one, other, _ = pair.work
    is_comparable = one.main.isascii() == other.main.isascii()
    return answer if is_comparable else UNKNOWN, one.main, other.main


def parallel_title(pair: Records) -> Finding | None:
    for one, other in ((pair.ours, pair.theirs), (pair.theirs, pair.ours)):
        if one.parallel_titles:
            best = pair.best(one.parallel_titles, (*other.titles, *other.original_titles))
            if best.answer in ALIKE:
                return best.answer, best.one.main, best.other.main
    return None


def turned_title(pair: Records) -> Finding | None:
    """Each has as its subtitle the title of the other."""
    one, other = pair.ours.titles[0], pair.theirs.titles[0]
    if not (one.subtitle and other.subtitle) or one.main == other.main or one.is_generic:
        return None
    is_turned = (one.main, other.main) == (titles.as_main(other), titles.as_main(one))
    return (AGREE, one.main, other.main) if is_turned else None


def subtitle(pair: Records) -> Finding | None:
    """Of the work's title; and of the title proper, unless one is a translation of the other."""
    found = compare_subtitles(*pair.work.rests, is_old=pair.is_old)
    if found and found[0] == DIFFER and not (pair.in_one_language or pair.has_original):
        return WEAK, found[1], found[2]
    if pair.has_original and pair.in_one_language and not (found and found[0] == DIFFER):
        return compare_subtitles(*pair.proper.rests, is_old=pair.is_old) or found
    return found


def tones(pair: Records) -> Finding | None:
    return (
        compare_words(pair.ours.tones, pair.theirs.tones) if pair.proper.answer in ALIKE else None
    )


def genre(pair: Records) -> Finding | None:
    """One publisher's novel is another's long story, and one translator's is another's tales."""
    one, other = (m.clues.titles[0].genre or m.work_titles[0].genre for m in (pair.one, pair.other))
    if one == other:
        return compare_values(one, other)
    alike = _ONE_STORY if pair.in_one_language else _ONE_STORY | {"nouvelles"}
    return (NEAR, one, other) if {one, other} <= alike else compare_words(one, other)


def qualifier(pair: Records) -> Finding | None:
    return compare_words(pair.ours.qualifier, pair.theirs.qualifier)


def retitling(pair: Records) -> Finding | None:
    """Why two books in one language would have one uniform title and two titles proper.

    With no such reason, the uniform title may be that of a cycle, or a collective one.
    """
    if pair.proper.answer != DIFFER or not pair.in_one_language or pair.work.answer == DIFFER:
        return None
    if not (pair.ours.is_retitled and pair.theirs.is_retitled):
        return None
    if sorted(pair.proper.one.main.split()) == sorted(pair.proper.other.main.split()):
        return AGREE, "the same words", "in another order"
    ours, theirs = ({each.name for each in m.translators} for m in (pair.one, pair.other))
    if ours and theirs and ours != theirs:
        return AGREE, "one translator's title", "another's"
    is_translated = pair.one.description.is_translation and pair.other.description.is_translation
    if is_translated and not (ours & theirs) and pair.ours.publisher != pair.theirs.publisher:
        return AGREE, "one publisher's translation", "another's"
    return DIFFER, pair.proper.one.main, pair.proper.other.main


def series(pair: Records) -> Finding | None:
    """Two titles in one series are two books, whatever uniform title they have."""
    if pair.proper.answer != DIFFER or not pair.in_one_language:
        return None
    for (name, number), (other_name, other_number) in product(pair.ours.series, pair.theirs.series):
        if name == other_name and number != other_number:
            return DIFFER, f"{name} {number}", f"{name} {other_number}"
    return None


# What else they say.


def edition_statement(pair: Records) -> Finding | None:
    """What is left of it once the usual words are gone."""
    unread = compare_values(pair.ours.unread_edition, pair.theirs.unread_edition, one_sided=DIFFER)
    if unread or pair.ours.publisher != pair.theirs.publisher:
        return unread
    return compare_words(pair.ours.named_edition, pair.theirs.named_edition)


def host(pair: Records) -> Finding | None:
    return compare_values(pair.ours.host, pair.theirs.host, one_sided=DIFFER)


def contents(pair: Records) -> Finding | None:
    """A collection that is named after one of its parts needs some sign that the other is one."""
    one, other = pair.ours, pair.theirs
    labels = one.contents_label, other.contents_label
    if one.has_one_part != other.has_one_part:
        # A single title may be a mere remark, such as "With an index", and says nothing of a list.
        one, other = (c._replace(contents="") if c.has_one_part else c for c in (one, other))
        if not (one.contents or other.contents):
            return None
    if one.contents and other.contents:
        if not pair.in_one_language:
            return UNKNOWN, *labels
        if one.has_one_part and (found := compare_words(one.contents, other.contents)):
            return found[0], *labels
        # Each side has only its first words in the alphabet.
        ours, theirs = set(one.contents.split()), set(other.contents.split())
        last = min(max(ours), max(theirs))
        fewest = min(sum(word <= last for word in side) for side in (ours, theirs))
        is_same = 3 * len(ours & theirs) >= fewest
        return AGREE if is_same else DIFFER, *labels
    if not (one.contents or other.contents):
        return None
    listed, unlisted = (one, other) if one.contents else (other, one)
    is_as_long = 0 < listed.pages <= _ABOUT_AS_LONG * unlisted.pages
    is_a_collection = (
        is_as_long or "nouvelles" in unlisted.titles[0].genre or unlisted.is_collection
    )
    has_its_title = pair.work.answer in ALIKE or pair.proper.answer in ALIKE
    is_unsure = listed.is_named_after_a_part and has_its_title and not is_a_collection
    return WEAK if is_unsure else UNKNOWN, *labels


def pages(pair: Records) -> Finding | None:
    """A booklet with the title of a long book is an extract, a story or a retelling."""
    one, other = pair.ours.pages, pair.theirs.pages
    # Many records give no length. To call that `unknown` would make them wait for vaguer ones.
    if not (one and other):
        return None
    shorter, longer = sorted((one, other))
    if shorter < min(SHORTEST_BOOK, longer / _MUCH_LONGER):
        return DIFFER, one, other
    may_be_a_booklet = shorter < min(SHORTEST_BOOK, longer / _ABOUT_AS_LONG)
    return UNKNOWN if may_be_a_booklet else NEAR, one, other


_RESEMBLE = (AGREE, NEAR, WEAK)
_TITLE = "the same author and title"
_LIKE_TITLE = "the same author, a like title"

WORKS: Table[Records] = Table(
    [
        *(creator, title, title_proper, original_title, parallel_title, turned_title),
        *(likeness, subtitle, tones, genre),
        *(nature, adaptation, collection, extract, volume, music, qualifier, retitling, series),
        *(edition_statement, host, contents, pages),
        *(isbn, uniform_title_number, edition_link, translation_link),
    ],
    [
        different("they are different kinds of document", nature=DIFFER),
        different("one is an adaptation, or a book about the other", adaptation=DIFFER),
        different("they do not hold the same works", collection=DIFFER),
        different("they are different volumes", volume=DIFFER),
        different("they have another opus, number or key", music=DIFFER),
        same("stated-translation", "a link to a translation", translation_link=AGREE),
        same("stated-edition", "a link to an edition", edition_link=AGREE, nature=AGREE),
        same("stated-edition", "a link to an edition", edition_link=AGREE, title_proper=_RESEMBLE),
        objection("one is an extract", extract=DIFFER),
        objection("the subtitles differ", subtitle=DIFFER),
        objection("they are two numbers of one series", series=DIFFER),
        same("stated-title", "one uniform title, by its number", uniform_title_number=AGREE),
        same("isbn", "the same ISBN and title", isbn=AGREE, title_proper=_RESEMBLE),
        objection("the author may be a namesake", creator=WEAK),
        objection("different serials, pictures and objects share titles", nature=WEAK),
        objection("both are extracts", extract=WEAK),
        objection("the titles have other tone marks", tones=DIFFER),
        objection("the genres differ", genre=DIFFER),
        objection("the original titles differ", original_title=DIFFER),
        objection("the qualifiers differ", qualifier=DIFFER),
        objection("nothing explains why the titles proper differ", retitling=DIFFER),
        objection("the edition statements may name different books", edition_statement=DIFFER),
        objection("they are not parts of the same book or issue", host=DIFFER),
        objection("the contents differ", contents=DIFFER),
        objection("one is far longer", pages=DIFFER),
        doubt(f"{_TITLE}, but subtitles in two languages", creator=ALIKE, subtitle=WEAK),
        doubt(f"{_TITLE}, but one may be the other's title story", creator=ALIKE, contents=WEAK),
        same("title", _TITLE, creator=ALIKE, title=AGREE, title_proper=AGREE),
        same("title", "the same composer and opus", creator=ALIKE, title=WEAK, music=AGREE),
        same(
            "similar-title",
            _LIKE_TITLE,
            creator=ALIKE,
            title=ALIKE,
            title_proper=ALIKE,
        ),
        same("original-title", "the same author and original title", creator=ALIKE, title=ALIKE),
        same("paired-title", "the same author and title proper", creator=ALIKE, title_proper=ALIKE),
        same(
            "paired-title", "the same author, a parallel title", creator=ALIKE, parallel_title=ALIKE
        ),
        same(
            "paired-title",
            "the same author, with title and subtitle in the other order",
            creator=ALIKE,
            turned_title=AGREE,
        ),
        doubt(f"{_TITLE}, but the title is generic", creator=ALIKE, likeness=AGREE),
        doubt(f"{_LIKE_TITLE}, but one title has more words", creator=ALIKE, likeness=NEAR),
        doubt(f"{_LIKE_TITLE}, but a word differs", creator=ALIKE, likeness=DIFFER),
        doubt("the same title", creator=WEAK, title=ALIKE),
    ],
)
