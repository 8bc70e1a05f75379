"""A field rule such as `200 1# $a{Titre} $bManuscrits`: how it is read and what it gives."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from wemi.model.hijri import years
from wemi.model.text import NON_SORT_BEGIN, NON_SORT_END
from wemi.read.records import Field

_RULE = re.compile(r"(00[1-9]) +(.+)|(?!00)([0-9A-Za-z]{3}) +([0-9a-z#|]{2}) *(\$.+)")
_SUBFIELD = re.compile(r"\$([0-9A-Za-z])((?:\{[^{}]*\}|[^${}])+)")
_SLOT = re.compile(r"\{([^{}]*)\}")
_VOWEL_MARKS = "[\u064b-\u0652]*"
_DATE = "@date"
FILTERS = ("year", "non-sorting")


class Column(NamedTuple):
    table: str
    name: str


@dataclass(frozen=True)
class Context:
    """What the rules of one record draw on."""

    values: Callable[[Column], list[str]]
    """The distinct values of a column in the rows that belong to the record."""
    date: str
    articles: Sequence[str]


@dataclass(frozen=True)
class Slot:
    """What stands between braces. With no column, it is the date of the migration."""

    columns: tuple[Column, ...] = ()
    joined: bool = False
    filter: str = ""

    def fill(self, context: Context) -> list[str]:
        if not self.columns:
            return [context.date]
        found = (values for column in self.columns if (values := context.values(column)))
        if self.joined:
            values = [text] if (text := ", ".join(v for values in found for v in values)) else []
        else:
            values = next(found, [])
        if self.filter == "year":
            # A Hijri year spans two Gregorian ones, so it is not converted.
            return [next((f"{year:04d}" for date in values for year in years(date)[0]), "    ")]
        if self.filter == "non-sorting":
            return [_mark_article(value, context.articles) for value in values]
        return values


Template = tuple[str | Slot, ...]


@dataclass(frozen=True)
class Rule:
    tag: str
    indicators: str
    subfields: tuple[tuple[str, Template], ...]
    needs: tuple[Column, ...] = ()

    @property
    def columns(self) -> list[Column]:
        return [column for _, template in self.subfields for column in _columns(template)]

    def fields(self, context: Context) -> Iterator[Field]:
        """The field, unless it draws on columns and they give nothing."""
        if not all(map(context.values, self.needs)):
            return
        filled = [(code, parts, _fill(parts, context)) for code, parts in self.subfields]
        drawn = [texts for _, template, texts in filled if _columns(template)]
        if any(drawn) or not drawn:
            subfields = [(code, text) for code, _, texts in filled for text in texts]
            yield self.tag, self.indicators, subfields


def _columns(template: Template) -> list[Column]:
    return [column for part in template if isinstance(part, Slot) for column in part.columns]


def _fill(template: Template, context: Context) -> list[str]:
    texts = [""]
    for part in template:
        values = part.fill(context) if isinstance(part, Slot) else [part]
        texts = [text + value for text in texts for value in values]
    return texts


def _mark_article(title: str, articles: Sequence[str]) -> str:
    for article in articles:
        pattern = "".join(re.escape(letter) + _VOWEL_MARKS for letter in article)
        if found := re.match(rf"{pattern}(?=\w)", title, re.IGNORECASE):
            return f"{NON_SORT_BEGIN}{found[0]}{NON_SORT_END}{title[found.end() :]}"
    return title


def parse_rule(text: str, needs: Sequence[str], home: str, tables: Collection[str]) -> Rule:
    """Read a rule of the records made from table `home`. A ValueError says what is wrong."""

    def column(reference: str) -> Column:
        table, _, name = map(str.strip, reference.partition("."))
        found = Column(table, name) if table in tables else Column(home, reference.strip())
        if not any(map(str.isalnum, found.name)):
            raise ValueError("a column's name is missing")
        return found

    def slot(inside: str) -> Slot:
        references, _, filter_name = map(str.strip, inside.partition(":"))
        if inside.strip() == _DATE:
            return Slot()
        if filter_name and filter_name not in FILTERS:
            raise ValueError(f"after a colon comes {' or '.join(FILTERS)}, not {filter_name!r}")
        if "|" in references and "+" in references:
            raise ValueError("| and + cannot stand between the same braces")
        columns = tuple(map(column, re.split(r"[|+]", references)))
        return Slot(columns, "+" in references, filter_name)

    def template(source: str, tag: str) -> Template:
        parts = _SLOT.split(source.strip())
        if any(brace in part for part in parts for brace in "{}"):
            raise ValueError("a brace is not matched")
        blank = " " if tag.startswith("1") else "#"
        return tuple(slot(p) if n % 2 else p.replace("#", blank) for n, p in enumerate(parts))

    found = _RULE.fullmatch(" ".join(text.split()))
    if not found:
        raise ValueError("it should look like '001 {Id}' or '200 1# $a{Title}'")
    control_tag, content, tag, indicators, subfields = found.groups()
    needed = tuple(map(column, needs))
    if control_tag:
        return Rule(control_tag, "", (("", template(content, control_tag)),), needed)
    if _SUBFIELD.sub("", subfields):
        raise ValueError("each subfield is $, a code and a value whose braces match")
    templates = tuple((code, template(part, tag)) for code, part in _SUBFIELD.findall(subfields))
    return Rule(tag, indicators.replace("#", " "), templates, needed)
