"""Lasting IRIs: the one part of the entity layer that depends on the store's history.

`membership` says which group each node was in and is in. `successors` finds what takes the place
of a node that is gone. `table` keeps the former IRIs, and writes their triples.
"""

from wemi.entities.forwarding.table import Forwarding, forward

__all__ = ["Forwarding", "forward"]
