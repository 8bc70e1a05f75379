"""An index of the store, for finding words and for listing what cites an entity."""

from wemi.search.finding import Results, Search
from wemi.search.index import Index

__all__ = ["Index", "Results", "Search"]
