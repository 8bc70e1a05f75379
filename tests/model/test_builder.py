"""The quick forms of the builder's parts, against the plain ones."""

from hashlib import blake2b

import pyoxigraph as ox
from hypothesis import given
from hypothesis import strategies as st
from stdnum import isbn

from wemi.model.iris import checks_modulo_11, digest_of, is_ppn
from wemi.model.memo import Memo
from wemi.model.text import tidy
from wemi.model.triples import Graph

AWKWARD = st.text('ab "\\\n\r\t\xa0\x98\x9céœ漢', max_size=4)


@given(st.lists(AWKWARD.filter(bool), min_size=1, max_size=60))
def test_a_node_states_each_text_once_and_in_order(texts):
    graph = Graph(())
    node = graph.own("urn:é")
    for text in texts:
        node.text("<urn:p>", text)
    triples = list(ox.parse(b"".join(graph.own_blocks()), ox.RdfFormat.N_TRIPLES))
    assert [triple.object.value for triple in triples] == list(dict.fromkeys(texts))
    assert {triple.subject.value for triple in triples} == {"urn:é"}


@given(st.lists(AWKWARD, min_size=1, max_size=4))
def test_lines_are_one_literal(lines):
    graph = Graph(())
    graph.own("urn:s").lines("<urn:p>", lines)
    (triple,) = ox.parse(b"".join(graph.own_blocks()), ox.RdfFormat.N_TRIPLES)
    assert triple.object.value == "\n".join(lines)


@given(AWKWARD)
def test_tidy_drops_marks_and_collapses_every_kind_of_space(text):
    assert tidy(text) == " ".join(text.replace("\x98", "").replace("\x9c", "").split())


@given(st.lists(AWKWARD))
def test_a_digest_is_of_the_whole_text(parts):
    assert digest_of(tuple(parts)) == blake2b("".join(parts).encode(), digest_size=8).hexdigest()


@given(st.text("0123456789", min_size=9, max_size=9))
def test_check_digits_agree_with_stdnum(stem):
    for last in "0123456789X":
        assert checks_modulo_11(stem + last) == isbn.is_valid(stem + last)


def test_a_ppn_has_nine_ascii_characters_and_only_the_last_may_be_x():
    assert is_ppn("15601145X")
    assert not any(map(is_ppn, ["156011450", "015601145X", "15601145x", "X0000001X", "٠" * 9, ""]))


def test_a_memo_keeps_what_is_used_and_forgets_the_rest():
    memo = Memo(2)
    memo.put("used", "kept")
    for number in range(10):
        memo.put(str(number), number)
        assert memo.get("used") == "kept"
    assert memo.get("0") is None
