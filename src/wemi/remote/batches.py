"""N-Triples, cut into requests."""

import re
from collections.abc import Iterable, Iterator

from wemi.model.diagnostics import WemiError
from wemi.write.sorting import Lines

BATCH_BYTES = 2 << 20

_BLANK_NODE = re.compile(rb"^(?:\S+ \S+ )?_:.*", re.MULTILINE)


def without_blank_nodes(chunk: bytes) -> bytes:
    if b"_:" in chunk and (found := _BLANK_NODE.search(chunk)):
        cause = "a blank node cannot be sent in batches, since each would make a new one"
        raise WemiError(f"{cause}: {found[0].decode()[:200]}")
    return chunk


def batches(lines: Iterable[bytes]) -> Iterator[Lines]:
    batch: Lines = []
    size = 0
    for line in lines:
        if batch and size + len(line) >= BATCH_BYTES:
            yield batch
            batch, size = [], 0
        batch.append(line)
        size += len(line) + 1
    if batch:
        yield batch
