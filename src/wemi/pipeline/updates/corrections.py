"""Says when a record from its source replaces one that was corrected in a dump."""

import re

from wemi.model.diagnostics import Diagnostic, warning
from wemi.model.vocabulary import ABES
from wemi.pipeline import ledger_entries
from wemi.store.entry import Entry, RecordRow, lines, unpack
from wemi.store.update import Update

# A dump does not say which record gave these to a shared node, so they differ with no edit.
_UNATTRIBUTED = (b"<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>", ABES.referentiel.encode())
_TEXT = re.compile(rb'\S+ (\S+) "(.+)"\S* \.')


def undone(old: RecordRow, new: Entry, update: Update) -> Diagnostic | None:
    """Also notes a dump's version that only repeats the source's: losing it will undo nothing."""
    was_dump, is_dump = (not ledger_entries.coverage(row).profile for row in (old, new.row))
    if not (was_dump or is_dump):
        return None
    may_be_edited = was_dump and not update.history.is_unedited(old.key, old.digest)
    if is_dump == may_be_edited:
        return None
    before, after = _statements(update.packed(old.key)), _statements(new.packed)
    if before == after:
        if is_dump:
            update.history.note_unedited(old.key, new.row.digest)
        return None
    if is_dump:
        return None
    message = (
        f"this replaces a version from a dump, which differs{_example(before - after)}: "
        "a correction that was made there is undone; make it in the source too"
    )
    return warning("correction-undone", message)


def _statements(packed: bytes) -> set[bytes]:
    own, shared = map(lines, unpack(packed))
    return {*own, *(line for line in shared if line.split(b" ", 2)[1] not in _UNATTRIBUTED)}


def _example(lost: set[bytes]) -> str:
    """Only a name or a title is quoted, since other values may not be public."""
    for line in sorted(lost):
        if (found := _TEXT.fullmatch(line)) and found[1] == ABES.valeur.encode():
            return f' (it had "{found[2].decode()[:80]}")'
    return ""
