"""Whatever is typed in whatever field, a record is mapped, comes back, and keeps its secrets."""

import pyoxigraph as ox
from hypothesis import given, settings
from hypothesis import strategies as st

from wemi.formats.marc21.dialect import rule_tables
from wemi.formats.public import public_triples
from wemi.read.records import Record
from wemi.views.unimarc import layout

from support.marc21 import AUTHORITY, BOOK, HOLDINGS, mapped

TEXTS = st.sampled_from(
    [
        *(
            "The tide",
            "Sand, George,",
            "Sand, Mrs.",
            "(Q)",
            "[x :",
            "1999.",
            "a = b : c",
            "x ; y /",
        ),
        *(".", " :", "= z", "()", "880-01", "245-01/(3/r", "700-01", "650-01", "490-00", "aut"),
        *("(DLC)n 79021164", "12", "(X)a|b", "9780374313227 (pbk.)", "engfre", "الأيام،", "a@b ;"),
        *("Hull : Owl, 1901", "http://b.test/x", "'s", "1.1", "A, B, C"),
    ]
)


def tags_of(kind):
    rules = [rule for _, table in rule_tables(kind) for rule in table]
    named = [tag for rule in rules for tag in getattr(rule, "tags", "").split() or [rule[0][:3]]]
    return sorted({tag for tag in named if tag >= "010"})


def records(kind, leader):
    subfield = st.tuples(st.sampled_from("aaaabcdehinpqtuvwxz0123468"), TEXTS)
    field = st.tuples(
        st.sampled_from(tags_of(kind)) | st.sampled_from(["100", "650", "700", "880", "880"]),
        st.text("0124 ", min_size=2, max_size=2),
        st.lists(subfield, min_size=1, max_size=6),
    )
    return st.lists(field, min_size=1, max_size=8).map(
        lambda fields: Record(leader, [("001", "", [("", "1")]), *fields], format="marc21")
    )


def spaced(record):
    return [(t, i, [(c, " ".join(v.split())) for c, v in each]) for t, i, each in record.fields]


@settings(max_examples=300)
@given(
    records("bibliographic", BOOK) | records("authority", AUTHORITY) | records("holdings", HOLDINGS)
)
def test_any_record_comes_back(record):
    result, graph = mapped(record), ox.Store()
    graph.load(result.own + result.shared, ox.RdfFormat.N_TRIPLES)
    iri = result.descriptions[0].iri
    assert spaced(layout.replay(graph, [iri])[iri].record) == spaced(record)


@settings(max_examples=100)
@given(records("bibliographic", BOOK), st.sampled_from(["541", "561", "583", "590"]))
def test_no_other_field_lets_a_private_one_out(record, tag):
    record.fields += [
        (tag, "0 ", [("a", "SECRET")]),
        ("880", "1 ", [("6", f"{tag}-01"), ("a", "SECRET")]),
    ]
    result = mapped(record)
    public = public_triples(result.own.encode(), result.shared.encode())
    assert b"SECRET" not in public.own + public.shared
