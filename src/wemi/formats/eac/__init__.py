"""EAC-CPF authority records, 2010 and 2.0, to triples. docs/eac.md describes the result."""

from wemi.formats.eac.record import map_archival_authority

__all__ = ["map_archival_authority"]
