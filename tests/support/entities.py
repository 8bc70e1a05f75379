"""Small catalogues, and the groups that a build makes of them."""

from collections import defaultdict

import wemi

from .records import AUTHORITY, BOOK, record
from .stores import saved

STOKER = "700 #1$aStoker$bBram$f1847-1912$4070"
BASE = "http://example.org/generic/"


def edition(number, title, *fields, year=1990, kind="am", language="101 ##$afre"):
    """`title` is what follows the 200's $a."""
    lines = [f"001 {number}", f"100 ##$a20200101d{year}    k  y0frey50      ba", language]
    leader = BOOK[:6] + kind + BOOK[8:]
    return record("\n".join([*lines, f"200 1#$a{title}", *fields]), leader)


def authority(number, *fields):
    return record("\n".join([f"001 {number}", *fields]), AUTHORITY)


def built(folder, *records, name="kb", **options):
    """Build or update a store, and return the report."""
    options = {"profile": "generic", "validate": False, "force": True, "jobs": 1} | options
    return wemi.build(saved(folder / "in.xml", *records), folder / name, **options)


def ask(folder, pattern, name="kb"):
    """The rows of a pattern, as sorted tuples in the alphabetical order of its variables."""
    with wemi.open(folder / name) as kb:
        rows = kb.query(f"SELECT DISTINCT * {{ {pattern} }}")
    return sorted(tuple(row[key].removeprefix(BASE) for key in sorted(row)) for row in rows)


def partition(folder, pattern):
    """The values of ?member, joined by spaces for each ?group."""
    groups = defaultdict(list)
    for group, member in ask(folder, f"SELECT ?group ?member {{ {pattern} }}"):
        groups[group].append(member)
    return sorted(" ".join(members) for members in groups.values())


def works(folder):
    return partition(folder, "[] a abes:Wemi ; wemi:identifiant ?member ; ^wemi:notice ?group")


def expressions(folder):
    return partition(folder, "[] wemi:identifiant ?member ; wemi:expression/wemi:entite ?group")


def agents(folder):
    """Of the records' first names."""
    first = "[ wemi:rang 1 ; wemi:participant ?group ]"
    return partition(
        folder, f"[] a abes:Wemi ; wemi:identifiant ?member ; wemi:participation {first}"
    )
