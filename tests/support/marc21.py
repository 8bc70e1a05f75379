"""MARC 21 records, typed as `support.records` takes them."""

import pyoxigraph as ox

from wemi import profiles
from wemi.formats.marc21 import FORMAT

from support import records

BOOK = "00000nam a2200000 i 4500"
SERIAL = "00000nas a2200000 i 4500"
MUSIC = "00000njm a2200000 i 4500"
AUTHORITY = "00000nz  a2200000n  4500"
HOLDINGS = "00000nx  a22000001n 4500"
BASE = "http://b.test/"


def fixed(dates="s2001    ", language="eng", middle=" " * 17):
    """An 008. `middle` is its positions 18 to 34."""
    return f"008 240101{dates}nyu{middle}{language} d"


def record(text, leader=BOOK):
    made = records.record(text, leader)
    made.format = "marc21"
    return made


def book(text="", number="1", leader=BOOK):
    """It gets an 008 and a 245, unless the text has its own."""
    tags = {line.lstrip()[:3] for line in text.split("\n")}
    usual = [fixed()] * ("008" not in tags) + ["245 00$aTides."] * ("245" not in tags)
    made = record("\n".join([f"001 {number}", *usual, text]), leader)
    made.fields.sort(key=lambda field: field[0] if field[0] < "850" else "850")
    return made


def mapped(each, profile="generic"):
    chosen = profiles.load(profile, base=BASE)
    return FORMAT.map(book(each) if isinstance(each, str) else each, chosen, False).whole


def values(each, pattern, profile="generic"):
    """The sorted values of ?v in a pattern, on the graph of one record."""
    graph, result = ox.Store(), mapped(each, profile)
    graph.load(result.own + result.shared, ox.RdfFormat.N_TRIPLES)
    return records.column(graph, pattern, BASE)


def printed(each):
    """A record's fields, as they are typed here."""
    return [
        f"{tag} {indicators.replace(' ', '#')}"
        + "".join(f"${code}{value}" if code else value for code, value in subfields)
        for tag, indicators, subfields in each.fields
    ]
