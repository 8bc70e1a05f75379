"""N-Triples as the mappers and Oxigraph write them: single spaces, and no comments."""

Said = dict[str, list[str]]
"""A node's distinct values, by predicate."""

_CHUNK = 1 << 20


def index(ntriples: str) -> tuple[dict[str, Said], set[str]]:
    """What is said of each subject, and the predicates that are used."""
    nodes: dict[str, Said] = {}
    predicates: dict[str, str] = {}
    several: list[list[str]] = []
    said: Said = {}
    last, start = "", 0
    # A finding aid can have a million lines, so they are never all split at once.
    while start < len(ntriples):
        end = ntriples.find("\n", start + _CHUNK) + 1 or len(ntriples)
        for line in ntriples[start:end].split(" .\n")[:-1]:
            subject, predicate, value = line.split(" ", 2)
            if subject != last:
                said, last = nodes.setdefault(subject, {}), subject
            if predicate in said:
                values = said[predicate]
                if len(values) == 1:
                    several.append(values)
                values.append(value)
            else:
                said[predicates.setdefault(predicate, predicate)] = [value]
        start = end
    for values in several:
        values[:] = dict.fromkeys(values)
    return nodes, set(predicates)
