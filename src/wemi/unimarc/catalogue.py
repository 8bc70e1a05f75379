"""A profile, made ready for the many records that are mapped with it."""

from typing import Final, final

from wemi.model.memo import Memo
from wemi.model.triples import origin
from wemi.profiles import Profile


@final
class Cited:
    """The shared entity that a heading names."""

    def __init__(self, iri: str, number: str, *, is_authority: bool) -> None:
        self.iri = iri
        self.number = number
        """The authority number, or the key of an entity that has none."""
        self.is_authority = is_authority
        self.is_doubtful = False
        """It is cited by a PPN that is none."""
        self.nomen = ""
        """The IRI of the Nomen, unless the field holds only a number."""
        self.heading = ""
        self.triples = b""
        self.slots: list[str] = []


@final
class Catalogue:
    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        self.base = profile.base
        self.authorities = profile.authorities
        self.origin = origin("MARC", profile.actor)
        # Catalogues cite the same few thousand subjects and authors over and over.
        self.cited: Memo[Cited] = Memo(4096)


_RECENT: Final[list[Catalogue]] = []
_MOST_RECENT: Final = 4


def catalogue_of(profile: Profile) -> Catalogue:
    for known in _RECENT:
        if known.profile is profile:
            return known
    # A worker gets a copy of the profile with each batch. Equality would miss a table's order.
    for known in _RECENT:
        if repr(known.profile) == repr(profile):
            known.profile = profile
            return known
    _RECENT.append(catalogue := Catalogue(profile))
    del _RECENT[:-_MOST_RECENT]
    return catalogue
