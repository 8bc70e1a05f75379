"""What sort of thing a record or a named entity is, as `--kind` spells it."""

from wemi import codes
from wemi.catalogue.nodes import Node
from wemi.catalogue.structure import is_unit
from wemi.model.kinds import KINDS, TITLES
from wemi.model.vocabulary import ABES, WEMI

# Readers' words for the model's kinds. A title is only cited until its authority record is loaded.
_SPELT = {"time": "period", "concept": "subject", **dict.fromkeys((*TITLES, "edition"), "title")}
_BY_DOCUMENT_KIND = codes.DOCUMENT_KINDS.column("filtre_de_recherche")
_ALSO_OTHER = ("sound", "film", "score", "map")

ENTITY_KINDS = tuple(dict.fromkeys([*(_SPELT.get(k, k) for k in KINDS.values()), *TITLES]))
RECORD_KINDS = (
    *("book", "serial", "electronic", "manuscript", "sound", "film", "score", "map"),
    *("miscellaneous", "other", "fonds", "unit", "item"),
)


def entity_kind(entity: Node) -> str:
    kind = next((kind for name, kind in KINDS.items() if entity.is_a(name)), "")
    return kind if kind in TITLES and entity.text(WEMI.vedette) else _SPELT.get(kind, kind)


def record_kind(wemi: Node) -> str:
    if is_unit(wemi):
        return "unit" if wemi.text(ABES.fait_partie_de) else "fonds"
    main = wemi.node(WEMI.manifestation_principale) or wemi
    if main.is_a(ABES.Pubserie):
        return "serial"
    if kind := _BY_DOCUMENT_KIND.get(main.text(WEMI.code_type_ressource)):
        return kind
    # A dump that another program made has ABES's classes only.
    if main.is_a(ABES.Electronique):
        return "electronic"
    return "book" if main.is_a(ABES.Imprime) else "other"


def filters_of(wemi: Node) -> list[str]:
    """The values of `--kind` that find a record. `other` is wide; `miscellaneous` is its rest."""
    kind = record_kind(wemi)
    if kind == "other":
        return ["miscellaneous", kind]
    return [kind, "other"] if kind in _ALSO_OTHER else [kind]
