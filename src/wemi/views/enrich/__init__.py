"""`export --enrich`: records with the authority numbers and works that matching found."""

from wemi.views.enrich.catalogues import Catalogues, Numbering
from wemi.views.enrich.gains import enriched

__all__ = ["Catalogues", "Numbering", "enriched"]
