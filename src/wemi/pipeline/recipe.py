"""The options that one file is built with, once the store has added those that it remembers."""

from dataclasses import dataclass, replace
from functools import cached_property

from wemi.pipeline import digests
from wemi.pipeline.options import Options, Settings
from wemi.pipeline.outcome import Input
from wemi.read import Piece
from wemi.read.inputs import given_charset


@dataclass(frozen=True, eq=False)
class Recipe:
    options: Options
    clue: str
    """The profile that detection finds for the file; empty if only a worker will know."""
    profile_option: str
    """The user's choice of profile, now or earlier. `options` may also fix a detected one."""
    supersedes: str = ""
    """The profile that this very catalogue had until now."""

    @cached_property
    def settings(self) -> Settings:
        shapes = self.options.shapes if self.options.validate else ()
        return Settings.of(replace(self.options, shapes=shapes))

    @cached_property
    def unvalidated(self) -> Settings:
        return Settings.of(replace(self.options, validate=False, shapes=()))

    @cached_property
    def checked(self) -> bytes:
        return digests.validation_digest(self.settings)

    @cached_property
    def _mapping(self) -> bytes:
        return digests.mapping_digest(self.unvalidated)

    def applied(self, item: Input) -> Input:
        """The item, ready to be mapped this way."""
        if self.options.encoding and isinstance(item.content, Piece):
            charset = given_charset(self.options.encoding)
            if charset.given:
                item = item._replace(content=item.content._replace(charset=charset))
        return item._replace(recipe=self, source=digests.source_digest(item, self._mapping))
