"""Both versions of EAC-CPF under one set of names.

They are those of 2.0 in lower case, which is also how EAD3 spells dates, lists and chronologies.
"""

from copy import deepcopy

from lxml.etree import _Element as Element

_ELEMENTS = {
    "componententry": "part",
    "entityid": "identityid",
    "nameentryparallel": "nameentryset",
    "placeentry": "placename",
    "relationentry": "part",
    "citation": "reference",
    # As EAD's rules for text know them.
    "abstract": "p",
    "level": "list",
    "outline": "list",
    "span": "emph",
}
_ATTRIBUTES = {
    "languageofelement": "lang",
    "cpfrelationtype": "relationtype",
    "resourcerelationtype": "relationtype",
    "functionrelationtype": "relationtype",
    "valueuri": "href",
}
_TARGETS = {"cpfrelation": "agent", "resourcerelation": "resource", "functionrelation": "function"}
_FOREIGN = ("objectxmlwrap", "objectbinwrap")


def unified(root: Element) -> Element:
    """A copy, without the documents in other formats that a record may wrap."""
    root = deepcopy(root)
    for element in list(root.iter()):
        name = element.tag.lower()
        element.tag = _ELEMENTS.get(name, name)
        stated = {str(key).lower(): str(value) for key, value in element.items()}
        element.attrib.clear()
        element.attrib.update({_ATTRIBUTES.get(key, key): value for key, value in stated.items()})
        if name in _TARGETS:
            element.tag = "relation"
            element.set("targettype", _TARGETS[name])
    for wrapper in list(root.iter(*_FOREIGN)):
        del wrapper[:]
        wrapper.text = None
    return root
