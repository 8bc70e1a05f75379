"""A hidden working folder on an output's own disk."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from fcntl import LOCK_EX, LOCK_NB, flock
from glob import escape
from pathlib import Path

from wemi.model.diagnostics import WemiError

_SCRATCH = ".wemi-scratch-"


def is_stream(output: Path) -> bool:
    return str(output) == "-" or (output.exists() and not (output.is_file() or output.is_dir()))


@contextmanager
def scratch_beside(output: Path) -> Iterator[Path]:
    """A stream's is in TMPDIR. Those that killed runs left are removed."""
    final = Path(tempfile.gettempdir(), "stream") if is_stream(output) else output.resolve()
    prefix = f".{final.name[:100]}{_SCRATCH}"
    try:
        for left in final.parent.glob(f"{escape(prefix)}*"):
            with suppress(OSError), _locked(left):
                # An empty one may be another run's, which has yet to lock it.
                if any(left.iterdir()):
                    shutil.rmtree(left)
        folder = Path(tempfile.mkdtemp(prefix=prefix, dir=final.parent))
    except OSError as error:
        if is_stream(output):
            advice = "set TMPDIR to another folder"
            raise WemiError(f"{_cannot_write(final.parent, error)}; {advice}") from error
        raise _cannot_write(output, error) from error
    try:
        with _locked(folder, wait=True):
            yield folder
    except BrokenPipeError:
        raise
    except OSError as error:
        if error.filename and not Path(error.filename).is_relative_to(folder):
            raise
        raise _cannot_write(output, error) from error
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _cannot_write(output: Path, error: OSError) -> WemiError:
    return WemiError(f"{output}: cannot write: {error.strerror or error}")


@contextmanager
def _locked(folder: Path, *, wait: bool = False) -> Iterator[None]:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        flock(descriptor, LOCK_EX if wait else LOCK_EX | LOCK_NB)
        yield
    finally:
        os.close(descriptor)
