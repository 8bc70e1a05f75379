"""What UNIMARC prescribes and the graph does not hold: indicators, and the order of subfields."""

from wemi.read.records import Field

_USUAL_ORDER = "671503abcdefghijklmnopqrstuvwxyz2489"
_ORDERS = {
    "034": "a0",
    "035": "az1d592",
    "200": "67acdbehifgvz",
    "225": "67adefghixvz",
    "328": "abced",
    "4": "670atlbohifgecndpsxyuv",
    "856": "5quz2",
    "930": "5bcajpz",
}

NOT_REPEATED = {
    ("bibliographic", "010"): ("abd", ""),
    ("bibliographic", "011"): ("af", ""),
    ("bibliographic", "020"): ("b", "a"),
    ("bibliographic", "021"): ("b", "a"),
    ("bibliographic", "071"): ("ab", ""),
    ("bibliographic", "181"): ("a", "6"),
    ("bibliographic", "182"): ("a", "6"),
    ("bibliographic", "205"): ("a", ""),
    ("bibliographic", "326"): ("ab", ""),
    ("bibliographic", "334"): ("bcd", ""),
    ("bibliographic", "676"): ("a", ""),
    ("bibliographic", "856"): ("u", "5"),
    ("authority", "676"): ("a", ""),
}
"""By kind of record and tag: the subfields that stand once in a field, and those that hold for
every field of the tag."""

_INDICATORS = {
    "017": "80", "071": "51", "072": " 0", "073": " 0", "101": "0 ", "200": "1 ", "207": " 1",
    "225": "1 ", "327": "1 ", "500": "10", "530": "0 ", "532": "10", "610": "0 ", "730": "0 ",
    "856": "4 ",
} | dict.fromkeys(map(str, (*range(510, 519), 520, 540, 541, 545)), "1 ")  # fmt: skip


def place(kind: str, tag: str, code: str) -> int:
    """Where a subfield stands among those of its field."""
    order = _ORDERS.get("4" if tag[0] == "4" else tag, "") if kind == "bibliographic" else ""
    return (order + _USUAL_ORDER).find(code)


def is_person(kind: str, tag: str) -> bool:
    if kind == "bibliographic":
        return tag == "600" or tag[:2] == "70"
    return tag == "600" or (
        kind == "authority" and tag[0] in "2457" and tag[1:] in ("00", "01", "02")
    )


def indicators(kind: str, field: Field) -> str:
    tag, _, subfields = field
    present = {code for code, _ in subfields}
    if tag < "010":
        return ""
    if is_person(kind, tag):
        return " 1" if "b" in present else " 0"
    if tag == "601" or (
        tag[:2] == "71" if kind == "bibliographic" else tag[1:] in ("10", "11", "12")
    ):
        return "02" if tag[0] in "24567" and tag != "610" else "  "
    if kind != "bibliographic":
        return "0 " if tag in ("300", "330", "610") else "  "
    if tag == "328":
        return " 0" if "b" in present else " 1"
    if tag == "530" and "b" in present:
        return "1 "
    if tag[0] == "4":
        return " 0" if tag == "410" else " 1"
    return _INDICATORS.get(tag, "  ")
