"""What a record says that tells which work it embodies: links, titles, numbers and its nature."""

import re
from collections.abc import Callable
from functools import partial

from wemi.entities.citations import is_numbered
from wemi.entities.matching import titles
from wemi.entities.matching.word_lists import found
from wemi.entities.summary import Clues, Description, Title
from wemi.model.folding import words
from wemi.model.record_graph import RecordGraph
from wemi.model.vocabulary import ABES, WEMI

_OTHER_EDITIONS = (
    ABES.a_pour_autre_edition_sur_le_meme_support,
    ABES.a_pour_autre_edition_sur_support_different,
)
_NOTES = (WEMI.note_generale, WEMI.note_titre, WEMI.note_edition, WEMI.note_titres_associes)
# An adapter, or the author of the work that was adapted.
_ADAPTING = ("010", "100", "233")
# A text is one work whether it is printed or read aloud.
_NATURES = {"parole": "texte"}
_FIRST_MODERN_YEAR = 1850


def of_record(graph: RecordGraph, record: Description, holder: str) -> Clues:
    main = record.manifestations[-1]
    nomen = graph.link(main, WEMI.titre_principal)
    proper = graph.text(nomen, ABES.valeur)
    subtitle = " : ".join(graph.texts(nomen, WEMI.complement_titre))
    numbers = _numbers(graph, record)
    is_old = not numbers and (record.year or 0) < _FIRST_MODERN_YEAR
    title = _title(graph, nomen, subtitle, is_old)
    title = title._replace(volume=title.volume or _volume_in_set(graph, main, title))
    others = _other_titles(graph, main, nomen)
    whole = " ".join(words(f"{proper} {subtitle}"))

    identified = graph.links(holder, WEMI.est_identifie_par)
    identified += graph.links(record.expression, WEMI.est_identifie_par)
    stated = [node for node in identified if is_numbered(node)]
    if (work := graph.link(record.iri, WEMI.oeuvre)) and work != f"{record.key}/w":
        stated.append(work)
    is_wider = partial(_is_wider, title, _sets(graph, record))
    originals = _originals(graph, record, holder, [] if stated else identified, is_old, is_wider)
    has_wider = any(is_wider(_title(graph, each)) for each in _uniform_titles(graph, holder))
    is_collection = bool(
        others
        or _lists_titles(f"{proper} : {subtitle}", " ; ")
        or any(_lists_titles(text, "; ") for _, text in originals)
        or found("collections", whole)
        or len({title.main for title, _ in originals}) > 1
    )
    original, label = originals[0] if originals and not is_collection else (None, "")
    is_longer = original and not original.subtitle and title.main.startswith(f"{original.main} ")
    if original and is_longer and (identified or _uniform_titles(graph, holder)):
        # A uniform title may be that of a cycle, whose novels the rest tells apart.
        original = original._replace(
            subtitle=title.main[len(original.main) + 1 :].removeprefix("ou ")
        )
    if others:
        title = title._replace(main=" ".join([title.main, *others]))
    author = {word for each in record.contributions if each.is_creator for word in words(each.name)}
    is_generic = titles.is_generic(title.main.split(), author) and not original
    return Clues(
        title=title,
        original=original and original._replace(volume=original.volume or title.volume),
        original_label=label,
        parallel=_parallel(graph, main, f"{proper} : {subtitle}"),
        nature=_nature(graph, record, nomen),
        is_generic=is_generic,
        is_extract=_is_extract(graph, holder, subtitle),
        is_collection=is_collection,
        numbers=numbers,
        is_old=is_old,
        publisher="" if is_old else _publisher(graph, main),
        stated=sorted(set(stated)),
        grouped=[] if has_wider else graph.links(holder, ABES.est_regroupe_par),
        editions=_records(graph.links(main, *_OTHER_EDITIONS)),
        originals=_records(graph.links(record.expression, ABES.est_traduit_de)),
        translations=_records(graph.links(record.expression, WEMI.a_pour_traduction)),
    )


