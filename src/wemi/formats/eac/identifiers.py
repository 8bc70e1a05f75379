"""The agent's identifiers in other authority files: ISNI, BnF, IdRef, VIAF, Wikidata, GND..."""

import re
from collections import defaultdict

from lxml.etree import _Element as Element

from wemi.formats.eac.context import Context
from wemi.formats.eac.names import last_word
from wemi.formats.ead.numbers import URL
from wemi.formats.ead.text import attribute, fold, line
from wemi.formats.shared_nodes import Kind
from wemi.model import external_ids
from wemi.model.external_ids import ExternalId
from wemi.model.triples import Node
from wemi.model.vocabulary import ABES, OWL, WEMI

WEB_ADDRESS = re.compile(r"https?://[\w-]+(?:\.[\w-]+)+(?:[:/?]\S*)?")
# MARC's $z is a cancelled number too.
_FORMER = re.compile(r"invalid|ancien|former|old|cancel|merged|\$z")


def in_control(control: Element | None) -> list[Element]:
    """The record's other numbers, but for those that no longer hold."""
    numbers = [] if control is None else control.findall("otherrecordid")
    return [e for e in numbers if not _FORMER.search(fold(attribute(e, "localtype")))]


def map_identifiers(
    context: Context, agent: Node, kind: Kind, elements: list[Element], related: list[ExternalId]
) -> None:
    """`related` are those that identity relations give."""
    found = list(related)
    for element in elements:
        text, address = line(element), attribute(element, "href")
        identifier = external_ids.parse(address) or _labelled(element, text)
        if identifier:
            found.append(identifier)
        elif url := next(filter(URL.fullmatch, (address, text)), None):
            # The record's own address, by which others may cite its agent.
            agent.link(OWL.sameAs, url)
        elif url := next(filter(WEB_ADDRESS.fullmatch, (address, text)), None):
            agent.address(ABES.uri, url)
        elif "isni" in fold(f"{attribute(element, 'localtype')} {text}"):
            agent.text(WEMI.isni, text)  # Malformed, as the shapes will say.
        elif element.tag == "identityid":
            agent.text(WEMI.autre_identifiant, text)

    by_scheme: defaultdict[str, list[ExternalId]] = defaultdict(list)
    for identifier in dict.fromkeys(found):
        by_scheme[identifier.scheme].append(identifier)
    for scheme, identifiers in by_scheme.items():
        if len(identifiers) == 1:
            agent.extend(external_ids.same_as(identifiers[0], kind.classes))
            if scheme == "isni":
                agent.text(WEMI.isni, identifiers[0].number)
            continue
        # Libraries have a record for each name that a body has had, and archives one for them all.
        for identifier in identifiers:
            for iri in external_ids.iris(identifier, "agent")[:1]:
                agent.address(ABES.uri, iri)
        numbers = ", ".join(identifier.number for identifier in identifiers)
        message = f"several {scheme} numbers ({numbers}): the agent is joined to none of them"
        context.warn("eac-identity", message)


def _labelled(element: Element, text: str) -> ExternalId | None:
    label = attribute(element, "localtype", "vocabularysource").rpartition(":")[2]
    # The German library network has PPNs of its own, with the same check digit as IdRef's.
    source = "" if fold(label) == "ppn" else last_word(label).replace(" ", "-")
    return external_ids.parse(re.sub(r"(?i)^lccn-", "lccn:", text), source)
