"""A series that an overview `dsc` and a detailed one both describe is one unit."""

from __future__ import annotations

import re
from copy import deepcopy
from typing import TYPE_CHECKING

from wemi.formats.ead.text import COMPONENTS, UNITS, attribute, fold, kind, line
from wemi.formats.ead.tree import WITHHELD

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

_OVERVIEW = "analyticover"
_NAMING = ("unitid", "unittitle")


def merged(root: Element) -> Element:
    """The finding aid, or a copy in which the detailed lists have what the overviews said."""
    if not _repeated_lists(root):
        return root
    root = deepcopy(root)
    for lists in _repeated_lists(root):
        lists.sort(key=lambda dsc: kind(dsc) != _OVERVIEW)
        for place, dsc in enumerate(lists, 1):
            details = [other for other in lists[place:] if kind(other) != _OVERVIEW]
            if kind(dsc) == _OVERVIEW or all(map(_is_bare, _components([dsc]))):
                _merge_lists(dsc, details, is_overview=kind(dsc) == _OVERVIEW)
    return root


def _repeated_lists(root: Element) -> list[list[Element]]:
    """The `dsc` elements of each unit that has several."""
    by_unit: dict[Element | None, list[Element]] = {}
    for dsc in root.iter("dsc"):
        by_unit.setdefault(next(dsc.iterancestors(*UNITS), None), []).append(dsc)
    return [lists for lists in by_unit.values() if len(lists) > 1]


def _components(holders: list[Element]) -> list[Element]:
    return [child for holder in holders for child in holder.iterchildren(*COMPONENTS)]


def _is_bare(component: Element) -> bool:
    return not _components([component])


def _merge_lists(brief: Element, details: list[Element], *, is_overview: bool) -> None:
    names = {component: _names(component) for component in _components(details)}
    by_name: dict[str, list[Element]] = {}
    for component, both in names.items():
        for name in set(filter(None, both)):
            by_name.setdefault(name, []).append(component)
    for component in _components([brief]):
        unitid, title = _names(component)
        by_title = by_name.get(title, [])
        if is_overview:
            twins = [c for c in by_name.get(unitid, []) if names[c][0] == unitid]
            twins = [c for c in twins if names[c][1] == title] or twins
            twins = twins or [c for c in by_title if not (unitid and names[c][0])]
        else:
            # Two lists may well have each its "Correspondence", or its "I".
            twins = [c for c in by_title if unitid and names[c] == (unitid, title)]
        if len(twins) == 1:
            brief.remove(component)
            _merge(component, twins[0])
            continue
        # Whichever of them it is, none must seem more open than the overview says.
        for twin in twins:
            for condition in component.iterchildren("accessrestrict", "userestrict", WITHHELD):
                _add(deepcopy(condition), twin)


def _names(component: Element) -> tuple[str, str]:
    """The unitid and the title, without punctuation or a date inside the title."""
    title = component.find("did/unittitle")
    text = line(title)
    for date in () if title is None else title.iter("unitdate"):
        text = text.replace(line(date), "")
    return _words(line(component.find("did/unitid"))), _words(text)


def _words(text: str) -> str:
    return " ".join(re.findall(r"\w+", fold(text)))


def _merge(brief: Element, full: Element) -> None:
    for name in ("id", "level", "otherlevel"):
        if not attribute(full, name) and attribute(brief, name):
            full.set(name, attribute(brief, name))
    _merge_lists(brief, [full], is_overview=True)
    did = full.find("did")
    for element in list(brief):
        if element.tag != "did" or did is None:
            _add(element, full)
            continue
        for part in list(element):
            if part.tag not in _NAMING or did.find(part.tag) is None:
                _add(part, did)
                continue
            for date in list(part.iter("unitdate")):
                _add(date, did)


def _add(element: Element, holder: Element) -> None:
    text = line(element)
    if not text or all(line(other) != text for other in holder.iterchildren(element.tag)):
        element.tail = None
        holder.append(element)
