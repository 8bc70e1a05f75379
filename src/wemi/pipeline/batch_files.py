"""The N-Triples of each batch of `convert`, on disk until no later record can replace one."""

from pathlib import Path
from typing import BinaryIO

# Small enough to stay in the processor's cache, which makes it quicker than a copy by the kernel.
_CHUNK = 1 << 18


class BatchFiles:
    def __init__(self, folder: Path, *, join: bool) -> None:
        """With `join`, parts are put end to end as they come, which is usually the whole output."""
        self.folder = folder
        self._joined = folder / "joined" if join else None
        self._ends = [0]
        self._spares: list[Path] = []

    def __len__(self) -> int:
        return len(self._ends) - 1

    def path(self, number: int) -> Path:
        """Where a batch is written, the first time and if it is mapped again."""
        return self.folder / f"{number}.nt"

    def prepare(self, number: int) -> Path:
        """The batch's path, where a spent part may lie: writing over it is quicker than anew."""
        return self._spares.pop().rename(self.path(number)) if self._spares else self.path(number)

    def keep_next(self) -> None:
        number = len(self)
        self._ends.append(self._ends[-1] + self.path(number).stat().st_size)
        if self._joined:
            with self._joined.open("ab") as out:
                self._copy(number, out)
            self._spares.append(self.path(number).rename(self.folder / f"{number}.spare"))

    def append(self, data: bytes) -> None:
        """Add a last part, which no batch gave."""
        self.path(len(self)).write_bytes(data)
        self.keep_next()

    def move_whole(self, path: Path) -> bool:
        """Move the joined parts there, unless some have been mapped again."""
        if not (self._joined and len(self)) or any(self.folder.glob("*.nt")):
            return False
        self._joined.rename(path)
        return True

    def copy(self, number: int, out: BinaryIO) -> None:
        """Copy a part out, and free its place on the disk."""
        self._copy(number, out)
        self.path(number).unlink(missing_ok=True)

    def _copy(self, number: int, out: BinaryIO) -> None:
        path, start, end = self._span(number)
        with path.open("rb", buffering=0) as file:
            file.seek(start)
            while chunk := file.read(min(_CHUNK, end - file.tell())):
                out.write(chunk)

    def _span(self, number: int) -> tuple[Path, int, int]:
        path = self.path(number)
        if self._joined and not path.exists():
            return self._joined, self._ends[number], self._ends[number + 1]
        return path, 0, path.stat().st_size
