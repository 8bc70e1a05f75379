"""From the names that a user gives to sources: files, folders, archives and standard input."""

import os
import shutil
import sys
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path, PurePosixPath

from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.read.charsets import decoding
from wemi.read.charsets.decoding import Charset
from wemi.read.formats import wrong_format
from wemi.read.limits import MB, UnreadableError, check_expansion
from wemi.read.shard_manifest import is_shard_folder, is_url, shard_sources
from wemi.read.source import Source
from wemi.read.streams import FAULTS, Archive, Opener, Pipe, cannot_read

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_STORE_MARK = "wemi.json"


@dataclass(frozen=True)
class LabelledFile:
    """A temporary file, which messages call by the name of what it stands for."""

    label: str
    path: Path

    def __str__(self) -> str:
        return self.label


Given = str | Path | LabelledFile


def sources(inputs: Sequence[Given], *, encoding: str | None = None) -> Iterator[Source]:
    """One source for each file or archive member, in the order given and then by name."""
    charset = given_charset(encoding)
    names = [str(name) for name in inputs if not isinstance(name, LabelledFile)]
    if names.count("-") > 1:
        raise WemiError("standard input (-) can be read only once")
    for name in names:
        is_web = name.startswith(("http://", "https://"))
        may_be_shards = is_url(name) and not is_web
        # Path("") would be the current folder.
        if name != "-" and not (may_be_shards or os.path.exists(name)):  # noqa: PTH110
            cause = (
                "a URL: download it, or use `wemi harvest`" if is_web else "no such file or folder"
            )
            raise WemiError(f"{_printable(name)}: {cause}")
    return _each(list(inputs), charset)


@cache
def given_charset(encoding: str | None) -> Charset:
    charset = decoding.given(encoding) if encoding else Charset()
    # These are always told from the bytes.
    return Charset() if charset.name.startswith(("utf-16", "utf-32")) else charset


def _each(inputs: list[Given], charset: Charset) -> Iterator[Source]:
    for given in inputs:
        name = str(given.path if isinstance(given, LabelledFile) else given)
        label = "standard input" if name == "-" else _printable(str(given))
        # Held back until something usable turns up, since otherwise they are the error message.
        skipped: list[Source] | None = []
        for source in _named(name, label, charset):
            if source.kind == "skipped" and source.name != label:
                source.skip(_in_passing(source.diagnostics[0]))
            if skipped is None:
                yield source
            elif source.kind == "skipped":
                skipped.append(source)
            else:
                yield from (*skipped, source)
                skipped = None
        if skipped is not None:
            reason = _nothing_in(label, skipped)
            if len(inputs) == 1:
                raise WemiError(f"{label}: {reason.message}")
            yield from (source for source in skipped if source.name != label)
            yield Source(label).skip(reason)


def _in_passing(reason: Diagnostic) -> Diagnostic:
    """Other files are to be expected in a folder; files that cannot be read are not."""
    if reason.code != "wrong-format":
        return reason
    return Diagnostic("file-skipped", "info", f"skipped: {reason.message}")


def _nothing_in(label: str, skipped: list[Source]) -> Diagnostic:
    if not skipped:
        return wrong_format("there is no file in it").diagnostic
    first = skipped[0]
    reason = first.diagnostics[0]
    if first.name == label:
        return reason
    others = f" (and {len(skipped) - 1:,} more)" if skipped[1:] else ""
    example = f"{first.name}: {reason.message.removeprefix('skipped: ')}{others}"
    return wrong_format(f"nothing in it can be read; {example}").diagnostic


def _named(name: str, label: str, charset: Charset) -> Iterator[Source]:
    path = Path(name)
    if name == "-":
        if sys.stdin is None:
            raise WemiError("standard input is closed")
        yield from _file(label, Pipe(label, sys.stdin.buffer, 2 * MB), None, charset)
    elif is_url(name):
        yield from shard_sources(name, label)
    elif path.is_dir():
        yield from _folder(path, label, charset, set())
    elif path.is_file():
        yield from _file(label, _opener(path), path.stat().st_size, charset)
    else:
        try:
            pipe = Pipe(label, path.open("rb"), 2 * MB)
        except OSError as error:
            yield Source(label).skip(cannot_read(error))
        else:
            yield from _file(label, pipe, None, charset)


