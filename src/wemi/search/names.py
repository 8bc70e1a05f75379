"""What an entity is, and what to call it."""

import re

from wemi.model.vocabulary import ABES, WEMI
from wemi.search.nodes import Node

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
DESCRIBED_KINDS = {ABES.Oeuvre: "work", ABES.Expression: "expression"}
ENTITY_KINDS = tuple(dict.fromkeys([*_KINDS.values(), *DESCRIBED_KINDS.values()]))
RECORD_KINDS = ("book", "serial", "electronic", "manuscript", "other", "fonds", "unit", "item")

# Leader/06 of a manuscript text, score or map.
_MANUSCRIPTS = ("b", "d", "f")
_BRACKETED = re.compile(r"^\(([^()]*)\)$")
_ACCESS = {"paa": 0, "ng": 1}
_ADDITIONS = (
    WEMI.numerotation,
    WEMI.numero_partie,
    WEMI.nom_partie,
    WEMI.titre_cite,
    ABES.qualificatif,
    WEMI.dates,
)


def entity_kind(entity: Node) -> str:
    kinds = _KINDS | DESCRIBED_KINDS if entity.text(WEMI.vedette) else _KINDS
    return next((kind for name, kind in kinds.items() if entity.is_a(name)), "")


def is_unit(record: Node) -> bool:
    return bool(record.text(WEMI.instrument))


def record_kind(wemi: Node) -> str:
    if is_unit(wemi):
        return "unit" if wemi.text(ABES.fait_partie_de) else "fonds"
    main = wemi.node(WEMI.manifestation_principale) or wemi
    if main.is_a(ABES.Pubserie):
        return "serial"
    if main.is_a(ABES.Electronique):
        return "electronic"
    if main.text(WEMI.code_type_ressource) in _MANUSCRIPTS:
        return "manuscript"
    return "book" if main.is_a(ABES.Imprime) else "other"


def heading(nomen: Node) -> str:
    """A Nomen's value, with the dates and qualifiers that tell it from its namesakes."""
    value = nomen.text(ABES.valeur)
    bare = (_BRACKETED.sub(r"\1", text) for text in nomen.texts(*_ADDITIONS))
    additions = [text for text in bare if text not in value]
    return f"{value} ({' ; '.join(additions)})" if additions else value


def nomens(entity: Node) -> list[Node]:
    """The authority record's heading first, then authorised forms, then variants."""
    every = entity.nodes(ABES.a_pour_nomen)
    if len(every) < 2:
        return every
    preferred, code = entity.texts(WEMI.vedette), entity.text(ABES.id_source)
    return sorted(
        every,
        key=lambda nomen: (
            nomen.iri not in preferred,
            _ACCESS.get(nomen.text(ABES.type_acces), 2),
            # A library is named by its code until some record says more.
            nomen.text(ABES.valeur) == code,
            not nomen.text(WEMI.dates),
        ),
    )


def name(entity: Node, script: str = "") -> str:
    """The preferred heading, in `script` if one is. An entity with none goes by its number."""
    preferred = entity.nodes(WEMI.vedette)
    if script or not preferred:
        preferred = nomens(entity)
        forms = (n for n in preferred if n.text(ABES.type_acces) != "vpa") if script else ()
        preferred = [nomen for nomen in forms if nomen.text(ABES.alphabet) == script] or preferred
    return heading(preferred[0]) if preferred else entity.text(ABES.id_source) or entity.iri


def title(wemi: Node) -> str:
    """The title proper. A unit that has none goes by its shelfmark or its dates."""
    for main in wemi.nodes(WEMI.manifestation_principale):
        for nomen in main.nodes(WEMI.titre_principal):
            parts = nomen.texts(ABES.valeur, WEMI.numero_partie, WEMI.nom_partie)
            return ". ".join([*(part.rstrip(".") for part in parts[:-1]), *parts[-1:]])
    return (is_unit(wemi) and (shelfmark(wemi) or dates(wemi))) or wemi.text(WEMI.identifiant)


def shelfmark(unit: Node) -> str:
    """A division, such as a folio, means little without the shelfmark that it divides."""
    own, division = _of_item(unit, ABES.cote), _of_item(unit, WEMI.division_de_cote)
    if own or not division:
        return own
    above = next(filter(None, (_of_item(each, ABES.cote) for each in ancestors(unit))), "")
    return f"{above} / {division}" if above else division


def _of_item(unit: Node, predicate: str) -> str:
    return next((item.text(predicate) for item in unit.nodes(WEMI.item)), "")


def dates(unit: Node) -> str:
    typed = []
    for dating in unit.nodes(WEMI.a_pour_datation):
        text, qualifier = dating.text(WEMI.date_saisie), dating.text(WEMI.nuance_de_date)
        typed.append(f"{text} [{qualifier}]" if qualifier else text)
    return ", ".join(dict.fromkeys(filter(None, typed)))


def holder(wemi: Node) -> Node:
    """The node that has what a record says of its work: with a 579, the Wemi itself."""
    return wemi.node(WEMI.decrit) or wemi


def levels(wemi: Node) -> list[Node]:
    """The nodes that hold a record's description, its items apart."""
    return [holder(wemi), *wemi.nodes(WEMI.expression), *wemi.nodes(WEMI.manifestation_principale)]


def ancestors(unit: Node) -> list[Node]:
    """From the parent up to the fonds."""
    found: dict[str, Node] = {}
    while (parent := unit.node(ABES.fait_partie_de)) and parent.iri not in found:
        found[parent.iri] = unit = parent
    return list(found.values())


def library(item: Node) -> Node | None:
    sets = (each for each in item.nodes(ABES.fait_partie_de) if each.is_a(ABES.Fonds))
    return next((fonds.node(ABES.a_pour_contributeur) for fonds in sets), None)


def role(contribution: Node) -> str:
    """A role's French label. A primary responsibility with no known role is no mere contributor."""
    label = contribution.text(ABES.role)
    is_creator = label == "Contributeur" and contribution.text(WEMI.responsabilite_principale)
    return "Créateur" if is_creator else label
