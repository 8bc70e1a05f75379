"""Where `convert` writes: a file, standard output, or a folder of shards."""

import os
import re
import shutil
import tempfile
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from glob import escape
from itertools import count
from pathlib import Path

from wemi.model.diagnostics import WemiError
from wemi.pipeline.batch_files import BatchFiles
from wemi.store.layout import try_lock
from wemi.write.atomic import whole_file
from wemi.write.rdf import format_for, write_rdf

SHARD_BYTES = 256 << 20
_SHARD = re.compile(r"part-[0-9]+\.nt")
_SCRATCH = ".wemi-scratch-"


class Output:
    def __init__(self, target: str | Path) -> None:
        self.path = path = Path(target)
        self._is_folder = str(target).endswith("/") or path.is_dir()
        self._is_stream = not self._is_folder and (
            str(target) == "-" or (path.exists() and not path.is_file())
        )
        is_unnamed = self._is_folder or (self._is_stream and not path.suffix)
        self._format = "ntriples" if is_unnamed else format_for(path)
        self.is_plain_file = path.suffix == ".nt" and not (self._is_folder or self._is_stream)
        if self._is_folder and path.exists() and not _holds_only_shards(path):
            raise WemiError(f"{target}: shards need a new or empty folder; or name a file")

    @contextmanager
    def scratch(self) -> Iterator[Path]:
        """A working folder on the output's own disk. Those that killed runs left are removed."""
        final = Path(tempfile.gettempdir(), "stream") if self._is_stream else self.path.resolve()
        prefix = f".{final.name[:100]}{_SCRATCH}"
        try:
            for left in final.parent.glob(f"{escape(prefix)}*"):
                with suppress(OSError), _locked(left) as is_ours:
                    # An empty one may be another run's, which has yet to lock it.
                    if is_ours and any(left.iterdir()):
                        shutil.rmtree(left)
            folder = Path(tempfile.mkdtemp(prefix=prefix, dir=final.parent))
        except OSError as error:
            raise self._cannot_write(error) from error
        try:
            with _locked(folder):
                yield folder
        except BrokenPipeError:
            raise
        except OSError as error:
            if error.filename and not Path(error.filename).is_relative_to(folder):
                raise
            raise self._cannot_write(error) from error
        finally:
            shutil.rmtree(folder, ignore_errors=True)

    def write(self, files: BatchFiles) -> None:
        final = self.path.resolve()
        # Drafted inside the scratch folder, so that what a killed run leaves is swept with it.
        draft = files.folder / f"output{self.path.suffix}"
        if self._is_folder:
            _write_shards(files, draft)
            if final.exists():
                final.rename(files.folder / "replaced")
        elif not files.move_whole(draft):
            with whole_file(self.path if self._is_stream else draft) as out:
                if self._format == "ntriples":
                    for number in range(len(files)):
                        files.copy(number, out)
                else:
                    write_rdf(map(files.read, range(len(files))), self._format, out)
        if not self._is_stream:
            draft.replace(final)

    def _cannot_write(self, error: OSError) -> WemiError:
        return WemiError(f"{self.path}: cannot write: {error.strerror or error}")


def _holds_only_shards(path: Path) -> bool:
    return path.is_dir() and all(_SHARD.fullmatch(file.name) for file in path.iterdir())


@contextmanager
def _locked(folder: Path) -> Iterator[bool]:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        yield try_lock(descriptor)
    finally:
        os.close(descriptor)


def _write_shards(files: BatchFiles, folder: Path) -> None:
    folder.mkdir()
    numbers = deque(range(len(files)))
    for shard in count(1):
        with (folder / f"part-{shard:05d}.nt").open("wb") as out:
            while numbers and out.tell() < SHARD_BYTES:
                files.copy(numbers.popleft(), out)
        if not numbers:
            return
