"""Titles, publication and series."""

from wemi.codes.articles import leading_article
from wemi.model.text import NON_SORT_BEGIN, NON_SORT_END
from wemi.read.records import Field, Subfield
from wemi.views.marc21 import headings
from wemi.views.marc21.rules import Rule, Source, recoded, values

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
_FUNCTIONS = {"0": "1", "1": "0", "2": "2", "3": "3", "4": "4"}


def title_statement(source: Source, field: Field) -> list[Field] | None:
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
            parts.append(({"f": "c", "g": "c", "h": "n", "i": "p"}.get(old, "b"), text))
    if not parts:
        return None
    if "245" in source.made:
        return [("246", "3 ", [part for part in parts if part[0] != "c"])]
    at = next((at for at, (code, _) in enumerate(parts) if code in "bc"), len(parts))
    parts[at:at] = [("h", f"[{text.strip('[]')}]") for text in values(field, "b")[:1]]
    has_entry = has_main_name(source) or source.record.has("500")
    made = [("245", f"{int(has_entry)}{non_filing(source, parts[0][1])}", parts)]
    if not source.record.has("510"):
        made += [("246", "31", [("a", text.removeprefix("= "))]) for text in values(field, "d")]
    return made


def has_main_name(source: Source) -> bool:
    return any(f[0] in ("700", "710", "720") and values(f, "a") for f in source.record.fields)


def non_filing(source: Source, title: str) -> str:
    """How many characters filing skips: those between the marks, or else an article."""
    if title.startswith(NON_SORT_BEGIN) and NON_SORT_END in title:
        skipped, _, rest = title[1:].partition(NON_SORT_END)
        count = len(skipped) + rest.startswith(" ")
    else:
        language = source.record.first("101", "g") or source.record.first("101", "a")
        count = len(leading_article(title, language))
    return str(count if count < 10 else 0)


def variant(indicators: str) -> Rule:
    def rule(_: Source, field: Field) -> list[Field] | None:
        subfields = recoded(field[2], "aa eb hn ip jf ng", "abf", " : ")
        return [("246", indicators, subfields)] if values(field, "a") else None

    return rule


def key_title(source: Source, field: Field) -> list[Field] | None:
    qualifiers = [("b", f"({text.strip('()')})") for text in values(field, "b")[:1]]
    for text in values(field, "a"):
        marks = ("210", "0 ") if field[0] == "531" else ("222", f" {non_filing(source, text)}")
        return [(*marks, [("a", text), *qualifiers])]
    return None


def uniform_title(source: Source, field: Field) -> list[Field] | None:
    """The first is the 240 under a name, and the 130 without one."""
    if not (subfields := headings.spelt(source, field, headings.title(field))):
        return None
    skipped = non_filing(source, subfields[0][1])
    if field[0] != "500" or source.made & {"130", "240"}:
        return [("730", f"{skipped} ", subfields)]
    if has_main_name(source):
        return [("240", f"1{skipped}", subfields)]
    return [("130", f"{skipped} ", subfields)]


def publication(_: Source, field: Field) -> list[Field] | None:
    """A 210 is a 260. A 214 has a function, as a 264 has."""
    subfields: list[Subfield] = []
    table = "aa b_ cb dc ra s_" if field[0] != "210" else "aa b_ cb dc ee f_ gf hg ra se"
    for code, value in recoded(field[2], table):
        if code != "_":
            subfields.append((code, value))
        elif subfields:
            subfields[-1] = subfields[-1][0], f"{subfields[-1][1]} ({value.strip('()')})"
    if field[0] == "210":
        return [("260", "  ", subfields)] if subfields else None
    return [("264", f" {_FUNCTIONS.get(field[1][1:], '1')}", subfields)] if subfields else None


def series(source: Source, field: Field) -> list[Field] | None:
    statement = ""
    for code, value in field[2]:
        if code in _ISBD:
            statement = _joined(statement, code, value.strip()) if statement else value.strip()
    is_traced = source.record.has("410") and source.record.leader[7] != "s"
    subfields = [("a", statement), *recoded(field[2], "xx"), *recoded(field[2], "vv")]
    return [("490", f"{int(is_traced)} ", subfields)] if statement else None


def _joined(text: str, code: str, following: str) -> str:
    if following.startswith("= "):
        return f"{text} {following}"
    mark = _ISBD[code]
    return f"{text}{' ' if mark == '. ' and text.endswith('.') else mark}{following}"
