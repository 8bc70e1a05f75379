"""Finding aids to triples. docs/ead.md describes the result."""

from functools import partial

from wemi.formats.archival import archival_versions
from wemi.formats.ead.finding_aid import map_finding_aid
from wemi.formats.ead.header import detect
from wemi.formats.format import Format, Versions
from wemi.profiles import Profile
from wemi.read.records import FindingAid

__all__ = ["FORMAT", "detect", "map_finding_aid"]


class _Ead(Format):
    def profile_name(self, document: FindingAid, of_file: str) -> str:
        return detect(document)

    def map(self, document: FindingAid, profile: Profile, with_internal: bool) -> Versions:
        mapping = partial(map_finding_aid, document, profile)
        return archival_versions(mapping, document.diagnostics, with_internal)


FORMAT = _Ead()
