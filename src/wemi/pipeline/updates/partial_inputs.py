"""Stops an input that has only part of a record from replacing the whole one.

Each check compares the input with what the store holds, so it needs no word from the input itself.
"""

import re
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import islice

from wemi.formats.public import count_withheld, public_triples
from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.model.mapped import FINDING_AID, MARC_KINDS
from wemi.model.statements import spelt, stating, text_of
from wemi.model.vocabulary import WEMI
from wemi.pipeline import ledger_entries
from wemi.pipeline.updates.seen_records import SeenRecords, Verdict
from wemi.store.entry import Entry, RecordRow, unpack
from wemi.store.update import Update

# One record that loses its last staff note may well be a correction.
_FEWEST_TO_STOP = 2
# A night's work may take the notes, or the last copy, from a few records.
_MORE_THAN_A_FEW = 10
# Weeding takes copies from many records at once, so those must outnumber the others by this much.
_ODDS_FOR_COPIES = 9
# A line of a layout that points to an Item or to its library, and is not a note.
_OF_A_COPY = re.compile(r"(?:9|852).*(?:\t.|[|/])(?:i|rcr)/")


class PartialInputs:
    """Is shown each record that differs from the stored one that it would replace."""

    def __init__(self, update: Update, seen: SeenRecords, *, drops_internal: bool) -> None:
        """`drops_internal`: the user has asked to do without the internal parts of archives."""
        self._update, self._seen, self._drops_internal = update, seen, drops_internal
        self._excerpt = ""
        self._from_dumps: list[RecordRow] = []
        self._without_internal: list[RecordRow] = []
        self._from_marc: list[RecordRow] = []
        self._without_copies: dict[str, list[RecordRow]] = {}
        """By the tag of a field of copies: the records that no longer have any such field."""

    def compare(self, old: RecordRow, new: Entry) -> None:
        row, coverage = new.row, ledger_entries.coverage(new.row)
        is_from_dump = not coverage.profile
        if is_from_dump and row.kind == FINDING_AID:
            had, has = ledger_entries.coverage(old).descriptions, len(new.descriptions)
            if has < had and not self._excerpt:
                self._excerpt = f"{row.file} has {has:,} of the {had:,} units of {row.identifier}"
        before = unpack(self._update.packed(old.key))
        after = unpack(new.packed)
        if not is_from_dump and (copy_tags := _copy_tags(before[0])):
            lost = [tag for tag in copy_tags if not _has_field(tag, *after)]
            # An export without items changes nothing else: a cataloguer has edited any other.
            if lost and _description(before[0]) == _description(after[0]):
                for tag in lost:
                    self._without_copies.setdefault(tag, []).append(row)
            # A public export keeps its copies, so this is a case apart, whatever else goes too.
            if len(lost) == len(copy_tags):
                return
        if not (staff_before := count_withheld(*before)):
            return
        staff_after = count_withheld(*after)
        if is_from_dump:
            if staff_after < staff_before:
                self._from_dumps.append(row)
        elif row.kind in MARC_KINDS:
            # A profile may make a subfield public, and then the record still has it.
            if not staff_after and _subfields(after[0]) < _subfields(before[0]):
                self._from_marc.append(row)
        elif coverage.withheld and not staff_after and not self._drops_internal:
            # With one of these notes, what staff alone saw was a draft, with no internal part.
            notes = {note.code for note in self._update.diagnostics(old.key)}
            if notes.isdisjoint(("ead-draft", "eac-draft", "eac-audience")):
                self._without_internal.append(row)

    def compare_absent(self, key: str) -> None:
        """For a record that a public dump lacks: if it is wholly internal, it was not withdrawn."""
        if not public_triples(*unpack(self._update.packed(key))).own:
            self._from_dumps += self._update.find("key", key)

    def warnings(self) -> list[Diagnostic]:
        """On the MARC records that lose their staff data, where that alone stops nothing."""
        message = "this has none of the staff data of the record that it replaces"
        alone = self._from_marc if len(self._from_marc) < _FEWEST_TO_STOP else []
        return [
            Diagnostic("staff-data-dropped", "warning", message, row.file, row.identifier)
            for row in alone
        ]

    def check(self) -> None:
        stopped = "stopped, with nothing changed:"
        if lacking := self._from_dumps or self._from_public_marc():
            raise WemiError(
                f"{stopped} this input lacks staff data that the store has for {len(lacking):,} "
                f"record(s), such as {lacking[0].identifier} in {lacking[0].file}, as a public "
                "export does. Make a dump with --staff, or MARC without --public; "
                "to lose that data, add --force"
            )
        for tag, losers in sorted(self._without_copies.items()):
            bare = self._prevailing(losers, partial(_has_field, tag), _ODDS_FOR_COPIES)
            if self._are_many(bare):
                raise WemiError(
                    f"{stopped} this input lacks the copies ({tag}) that the store has for "
                    f"{len(bare):,} records, such as {bare[0].identifier} in {bare[0].file}. "
                    "Export them with their items; if those copies are really gone, add --force"
                )
        if self._excerpt:
            raise WemiError(
                f"{stopped} {self._excerpt}, and a finding aid is replaced as a whole; "
                "to drop the other units, add --force"
            )
        for row in self._without_internal[:1]:
            raise WemiError(
                f"{stopped} the store has the internal parts of {row.identifier}, which this run "
                "leaves out; give --include-internal to keep them, or --no-include-internal"
            )

    def _from_public_marc(self) -> list[RecordRow]:
        """The records that lose their staff data, if that is too regular to be corrections."""
        if len(self._from_marc) < _FEWEST_TO_STOP:
            return []
        lacking = self._prevailing(self._from_marc, count_withheld, 1)
        if self._are_many(lacking):
            return lacking
        files = {row.file for row in lacking}
        for verdict in self._seen.verdicts():
            if not files:
                break
            if verdict.live and verdict.file in files and count_withheld(*self._triples(verdict)):
                files.remove(verdict.file)
        return [row for row in lacking if row.file in files]

    def _prevailing(
        self, losers: list[RecordRow], has: Callable[[bytes, bytes], int], odds: int
    ) -> list[RecordRow]:
        """The losers that are over `odds` to each stored record of their file that still `has`."""
        lead = Counter(row.file for row in losers)
        for verdict in self._seen.verdicts():
            if not lead:
                break
            is_rival = verdict.live and not verdict.new and verdict.file in lead
            if is_rival and has(*self._triples(verdict)):
                lead[verdict.file] -= odds
                if lead[verdict.file] <= 0:
                    del lead[verdict.file]
        return [row for row in losers if row.file in lead]

    def _are_many(self, rows: list[RecordRow]) -> bool:
        """Whether they are more than a few, or the whole of a smaller catalogue."""
        if len(rows) < _FEWEST_TO_STOP:
            return False
        catalogue = self._update.history.keys(rows[0].base, rows[0].kind)
        return len(rows) >= len(list(islice(catalogue, _MORE_THAN_A_FEW)))

    def _triples(self, verdict: Verdict) -> tuple[bytes, bytes]:
        staged = verdict.staged
        return unpack(staged.packed if staged else self._update.packed(verdict.key))


def _fields(own: bytes) -> list[str]:
    """The lines of a record's MARC layout, but for its leader."""
    layouts = stating(own, spelt(WEMI.plan_marc))
    return [field for line in layouts for field in text_of(line).split("\n")[1:]]


def _copy_tags(own: bytes) -> set[str]:
    return {field[:3] for field in _fields(own) if _OF_A_COPY.match(field)}


def _description(own: bytes) -> list[str]:
    """The fields from the title to the names, which a layout gives with their values' checksums."""
    return [field for field in _fields(own) if "200" <= field[:3] < "800" and "\t5" not in field]


def _has_field(tag: str, own: bytes, _: bytes) -> bool:
    return any(field.startswith(tag) for field in _fields(own))


def _subfields(own: bytes) -> int:
    """How many subfields a record's MARC layout has: a tab comes before each."""
    return sum(field.count("\t") for field in _fields(own))
