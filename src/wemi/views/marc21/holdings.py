"""Copies: holdings records, and the item fields of a bibliographic record."""

from collections.abc import Iterator

from wemi.read.records import Field
from wemi.views.marc21.rules import (
    COMMON,
    Original,
    Rule,
    control,
    copy,
    date_entered,
    recoded,
    status,
    values,
)


def leader(source: Original) -> str:
    return f"00000{status(source)}u  a22000001n 4500"


def from_whole_record(source: Original) -> Iterator[Field]:
    yield "008", "", [("", f"{date_entered(source)}0u    0   0001uu   0000000")]


def _is_gone(source: Original, field: Field) -> bool:
    """Koha marks a withdrawn copy in 995 $0, and a lost one in $2, if the profile read them so."""
    lost, withdrawn = source.origin.codes_of_former_copies()
    return bool(lost.intersection(values(field, "2")) or withdrawn.intersection(values(field, "0")))


def _named_copy(source: Original, field: Field) -> list[Field] | None:
    """The Sudoc's 930, with the barcode that a 915 gives the same copy."""
    copies = values(field, "5")[:1]
    if not copies or ":" not in copies[0]:
        return None
    gone = (each for each in source.record.fields if each[0] == "995" and _is_gone(source, each))
    if any({copies[0], copies[0].partition(":")[2]} & set(values(each, "5f")) for each in gone):
        return None
    library = (values(field, "b") or copies[0].split(":"))[0]
    subfields = [("a", library), *recoded(field[2], "cb dc ec aj", "j")]
    same = (f for f in source.record.fields if f[0] == "915" and values(f, "5")[:1] == copies)
    subfields += [("p", barcode) for each in same for barcode in values(each, "b")][:1]
    return [("852", "  ", [("3", copies[0]), *subfields])]


def _copy(source: Original, field: Field) -> list[Field] | None:
    """The French 995. An 852 says where a copy is held, so one that is gone has none."""
    if _is_gone(source, field):
        return None
    library = (values(field, "b") or values(field, "a"))[:1]
    subfields = [("a", code) for code in library]
    for table in ("cb", "ec", "kj", "fp", "ux"):
        subfields += recoded(field[2], table, "jp")
    return [("852", "  ", subfields)] if subfields else None


def _run(_: Original, field: Field) -> list[Field] | None:
    """A 955 in words. Which library has that run goes in a note."""
    subfields = recoded(field[2], "ra") + recoded(field[2], "wx 5z")
    return [("866", " 0", [("8", "0"), *subfields])] if values(field, "r") else None


ITEMS: dict[str, Rule] = {"930": _named_copy, "955": _run, "995": _copy}

RULES: dict[str, Rule] = COMMON | {
    "004": control,
    "070": copy("876", "  "),
    "252": copy("852", "  ", "aa bb ce jj mp tt xx yz", "ajpt"),
    "256": COMMON["856"],
    "300": copy("562", "  "),
    "316": copy("562", "  "),
    "317": copy("561", "  "),
}
