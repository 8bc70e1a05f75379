"""Puts in a replayed record what the graph says of it and its layout does not point to.

Only a triple of the record's own nodes, or its link to a shared node, can be an addition. What
other records say of a shared node never is.
"""

from collections import defaultdict

from wemi.model.text import tidy
from wemi.model.vocabulary import PREFIXES
from wemi.read.records import Field, Record
from wemi.views.unimarc import rules
from wemi.views.unimarc.blocks import Description
from wemi.views.unimarc.fields import Draft, Statement, Value, drafts
from wemi.views.unimarc.layout import Replayed
from wemi.views.unimarc.required import general_data, with_years


def with_additions(replayed: Replayed, described: Description) -> Record:
    fields = [(tag, marks, list(subfields)) for tag, marks, subfields in replayed.record.fields]
    said = Said(replayed, described)
    added: list[Field] = []
    for draft in drafts(own_part(described)):
        new = [value for value in draft.values if said.lacks(value)]
        if (index := said.field_of(draft)) is not None:
            for value in new:
                if not value.of_heading or said.points_at(index, value):
                    _insert(described.kind, fields[index], value)
        elif draft.cites or (any(not v.of_heading for v in new) and not _is_among(draft, fields)):
            added.append(draft.finished())
    for field in added:
        _place(fields, field)
    _update_100(fields, described, replayed.record.leader)
    return Record(replayed.record.leader, fields)


def own_part(described: Description) -> Description:
    """Of an entity that two records describe, the graph does not tell which says what."""
    if not any("is_contested" in row for row in described.nodes):
        return described
    return described._replace(rows=[row for row in described.rows if row["level"] != "entity"])


class Said:
    """What a layout points to, and in which of its fields."""

    def __init__(self, replayed: Replayed, described: Description) -> None:
        self._fields = replayed.record.fields
        self._editions = {row["node"] for row in described.nodes if row["level"] == "manifestation"}
        self._sources: dict[Statement, list[int]] = defaultdict(list)
        self._nodes: list[set[str]] = []
        for index, used in enumerate(replayed.used()):
            self._nodes.append({node for (node, _), _ in used})
            self._nodes[-1] |= {node.partition("/nomen/")[0] for node in self._nodes[-1]}
            for (node, name), value in used:
                prefix, _, local = name.partition(":")
                self._sources[node, PREFIXES.get(prefix, prefix) + local, value].append(index)

    def lacks(self, value: Value) -> bool:
        return value.source is not None and not self._holding(value.source)

    def cites(self, nodes: set[str]) -> bool:
        """Whether one field names all of these."""
        return any(nodes <= named for named in self._nodes)

    def points_at(self, index: int, value: Value) -> bool:
        return value.source is not None and value.source[0] in self._nodes[index]

    def field_of(self, draft: Draft) -> int | None:
        """The field of the layout that a draft is another rendering of."""
        found = [
            index
            for value in draft.values
            if value.source and not (value.of_heading and draft.cites)
            for index in self._holding(value.source, alike=draft.tag not in ("010", "856"))
        ]
        if draft.cites:
            found += (index for index, nodes in enumerate(self._nodes) if draft.cites <= nodes)
        # The graph cannot always tell a link's tag, or a name's, from those of its block.
        for length in (3, 1) if draft.cites or draft.tag[0] == "5" else (3,):
            for index in found:
                if self._fields[index][0][:length] == draft.tag[:length]:
                    return index
        return None

    def _holding(self, source: Statement, alike: bool = True) -> list[int]:
        """A layout points to one Manifestation for what is said of them all."""
        node, name, value = source
        nodes = sorted(self._editions) if alike and node in self._editions else [node]
        return [index for each in nodes for index in self._sources.get((each, name, value), ())]


def _is_among(draft: Draft, fields: list[Field]) -> bool:
    texts = [tidy(value.text) for value in draft.values if value.source]
    return any(
        tag == draft.tag and all(any(text == tidy(v) for _, v in subfields) for text in texts)
        for tag, _, subfields in fields
    )


def _insert(kind: str, field: Field, value: Value) -> None:
    """After the last subfield that UNIMARC puts before it."""
    tag, _, subfields = field
    text = tidy(value.text)
    if tag < "010" or any(code == value.code and text == tidy(v) for code, v in subfields):
        return
    if value.of_heading and any(text == tidy(v) for _, v in subfields):
        return
    place = rules.place(kind, tag, value.code)
    earlier = [at for at, (c, _) in enumerate(subfields) if rules.place(kind, tag, c) <= place]
    subfields.insert(earlier[-1] + 1 if earlier else 0, (value.code, value.text))


def _place(fields: list[Field], field: Field) -> None:
    tag, indicators, subfields = field
    tags = [each[0] for each in fields]
    if tag == "001" or (tag < "010" and tag in tags):  # A record with no 001 was given a number.
        return
    if tag in ("700", "710", "720") and not {"700", "710", "720"}.isdisjoint(tags):
        tag = f"{tag[:2]}1"
    earlier = [at for at, other in enumerate(tags) if other <= tag]
    fields.insert(earlier[-1] + 1 if earlier else 0, (tag, indicators, subfields))


def _update_100(fields: list[Field], described: Description, leader: str) -> None:
    """The graph's general data replace the residue's, and a new year fills a blank in them."""
    subfields = next((each for tag, _, each in fields if tag == "100"), [])
    at = next((at for at, (code, _) in enumerate(subfields) if code == "a"), None)
    if at is None:
        return
    typed = subfields[at][1]
    general = general_data(described) or typed
    if described.kind == "bibliographic" and len(general) > 16:
        general = general[:9] + typed[9:17].ljust(8) + general[17:]
        imprints = (each for tag, _, each in fields if tag in ("210", "214", "219"))
        # A year that was only read from the imprint is no addition.
        is_dated = any(code in "dh" for each in imprints for code, _ in each)
        is_open = general[8] in "abcg" and general[9:13].isdigit()
        if is_open or not (is_dated or general[9:17].strip()):
            general = with_years(general, described, leader, corrects=False)
    subfields[at] = "a", general
