"""What is public. `public_triples` decides, from one record's triples and nothing else.

So it gives the same answer for a store of any release, and for a dump that was loaded again.
docs/public.md has the rules.
"""

from typing import NamedTuple

from wemi.model.public import marc, version

PRIVACY_VERSION = 1
"""Raise it when these rules change: each store then sets apart what is public again."""


class Public(NamedTuple):
    own: bytes
    shared: bytes
    withheld: int
    """How many subfields, or EAD elements, were left out."""


def public_triples(own: bytes, shared: bytes) -> Public:
    """What may be published of a record's own and shared N-Triples."""
    own, shared, by_mapping = version.applied(own, shared)
    own, shared, by_field = marc.without_private(own, shared)
    return Public(own, shared, by_mapping + by_field)


def count_withheld(own: bytes, shared: bytes) -> int:
    """The `withheld` of `public_triples`, for less work."""
    own, shared, by_mapping = version.applied(own, shared)
    return by_mapping + marc.count_private(own, shared)
