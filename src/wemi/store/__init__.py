"""The embedded store: an Oxigraph graph, and a ledger of which record stated what.

`snapshot` reads it and `update` writes it. docs/store.md describes the format.
"""

from wemi.store.snapshot import Listing, Remark, RemarkKind, Snapshot, open_snapshot

__all__ = ["Listing", "Remark", "RemarkKind", "Snapshot", "open_snapshot"]
