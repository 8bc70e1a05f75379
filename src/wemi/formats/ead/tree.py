"""The public units of a finding aid: their tree, their order and their names."""

from __future__ import annotations

from collections import Counter
from copy import deepcopy
from dataclasses import dataclass
from typing import TYPE_CHECKING

from wemi.formats.ead.text import UNITS, attribute, fold, line
from wemi.model.diagnostics import Diagnostic
from wemi.model.iris import digest

if TYPE_CHECKING:
    from lxml.etree import _Element as Element


@dataclass(slots=True)
class Place:
    """Where a unit stands."""

    element: Element
    name: str
    """Unique in the finding aid: the unit's @id if it can be."""
    parent: Place | None
    rank: int
    depth: int
    children: int = 0


def is_internal(element: Element) -> bool:
    return fold(element.get("audience") or "") == "internal"


def public(root: Element) -> tuple[Element, int]:
    """The finding aid without what is internal, and the number of elements left out."""
    if not any(map(is_internal, root.iterfind(".//*[@audience]"))):
        return root, 0
    root = deepcopy(root)
    before = size(root)
    for element in root.findall(".//*[@audience]"):
        parent = element.getparent()
        if parent is not None and is_internal(element):
            # lxml removes the text that follows an element along with it.
            if (previous := element.getprevious()) is not None:
                previous.tail = (previous.tail or "") + (element.tail or "")
            else:
                parent.text = (parent.text or "") + (element.tail or "")
            parent.remove(element)
    return root, before - size(root)


def hidden_restrictions(root: Element) -> int:
    """How many public units have only internal access conditions, under others that are public."""
    shown: dict[Element, bool] = {}
    for note in root.iter("accessrestrict"):
        unit = next(note.iterancestors(*UNITS), None)
        if unit is not None and not _is_hidden(unit):
            shown[unit] = shown.get(unit, False) or not _is_hidden(note)
    hiding = (unit for unit, is_shown in shown.items() if not is_shown)
    return sum(any(map(shown.get, unit.iterancestors())) for unit in hiding)


def _is_hidden(element: Element) -> bool:
    return is_internal(element) or any(map(is_internal, element.iterancestors()))


def size(element: Element) -> int:
    return sum(1 for _ in element.iter())


def places(root: Element, top_name: str, diagnostics: list[Diagnostic]) -> list[Place]:
    """Every unit, in the order of the file. `top_name` is for a first unit that has no @id."""
    elements = list(root.iter(*UNITS))
    declared = {attribute(element, "id") for element in elements}
    found: dict[Element, Place] = {}
    taken: set[str] = set()
    lookalikes: Counter[str] = Counter()
    tops = 0
    for element in elements:
        parent = next((found[up] for up in element.iterancestors() if up in found), None)
        name = attribute(element, "id")
        if not name and not found and top_name not in declared:
            name = top_name
        elif not name or name in taken:
            repeated, name = name, _name_from_content(element, parent, declared, lookalikes)
            if repeated:
                message = f'id="{repeated}" is used again on line {element.sourceline}'
                diagnostics.append(
                    Diagnostic("ead-repeated-id", "warning", f"{message}; that unit is {name}")
                )
        taken.add(name)
        if parent:
            parent.children += 1
            found[element] = Place(element, name, parent, parent.children, parent.depth + 1)
        else:
            tops += 1
            found[element] = Place(element, name, None, tops, 0)
    return list(found.values())


def _name_from_content(
    element: Element, parent: Place | None, declared: set[str], lookalikes: Counter[str]
) -> str:
    """A name that survives the insertion of other units, and the correction of notes."""
    signs = [line(element.find(f"did/{tag}")) for tag in ("unitid", "unittitle", "unitdate")]
    # A shelfmark is enough, so that correcting the title does not rename the unit.
    content = "\n".join([parent.name if parent else "", *(signs[:1] if signs[0] else signs)])
    while True:
        lookalikes[content] += 1
        name = "u" + digest(f"{content}\n{lookalikes[content]}")
        if name not in declared:
            return name
