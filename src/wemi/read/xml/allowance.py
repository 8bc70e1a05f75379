"""How much entities may add to a whole file.

Workers expand each record apart, so the total is worked out here, from lengths alone.
"""

import html
import re
from collections import Counter

from wemi.model.diagnostics import Diagnostic
from wemi.read import limits
from wemi.read.xml import entities

_REFERENCE = re.compile(r"&([^\s&;<#]{1,400});", re.ASCII)


class Allowance:
    def __init__(self, doctype: bytes | None) -> None:
        # Latin-1 takes any bytes, and spells a name in the same way in the DOCTYPE and in a record.
        self._declared = entities.declared((doctype or b"").decode("latin-1"))
        self._lengths: dict[str, int] = {}
        self._left = limits.ENTITY_CHARACTERS

    def refusal(self, data: bytes, syntax: str) -> Diagnostic | None:
        """Why the next piece must not be expanded, if so. Those after it may still be."""
        if not self._declared:
            return None
        text = data.decode("latin-1")
        by_name = self._added(html.unescape(text) if syntax == "packed" else text, 0)
        added = by_name.total()
        self._left += len(data) * limits.ENTITY_RATIO
        if added <= min(self._left, limits.ENTITY_CHARACTERS):
            self._left -= added
            return None
        name = by_name.most_common(1)[0][0].encode("latin-1").decode(errors="replace")
        cause = f"entities expand to over {limits.ENTITY_CHARACTERS // limits.MB} MB"
        if added <= limits.ENTITY_CHARACTERS:
            cause += f" and {limits.ENTITY_RATIO} times the file's size, with the earlier records'"
        else:
            cause += f" at &{name};, or nest over {limits.ENTITY_DEPTH} deep"
        return limits.exceeded(f"{cause}, which is the limit").diagnostic

    def _added(self, text: str, depth: int) -> Counter[str]:
        counts = Counter(_REFERENCE.findall(text))
        return Counter({name: n * self._length(name, depth) for name, n in counts.items()})

    def _length(self, name: str, depth: int) -> int:
        """An entity that holds itself is left for the worker to refuse."""
        if not (value := self._declared.get(name)):
            return 0
        if depth > limits.ENTITY_DEPTH:
            return limits.ENTITY_CHARACTERS + 1
        if name not in self._lengths:
            self._lengths[name] = 0
            self._lengths[name] = len(value) + self._added(value, depth + 1).total()
        return self._lengths[name]
