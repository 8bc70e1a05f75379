"""What sort of thing a record or a named entity is, as `--kind` spells it."""

from wemi.model.vocabulary import ABES, WEMI
from wemi.search.nodes import Node
from wemi.search.records import is_unit

# The first class that an entity has gives its kind.
_KINDS = {
    ABES.Personne: "person",
    ABES.Collectivite: "body",
    WEMI.Famille: "family",
    ABES.Agent: "agent",
    ABES.Lieu: "place",
    ABES.Temps: "period",
    ABES.Concept: "subject",
    ABES.Oeuvre: "title",
    ABES.Expression: "title",
    ABES.Manifestation: "title",
}
# A title is only cited until its authority record is loaded.
_DESCRIBED = {ABES.Oeuvre: "work", ABES.Expression: "expression"}
# By leader/06.
_MANUSCRIPTS = ("b", "d", "f")
_MEDIA = {"i": "sound", "j": "sound", "g": "film", "c": "score", "e": "map"}

AGENT_KINDS = ("person", "body", "family", "agent")
DESCRIBED_KINDS = tuple(_DESCRIBED.values())
ENTITY_KINDS = tuple(dict.fromkeys([*_KINDS.values(), *DESCRIBED_KINDS]))
RECORD_KINDS = (
    *("book", "serial", "electronic", "manuscript", "sound", "film", "score", "map"),
    *("miscellaneous", "other", "fonds", "unit", "item"),
)


def entity_kind(entity: Node) -> str:
    kinds = _KINDS | _DESCRIBED if entity.text(WEMI.vedette) else _KINDS
    return next((kind for name, kind in kinds.items() if entity.is_a(name)), "")


def record_kind(wemi: Node) -> str:
    if is_unit(wemi):
        return "unit" if wemi.text(ABES.fait_partie_de) else "fonds"
    main = wemi.node(WEMI.manifestation_principale) or wemi
    if main.is_a(ABES.Pubserie):
        return "serial"
    if main.is_a(ABES.Electronique):
        return "electronic"
    if (code := main.text(WEMI.code_type_ressource)) in _MANUSCRIPTS:
        return "manuscript"
    return _MEDIA.get(code) or ("book" if main.is_a(ABES.Imprime) else "other")


def filters_of(wemi: Node) -> list[str]:
    """The values of `--kind` that find a record. `other` is wide; `miscellaneous` is its rest."""
    kind = record_kind(wemi)
    if kind == "other":
        return ["miscellaneous", kind]
    return [kind, "other"] if kind in _MEDIA.values() else [kind]
