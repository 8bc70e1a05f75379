"""Counts the non-public values of a dump as it goes by, without cutting it into records."""

from collections.abc import Iterable
from itertools import groupby

from wemi.model.public import count_withheld
from wemi.model.public.marc import LIBRARY_NAME
from wemi.model.public.statements import spelt, stating, subject_of, text_of
from wemi.model.text import tidy
from wemi.model.vocabulary import WEMI

_TELLING = (
    *(WEMI.plan_marc, WEMI.residu, WEMI.note_catalogueur),
    *(WEMI.zones_publiques, WEMI.version_publique),
)


class Tally:
    def __init__(self) -> None:
        self._libraries: dict[str, bytes] = {}

    def telling(self, ntriples: bytes) -> bytes:
        """The few of these lines that `total` needs."""
        self._libraries.update((text_of(line), line) for line in LIBRARY_NAME.findall(ntriples))
        return b"".join(line for name in _TELLING for line in stating(ntriples, spelt(name)))

    def total(self, lines: Iterable[bytes]) -> int:
        """From all the telling lines, sorted, and without their line feeds."""
        total = 0
        for _, group in groupby(lines, subject_of):
            own = b"\n".join([*group, b""])
            residue = "\n".join(map(text_of, stating(own, spelt(WEMI.residu))))
            texts = (tidy(line.partition(" ")[2]) for line in residue.split("\n"))
            named = [self._libraries[text] for text in texts if text in self._libraries]
            total += count_withheld(own, b"\n".join(named))
        return total
