"""A store as the public may see it: every way of reading it gives only what is public."""

import os
import shutil
import tempfile
import weakref
from collections.abc import Callable
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path
from typing import Any

from pyoxigraph import NamedNode, Store

from wemi.model.public import public_triples, version
from wemi.model.public.quotes import WITHHELD, quoting_only
from wemi.store import ledger, public_graph
from wemi.store.listings import Listing
from wemi.store.remarks import Remark, RemarkKind
from wemi.store.snapshot import Snapshot, open_snapshot


class PublicSnapshot(Snapshot):
    is_public = True

    def __init__(self, whole: Snapshot, announce: Callable[[str], None] = lambda _: None) -> None:
        """Another face of an open snapshot. Closing it closes that one too."""
        vars(self).update(vars(whole))
        for name in ("graph", "graph_path", "remark_kinds"):
            vars(self).pop(name, None)
        # Kept, since it lets go of the generation when it is collected.
        self._whole, self._announce = whole, announce
        self._discard: Callable[[], object] = lambda: None
        self._texts: dict[str, str | None] = {}

    def __getattr__(self, name: str) -> Any:
        """The graph is made when it is first wanted: a dump is written from the ledger alone."""
        if name not in ("graph", "graph_path"):
            raise AttributeError(name)
        self.open_graph(None)
        return vars(self)[name]

    def open_graph(self, earlier: Snapshot | None) -> None:
        """With the public snapshot before this one, a small update costs little."""
        folder = self.whole_graph_path / public_graph.folder_name()
        with ledger.explained(self.path, "cannot set apart what is public"):
            if not (folder.is_dir() or os.access(folder.parent, os.W_OK)):
                folder = Path(tempfile.mkdtemp(prefix="wemi-public-"), folder.name)
                self._discard = weakref.finalize(self, shutil.rmtree, folder.parent, True)
            if not folder.is_dir():
                public_graph.derive(self, folder, earlier, self._announce)
            self.graph_path, self.graph = folder, Store.read_only(str(folder))

    def close(self) -> None:
        self._whole.close()
        vars(self).pop("graph", None)
        self._discard()

    def may_withhold(self, iri: str) -> bool:
        return self._whole.may_withhold(iri)

    def triples_of(self, record: int) -> bytes:
        return b"".join(public_triples(*self.whole_record(record))[:2])

    def descriptions(self, *, after: int = 0, limit: int = 100, **filters: Any) -> list[Listing]:
        found: list[Listing] = []
        while wanted := limit - len(found):
            page = super().descriptions(after=after, limit=wanted, **filters)
            found += filter(self._is_shown, page)
            if len(page) < wanted:
                break
            after = page[-1].sequence
        return found

    def changed_since(self, generation: int, *, after: int = 0, limit: int = 1000) -> list[Listing]:
        """A unit that has become internal is given as deleted."""
        after = max(after, self._first_sequence("generation > ?", generation) - 1)
        page = super().descriptions(after=after, limit=limit)
        return [each if self._is_shown(each) else each._replace(deleted=True) for each in page]

    def description(self, iri: str) -> Listing | None:
        return self._if_shown(super().description(iri))

    def harvested_as(self, oai_identifier: str) -> Listing | None:
        return self._if_shown(super().harvested_as(oai_identifier))

    def identified(self, identifier: str) -> list[Listing]:
        return list(filter(self._is_shown, super().identified(identifier)))

    @cached_property
    def remark_kinds(self) -> list[RemarkKind]:
        return [
            kind._replace(example=self.remarks(kind.code, limit=1)[0].message)
            for kind in super().remark_kinds
        ]

    def _if_shown(self, listing: Listing | None) -> Listing | None:
        return listing if listing and self._is_shown(listing) else None

    def _is_shown(self, listing: Listing) -> bool:
        said = self.graph.quads_for_pattern(NamedNode(listing.iri), None, None)
        return listing.deleted or next(said, None) is not None

    def _remarks(self, where: str, *values: object) -> list[Remark]:
        return list(map(self._censored, super()._remarks(where, *values)))

    def _censored(self, remark: Remark) -> Remark:
        """It quotes only what the public graph holds: the reader quotes what was never stored."""
        if (text := self._text_of(remark.key)) is None:
            iri = remark.iri if self.description(remark.iri) else ""
            return remark._replace(message=WITHHELD, title="", iri=iri, details={})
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
            own, shared = self.whole_record(record)
            text = b"".join(public_triples(own, shared)[:2]).decode()
            # Only the last is kept: a finding aid's remarks come one after another.
            texts = self._texts = {key: None if version.is_stated(own) else text}
        return texts[key]


def open_public(
    path: str | Path,
    earlier: Snapshot | None = None,
    announce: Callable[[str], None] = lambda _: None,
) -> Snapshot:
    """Open what is public in a store, with its graph ready."""
    with ExitStack() as on_failure:
        snapshot = on_failure.enter_context(PublicSnapshot(open_snapshot(path), announce))
        snapshot.open_graph(earlier)
        on_failure.pop_all()
    return snapshot
