"""Views of the graph: RDF, Dublin Core, MARC and ISAD(G). They never see an input file."""

from wemi.views.exporting import export_store
from wemi.views.files import export
from wemi.views.names import VIEWS, view_for

__all__ = ["VIEWS", "export", "export_store", "view_for"]
