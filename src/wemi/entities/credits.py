"""Whom a statement of responsibility credits with the translation, for want of a role."""

from wemi.entities.matching.word_lists import found, meanings, phrases
from wemi.model.folding import words
from wemi.model.record_graph import RecordGraph
from wemi.model.vocabulary import WEMI


def translators(graph: RecordGraph, main: str) -> list[str]:
    """The folded words of their names."""
    title = graph.link(main, WEMI.titre_principal)
    statements = graph.texts(title, WEMI.responsabilite, WEMI.autre_responsabilite)
    parts = (part for text in statements for part in text.replace("؛", ";").split(";"))
    return [word for part in parts for word in _translators_in(" ".join(words(part)))]


def is_among(name: str, credited: list[str]) -> bool:
    """Whether they have a heading's surname, and no other forename instead of its own."""
    surname, _, forenames = map(words, name.replace("،", ",").partition(","))
    telling = set(surname) - phrases("function-words")
    if not (telling and telling.issubset(credited)):
        return False
    initials = {word[0] for word in credited if word not in surname}
    return not (forenames and initials) or forenames[0][0] in initials


def _translators_in(folded: str) -> list[str]:
    mark = found("translating", folded)
    if not mark:
        return []
    rest = folded[mark.end() :].split()
    kinds = [meanings("credits").get(word, "") for word in rest]
    start = kinds.index("by") + 1 if "by" in kinds else 0
    if not start and "from" in kinds[:2]:
        return []
    # In "translated and edited by", "edited" starts no other credit.
    end = next((at for at in range(start, len(rest)) if kinds[at] == "with"), len(rest))
    return [word for word in rest[start:end] if word not in phrases("function-words")]
