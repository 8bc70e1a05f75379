"""Whether a remote graph plainly holds someone else's data, judged from a sample of it."""

import re
from collections import Counter
from collections.abc import Iterable

from pyoxigraph import Triple

from wemi.model.vocabulary import ABES

SAMPLE_TRIPLES = 20_000

# Fewer triples than this in other vocabularies are taken for a stray edit, unless they are most.
_STRAY_TRIPLES = 10
# A push that describes less than this share of the graph is not a later state of it.
_LEAST_IN_COMMON = 0.1
# Fewer titles than this may all have been corrected.
_FEWEST_TITLES = 5

_SUBJECT = re.compile(rb"^\S+", re.MULTILINE)
_PREDICATE = re.compile(rb"^\S+ (\S+)", re.MULTILINE)
_VALUE = re.compile(rf'{re.escape(ABES.valeur)} (".*) \.'.encode())
_LOCAL_NAME = re.compile(rb"[^/#:]*$")


class Ownership:
    """Compares the remote graph with what is to be sent, as that goes by."""

    def __init__(
        self, held: list[Triple], last_sent: Iterable[str] = (), *, has_receipt: bool = False
    ) -> None:
        """`held` is the sample; `last_sent` has some lines of this store's last push there.

        `has_receipt` says that no other push has come since that one.
        """
        self._strange = Counter(
            (str(triple.subject).encode(), _namespace(str(triple.predicate).encode()))
            for triple in held
        )
        """The triples whose subject and vocabulary are both yet to be seen in what is sent."""
        self._most_strange = min(_STRAY_TRIPLES - 1, len(held) // 2)
        subjects = {subject for subject, _ in self._strange}
        # Any two catalogues have languages and authors in common, so records are the better test.
        records = {str(one.subject).encode() for one in held if str(one.object) == ABES.Wemi}
        self._undescribed = records or subjects
        self._most_undescribed = len(self._undescribed) * (1 - _LEAST_IN_COMMON)
        sent = {line.partition(" ")[0].encode() for line in last_sent}
        if sent and sent <= subjects:
            self._undescribed = set()
        # Two catalogues with one base and the same 001s have the same IRIs, but other titles.
        self._unsent_titles = set() if has_receipt else _titles(held)
        self._most_unsent_titles = max(
            _FEWEST_TITLES - 1, len(self._unsent_titles) * (1 - _LEAST_IN_COMMON)
        )

    def compare(self, ntriples: bytes) -> None:
        if not self._doubtful():
            return
        subjects = set(_SUBJECT.findall(ntriples))
        namespaces = set(map(_namespace, set(_PREDICATE.findall(ntriples))))
        self._undescribed -= subjects
        self._unsent_titles.difference_update(_VALUE.findall(ntriples))
        for subject, namespace in list(self._strange):
            if subject in subjects or namespace in namespaces:
                del self._strange[subject, namespace]

    def foreign_example(self) -> str | None:
        """Once all is compared: an example of someone else's data, if the graph has such."""
        return min(doubtful).decode() if (doubtful := self._doubtful()) else None

    def _doubtful(self) -> set[bytes]:
        if self._strange.total() > self._most_strange:
            return {subject for subject, _ in self._strange}
        if len(self._unsent_titles) > self._most_unsent_titles:
            return self._unsent_titles
        return self._undescribed if len(self._undescribed) > self._most_undescribed else set()


def _titles(held: list[Triple]) -> set[bytes]:
    """The titles proper, as N-Triples spells them."""
    nomens = {one.subject for one in held if str(one.object) == ABES.Titre_propre}
    values = (one for one in held if one.subject in nomens and str(one.predicate) == ABES.valeur)
    return {str(one.object).encode() for one in values}


def _namespace(predicate: bytes) -> bytes:
    return _LOCAL_NAME.sub(b"", predicate)
