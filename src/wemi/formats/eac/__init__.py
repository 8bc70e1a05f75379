"""EAC-CPF authority records, 2010 and 2.0, to triples. docs/eac.md describes the result."""

from functools import partial

from wemi.formats.archival import archival_versions
from wemi.formats.eac.record import map_archival_authority
from wemi.formats.format import Format, Versions
from wemi.profiles import Profile
from wemi.read.records import ArchivalAuthority

__all__ = ["FORMAT", "map_archival_authority"]


class _Eac(Format):
    def map(self, document: ArchivalAuthority, profile: Profile, with_internal: bool) -> Versions:
        mapping = partial(map_archival_authority, document, profile)
        return archival_versions(mapping, document.diagnostics, with_internal)


FORMAT = _Eac()
