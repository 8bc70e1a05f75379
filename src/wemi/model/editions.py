"""The lasting IRI of an edition, which is the one that other records cite: BASE + 001 + `/m`."""

from collections.abc import Iterable


def edition_iri(main: str, aliases: Iterable[str]) -> str:
    """`aliases` are the nodes that are `owl:sameAs` a record's main Manifestation.

    That one is `m_1` or `m_manifNotice`, as the record has one ISBN or several, and a 579 changes
    the start of its IRI. An archival unit has no alias, and needs none.
    """
    return min((alias for alias in aliases if alias.endswith("/m")), default=main)
