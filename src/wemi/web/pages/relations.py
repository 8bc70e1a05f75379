"""Links between works, expressions or editions, each under the name that its record gives it."""

import re
from collections.abc import Iterator

from wemi.catalogue import naming
from wemi.catalogue.nodes import Node
from wemi.model.layer_terms import UNTITLED
from wemi.model.vocabulary import ABES, WEMI
from wemi.web.page_context import PageContext
from wemi.web.pages.order import in_recorded_order
from wemi.web.pages.values import Facts, Piece, Value, add, authority_of, named, record_of

_MOST_LINKS = 100
# As in "A pour partie [œuvre]", which tells the cataloguer what to link to.
_LEVEL = re.compile(r"\s*(\[[^\]]*\]?|[\]:])\s*$")
# By the third character of an authority's $5, which means other things between agents.
_CODED = {
    **{"a": "derived-from", "c": "derivative", "d": "part-of", "e": "part"},
    **{"f": "complement", "g": "complement-of", "h": "sequel", "i": "sequel-of"},
    **{"l": "inspired-by", "m": "inspired"},
}


def stated(context: PageContext, node: Node, predicate: str) -> Iterator[tuple[str, Value]]:
    """What one property links to, in the record's order."""
    targets = node.nodes(predicate)
    links: dict[str, list[Node]] = {}
    for link in node.nodes(WEMI.a_pour_lien):
        links.setdefault(link.text(WEMI.cible), []).append(link)
    if len(targets) > 1 and (record := authority_of(context, node) or record_of(context, node)):
        targets = in_recorded_order(record, targets, links)
    is_named_by_link = predicate == WEMI.en_relation_avec and _is_title(node)
    for target in targets[:_MOST_LINKS]:
        details = links.get(target.iri, [])
        names = [_name(context, link) for link in details] if is_named_by_link else []
        for name in list(filter(None, names)) or [context.say.term(predicate)]:
            yield name, _cited(context, target, details[0] if details else target)


def add_unanswered(context: PageContext, group: Node, facts: Facts) -> None:
    """The works that name this one, where its own record does not name them in return."""
    shown = {piece.href for values in facts.values() for value in values for piece in value.pieces}
    for link in context.stored.citing(WEMI.cible, group.iri, _MOST_LINKS):
        for owner in context.stored.citing(WEMI.a_pour_lien, link.iri):
            other = told_apart(context, owner) if authority_of(context, owner) else ()
            if other and other[0].href not in shown and _is_title(owner):
                name = _name(context, link) or context.say.term(WEMI.en_relation_avec)
                add(facts, context.say("list-citing", relation=name), Value(other))


def _is_title(node: Node) -> bool:
    return node.is_a(ABES.Oeuvre, ABES.Expression)


def _name(context: PageContext, link: Node) -> str:
    if typed := _LEVEL.sub("", link.text(WEMI.libelle_relation)):
        return typed
    coded = _CODED.get(link.text(WEMI.code_relation)[2:3])
    return context.say(f"relation-{coded}") if coded else ""


def told_apart(context: PageContext, node: Node) -> tuple[Piece, ...]:
    """An adaptation often has its source's title. Of several creators, none comes first."""
    group, name = naming.group(node), named(context, node)
    creators = group.nodes(WEMI.createur)
    details = [named(context, each).text for each in creators if len(creators) == 1]
    details += group.texts(WEMI.premiere_annee)
    return (name, *(Piece(text) for text in details if text not in name.text))


def _cited(context: PageContext, target: Node, link: Node) -> Value:
    name, *known = told_apart(context, target)
    if name.text == UNTITLED:  # The link gave no title, so there is nothing to lead to.
        issn = [f"ISSN {each}" for each in link.texts(ABES.issn)]
        name = Piece(" ; ".join([*link.texts(WEMI.auteur_cite), *issn]) or context.say("untitled"))
    by = known or map(Piece, link.texts(WEMI.auteur_cite, WEMI.responsabilite)[:1])
    details = [*by, *map(Piece, link.texts(ABES.num_vol))]
    return Value((name, *(each for each in details if each.text not in name.text)))
