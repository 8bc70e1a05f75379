"""What takes the place of a node that is gone. Where that is not plain, nothing does."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping

from wemi.entities.descriptions import summarise
from wemi.entities.forwarding.corrections import is_correction
from wemi.entities.forwarding.membership import Membership, of_record
from wemi.entities.forwarding.renewed_works import renewed_works
from wemi.entities.summary import Citation, decode_citation, decode_summary
from wemi.entities.tables import Tables
from wemi.model.kinds import TITLES
from wemi.store.entry import public_graph_of
from wemi.store.former import public_nodes
from wemi.store.update import Update


def successors(update: Update, membership: Membership, gone: Mapping[str, str]) -> dict[str, str]:
    """`gone` gives each node's former group. Its records have the first say, then that group."""
    if not gone:
        return {}
    tables = Tables(update.ledger)
    votes: defaultdict[str, list[str]] = defaultdict(list)
    mistaken: set[str] = set()
    for before, after in update.former_records.versions():
        if after and any(node in gone for node in public_nodes(before)):
            for node, heir in _moved_nodes(before, after):
                votes[node].append(heir)
            versions = _Versions(before, after)
            for node, heir in versions.corrected_headings(gone, tables):
                votes[node].append(heir)
            mistaken.update(versions.exchanged_titles())
    unused = membership.unused_names.intersection(gone)
    for (node, record), identity in sorted(tables.identities(unused).items()):
        if record:
            votes[node].append(identity.group)
    heirs = {node: _commonest(some) for node, some in votes.items() if node in gone}

    # A group lives on in the members that are left, or else in the successor of one of them.
    by_group = {gone[node]: heirs[node] for node in sorted(heirs, reverse=True)}
    by_group |= _in_largest_parts(membership.survivors(set(gone.values())))
    left = {group for group in gone.values() if group not in by_group}
    by_group |= renewed_works(update.layer, membership, left, heirs)
    found = {node: by_group[group] for node, group in gone.items() if group in by_group}
    return {node: heir for node, heir in found.items() if node not in mistaken} | heirs


def _moved_nodes(before: bytes, after: bytes) -> Iterator[tuple[str, str]]:
    """A 579, or a 001 that it lacked, changes the start of the IRIs of a record's own nodes."""
    old, new = of_record(before), of_record(after)
    if old and new and old[1] != new[1]:
        old_root, new_root = (members[1][0].removesuffix("wemi") for members in (old, new))
        yield from ((old_root + level, new_root + level) for level in "we")
        for node, group in old:
            moved = new_root + node.removeprefix(old_root)
            if node == group and node.startswith(old_root) and (moved, moved) in new:
                yield node, moved


class _Headings:
    """The shared nodes that one version of a record cites."""

    def __init__(self, packed: bytes) -> None:
        summary = decode_summary(summarise(public_graph_of(packed)))
        self.forms: defaultdict[str, list[Citation]] = defaultdict(list)
        for node, citation, _ in summary.citations:
            self.forms[node].append(decode_citation(citation))
        self.by_description = {iri: cited for iri, _, cited in summary.descriptions}
        """The nodes of the record, or of each unit, and whether each has a role in it."""
        if len(self.by_description) == 1:
            # A series, or an authority's related name, is cited too.
            ((iri, cited),) = self.by_description.items()
            self.by_description[iri] = dict.fromkeys(self.forms, False) | cited

    def kind_of_title(self, node: str) -> str:
        titles = (each for each in self.forms[node] if each.kind in TITLES and each.form.label)
        return next((each.kind for each in titles), "")


class _Versions:
    """A record or a finding aid, before and after the update."""

    def __init__(self, before: bytes, after: bytes) -> None:
        self._old, self._new = _Headings(before), _Headings(after)

    def corrected_headings(
        self, gone: Collection[str], tables: Tables
    ) -> Iterator[tuple[str, str]]:
        for description, lost, gained in self._changes():
            for node in filter(gone.__contains__, lost):
                found = [other for other in gained if self._is_corrected(node, other)]
                if len(found) == 1:
                    # A name that has namesakes may mean one of them in this record.
                    meant = tables.identities(found).get((found[0], description))
                    yield node, meant.group if meant else found[0]

    def exchanged_titles(self) -> list[str]:
        """The works or expressions that it cited by title, if it cites others in their place.

        One that has only a number, as in many a 579, means no more than the work of its records.
        """
        found = []
        for _, lost, gained in self._changes():
            kinds = {self._new.kind_of_title(node) for node in gained} - {""}
            found += [node for node in lost if self._old.kind_of_title(node) in kinds]
        return found

    def _changes(self) -> Iterator[tuple[str, list[str], list[str]]]:
        """Each description, the nodes that it has lost, and those that it cites in a new way."""
        old, new = self._old.by_description, self._new.by_description
        if len(old) == len(new) == 1:
            old = dict(zip(new, old.values(), strict=True))  # A 579 changes its IRI.
        for iri in sorted(old.keys() & new.keys()):
            lost = sorted(old[iri].keys() - new[iri].keys())
            yield iri, lost, sorted(node for node, _ in new[iri].items() - old[iri].items())

    def _is_corrected(self, node: str, other: str) -> bool:
        return any(
            is_correction(node, old, other, new)
            for old in self._old.forms[node]
            for new in self._new.forms[other]
        )


def _in_largest_parts(survivors: Iterable[tuple[str, str, str]]) -> dict[str, str]:
    """For each former group, a member of the largest of the groups that it has become."""
    members: defaultdict[str, dict[str, str]] = defaultdict(dict)
    for former, node, group in sorted(survivors, key=lambda row: (len(row[1]), row[1])):
        members[former][node] = group
    found = {}
    for former, groups in members.items():
        # A group's name goes with its own node, if that is left, and so does the rest of the group.
        largest = groups.get(former) or _commonest(groups.values())
        nodes = [node for node, group in groups.items() if group == largest]
        found[former] = former if former in nodes else nodes[0]
    return found


def _commonest(values: Iterable[str]) -> str:
    """Of equals, the first."""
    return Counter(values).most_common(1)[0][0]
