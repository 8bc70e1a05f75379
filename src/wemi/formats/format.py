"""What a format must do for a run to map its documents."""

from typing import Any, NamedTuple

from wemi.model.mapped import Mapped
from wemi.profiles import Profile


class Versions(NamedTuple):
    whole: Mapped
    """What is to be stored."""
    public: Mapped | None = None
    """The document mapped again without what is private, if only that can take it out."""
    withheld: int = 0
    """How many values `public` lacks."""


class Format:
    """Each format's folder has an instance of a subclass, as its `FORMAT`.

    A `document` is what read/ makes of one record or finding aid in that format.
    """

    def profile_name(self, document: Any, of_file: str) -> str:
        """The packaged profile that suits a document. `of_file` is the one found for its file."""
        return "generic"

    def map(self, document: Any, profile: Profile, with_internal: bool) -> Versions:
        """The document's triples. The result depends on nothing but the arguments."""
        raise NotImplementedError
