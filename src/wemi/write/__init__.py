"""Records and triples to files: MARC, the RDF syntaxes and VoID.

It knows no store.
"""
