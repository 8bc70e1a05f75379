"""MARC-8, by pymarc's tables: Latin with its accents first, and other scripts after an escape.

pymarc's own decoder is not called. It turns a byte that it does not know into a space, drops the
non-sorting marks, and leaves letters behind when one escape follows another.
"""

import re
import unicodedata
from functools import cache

_LATIN, _ANSEL, _EAST_ASIAN = "B", "E", "1"
# What follows ESC: a set for the bytes under 0x80, one for those above, or a short form.
_ESCAPE = r"\x1b(?:(?:[(,]|\$,?)[!\x22]?([1-4BENQS])|\$?[)-]!?([1-4BENQS])|([gbps]))"
_TOKEN = re.compile(rf"{_ESCAPE}|(\x1f[ -~]?|[\x1d\x1e\r\n]|\x1b)|([^\x1b\x1d-\x1f\r\n]+)")
_ESCAPE_IN_BYTES = re.compile(_ESCAPE.encode())
_MARKS = {"\x88": "\x98", "\x89": "\x9c", "\x98": "\x98", "\x9c": "\x9c"}
_JOINERS = {"\x8d": "\u200d", "\x8e": "\u200c"}
_ACCENT_BYTE = re.compile(rb"[\xe0-\xfe]")
_FEWEST_ACCENTS = 10
# A blank at position 9, and in the directory an 008 of 40 characters, which only MARC 21 has.
_DECLARING_LEADER = re.compile(rb"\d{5}.{4} .{14}(?:\d{12}){0,12}?0080041")


def has_escapes(data: bytes) -> bool:
    return b"\x1b" in data and bool(_ESCAPE_IN_BYTES.search(data))


def is_declared(start_of_file: bytes) -> bool:
    return bool(_DECLARING_LEADER.match(start_of_file))


def is_likely(data: bytes, is_declared: bool) -> bool:
    """Whether nearly every accent stands before a letter that can bear it.

    A few words of Latin-1 may pass that test too, so a few are enough only if the file says MARC-8.
    """
    accents = len(_ACCENT_BYTE.findall(data))
    if accents < _FEWEST_ACCENTS and not is_declared:
        return False
    text = decode(data)
    # The halves of a ligature or of a double tilde never compose with their letters.
    stray = [c for c in text if c == "\ufffd" or (unicodedata.combining(c) and c < "\ufe20")]
    return 10 * len(stray) <= accents


def decode(data: bytes) -> str:
    """The text, with its accents composed. A byte that its set lacks becomes U+FFFD."""
    return _decoded(data.decode("latin-1"), is_unicode=False)


def without_escapes(text: str) -> str:
    """Text that is otherwise in Unicode, where a converter has left MARC-8's escapes."""
    return _decoded(text, is_unicode=True)


def _decoded(text: str, *, is_unicode: bool) -> str:
    low, high, parts = _LATIN, _ANSEL, []
    for found in _TOKEN.finditer(text):
        new_low, new_high, short, separator, run = found.groups()
        if run:
            is_plain = low == _LATIN and (is_unicode or run.isascii())
            parts.append(run if is_plain else _run(run, low, high, is_unicode))
        elif separator:
            parts.append(separator)
            if separator[0] not in "\x1f\x1b":  # Each field starts afresh.
                low, high = _LATIN, _ANSEL
        elif new_high:
            high = new_high
        else:
            low = _LATIN if short == "s" else short or new_low
    return "".join(parts)


def _run(run: str, low: str, high: str, is_unicode: bool) -> str:
    """Some characters between two escapes or separators."""
    letters: list[str] = []
    accents, at = "", 0
    while at < len(run):
        char, width, is_accent = run[at], 1, False
        if char in _MARKS or char in _JOINERS:
            char = _MARKS.get(char) or _JOINERS[char]
        elif char > " " and (char < "\x80" or not is_unicode):
            name = low if char < "\x80" else high
            width = 3 if name == _EAST_ASIAN else 1
            code = int.from_bytes([ord(each) & 0x7F for each in run[at : at + width]])
            # Superscripts and subscripts have few characters, and files leave them late.
            unknown = char if name in "bp" else "\ufffd"
            char, is_accent = _table(name).get(code, (unknown, False))
        at += width
        if is_accent and len(accents) < 9:
            accents += char
        else:
            letters.append(unicodedata.normalize("NFC", char + accents) if accents else char)
            accents = ""
    return "".join(letters) + accents


@cache
def _table(name: str) -> dict[int, tuple[str, bool]]:
    """By code, less its high bits: a character, and whether it is an accent."""
    from pymarc.marc8_mapping import CODESETS, ODD_MAP

    table = {
        code & 0x7F7F7F: (chr(point), bool(is_accent))
        for code, (point, is_accent) in CODESETS[ord(name)].items()
        if not 0x80 <= code < 0xA0
    }
    if name == _EAST_ASIAN:
        return {code: (chr(point), False) for code, point in ODD_MAP.items()} | table
    return table
