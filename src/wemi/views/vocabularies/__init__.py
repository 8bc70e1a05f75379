"""The entity layer in standard vocabularies: schema.org, IFLA's LRMer, RiC-O and BIBFRAME."""

from wemi.views.vocabularies.describing import of_records, schema_of

__all__ = ["of_records", "schema_of"]
