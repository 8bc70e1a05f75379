"""The options that one file is built with, once the store has added those that it remembers."""

from dataclasses import dataclass, replace
from functools import cached_property

from wemi.pipeline.options import Options, Settings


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