def _folder(folder: Path, label: str, charset: Charset, seen: set[Path]) -> Iterator[Source]:
    try:
        if (folder / _STORE_MARK).is_file():
            yield _passed_over(label, "this is a wemi store; `wemi export` makes a dump of it")
            return
        seen.add(folder.resolve())
        if is_shard_folder(folder):
            yield from shard_sources(folder.resolve().as_posix(), label)
            return
        paths = sorted(folder.iterdir())
    except OSError as error:
        yield Source(label).skip(cannot_read(error))
        return
    for path in paths:
        name = _printable(str(path))
        try:
            if _is_hidden(path.name):
                yield _passed_over(name, "it is hidden")
            elif path.is_file():
                yield from _file(name, _opener(path), path.stat().st_size, charset)
            elif not path.is_dir():
                yield _passed_over(name, "it is not a regular file")
            elif path.resolve() in seen:
                yield _passed_over(name, "it is a link to a folder that has been read")
            else:
                yield from _folder(path, name, charset, seen)
        except OSError as error:
            yield Source(name).skip(cannot_read(error))


def _opener(path: Path) -> Opener:
    return lambda: path.open("rb")


def _file(name: str, opener: Opener, size: int | None, charset: Charset) -> Iterator[Source]:
    try:
        with opener() as file:
            is_zip = file.read(4) in _ZIP
        if is_zip:
            yield from _zip(name, opener, size, charset)
        else:
            yield Source(name, opener, size, charset).recognise()
    except UnreadableError as error:
        yield Source(name).skip(error.diagnostic)
    except FAULTS as error:
        yield Source(name).skip(cannot_read(error))


def _zip(name: str, opener: Opener, size: int | None, charset: Charset) -> Iterator[Source]:
    # The file is closed when the last of its members' sources is let go.
    if size is None:  # The list of members comes last, so a pipe has to be kept.
        spool = tempfile.TemporaryFile()  # noqa: SIM115
        shutil.copyfileobj(opener(), spool)
        size, opener = spool.tell(), lambda: spool
    archive = _OwningZip(opener())
    members = sorted(archive.infolist(), key=lambda member: member.filename)
    if office := _office_document({member.filename for member in members}):
        raise wrong_format(office)
    budget = Archive(size, sum(member.file_size for member in members))
    check_expansion(budget.expanded, size)
    for member in members:
        label = f"{name}/{_printable(member.filename)}"
        if member.is_dir():
            continue
        if any(map(_is_hidden, PurePosixPath(member.filename).parts)):
            yield _passed_over(label, "it is hidden")
        elif member.flag_bits & 1:
            reason = Diagnostic("file-unreadable", "error", "cannot be read: it needs a password")
            yield Source(label).skip(reason)
        elif member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            # zipfile unpacks the other methods without a bound on memory.
            message = "cannot be read: its compression is not Deflate; unpack the archive first"
            yield Source(label).skip(Diagnostic("file-unreadable", "error", message))
        else:
            open_member = partial(archive.open, member)
            yield Source(label, open_member, member.file_size, charset, budget).recognise()


class _OwningZip(zipfile.ZipFile):
    """Closes the file that it was given."""

    def __del__(self) -> None:
        if file := self.fp:
            self.close()
            file.close()


def _office_document(members: set[str]) -> str | None:
    if "xl/workbook.xml" in members:
        what = "an Excel spreadsheet"
    elif {"mimetype", "content.xml"} <= members:
        what = "an OpenDocument spreadsheet or text"
    elif "[Content_Types].xml" in members:
        return "this is an Office document, not MARC, EAD or RDF"
    else:
        return None
    return f"this is {what}, not MARC, EAD or RDF; `wemi migrate` turns tables into UNIMARC"


def _passed_over(name: str, why: str) -> Source:
    return Source(name).skip(wrong_format(why).diagnostic)


def _is_hidden(name: str) -> bool:
    return (name.startswith(".") and name != "..") or name == "__MACOSX"


def _printable(name: str) -> str:
    """A file's name may be in any encoding, or hold a line end."""
    return "".join(char if char.isprintable() or char == "\xa0" else "\ufffd" for char in name)
