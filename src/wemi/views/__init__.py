"""Views of the graph: RDF, Dublin Core, MARC and ISAD(G). They never see an input file.

`table` lists them, and `exporting` writes one.
"""
