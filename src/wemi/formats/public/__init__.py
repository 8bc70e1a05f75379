"""What is public. `public_triples` decides, from one record's triples and nothing else.

So it gives the same answer for a store of any release, and for a dump that was loaded again.
docs/public.md has the rules.
"""

from collections.abc import Iterable
from typing import NamedTuple

from wemi.formats.public import passwords, version
from wemi.model.mapped import DumpRecord, Mapped

PRIVACY_VERSION = 1
"""Raise it when these rules or a dialect's change: each store then applies them again."""


class Public(NamedTuple):
    own: bytes
    shared: bytes
    withheld: int
    """How many subfields, or EAD elements, were left out."""


def public_triples(own: bytes, shared: bytes) -> Public:
    """What may be published of a record's own and shared N-Triples."""
    # Not at the top: it loads the mapper, which a store that is only read has no use for.
    from wemi.formats.public import marc

    own, shared, by_mapping = version.applied(own, shared)
    own, shared, by_field = marc.without_private(own, shared)
    own, shared, in_urls = passwords.without_passwords(own, shared)
    return Public(own, shared, by_mapping + by_field + in_urls)


def count_withheld(own: bytes, shared: bytes) -> int:
    return public_triples(own, shared).withheld


def blocks_to_write(
    mapped: Mapped | DumpRecord, is_public: bool
) -> tuple[Iterable[bytes], Iterable[bytes], int]:
    """A record's own and shared blocks, whole or public, and how many values are not public.

    The result is that of `public_triples`, but a layout that is still at hand is not read back.
    """
    from wemi.formats.public import marc

    own, shared = mapped.own_blocks, mapped.shared_blocks
    all_own, all_shared = b"".join(own), b"".join(shared)
    has_password = passwords.has_any(all_own) or passwords.has_any(all_shared)
    if isinstance(mapped, Mapped) and (lines := mapped.marc_lines) and not has_password:
        layout = marc.public_layout(lines, all_shared)
        if is_public and layout.private:
            own = marc.public_own(list(own), mapped.descriptions[0].iri, lines, layout)
        return own, shared, len(layout.private)
    public = public_triples(all_own, all_shared)
    if not is_public:
        return own, shared, public.withheld
    return [public.own], shared if public.shared == all_shared else [public.shared], public.withheld