def of_authority(graph: RecordGraph, entity: str) -> Clues:
    """An expression's authority states its work."""
    title = _title(graph, graph.link(entity, WEMI.vedette))
    works = graph.subjects(ABES.a_pour_expression)
    return Clues(
        title,
        is_generic=titles.is_generic(title.main.split()),
        stated=sorted(w for w in works if entity in graph.links(w, ABES.a_pour_expression)),
    )


def _title(graph: RecordGraph, nomen: str, subtitle: str = "", is_old: bool = False) -> Title:
    name = " ".join(graph.texts(nomen, WEMI.nom_partie))
    # A uniform title's value goes on with the name of its part.
    value = (name and graph.text(nomen, ABES.nom)) or graph.text(nomen, ABES.valeur)
    volume = " ".join(graph.texts(nomen, WEMI.numero_partie, ABES.num_vol))
    return titles.read(value, subtitle, volume, name, is_old=is_old)


def _volume_in_set(graph: RecordGraph, main: str, title: Title) -> str:
    """The volumes of a set may differ only by their number in a series of the same name."""
    statements = graph.links(main, WEMI.a_pour_collection)
    numbered = [(n, n) for each in statements for n in graph.links(each, ABES.a_pour_nomen)]
    sets = graph.links(main, ABES.est_agrege_dans)
    for link in graph.links(main, WEMI.a_pour_lien):
        if (target := graph.link(link, WEMI.cible)) in sets:
            numbered.append((link, graph.link(target, ABES.a_pour_nomen)))
    for node, nomen in numbered:
        if number := graph.text(node, ABES.num_vol):
            whole = titles.read(graph.text(nomen, ABES.valeur), volume=number)
            if whole.main in (title.main, ""):
                return whole.volume
    return ""


def _sets(graph: RecordGraph, record: Description) -> list[str]:
    """The titles of the series and sets that it is in."""
    nomens = (graph.link(whole, ABES.a_pour_nomen) for whole in record.wholes)
    return [name for _, name in record.series] + [graph.text(n, ABES.valeur) for n in nomens]


def _is_wider(own: Title, sets: list[str], heading: Title) -> bool:
    """Whether a heading names a kind of document, or the record's series, rather than its work.

    The BnF gives each album of a series, or novel of a cycle, the uniform title of the whole.
    """
    if heading.main in titles.forms():
        return True
    if heading.volume or not heading.main or titles.are_near(own.main, heading.main):
        return False
    return any(titles.have_one_start(heading.main, titles.read(name).main) for name in sets)


def _lists_titles(text: str, separator: str) -> bool:
    """A semicolon may also bring in an alternative title, or a name."""
    rest = " ".join(words(text.partition(separator)[2]))
    return bool(rest) and not rest.startswith(("ou ", "or ")) and not found("responsibility", rest)


def _parallel(graph: RecordGraph, main: str, statement: str) -> Title | None:
    nomens = (
        n for n in graph.links(main, ABES.a_pour_nomen) if graph.is_a(n, WEMI.Titre_parallele)
    )
    texts = [graph.text(nomen, ABES.valeur) for nomen in nomens] + statement.split(" = ")[1:]
    return min((titles.read(text.strip("= :")) for text in texts), default=None)


def _other_titles(graph: RecordGraph, main: str, first: str) -> list[str]:
    """Those of the other works in a title statement, but not the same one in another script."""
    script = graph.text(first, ABES.alphabet)
    return sorted(
        titles.read(graph.text(nomen, ABES.valeur)).main
        for nomen in graph.links(main, ABES.a_pour_nomen)
        if nomen != first
        and (graph.is_a(nomen, ABES.Titre_propre) or graph.is_a(nomen, WEMI.Titre_autre_auteur))
        and graph.text(nomen, ABES.alphabet) == script
        and first not in graph.links(nomen, WEMI.autre_ecriture)
    )


