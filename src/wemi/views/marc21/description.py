"""Titles, publication and series."""

import re

from wemi.codes.articles import leading_article
from wemi.model.text import NON_SORT_BEGIN, NON_SORT_END
from wemi.read.records import Field, Subfield
from wemi.views.marc21 import headings
from wemi.views.marc21.rules import Original, Rule, recoded, values

_ISBD = {
    "a": " ; ",
    "c": ". ",
    "d": " = ",
    "e": " : ",
    "f": " / ",
    "g": " ; ",
    "h": ". ",
    "i": ". ",
}
_SKIPPED = re.compile(f"^{NON_SORT_BEGIN}[^{NON_SORT_END}]*{NON_SORT_END} ?(?=.)")
# An intervening publisher, and the current one.
_SEQUENCE = {"0": "2", "1": "3"}
_FUNCTIONS = {"0": "1", "1": "0", "2": "2", "3": "3", "4": "4"}


def title_statement(source: Original, field: Field) -> list[Field] | None:
    """A 245 has one $b and one $c, so ISBD's punctuation joins what they take."""
    parts: list[Subfield] = []
    for old, value in field[2]:
        if old not in _ISBD:
            continue
        text, last = value.strip().removeprefix("= "), parts[-1][0] if parts else ""
        if not parts:
            parts.append(("a", text))
        elif last == "c" or (last == "b" and old not in "fg"):
            parts[-1] = last, _joined(parts[-1][1], old, text)
        else:
            # A bare $b is other title information, so a parallel or a second title keeps its sign.
            text = {"d": "= ", "a": "; "}.get(old, "") + text
            parts.append(({"f": "c", "g": "c", "h": "n", "i": "p"}.get(old, "b"), text))
    if not parts:
        return None
    if "245" in source.made:
        return [("246", "3 ", [part for part in parts if part[0] != "c"])]
    at = next((at for at, (code, _) in enumerate(parts) if code in "bc"), len(parts))
    parts[at:at] = [("h", f"[{text.strip('[]')}]") for text in values(field, "b")[:1]]
    has_entry = has_main_name(source) or any(map(_is_primary_entry, source.record.fields))
    made = [("245", f"{int(has_entry)}{non_filing(source, parts[0][1])}", parts)]
    if not source.record.has("510"):
        made += [("246", "31", [("a", text.removeprefix("= "))]) for text in values(field, "d")]
    return made


def _is_primary_entry(field: Field) -> bool:
    return field[0] == "500" and field[1][1:] == "1"


def has_main_name(source: Original) -> bool:
    return any(f[0] in ("700", "710", "720") and values(f, "a") for f in source.record.fields)


def non_filing(source: Original, title: str, language: str = "") -> str:
    """How many characters filing skips: those between the marks, or else an article."""
    if title.startswith(NON_SORT_BEGIN) and NON_SORT_END in title:
        skipped, _, rest = title[1:].partition(NON_SORT_END)
        count = len(skipped) + rest.startswith(" ")
    else:
        language = language or source.record.first("101", "g") or source.record.first("101", "a")
        count = len(leading_article(title, language))
    # Quotation marks and brackets after an article are skipped with it.
    plain = title.replace(NON_SORT_BEGIN, "").replace(NON_SORT_END, "")
    while 0 < count < len(plain) - 1 and not plain[count].isalnum():
        count += 1
    return str(count if count < 10 else 0)


def variant(indicators: str) -> Rule:
    def rule(_: Original, field: Field) -> list[Field] | None:
        subfields = recoded(field[2], "aa eb hn ip jf ng", "abf", " : ")
        if not values(field, "a"):
            return None
        # A 246 cannot say what filing skips, so it leaves that out.
        subfields = [(code, _SKIPPED.sub("", text)) for code, text in subfields]
        # A title that is not significant gets no added entry.
        entry = {"1": "0", "3": "2"}[indicators[0]] if field[1][:1] == "0" else indicators[0]
        return [("246", entry + indicators[1], subfields)]

    return rule


def translated_title(source: Original, field: Field) -> list[Field] | None:
    if not (titles := values(field, "a")):
        return None
    entry = "0" if field[1][:1] == "0" else "1"
    skipped = non_filing(source, titles[0], "".join(values(field, "z")[:1]) or "und")
    return [("242", entry + skipped, recoded(field[2], "aa eb hn ip zy", "aby"))]


def key_title(source: Original, field: Field) -> list[Field] | None:
    qualifiers = [("b", f"({text.strip('()')})") for text in values(field, "b")[:1]]
    for text in values(field, "a"):
        marks = ("210", "0 ") if field[0] == "531" else ("222", f" {non_filing(source, text)}")
        return [(*marks, [("a", text), *qualifiers])]
    return None


def uniform_title(source: Original, field: Field) -> list[Field] | None:
    """Under a name, the first is the 240 or the 243. With no name, the primary entry is the 130."""
    if not (subfields := headings.spelt(source, field, headings.title(field))):
        return None
    skipped = non_filing(source, subfields[0][1])
    if not source.made & {"130", "240", "243"}:
        if has_main_name(source):
            return [("240" if field[0] == "500" else "243", f"1{skipped}", subfields)]
        if _is_primary_entry(field):
            return [("130", f"{skipped} ", subfields)]
    return [("730", f"{skipped} ", subfields)]


def publication(_: Original, field: Field) -> list[Field] | None:
    """A 210 is a 260. A 214 has a function, as a 264 has."""
    subfields: list[Subfield] = []
    table = "aa b_ cb dc ra s_" if field[0] != "210" else "aa b_ cb dc ee f_ gf hg ra se"
    for code, value in recoded(field[2], table):
        if code != "_":
            subfields.append((code, value))
        elif subfields:
            subfields[-1] = subfields[-1][0], f"{subfields[-1][1]} ({value.strip('()')})"
    if not subfields:
        return None
    sequence = _SEQUENCE.get(field[1][:1], " ")
    if field[0] != "210":
        return [("264", sequence + _FUNCTIONS.get(field[1][1:], "1"), subfields)]
    is_unpublished = field[1][1:] == "1" and all(code in "abc" for code, _ in subfields)
    return [
        ("264", f"{sequence}0", subfields) if is_unpublished else ("260", f"{sequence} ", subfields)
    ]


def series(source: Original, field: Field) -> list[Field] | None:
    statement = ""
    for code, value in field[2]:
        if code in _ISBD:
            statement = _joined(statement, code, value.strip()) if statement else value.strip()
    links = (each for each in source.record.fields if each[0] == "410")
    is_traced = source.record.leader[7] != "s" and any(not values(each, "a") for each in links)
    subfields = [("a", statement), *recoded(field[2], "xx"), *recoded(field[2], "vv")]
    return [("490", f"{int(is_traced)} ", subfields)] if statement else None


def _joined(text: str, code: str, following: str) -> str:
    if following.startswith("= "):
        return f"{text} {following}"
    mark = _ISBD[code]
    return f"{text}{' ' if mark == '. ' and text.endswith('.') else mark}{following}"
