"""N-Triples that are kept compressed: a finding aid's are 70 times the size of its XML."""

from collections.abc import Iterator

from isal import isal_zlib


class PackedBlocks:
    """Stands for a list of blocks. Only the block that is being read is held as text."""

    def __init__(self) -> None:
        self._packed: list[bytes] = []
        self.size = 0
        """Of all the blocks, as text."""

    def append(self, block: bytes) -> None:
        self._packed.append(isal_zlib.compress(block, 1))
        self.size += len(block)

    def __iter__(self) -> Iterator[bytes]:
        return map(isal_zlib.decompress, self._packed)
