"""Inputs and outputs that have no path. They pass through temporary files.

So an error in the caller's own stream or generator comes before the run, and changes nothing.
"""

import codecs
import io
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any

from pymarc import MARCReader, Record

from wemi._api.arguments import ArgumentError, wrong
from wemi._api.pymarc_records import write_records
from wemi.read import Given, LabelledFile

_BYTES = bytes | bytearray | memoryview
_INPUT = "a path, bytes, a binary file or a pymarc Record"


@contextmanager
def as_files(inputs: object, *, force: bool = False) -> Iterator[list[Given]]:
    """Records that follow one another become one file."""
    with TemporaryDirectory(prefix="wemi-") as folder:
        files: list[Given] = []
        for are_records, items in groupby(_items(inputs), _is_record):
            for item in [items] if are_records else items:
                copy = Path(folder, str(len(files)))
                if are_records:
                    with copy.open("wb") as out:
                        if not write_records(item, out, force=force):
                            what = "None, which pymarc gives for a record that it cannot read"
                            raise ArgumentError(f"an input must be {_INPUT}, not {what}")
                    files.append(LabelledFile("<records>", copy))
                else:
                    files.append(_file(item, copy, len(files) + 1))
        yield files


def _items(inputs: object) -> Iterator[Any]:
    # A Record, a dict and a DataFrame can be iterated too, but do not give inputs.
    is_one = isinstance(inputs, str | _BYTES | Record | Mapping) or hasattr(inputs, "columns")
    if type(inputs) is MARCReader and inputs.file_encoding == "iso8859-1":
        # pymarc would decode UNIMARC as MARC-8, and stop at a damaged record.
        yield inputs.file_handle
    elif is_one or hasattr(inputs, "read") or not isinstance(inputs, Iterable):
        yield inputs
    else:
        for item in inputs:
            yield from _items(item)


def _is_record(item: object) -> bool:
    """pymarc gives None for a record that it cannot read."""
    return item is None or isinstance(item, Record)


def _file(item: Any, copy: Path, rank: int) -> Given:
    if isinstance(item, str) and (item.lstrip().startswith("<") or "\x1e" in item):
        if not os.path.exists(item):  # noqa: PTH110
            raise ArgumentError("a string is a path: give a file's content as bytes, with encode()")
        return item
    if isinstance(item, str | os.PathLike):
        return item if isinstance(item, str) else Path(item)
    if isinstance(item, _BYTES):
        copy.write_bytes(item)
        return LabelledFile(f"<input {rank}>", copy)
    if not hasattr(item, "read"):
        raise wrong("an input", _INPUT, item)
    label = name_of(item) or f"<input {rank}>"
    _check(item, label, "readable", "rb")
    if not isinstance(item.read(0), bytes):
        raise ArgumentError(f"{label}: open as text; open it with 'rb', or use BytesIO")
    with copy.open("wb") as out:
        shutil.copyfileobj(item, out)
    return LabelledFile(label, copy)


def name_of(file: object) -> str:
    name = getattr(file, "name", "")
    return str(name) if isinstance(name, str | os.PathLike) else ""


@contextmanager
def written_to(file: IO[Any], suffix: str, *, is_text: bool) -> Iterator[Path]:
    """A path, whose content goes to `file` if the block ends well. `file` stays open."""
    label = name_of(file) or "output"
    _check(file, label, "writable", "wb")
    takes_text = isinstance(file, io.TextIOBase) or hasattr(file, "encoding")
    if takes_text:
        encoding = codecs.lookup(getattr(file, "encoding", None) or "utf-8").name
        if not (is_text and encoding.startswith("utf-8")):
            why = f"it is in {encoding}, not UTF-8" if is_text else "this view is not text"
            raise ArgumentError(f"{label}: {why}; open it with 'wb', or use BytesIO")
    with TemporaryDirectory(prefix="wemi-") as folder:
        copy = Path(folder, f"output{suffix}")
        yield copy
        with copy.open(encoding="utf-8", newline="") if takes_text else copy.open("rb") as made:
            shutil.copyfileobj(made, file)
    if hasattr(file, "flush"):
        file.flush()


def _check(file: object, label: str, ability: str, mode: str) -> None:
    if getattr(file, "closed", False):
        raise ArgumentError(f"{label}: the file is closed")
    if not getattr(file, ability, lambda: True)():
        raise ArgumentError(f"{label}: not {ability}; open it with '{mode}'")
