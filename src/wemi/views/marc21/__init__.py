"""MARC 21 from the UNIMARC that the graph gives. docs/marc.md has the crosswalk."""

from wemi.views.marc21.conversion import convert

__all__ = ["convert"]
