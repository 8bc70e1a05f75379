"""The label of a subject whose authority number stands for a heading with its subdivisions.

In `607 $9 571 $a France $z 1940-1945`, number 571 is not that of France. The graph gives the number
to the first term, as ABES's table does, so the rest of the heading is read from the subject box.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping

from wemi.entities.summary import Form
from wemi.model.headings import DIVIDER
from wemi.model.record_graph import RecordGraph
from wemi.model.vocabulary import ABES, RDF


def terms_of(graph: RecordGraph, box: str) -> Iterator[str]:
    """The head and the subdivisions of a subject box, in order."""
    rank = 1
    while term := graph.link(box, f"<{RDF.iri}_{rank}>"):
        yield term
        rank += 1


def subdivisions(graph: RecordGraph, is_numbered: Callable[[str], bool]) -> dict[str, list[str]]:
    """For each numbered term, what follows it up to the next number, in each of its headings."""
    found = defaultdict(list)
    for box in graph.subjects(ABES.a_pour_sujet_principal):
        following = ""
        for term in reversed(list(terms_of(graph, box))):
            if is_numbered(term):
                found[term].append(following)
                following = ""
            else:
                wording = graph.heading(graph.link(term, ABES.a_pour_nomen))
                following = f"{DIVIDER}{wording}{following}"
    return found


def common_heading(label: str, forms: Mapping[Form, int]) -> str:
    """As much of a label as its number stands for.

    Records also add subdivisions of their own to a numbered term. So the heading ends where
    some record ends it, or where most of the records stop agreeing.
    """
    head, *rest = label.split(DIVIDER)
    for term in rest:
        longer = f"{head}{DIVIDER}{term}"
        if any(form.label == head for form in forms):
            break
        if 2 * _starting(longer, forms) <= _starting(head, forms):
            break
        head = longer
    return head


def _starting(start: str, forms: Mapping[Form, int]) -> int:
    """How many citations start with these terms."""
    return sum(n for form, n in forms.items() if (form.label + DIVIDER).startswith(start + DIVIDER))
