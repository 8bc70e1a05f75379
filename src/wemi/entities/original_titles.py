"""The title that a record gives to its work: a uniform title, a link to the original, or a note."""

import re
from collections.abc import Collection
from functools import cache
from typing import Final, NamedTuple

from wemi.codes import LANGUAGES
from wemi.entities import distinctions
from wemi.entities.matching import spellings, titles
from wemi.entities.matching.comparing import ALIKE
from wemi.entities.matching.title_comparison import align, have_one_start
from wemi.entities.matching.word_lists import found, phrases
from wemi.entities.summary import MUSIC, Description, Title
from wemi.model.folding import words
from wemi.model.record_graph import RecordGraph
from wemi.model.vocabulary import ABES, WEMI

_NOTES: Final = (WEMI.note_generale, WEMI.note_titre, WEMI.note_edition, WEMI.note_titres_associes)
_BEFORE_TITLE: Final = re.compile(r":| ?[«“\"]")
_BETWEEN_WORDS: Final = re.compile(r"[\W_]+")
_LONGEST_OPENING: Final = 60
_AFTER_TITLE: Final = re.compile(r"\.? [-–/] |\. *$|[»”]")
# "Laws, etc." gathers works of one kind.
_ET_CETERA: Final = ("etc", "الخ", "usw")


class Original(NamedTuple):
    titles: tuple[Title, ...] = ()
    """In each script and spelling."""
    label: str = ""
    source: str = ""
    """`uniform`, `link` or `note`."""
    is_several: bool = False
    is_retitled: bool = False
    wording: str = ""
    """Of its uniform titles, even those that name no work."""
    qualifiers: tuple[str, ...] = ()
    grouped: tuple[str, ...] = ()
    particulars: tuple[str, ...] = ()
    """What a heading that names no work adds to its title, as in "Constitution (1946)"."""


_NONE: Final = Original()


def of_record(
    graph: RecordGraph,
    record: Description,
    holder: str,
    headings: list[str],
    own: Title,
    sets: list[str],
    is_old: bool,
) -> Original:
    """From the best source that has one. `headings` are its 506 or 576 that have no number."""
    nomens = graph.links(holder, ABES.a_pour_nomen)
    uniform = [each for each in nomens if graph.is_a(each, ABES.Titre_uniforme)]
    linked = graph.links(record.expression, ABES.est_traduit_de)
    notes = graph.texts(record.manifestations[-1], *_NOTES)
    grouped = graph.links(holder, ABES.est_regroupe_par)
    added = graph.links(record.manifestations[-1], ABES.a_pour_nomen)
    collective = [each for each in added if graph.is_a(each, WEMI.Titre_ajoute)]
    if not (uniform or headings or linked or notes or grouped or collective):
        return _NONE
    uniform = uniform or [n for each in headings for n in graph.links(each, ABES.a_pour_nomen)]
    qualifiers = tuple(text for each in uniform for text in _qualifiers(graph, each))
    wording = " ; ".join(graph.text(each, ABES.valeur) for each in uniform)
    # "Trios" is no title, and "Trios. Op. 3" is one.
    is_music = distinctions.nature(graph, record) == MUSIC
    has_opus = is_music and bool(distinctions.musical_marks([wording, *qualifiers]))

    def telling(nomens: list[str]) -> list[tuple[list[Title], str]]:
        read = ((forms_of(graph, n, [], is_old, ()), graph.text(n, ABES.valeur)) for n in nomens)
        return [
            (forms, label)
            for forms, label in read
            if not _is_wider(forms[0], own, sets) and (has_opus or not forms[0].is_generic)
        ]

    named, source = telling(uniform), "uniform"
    if len(named) < len(uniform):
        grouped = []
        collective += uniform
    if not named:
        cited = [nomen for each in linked for nomen in graph.links(each, ABES.a_pour_nomen)]
        named, source = telling(cited), "link"
    if not named:
        noted = (([titles.read(text)], text) for text in map(in_note, notes) if text)
        named, source = [each for each in noted if not each[0][0].is_generic], "note"
    particulars = tuple(text for each in collective for text in _particulars(graph, each))
    original = Original(
        wording=wording, qualifiers=qualifiers, grouped=tuple(grouped), particulars=particulars
    )
    if not named:
        return original
    named.sort()
    first, label = named[0][0][0], named[0][1]
    in_one_script = {f[0].main for f, _ in named if f[0].main.isascii() == first.main.isascii()}
    every = (_as_used(each, own, source) for forms, _ in named for each in forms)
    return original._replace(
        titles=tuple(dict.fromkeys(every)),
        label=label,
        source=source,
        is_several=len(in_one_script) > 1 or any(lists_titles(text, "; ") for _, text in named),
        is_retitled=source == "uniform" and not has_opus and _is_retitled(record, first, own),
    )


