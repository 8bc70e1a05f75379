"""Finding aids to triples. docs/ead.md describes the result."""

from wemi.formats.ead.finding_aid import map_finding_aid
from wemi.formats.ead.header import detect

__all__ = ["detect", "map_finding_aid"]
