"""Finds the user's shapes that speak of the entity layer, which no single record has."""

import re

from wemi.model import layer_terms
from wemi.model.resources import SHAPES
from wemi.model.vocabulary import RDFS
from wemi.validate.shapes_graph import ShapesGraph
from wemi.validate.terms import SH

_TERMS = layer_terms.CLASSES | layer_terms.PROPERTIES | {RDFS.label}
# In a query, a term ends a prefixed name or an IRI: `wemi:annee`, `...ns#annee>`.
_IN_QUERY = re.compile(rf"[:#](?:{'|'.join(term[:-1].rpartition('#')[2] for term in _TERMS)})\b")


def on_the_layer(shapes: ShapesGraph) -> list[str]:
    """Those of the shapes with targets that use such a term, or use a shape that does."""
    waiting = [
        subject
        for subject, predicate, value in shapes.triples
        if (value in _TERMS or (predicate in (SH.select, SH.ask) and _IN_QUERY.search(value)))
        and not shapes.origins[subject].is_relative_to(SHAPES)
    ]
    found = set(waiting)
    while waiting:
        node = waiting.pop()
        users = {subject for subject, _, value in shapes.triples if value == node}
        waiting += users - found
        found |= users
    return [root for root in shapes.roots() if root in found]
