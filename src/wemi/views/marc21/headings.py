"""Names, titles and subjects, which are spelt alike wherever they stand."""

import re
from collections.abc import Callable
from typing import NamedTuple

from wemi.codes import ROLES
from wemi.formats.unimarc.kinds import kind_of
from wemi.read.records import Field, Subfield
from wemi.views.marc21.codes import RELATORS, THESAURI
from wemi.views.marc21.rules import Original, values

_SUBDIVISIONS = {"j": "v", "x": "x", "y": "z", "z": "y"}
_OF_TITLE = dict(zip("bhiklmnqrsuw", "hnpfklgsmnro", strict=True))
_OF_WORK = _OF_TITLE | {"c": "k", "d": "f", "f": "g", "k": "g", "o": "f", "w": "g"}


class Heading(NamedTuple):
    kind: str
    """The last two digits of its MARC 21 tag."""
    indicator: str
    """The type of name."""
    subfields: list[Subfield]


Reader = Callable[[Field], Heading]


def person(field: Field) -> Heading:
    name = ", ".join(text.strip(", ") for text in values(field, "a")[:1] + values(field, "b")[:1])
    subfields = [("a", name), *(("b", text) for text in values(field, "d")[:1])]
    subfields += [("c", text) for text in values(field, "c")]
    subfields += [("q", _bracketed(text)) for text in values(field, "g")[:1]]
    # An open date is written with dots in France.
    subfields += [
        ("d", re.sub(r"-\.{3,}$", "-", text.strip("()"))) for text in values(field, "f")[:1]
    ]
    is_forename = not values(field, "b") and "," not in name and field[1][1:] != "1"
    return Heading("00", "0" if is_forename else "1", subfields)


def family(field: Field) -> Heading:
    name = _qualified(values(field, "a")[:1], values(field, "cd"))
    return Heading("00", "3", [("a", name), *(("d", text) for text in values(field, "f")[:1])])


def body(field: Field) -> Heading:
    is_meeting = field[1][:1] == "1"
    codes = {"a": "a", "b": "e" if is_meeting else "b", "d": "n", "e": "c", "f": "d"}
    subfields: list[Subfield] = []
    qualifiers: list[list[str]] = []
    for code, value in field[2]:
        if code in codes:
            subfields.append((codes["b" if code == "a" and subfields else code], value.strip()))
            qualifiers.append([])
        elif code in "cgh" and subfields:
            qualifiers[-1].append(value.strip())
    spelt = [(c, _qualified([v], more)) for (c, v), more in zip(subfields, qualifiers, strict=True)]
    entry = field[1][1:] if field[1][1:] in ("0", "1") else "2"
    return Heading("11" if is_meeting else "10", entry, spelt)


def title(field: Field, entry: str = "a") -> Heading:
    subfields = [("a", text) for text in values(field, entry)[:1]]
    codes = (
        _OF_WORK if field[0][1:] in ("31", "32", "41", "42", "06", "07", "76", "77") else _OF_TITLE
    )
    subfields += [(codes[c], v.strip()) for c, v in field[2] if c in codes and "ISNI" not in v]
    return Heading("30", "0", subfields)


def name_and_title(field: Field) -> Heading:
    embedded: list[Field] = []
    for code, value in field[2]:
        if code == "1" and value[:3].isdigit():
            embedded.append((value[:3], value[3:5], []))
        elif embedded:
            embedded[-1][2].append((code, value))
    if len(embedded) > 1:
        readers: dict[str, Reader] = {"1": body, "2": family}
        name, work = readers.get(embedded[0][0][1], person)(embedded[0]), title(embedded[-1])
    else:
        at = next((at for at, (code, _) in enumerate(field[2]) if code == "t"), len(field[2]))
        name = person((field[0], " 1", field[2][:at]))
        work = title((field[0], "  ", field[2][at:]), "t")
        # Unstructured, a name has its dates in brackets.
        if dated := re.fullmatch(r"(.*?) \(([0-9][0-9.?]{2,3}-[0-9.?]*)\)", name.subfields[0][1]):
            name.subfields[:1] = [("a", dated[1]), ("d", re.sub(r"-\.{3,}$", "-", dated[2]))]
    if not name.subfields or not name.subfields[0][1]:
        return work
    parts = [("t" if code == "a" else code, value) for code, value in work.subfields]
    return name._replace(subfields=name.subfields + parts)


def other_authors(field: Field) -> list[str]:
    """The names after the first in a name and title, since a MARC 21 heading has only one."""
    return [] if values(field, "1") or not values(field, "t") else values(field, "a")[1:]


def is_of_unknown_kind(field: Field) -> bool:
    """Whether nothing tells if a name and title is a person's or a body's, as in "Platon"."""
    names = values(field, "a")[:1]
    is_structured = values(field, "1bf") or not values(field, "t")
    return bool(names) and not is_structured and not re.search(r",|\([0-9]", names[0])


def term(kind: str) -> Reader:
    """A topic (50), a place (51), a genre (55) or a period (48)."""

    def read(field: Field) -> Heading:
        first, *others = values(field, "a") or [""]
        subfields = [("a", _qualified([first], values(field, "bcd")))]
        return Heading(kind, " ", subfields + [("x", text) for text in others])

    return read


def spelt(
    source: Original, field: Field, heading: Heading, numbered: bool = True
) -> list[Subfield]:
    """A heading with its subdivisions. A number moves from before its terms to after them."""
    subfields = [(code, value) for code, value in heading.subfields if value]
    closing: list[Subfield] = []
    waiting: list[Subfield] = []
    has_subdivisions = field[0][0] != "7" or kind_of(source.record) == "authority"
    for code, value in field[2]:
        if code == "3" and numbered:
            waiting.append(("0", source.origin.authority(value.strip())))
        elif code == "a":
            closing, waiting = closing + waiting, []
        elif code in _SUBDIVISIONS and has_subdivisions:
            if waiting:
                subfields, closing, waiting = subfields + closing, waiting, []
            subfields.append((_SUBDIVISIONS[code], value.strip()))
    subfields += closing + waiting
    texts = [at for at, (code, _) in enumerate(subfields) if code.isalpha()]
    if not texts:
        return []
    # A heading that starts with a subdivision has that as its entry.
    subfields[texts[0]] = "a", subfields[texts[0]][1]
    return subfields + [
        ("9", number)
        for number in values(field, "9")
        if numbered and number.isdigit() and int(number)
    ]


def relators(field: Field, kind: str = "00") -> list[Subfield]:
    """Each role as a code, or in words where MARC 21 has no code for it."""
    roles = list(dict.fromkeys(code.zfill(3) for code in values(field, "4")))
    in_words = [ROLES.labels.get(role, "") for role in roles if role not in RELATORS]
    coded = dict.fromkeys(RELATORS[role] for role in roles if role in RELATORS)
    # In the name of a meeting, $e is a subordinate unit.
    code = "j" if kind == "11" else "e"
    return [*((code, text) for text in in_words if text), *(("4", each) for each in coded)]


def thesaurus(field: Field) -> tuple[str, list[Subfield]]:
    """A subject's second indicator, and its $2."""
    for name in values(field, "2"):
        code = THESAURI.get(name.lower(), name.lower())
        return (code, []) if code.isdigit() and len(code) == 1 else ("7", [("2", code)])
    return "4", []


def _qualified(name: list[str], qualifiers: list[str]) -> str:
    inside = " ; ".join(text.strip("() ") for text in qualifiers)
    return "".join(name) + (f" ({inside})" if inside else "")


def _bracketed(text: str) -> str:
    return text if text.startswith("(") else f"({text})"
