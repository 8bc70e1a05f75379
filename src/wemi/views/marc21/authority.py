"""An authority record: a rule for each UNIMARC tag."""

import re
from collections.abc import Iterator

from wemi.read.records import Field
from wemi.views.marc21 import headings
from wemi.views.marc21.description import non_filing
from wemi.views.marc21.rules import (
    COMMON,
    Original,
    Rule,
    cataloguing_source,
    copy,
    date_entered,
    each,
    elsewhere,
    status,
    values,
)

# By the last two digits, which mean the same in 2XX, 4XX, 5XX and 7XX.
_READERS: dict[str, headings.Reader] = {
    "00": headings.person,
    **dict.fromkeys(("10", "16", "17"), headings.body),
    **dict.fromkeys(("15", "60"), headings.term("51")),
    "20": headings.family,
    **dict.fromkeys(("30", "31", "32", "35"), headings.title),
    **dict.fromkeys(("40", "41", "42", "43", "45"), headings.name_and_title),
    **dict.fromkeys(("23", "50"), headings.term("50")),
    "80": headings.term("55"),
}
_CREATORS = {"0": headings.person, "1": headings.body, "2": headings.family}
_DATE = re.compile(r"([ -]?[0-9]{4})([0-9]{2})?([0-9]{2})?")


def leader(source: Original) -> str:
    level = "o" if source.record.leader[17] == "3" else "n"
    return f"00000{status(source)}z  a2200000{level}c 4500"


def from_whole_record(source: Original) -> Iterator[Field]:
    general = source.coded("100")
    kind = {"y": "b", "z": "c"}.get(source.record.leader[6], "a")
    person = (
        {"a": "a", "b": "b"}.get(source.coded("120")[1], "|") if source.record.has("200") else "n"
    )
    level = {"a": "a", "c": "c"}.get(general[8], "|")
    yield (
        "008",
        "",
        [("", f"{date_entered(source)}|||{kind}||||||||{' ' * 10}|| a{person}{level}     d")],
    )
    yield cataloguing_source(source, general[9:12])
    yield (
        "043",
        "  ",
        [("c", code) for code in source.values("102", "a") if code not in ("XX", "ZZ")],
    )


def _heading(read: headings.Reader) -> Rule:
    def rule(source: Original, field: Field) -> list[Field] | None:
        block, heading = field[0][0], read(field)
        if block == "2":  # One heading only: any other is a parallel form.
            block = "7" if any(tag[0] == "1" for tag in source.made) else "1"
        subfields = headings.spelt(source, field, heading, numbered=field[0][0] in "57")
        if not subfields:
            return None
        first, second = heading.indicator, "4" if block == "7" else " "
        if heading.kind == "30":
            first, second = " ", second.strip() or non_filing(source, subfields[0][1])
        if block == "5":
            relation, words = "".join(values(field, "5"))[:1], values(field, "0p")
            roles = headings.relators(field, heading.kind)
            code = relation if relation and relation in "abgh" else "r" * bool(words or roles)
            subfields = [("w", code), *(("i", text) for text in words), *subfields, *roles]
        others = [name for name in headings.other_authors(field) if field[0][1] == "4"]
        if block != "1":
            subfields += [("g", name) for name in others]
        related = [("500", "1 ", [("w", "r"), ("i", "Author"), ("a", name)]) for name in others]
        return [
            (block + heading.kind, first + second, subfields),
            *(related if block == "1" else ()),
        ]

    return rule


def _dates(source: Original, field: Field) -> list[Field] | None:
    """Birth and death, or the start and the end of a body. The BnF puts both in $a."""
    starts, ends = ([value for code, value in field[2] if code == which] for which in "ab")
    dates = ["".join(starts[:1])[:10], "".join(ends[:1]) or "".join(starts[:1])[10:]]
    is_work = any(tag[:2] in ("23", "24") for tag, _, _ in source.record.fields)
    codes = "fg" if source.record.has("200") else "kl" if is_work else "st"
    subfields = []
    for code, date in zip(codes, dates, strict=True):
        if found := _DATE.match(date):
            parts = [part.strip() for part in found.groups() if part and int(part)]
            if parts and parts[0].startswith("-"):
                # EDTF has a year 0, which is 1 BC.
                parts[0] = f"{int(parts[0]) + 1:05d}" if parts[0] != "-0001" else "0000"
            subfields.append((code, "-".join(parts) + "?" * ("?" in date and bool(parts))))
    return [("046", "  ", [*subfields, ("2", "edtf")])] if any(v for _, v in subfields) else None


def _isni(_: Original, field: Field) -> list[Field] | None:
    numbers = (re.sub("ISNI| ", "", text) for text in values(field, "a"))
    return [("024", "7 ", [("a", number), ("2", "isni")]) for number in numbers] or None


def _address(source: Original, field: Field) -> list[Field] | None:
    """An address names the entity. Any other number is a record's."""
    if not field[2][0][1].startswith("http") and not "".join(values(field, "a")).startswith("http"):
        return (COMMON["035"] if field[1] else each("035", "  "))(source, field)
    return each("024", "7 ", source="uri")(source, field)


def _sources(source: Original, field: Field) -> list[Field] | None:
    """The BnF lists several in one field."""
    if values(field, "bu"):
        return copy("670", "  ", "aa bb uu", "ab")(source, field)
    return each("670", "  ")(source, field)


RULES: dict[str, Rule] = COMMON | {
    **dict.fromkeys(("003", "009", "033", "035"), _address),
    "010": _isni,
    "101": copy("377", "  ", once=""),
    "102": elsewhere,
    "103": _dates,
    **{block + rest: _heading(read) for block in "2457" for rest, read in _READERS.items()},
    **{f"5{kind}{rank}": _heading(read) for kind, read in _CREATORS.items() for rank in "12"},
    "300": copy("680", "  ", "ai", ""),
    "301": copy("370", "  ", "aa bb", "ab"),
    "305": copy("360", "  ", "ai ba", ""),
    "310": copy("260", "  ", "ai ba", ""),
    **dict.fromkeys(("320", "330", "356", "370", "378"), copy("680", "  ", "ai", "")),
    "340": copy("678", "  ", once=""),
    "676": copy("083", "04", "aa bb v2", "ab2"),
    "680": copy("053", " 4", "aa bb cc", "abc"),
    "686": copy("065", "  ", "aa bb cc 22", "abc2"),
    "810": _sources,
    "815": copy("675", "  ", once=""),
    "830": copy("667", "  "),
}