def forms_of(
    graph: RecordGraph, nomen: str, subtitles: list[str], is_old: bool, names: Collection[str]
) -> list[Title]:
    """A Nomen's title, and its other spelling if it has one."""
    name = " ".join(graph.texts(nomen, WEMI.nom_partie))
    # A uniform title's value goes on with the name of its part.
    value = (name and graph.text(nomen, ABES.nom)) or graph.text(nomen, ABES.valeur)
    volume = " ".join(graph.texts(nomen, WEMI.numero_partie, ABES.num_vol))
    forms = [titles.read(value, subtitles, volume, name, is_old=is_old, names=names)]
    if other := spellings.respelt(value):
        subtitles = [spellings.respelt(each) or each for each in subtitles]
        forms.append(titles.read(other, subtitles, volume, name, is_old=is_old, names=names))
    return forms


def in_note(note: str) -> str:
    """The title that a note such as `Trad. de : Dracula` gives, if it gives one."""
    start = found("original-title", " ".join(words(note[:_LONGEST_OPENING])))
    if not start or start.start():
        return ""
    rest = _BETWEEN_WORDS.split(note.lstrip("[("), maxsplit=len(start[0].split()))[-1]
    opening, *quoted = _BEFORE_TITLE.split(note, maxsplit=1)
    more = words(opening)[len(start[0].split()) :]
    # "Traduit de l'anglais par :" brings in a name, and "Titre original en russe" nothing.
    if quoted and len(more) <= 3 and not {"par", "by", "por", "von", "av"}.intersection(more):
        rest = quoted[0]
    elif not ("tit" in start[0] and rest[:1].isupper()):
        return ""
    title = _AFTER_TITLE.split(rest.strip(" «“"), maxsplit=1)[0].strip(' "')
    return "" if all(word in _no_titles() for word in words(title)) else title


def lists_titles(text: str, separator: str) -> bool:
    """A semicolon may also bring in an alternative title, or a name."""
    rest = " ".join(words(text.partition(separator)[2]))
    if not rest or rest.startswith(("ou ", "or ", "par ", "by ")):
        return False
    return not found("responsibility", rest)


def _qualifiers(graph: RecordGraph, nomen: str) -> list[str]:
    """All but the language of the text."""
    said = graph.texts(nomen, ABES.qualificatif)
    languages = [each.casefold() for each in graph.texts(nomen, ABES.langue)]
    return [t for t in said if t.casefold() not in languages and t not in LANGUAGES.labels]


def _particulars(graph: RecordGraph, nomen: str) -> list[str]:
    bracketed = [text for text in graph.texts(nomen, ABES.valeur) if "(" in text]
    parts = graph.texts(nomen, WEMI.numero_partie, WEMI.nom_partie)
    return [*bracketed, *parts, *_qualifiers(graph, nomen)]


def _is_wider(heading: Title, own: Title, sets: list[str]) -> bool:
    """Whether a heading names a kind of document, or the record's series, rather than its work.

    The BnF gives each album of a series, or novel of a cycle, the uniform title of the whole.
    """
    if titles.key(heading.main) in _form_titles() or heading.main.endswith(_ET_CETERA):
        return True
    if heading.volume or not heading.main or align(own, heading).answer in ALIKE:
        return False
    return any(have_one_start(heading.main, name) for name in sets)


def _as_used(original: Title, own: Title, source: str) -> Title:
    """A uniform title may be that of a cycle, whose novels the rest of their titles tell apart."""
    subtitle = original.subtitle
    if source == "uniform" and not subtitle and own.main.startswith(f"{original.main} "):
        subtitle = own.main[len(original.main) + 1 :]
    return original._replace(subtitle=subtitle, volume=original.volume or own.volume)


def _is_retitled(record: Description, original: Title, own: Title) -> bool:
    """Anonymous classics go by many titles, so theirs need no explaining."""
    has_creator = any(each.is_creator for each in record.contributions)
    shared = set(titles.significant(original.main.split())).intersection(own.main.split())
    return has_creator and not shared


@cache
def _no_titles() -> frozenset[str]:
    labels = (*LANGUAGES.labels.values(), *LANGUAGES.labels_in("en").values())
    languages = {folded[0] for folded in map(words, labels) if len(folded) == 1}
    return phrases("unnamed-originals") | phrases("function-words") | languages | {"l", "d"}


@cache
def _form_titles() -> frozenset[str]:
    return frozenset(map(titles.key, phrases("form-titles")))