def _originals(
    graph: RecordGraph,
    record: Description,
    holder: str,
    headings: list[str],
    is_old: bool,
    is_wider: Callable[[Title], bool],
) -> list[tuple[Title, str]]:
    """The titles of the work, with their labels, from the best source that has any."""
    linked = graph.links(record.expression, ABES.est_traduit_de)
    cited = (
        [graph.link(node, ABES.a_pour_nomen) for node in nodes] for nodes in (headings, linked)
    )
    for nomens in (_uniform_titles(graph, holder), *cited):
        named = [
            (_title(graph, nomen, is_old=is_old), graph.text(nomen, ABES.valeur))
            for nomen in nomens
        ]
        scripts = [graph.text(nomen, ABES.alphabet) for nomen in nomens]
        named = [pair for pair, script in zip(named, scripts, strict=True) if script == scripts[0]]
        if usable := _telling([pair for pair in named if not is_wider(pair[0])]):
            return usable
    noted = map(titles.original_in, graph.texts(record.manifestations[-1], *_NOTES))
    return _telling([(titles.read(text), text) for text in noted if text])


def _uniform_titles(graph: RecordGraph, holder: str) -> list[str]:
    return [n for n in graph.links(holder, ABES.a_pour_nomen) if graph.is_a(n, ABES.Titre_uniforme)]


def _telling(named: list[tuple[Title, str]]) -> list[tuple[Title, str]]:
    return sorted(pair for pair in named if not titles.is_generic(pair[0].main.split()))


def _is_extract(graph: RecordGraph, holder: str, subtitle: str) -> bool:
    nomens = graph.links(holder, ABES.a_pour_nomen)
    qualifiers = [text for nomen in nomens for text in graph.texts(nomen, ABES.qualificatif)]
    marks = (found("extracts", " ".join(words(text))) for text in (subtitle, *qualifiers) if text)
    return any(mark and mark.start() == 0 for mark in marks)


def _nature(graph: RecordGraph, record: Description, title: str) -> str:
    main = record.manifestations[-1]
    if graph.is_a(main, ABES.Pubserie):
        return "serial"
    nature = _NATURES.get(record.content, record.content) or "texte"
    if nature != "texte":
        return nature
    subtitles = graph.texts(title, WEMI.complement_titre)
    said = [*subtitles, graph.text(title, ABES.valeur).partition(" : ")[2], *record.topics]
    said += graph.texts(title, WEMI.responsabilite, WEMI.autre_responsabilite)
    # A note that opens with such words is about this edition; further on, about any.
    said += (note[:20] for note in graph.texts(main, WEMI.note_generale))
    named = [graph.text(title, ABES.valeur), *subtitles, *(name for _, name in record.series)]
    mark = found("derived-works", _folded(said)) or found("study-guides", _folded(named))
    is_adapted = any(each.role in _ADAPTING for each in record.contributions)
    if not (mark or is_adapted or _folded(subtitles) == "notes"):
        return nature
    # Two adaptations of one novel are two works, which their makers tell apart.
    makers = {_folded([c.name.partition(",")[0]]) for c in record.contributions if c.role != "730"}
    if mark and len(makers) < 2:
        makers.add(mark[0])
    return " ".join(["derived", *sorted(makers)])


def _folded(texts: list[str]) -> str:
    return " ".join(words(" ".join(texts)))


def _numbers(graph: RecordGraph, record: Description) -> list[str]:
    # A book's ISSN is that of its series.
    is_serial = graph.is_a(record.manifestations[-1], ABES.Pubserie)
    names = (ABES.issn,) if is_serial else (WEMI.isbn_normalise, WEMI.ean)
    typed = (text for node in record.manifestations for text in graph.texts(node, *names))
    numbers = {re.sub("[^0-9X]", "", text.upper()) for text in typed}
    return sorted(number for number in numbers if len(number) >= 8 and len(set(number[3:-1])) > 1)


def _publisher(graph: RecordGraph, main: str) -> str:
    mentions = graph.links(main, ABES.a_pour_mention)
    nomens = (
        graph.link(m, ABES.a_pour_mention_de_contributeur)
        for m in mentions
        if not graph.has(m, WEMI.agent)
    )
    return (
        " ".join(words(min((graph.text(nomen, ABES.valeur) for nomen in nomens), default="")))
        or "?"
    )


def _records(stubs: list[str]) -> list[str]:
    return [stub.rpartition("/")[0] for stub in stubs if is_numbered(stub)]
