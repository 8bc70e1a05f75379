"""The relations by which the index lists what cites an entity, and pages ask for those lists."""

from functools import cache

from pyoxigraph import NamedNode, parse

from wemi.model.resources import ONTOLOGY
from wemi.model.vocabulary import ABES, OWL, WEMI

BOX_PARTS = (
    ABES.a_pour_sujet_principal,
    ABES.a_pour_specification_sujet,
    ABES.a_pour_specification_lieu,
    ABES.a_pour_specification_temps,
)
OF_EXPRESSION = "edition-of "
"""Before an expression's IRI, the relation from each of its editions to their work."""
WORKS_BY, WORKS_ABOUT = "works-by ", "works-about"
"""Relations that list each work once. The first is followed by a role."""


@cache
def record_links() -> frozenset[str]:
    """The properties by which one record cites another, such as its series or its original."""
    quads = parse(path=ONTOLOGY / "links.ttl")
    linking = (quad.subject for quad in quads if str(quad.object) == OWL.ObjectProperty)
    plumbing = (WEMI.a_pour_lien, WEMI.cible)
    return frozenset(str(p) for p in linking if isinstance(p, NamedNode) and str(p) not in plumbing)
