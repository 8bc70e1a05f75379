"""One MARC 21 record to triples. docs/mapping-marc21.md gives the rules field by field."""

from wemi.formats.marc21.dialect import Marc21

FORMAT = Marc21()
