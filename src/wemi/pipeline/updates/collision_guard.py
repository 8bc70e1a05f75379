"""Tells a corrected record from another catalogue's record that has the same number."""

from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.model.folding import words
from wemi.model.record_graph import RecordGraph
from wemi.model.triples import text_of
from wemi.model.vocabulary import ABES, WEMI

# Fewer than this may well be corrections; they get a warning each.
_FEWEST_TO_STOP = 5

# One of these in common settles it.
_NUMBERS = {
    ABES.isbn10,
    ABES.isbn13,
    ABES.id_externe,
    ABES.code_barre,
    WEMI.ean,
    WEMI.upc,
    WEMI.isni,
}
# Titles, names, publishers and subjects are all values of Nomens.
_TRAITS = {
    *(ABES.valeur, ABES.annee_publication, ABES.issn, ABES.cote, ABES.resume),
    *(WEMI.lieu, WEMI.date, WEMI.importance_materielle, WEMI.dimensions, WEMI.note_generale),
}


class CollisionGuard:
    """Compares records with those that they replace."""

    def __init__(self) -> None:
        self._compared = self._unrelated = 0
        self._example = ""

    def compare(self, old: str, new: str, titles: tuple[str, str]) -> Diagnostic | None:
        """Take the N-Triples of two versions; warn if they seem to describe different things."""
        self._compared += 1
        # A finding aid that is wholly internal has no triples to compare.
        if not (old and new) or _are_related(old, new, titles):
            return None
        self._unrelated += 1
        change = f'"{titles[0][:80]}" with "{titles[1][:80]}"'
        self._example = self._example or change
        message = f"this replaces {change}, which looks like another record"
        return Diagnostic("record-unrelated", "warning", message)

    def check(self) -> None:
        if self._unrelated >= _FEWEST_TO_STOP and self._unrelated * 2 > self._compared:
            raise WemiError(
                f"stopped, with nothing changed: {self._unrelated:,} of {self._compared:,} records "
                f"look unrelated to the ones they would replace (such as {self._example}). "
                "If they come from another catalogue, build it on its own with --catalogue NAME; "
                "to replace them all the same, add --force"
            )


def _are_related(old: str, new: str, titles: tuple[str, str]) -> bool:
    old_words, new_words = (set(words(title)) for title in titles)
    if old_words == new_words or _overlap(old_words, new_words) > 0.7:
        return True
    (old_numbers, old_traits), (new_numbers, new_traits) = (
        _numbers_and_traits(old),
        _numbers_and_traits(new),
    )
    return bool(old_numbers & new_numbers) or _overlap(old_traits, new_traits) > 0.5


def _numbers_and_traits(ntriples: str) -> tuple[set[str], set[str]]:
    graph = RecordGraph(ntriples)
    # Whatever a library holds has that library's name.
    nodes = [text_of(node) for node in graph.nodes if "/rcr/" not in node]
    numbers = {text for node in nodes for text in graph.texts(node, *_NUMBERS)}
    return numbers, {text for node in nodes for text in graph.texts(node, *_TRAITS)}


def _overlap(one: set[str], other: set[str]) -> float:
    return len(one & other) / max(1, min(len(one), len(other)))
