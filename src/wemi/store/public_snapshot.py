"""What is public in a store: its graph, its records, and the remarks on them."""

from functools import cached_property
from pathlib import Path

from wemi.formats.public import version
from wemi.model.quotes import WITHHELD, quoting_only
from wemi.store.entry import unpack
from wemi.store.remarks import DiagnosticKind, StoredDiagnostic
from wemi.store.snapshot import Snapshot, open_snapshot


class PublicSnapshot(Snapshot):
    is_public = True

    def __init__(self, whole: Snapshot) -> None:
        """Another face of an open snapshot. Closing it closes that one too."""
        # What that one has worked out and cached is the staff's.
        vars(self).update({k: v for k, v in vars(whole).items() if not hasattr(Snapshot, k)})
        # Kept, since it lets go of the generation when it is collected.
        self._whole = whole
        self._texts: dict[str, str | None] = {}

    def close(self) -> None:
        vars(self).pop("graph", None)
        self._whole.close()

    @cached_property
    def institutions(self) -> tuple[str, ...]:
        known = self._whole.institutions
        return tuple(code for code in known if self.descriptions(institution=code, limit=1))

    @cached_property
    def remark_kinds(self) -> list[DiagnosticKind]:
        return [
            kind._replace(example=self.remarks(kind.code, limit=1)[0].message)
            for kind in super().remark_kinds
        ]

    def _remarks(self, where: str, *values: object) -> list[StoredDiagnostic]:
        return list(map(self._censored, super()._remarks(where, *values)))

    def _censored(self, remark: StoredDiagnostic) -> StoredDiagnostic:
        """It quotes only what the public graph holds: the reader quotes what was never stored."""
        if (text := self._text_of(remark.key)) is None:
            listing = self.description(remark.iri)
            iri = remark.iri if listing and not listing.deleted else ""
            return remark._replace(message=WITHHELD, title="", file="", iri=iri, details={})
        if remark.origin == "diagnostic":
            return remark._replace(message=quoting_only(text, remark.message))
        value = remark.details.get("value", "")
        if value in text:
            return remark
        # A shape's message may hold the value, in any spelling.
        bare = value[1 : value.rfind('"')] if value.startswith('"') else value
        is_quoted = "\\" in bare or bare in remark.message
        details = remark.details | {"value": WITHHELD}
        return remark._replace(message=WITHHELD if is_quoted else remark.message, details=details)

    def _text_of(self, key: str) -> str | None:
        """A record's public triples; None if its remarks are about another version of it."""
        if key not in (texts := self._texts):
            ((record,),) = self._rows("SELECT record FROM records WHERE key = ?", key)
            own, text = unpack(self.packed(record)).own, self.triples_of(record).decode()
            # Only the last is kept: a finding aid's remarks come one after another.
            texts = self._texts = {key: None if version.is_stated(own) else text}
        return texts[key]


def open_public(path: str | Path) -> Snapshot:
    """Open what is public in a store of today's format."""
    return PublicSnapshot(open_snapshot(path))
