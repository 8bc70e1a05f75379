"""A record's areas of ISBD, from its 245 to 490. Marks that the record lacks are supplied."""

from wemi.formats.marc21.punctuation import bare
from wemi.formats.marc21.scripts import link_of, meant_tag, pairs_in
from wemi.model.text import tidy
from wemi.read.records import Record, Subfield

_PUBLICATION = {"a": " ; ", "b": " : ", "c": ", "}
_SERIES = {"a": ". ", "n": ". ", "p": ". ", "v": " ; ", "x": ", ISSN "}
# By tag, in the order of the areas: the mark that precedes each subfield.
_AREAS = {
    "245": {"a": " ; ", "b": " : ", "c": " / ", "h": " ", "n": ". ", "p": ". "}
    | {"f": ", ", "g": " ", "k": " : ", "s": ". "},
    "250": {"a": ", ", "b": " / "},
    "254": {"a": " ; "},
    "255": {"a": " ; ", "b": " ; ", "c": " "},
    "362": {"a": " ; "},
    "260": _PUBLICATION | {"e": " ", "f": " : ", "g": ", "},
    "261": {"a": " ; ", "b": " ; ", "d": ", ", "f": " ; "},
    "262": {"a": " ; ", "b": " : ", "c": ", ", "d": ", "},
    "264": _PUBLICATION,
    "300": {"a": ", ", "b": " : ", "c": " ; ", "e": " + ", "f": " ", "g": " "},
    "305": {"a": ", ", "b": " ; ", "c": " ; "},
    "440": _SERIES,
    "490": _SERIES,
}
_MARKS = (":", ";", "/", "=", "+", ",", "،", "؛")


def areas(record: Record) -> tuple[list[str], list[str]]:
    """The title area in each of its scripts, and areas 2 to 6 in the first."""
    pairs, found = pairs_in(record.fields), []
    for typed_tag, indicators, subfields in record.fields:
        tag = meant_tag(typed_tag, subfields)
        is_repeat = typed_tag == "880" and tag != "245" and link_of(tag, subfields) in pairs
        # A 362 whose first indicator is 1 is a note.
        if tag in _AREAS and not is_repeat and (tag, indicators[:1]) != ("362", "1"):
            found.append((tag, _area(tag, subfields)))
    stated = [area for wanted in _AREAS for tag, area in found if tag == wanted and area]
    titles = [area for tag, area in found if tag == "245" and area]
    return list(dict.fromkeys(titles)), list(dict.fromkeys(stated[len(titles) :]))


def _area(tag: str, subfields: list[Subfield]) -> str:
    marks, text, previous = _AREAS[tag], "", ""
    for code, typed in subfields:
        if code not in marks or not (value := tidy(typed)):
            continue
        mark = ", " if previous + code == "np" else marks[code]
        if code == "x":
            text, value = text.rstrip(" ,"), value.removeprefix("ISSN").lstrip()
        elif text.endswith(_MARKS) or value.startswith(_MARKS) or (mark[0] == "." == text[-1:]):
            mark = " "
        text, previous = f"{text}{mark}{value}" if text else value, code
    text = bare(text)
    return f"({text})" if text and marks is _SERIES else text
