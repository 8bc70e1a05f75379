"""Bytes to text. What is valid UTF-8 is UTF-8; the rest is in the file's legacy character set."""

import codecs
import re
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import NamedTuple

from wemi.model.diagnostics import Diagnostic, WemiError, warning
from wemi.read.charsets import iso5426
from wemi.read.charsets.plausibility import MARKED, cost, excerpts

UTF8 = "utf-8"
USUAL = ("cp1252", "iso5426", "cp1251", "cp1256")

# Labels that are used for their Windows superset, and labels that Python lacks.
_ALIASES = {"iso8859-1": "cp1252", "ascii": UTF8, "utf-8-sig": UTF8}
_UNREGISTERED = {"iso5426": "iso5426", "marc8": "marc8", "ansel": "marc8", "ansi": "cp1252"}
_ASCII = bytes(range(0x20, 0x7F))

MULTIBYTE = re.compile(
    rb"((?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+)"
)
_LONE_MARK = re.compile("(?<![^\\W\\d_]{2})[ˆ˜](?=\\w)|(?<=[^\\W\\d][ '’])(?:‰(?=\\w)|œ(?=[A-Z]))")
# Signs of the wrong set, each looked for only at a character that is not ASCII.
_MISREAD = re.compile(
    "[^\0-\x7f](?:(?<=\ufffd)|(?<=\\w[\u0300-\u036f])|(?<=[ÂÁÃÈÐ])[aeiouc]|(?<=[À-ÿ]{3})"
    "|(?<=[^\x1f$][a-z][À-ÞĐŁŒĲА-я\u0621-\u064a])|(?<=[\x1f$ ][ŁØ])[a-z]"
    "|(?<=[À-ÞŁŒ])[a-z]{1,9}[À-ÞŁŒ])"
)
_OVERRIDE_BITS, _UTF8_BITS = 12, 3
"""By how much a record must read better in another set than in its file's."""


class Charset(NamedTuple):
    """How to read those bytes of a file that are not UTF-8."""

    name: str = UTF8
    given: bool = False
    """By the user, whose word stands."""


def canonical(label: str) -> str | None:
    """Our name for a character set, if it is one that can hold records."""
    squeezed = re.sub(r"[\W_]", "", label.lower())
    if squeezed in _UNREGISTERED:
        return _UNREGISTERED[squeezed]
    try:
        name = codecs.lookup(f"cp{squeezed}" if squeezed.isdigit() else label).name
        if name.startswith(("utf-16", "utf-32")):
            return name
        if "escape" in name or _ASCII.decode(name, "replace") != _ASCII.decode():
            return None
    except (LookupError, ValueError):
        return None
    return _ALIASES.get(name, name)


def given(label: str) -> Charset:
    name = canonical(label)
    if name is None:
        raise WemiError(
            f"--encoding {label}: no such character set; "
            "try utf-8, iso5426, latin-1, cp1252, cp1251 or cp1256"
        )
    return Charset(name, given=True)


def read_as(data: bytes, name: str) -> str:
    """Never fails: a byte that the set lacks becomes U+FFFD."""
    if name in iso5426.TABLES:
        return iso5426.decode(data, name)
    if not name.startswith("cp125"):
        return data.decode(name, "replace")
    parts, start = [], 0
    for found in MARKED.finditer(data):
        before, article = data[start : found.start()], found[1] or found[2]
        parts += [before.decode(name, "replace"), "\x98", article.decode(name, "replace"), "\x9c"]
        start = found.end()
    text = "".join(parts) + data[start:].decode(name, "replace")
    if any(mark in text for mark in "ˆ˜‰œ"):
        return _LONE_MARK.sub(lambda mark: "\x98" if mark[0] in "ˆ˜" else "\x9c", text)
    return text


def sample_of(stretches: Iterable[bytes], most: int = 400) -> bytes:
    """The first few, each once: a note that every record repeats is one piece of evidence."""
    return b"\n".join(islice(dict.fromkeys(islice(stretches, most * 10)), most))


def rank(sample: bytes, handicaps: Mapping[str, float]) -> list[tuple[float, str]]:
    """The character sets with their costs, the likeliest first."""
    costs = [(cost(read_as(sample, name)) + bits, name) for name, bits in handicaps.items()]
    return sorted(costs, key=lambda pair: pair[0])


def is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def decode(data: bytes, charset: Charset, remarks: list[Diagnostic]) -> str:
    """One record or finding aid. It may differ from its file: exports get joined end to end."""
    if charset.name == UTF8 or data.isascii():
        try:
            return data.decode()
        except UnicodeDecodeError:
            return _noting_losses(data.decode(UTF8, "replace"), UTF8, remarks)
    name = charset.name
    if MULTIBYTE.search(data):
        sample = sample_of(excerpts(data))
        if cost(partly_utf8(sample, name)) + _UTF8_BITS <= cost(read_as(sample, name)):
            if is_utf8(data):
                return data.decode()
            message = f"partly UTF-8 and partly not; the rest is read as {name}"
            remarks.append(warning("encoding-mixed", message))
            return _noting_losses(partly_utf8(data, name), name, remarks)
    text = read_as(data, name)
    if not charset.given and _MISREAD.search(text):
        handicaps = dict.fromkeys(USUAL, _OVERRIDE_BITS) | {name: 0}
        _, best = rank(sample_of(excerpts(data)), handicaps)[0]
        if best != name:
            message = f"read as {best}, unlike the rest of the file; --encoding {name} forbids this"
            remarks.append(warning("encoding-mixed", message))
            name, text = best, read_as(data, best)
    return _noting_losses(text, name, remarks)


def partly_utf8(data: bytes, name: str) -> str:
    parts = MULTIBYTE.split(data)
    return "".join(read_as(part, UTF8 if n % 2 else name) for n, part in enumerate(parts))


def _noting_losses(text: str, name: str, remarks: list[Diagnostic]) -> str:
    if (at := text.find("\ufffd")) >= 0:
        message = (
            f"bytes that are not {name} became \ufffd in {quote(text, at)}; "
            "if the file is in another character set, name it with --encoding"
        )
        remarks.append(warning("encoding-invalid", message))
    return text


def quote(text: str, at: int = 0) -> str:
    """The text around a place, fit to be printed."""
    around = text[max(0, at - 20) : at + 30].replace("\x1f", "$")
    return '"' + "".join(char if char.isprintable() else " " for char in around).strip() + '"'
