"""RDF dumps back to records.

`index` holds a dump on disk, and `splitting` gives each record its own triples again.
"""
