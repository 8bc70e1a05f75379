"""Legacy tables to UNIMARC records, by a mapping file. docs/migrate.md describes it."""
