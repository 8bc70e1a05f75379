"""One UNIMARC record to triples. docs/mapping.md gives the rules field by field."""

from wemi.formats.unimarc.dialect import map_record

__all__ = ["map_record"]
