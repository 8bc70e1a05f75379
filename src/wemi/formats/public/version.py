"""A record's public version, for what only mapping it again can take out.

Internal EAD, and a field that a profile makes private, may end up anywhere: in a joined title, a
rank, an IRI. So the record is also mapped without them, and `wemi:version_publique` holds the
difference, a line for each of: the number of values withheld; `-` and a node, or a node and a
property, that the record's public version does not have as stated; `+` and an own triple, or `*`
and a shared one, that it has instead.
"""

from collections import defaultdict

from wemi.model.diagnostics import WemiError
from wemi.model.statements import spans, spelt, stating, subject_of, text_of, without
from wemi.model.triples import says
from wemi.model.vocabulary import WEMI

_VERSION = spelt(WEMI.version_publique)

Triples = tuple[bytes, bytes]
"""Own and shared."""


def stated(record: str, whole: Triples, public: Triples, withheld: int) -> bytes:
    """The triple that gives the node `record` its public version."""
    before, after = _by_place(whole), _by_place(public)
    nodes = {place.partition(b" ")[0] for place in after}
    changes = set()
    for place in before.keys() | after.keys():
        if (lines := after.get(place, set())) != before.get(place):
            node = place.partition(b" ")[0]
            changes |= {b"-" + (place if node in nodes else node), *lines}
    text = b"\n".join([b"%d" % withheld, *sorted(changes)]).decode()
    return f"<{record}> {says(WEMI.version_publique, text)} .\n".encode()


def is_stated(own: bytes) -> bool:
    return bool(stating(own, _VERSION))


def applied(own: bytes, shared: bytes) -> tuple[bytes, bytes, int]:
    """The record's public version, and how many values that lacks; or the record as it is."""
    if not (versions := stating(own, _VERSION)):
        return own, shared, 0
    count, *changes = text_of(versions[0]).encode().split(b"\n")
    gone = {change[1:] for change in changes if change.startswith(b"-")}

    def edited(ntriples: bytes, sign: bytes) -> bytes:
        kept = [
            line
            for line in ntriples.split(b"\n")[:-1]
            if line.partition(b" ")[0] not in gone and _place(line) not in gone
        ]
        added = [change[1:] for change in changes if change.startswith(sign)]
        if len(versions) > 1 or not count.isdigit() or not all(map(_is_triple, added)):
            raise WemiError(f"{subject_of(versions[0])}: its wemi:version_publique is damaged")
        return b"\n".join([*kept, *added, b""])

    return edited(without(own, spans(own, _VERSION)), b"+"), edited(shared, b"*"), int(count)


def _by_place(triples: Triples) -> dict[bytes, set[bytes]]:
    found = defaultdict(set)
    for sign, ntriples in zip((b"+", b"*"), triples, strict=True):
        for line in ntriples.split(b"\n")[:-1]:
            found[_place(line)].add(sign + line)
    return dict(found)


def _place(line: bytes) -> bytes:
    """Its subject and its predicate."""
    return line[: line.find(b" ", line.find(b" ") + 1)]


def _is_triple(line: bytes) -> bool:
    from pyoxigraph import RdfFormat, parse

    try:
        return line.endswith(b" .") and len(list(parse(line, RdfFormat.N_TRIPLES))) == 1
    except SyntaxError:
        return False
