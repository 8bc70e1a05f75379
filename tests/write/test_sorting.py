import random
import tempfile
import tracemalloc
from itertools import chain
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wemi.model.diagnostics import WemiError
from wemi.write import sorting
from wemi.write.sorting import sort_unique


@settings(derandomize=True, max_examples=100, deadline=None)
@given(
    st.lists(st.text("ab\x02\x03\n\n", max_size=30), max_size=40),
    st.integers(1, 80),
    st.integers(1, 4),
)
def test_it_agrees_with_sorting_in_memory(texts, run_bytes, blocks_in_range):
    chunks = [text.encode() for text in texts]
    with patch.multiple(sorting, BLOCK_BYTES=4, BLOCKS_IN_RANGE=blocks_in_range, MOST_RUNS=4):
        lines = list(chain(*sort_unique(chunks, run_bytes=run_bytes)))
    assert lines == sorted(set(b"\n".join(chunks).split()))


def test_long_runs_merge_in_little_memory(monkeypatch):
    monkeypatch.setattr(sorting, "BLOCKS_IN_RANGE", 32)
    numbers = random.Random(2).sample([*range(40_000)] * 2, 80_000)
    chunks = (b"%0400d\n" % number for number in numbers)
    tracemalloc.start()
    try:
        lines = chain.from_iterable(sort_unique(chunks, run_bytes=1 << 20))
        assert all(int(line) == n for line, n in zip(lines, range(40_000), strict=True))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 400 * 40_000 / 3


def test_a_folder_that_takes_no_file_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    with pytest.raises(WemiError, match=r"gone: .*TMPDIR"):
        list(sort_unique([b"a\n"], run_bytes=1))
