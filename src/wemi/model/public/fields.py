"""Which MARC subfields are not public, told from a record's layout and residue."""

from typing import Final, final

from wemi.model.text import tidy

_STAFF_SUBFIELDS: Final = {"856": "klx", "256": "klx", "252": "x", "255": "x", "852": "x"}
# Where it was bought and at what price; the cataloguer's own note.
_STAFF_FIELDS: Final = frozenset(["345", "830"])
# Despite their 9, these give the publisher, the Work and a subject, as ABES's table has it.
_DESCRIPTIVE: Final = frozenset(["219", "579", "609"])
_ITEM_NUMBER: Final = "wemi:numero_exemplaire"
_OF_A_COPY: Final = frozenset(
    [
        *(_ITEM_NUMBER, "wemi:localisation", "abes:cote", "abes:code_barre"),
        *("wemi:etat_collection", "abes:code_pcp", "abes:type_pole_pcp", "abes:code_peb"),
        *("wemi:code_perte", "wemi:code_retrait"),
    ]
)
_LIBRARY: Final = "/rcr/"


def is_local(tag: str) -> bool:
    return not tag.isdigit() or ("9" in tag and tag not in _DESCRIPTIVE)


def is_listed(listed: list[str], tag: str, code: str) -> bool:
    """Whether a profile's list, of such as `995` and `995$u`, has this subfield."""
    return tag in listed or f"{tag}${code}" in listed


@final
class Sorting:
    """One record's subfields, sorted into the public and the private."""

    def __init__(self, layout: str, residue: str, libraries: set[str], opened: list[str]) -> None:
        """`libraries` are the names and codes of the record's; `opened`, what its profile adds."""
        self._libraries: Final = libraries
        self._opened: Final = opened
        self._residue: Final = residue.split("\n") if residue else []
        self._unread: Final[dict[str, list[int]]] = {}
        for number in range(len(self._residue) - 1, -1, -1):
            self._unread.setdefault(self._residue[number].partition(" ")[0], []).append(number)
        self._shown: Final[set[int]] = set()
        self._embeds: Final = "$1 " in residue
        self.private: Final[list[str]] = []
        """For each private subfield, its pointers, if it has any."""
        leader, *fields = layout.split("\n")
        self.layout: Final = [leader]
        """The public lines."""
        for field in fields:
            tag = field[:3]
            if self._needs_sorting(tag):
                self._sort(tag, field.split("\t"))
            else:
                self.layout.append(field)

    def residue(self) -> list[str]:
        """The public lines. One that the layout has no place for is judged by its tag."""
        return [
            line
            for number, line in enumerate(self._residue)
            if number in self._shown or (line[3:4] == "$" and not self._needs_sorting(line[:3]))
        ]

    def _needs_sorting(self, tag: str) -> bool:
        is_host = self._embeds and (tag.startswith("4") or tag == "604")
        return is_host or is_local(tag) or tag in _STAFF_FIELDS or tag in _STAFF_SUBFIELDS

    def _sort(self, tag: str, parts: list[str]) -> None:
        head = parts[0]
        kept, embedded = [head], tag
        for slot in parts[1:]:
            code = slot[:1] if len(head) > 3 else ""
            pointers = slot[len(code) :]
            number = self._next_line(tag, code, pointers)
            text = self._residue[number][len(code) + 5 :] if number >= 0 else ""
            if code == "1" and not is_local(tag) and text[:3].isdigit():
                embedded = text[:3]
            if self._is_public(embedded, code, pointers, text):
                kept.append(slot)
                self._shown.add(number)
            else:
                self.private.append(pointers)
        # A $5 alone says nothing, but for a 930's, which declares the copy.
        if len(kept) == 2 < len(parts) and tag != "930" and _is_copy_number(kept[1]):
            return
        if len(kept) > 1:
            self.layout.append("\t".join(kept))

    def _next_line(self, tag: str, code: str, pointers: str) -> int:
        """The line of the residue that a subfield takes, or -1."""
        if pointers and " @" not in pointers:
            return -1
        waiting = self._unread.get(f"{tag}${code}".rstrip())
        return waiting.pop() if waiting else -1

    def _is_public(self, tag: str, code: str, pointers: str, text: str) -> bool:
        if self._opened and is_listed(self._opened, tag, code):
            return True
        if not is_local(tag):
            return tag not in _STAFF_FIELDS and not (code and code in _STAFF_SUBFIELDS.get(tag, ""))
        if not pointers:
            # A library's name is in the graph, but no pointer leads to it.
            return tidy(text) in self._libraries
        node, _, rest = pointers.partition(" ")
        return _LIBRARY in node or rest.partition(" ")[0] in _OF_A_COPY


def _is_copy_number(slot: str) -> bool:
    return slot.startswith("5") and f" {_ITEM_NUMBER} " in slot and " @" not in slot
