"""The profiles that a store's catalogues were built with, for the exports that need them."""

from wemi import profiles
from wemi.profiles import Profile
from wemi.store import Snapshot


def profile_of(store: Snapshot, base: str, name: str, given: str | None = None) -> Profile | None:
    """`given` is a `--profile`, which wins. Records that came from a dump have no `name`."""
    files = (
        one.profile_option for one in store.catalogues if (one.base, one.profile) == (base, name)
    )
    choice = given or next(filter(None, files), name)
    return profiles.load(choice, base=base) if choice else None
