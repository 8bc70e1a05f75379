"""What sort of thing a shared node is."""

from typing import Final

from wemi.model.vocabulary import ABES, WEMI

KINDS: Final = {
    ABES.Personne: "person",
    ABES.Collectivite: "body",
    WEMI.Famille: "family",
    ABES.Agent: "agent",
    ABES.Lieu: "place",
    ABES.Temps: "time",
    ABES.Concept: "concept",
    ABES.Oeuvre: "work",
    ABES.Expression: "expression",
    ABES.Manifestation: "edition",
}
"""By class. The first class here that a node has gives its kind."""

AGENTS: Final = ("person", "body", "family", "agent")
TOPICS: Final = ("concept", "place", "time")
TITLES: Final = ("work", "expression")
