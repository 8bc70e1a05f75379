"""CSV files as Access and spreadsheets save them: any usual separator and character set."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from wemi.formats.tables.sheets import HEADER_SEARCH, Line, Score, filled
from wemi.model.diagnostics import Diagnostic, WemiError
from wemi.read.charsets import mojibake

_SEPARATORS = ",;\t|"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORD = re.compile(r"[^\W\d_]+")
_LATIN_LETTER, _OTHER_LETTER = re.compile("[A-Za-zÀ-\u024f]"), re.compile("[^\0-\u036f]")


def read(path: Path, encoding: str, score: Score, remarks: list[Diagnostic]) -> list[Line]:
    """The rows of a file. `encoding` is its character set if it turns out not to be Unicode."""
    text = _decode(path, encoding, remarks).lstrip("\ufeff")
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))

    def fit(separator: str) -> int:
        rows = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
        return max(map(score, islice(filter(any, rows), HEADER_SEARCH)), default=0)

    return filled(_lines(path, text, max(_SEPARATORS, key=fit)), str(path), remarks)


def _lines(path: Path, text: str, separator: str) -> Iterator[Line]:
    # Strict, because a quote that is never closed would swallow the rows after it.
    rows = csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True
    )
    number = 1
    try:
        for cells in rows:
            yield number, cells
            number = rows.line_num + 1
    except csv.Error as error:
        cause = "a cell opens with a quote and does not end with one"
        raise WemiError(f"{path}, row {number}: {cause} ({error})") from error


def _decode(path: Path, legacy: str, remarks: list[Diagnostic]) -> str:
    data = path.read_bytes()
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise WemiError(f"{path}: this is a workbook under another name; save it as CSV or .xlsx")
    encoding = _unicode_form(data) or legacy
    if not encoding:
        raise WemiError(f"{path}: this is not Unicode; name its character set with --encoding")
    try:
        text = data.decode(encoding)
    except UnicodeError as error:
        before = data[: getattr(error, "start", 0)].decode(encoding, "replace")
        line = before.count("\n") + 1
        raise WemiError(f"{path}, line {line}: the bytes here are not {encoding}") from error
    if encoding.startswith("utf-"):
        # As when a spreadsheet has opened UTF-8 as a legacy set, and saved it again.
        if (repaired := mojibake.repair(text := text.lstrip("\ufeff"))) != text:
            message = "the text was encoded as UTF-8 twice, and has been repaired"
            remarks.append(Diagnostic("table-encoding", "warning", message, str(path)))
        return repaired
    if garbled := _garbled_word(text):
        raise WemiError(
            f"{path}: this is not Unicode, and read as {encoding} it has words like {garbled!r}; "
            "name its character set with --encoding"
        )
    message = f"not Unicode, so read as {encoding}; if that is wrong, give --encoding"
    remarks.append(Diagnostic("table-encoding", "info", message, str(path)))
    return text


def _unicode_form(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    if head.count(0) > len(head) // 20:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    # UTF-8 with a few damaged bytes is still UTF-8: as a legacy set, all of it would be garbled.
    text = data.decode(errors="replace")
    sound = len(text) - len(text.encode("ascii", "ignore")) - (damaged := text.count("\ufffd"))
    return "utf-8" if sound >= damaged or "\ufffd".encode() in data else ""


def _garbled_word(text: str) -> str:
    """A word that mixes Latin letters with others, if many do: the sign of a wrong legacy set."""
    words = [word for word in _WORD.findall(text) if _OTHER_LETTER.search(word)]
    mixed = [word for word in words if _LATIN_LETTER.search(word)]
    return str(mixed[0]) if len(mixed) * 5 > len(words) else ""
