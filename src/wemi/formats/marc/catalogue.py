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
        self.is_koha = "9" in profile.authorities and "3" in profile.authorities
        """Its own numbers are in $9, beside the $3 of the file that a record was copied from."""
        self.origin = origin("MARC", profile.actor)
        # Catalogues cite the same few thousand subjects and authors over and over.
        self.cited: Memo[Cited] = Memo(4096)


_CATALOGUES: Final[Memo[Catalogue]] = Memo(4)


def catalogue_of(profile: Profile) -> Catalogue:
    """A worker gets a copy of the profile with each batch, so it is known by its content."""
    return _CATALOGUES.get(profile.content) or _CATALOGUES.put(profile.content, Catalogue(profile))
