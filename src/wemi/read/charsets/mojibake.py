"""UTF-8 that was once taken for an 8-bit character set and encoded again: "Ã©" for "é"."""

import re


def _bytes_of(codec: str) -> dict[str, int]:
    """Each character's byte. Software passes a byte that the set lacks through as it is."""
    return {bytes([byte]).decode(codec, "ignore") or chr(byte): byte for byte in range(0x80, 0x100)}


def _continuations(table: dict[str, int]) -> str:
    return "[" + "".join(char for char, byte in table.items() if byte < 0xC0) + "]"


_WESTERN = _bytes_of("latin-1") | _bytes_of("cp1252")
_CYRILLIC, _ARABIC = _bytes_of("cp1251"), _bytes_of("cp1256")
_NEXT = _continuations(_WESTERN)
_RUN = re.compile(f"(?:[Â-ß]{_NEXT}|[à-ï]{_NEXT}{{2}}|[ð-ô]{_NEXT}{{3}})+")
_OTHER_SCRIPTS = (
    (re.compile(f"(?:[РС]{_continuations(_CYRILLIC)}){{3}}"), _CYRILLIC),
    (re.compile(f"(?:[طظ]{_continuations(_ARABIC)}){{3}}"), _ARABIC),
)
# Lone characters that are believable: French "é\xa0»" is also valid UTF-8, for an ideogram.
_BELIEVABLE = re.compile(
    "[\x80-\u017f\u0218-\u021b\u01a0\u01a1\u01af\u01b0\u01cd-\u01e7\u02b9-\u02bf\u0300-\u0331"
    "\u0386-\u03ce\u0401-\u045f\u0622-\u0669\u1e00-\u1eff\u2000-\u22ff\u266d-\u266f\ufb00-\ufb06"
    "\ufeff\ufffd\U0001f300-\U0001faff]"
)
_CLOSERS = "\xa0»”’…–—®™"

_SUSPECT = re.compile(
    "|".join([f"[Â-ß]{_NEXT}|[à-ô]{_NEXT}{{2}}", *(sign.pattern for sign, _ in _OTHER_SCRIPTS)])
)


def is_suspect(text: str, beyond_ascii: str) -> bool:
    """Whether `repair` is worth calling. The text's few other characters are quick to search."""
    signs = _SUSPECT.findall(beyond_ascii)
    return len(signs) > 20 or any(sign in text for sign in signs)


def repair(text: str) -> str:
    for _ in range(3):  # Each migration may have added a layer.
        if (repaired := _peel(text)) == text:
            break
        text = repaired
    return text


def _peel(text: str) -> str:
    for pattern, table in _OTHER_SCRIPTS:
        if pattern.search(text) and (whole := _undo(text, table)):
            return whole
    partly = _RUN.sub(_undo_if_sure, text)
    # One sure sign vouches for the rest, if the whole text went the same way.
    return text if partly == text else _undo(text, _WESTERN) or partly


def _undo(text: str, table: dict[str, int]) -> str | None:
    try:
        return bytes(ord(char) if char.isascii() else table[char] for char in text).decode()
    except (KeyError, UnicodeDecodeError):
        return None


def _undo_if_sure(found: re.Match[str]) -> str:
    run, undone = found[0], _undo(found[0], _WESTERN)
    if undone is None:
        return run
    if len(undone) > 1:
        return undone
    before = found.string[max(0, found.start() - 1) : found.start()]
    after = found.string[found.end() : found.end() + 1]
    # "IRMÃ»" is a word in capitals before a quotation mark, and "Ø\xa025" a diameter.
    ends_a_word = run[1:] in _CLOSERS and before.isupper() and not after.isalpha()
    if ends_a_word and run[0] != "Â" and undone.islower():
        return run
    other_script = "\u0386" <= undone <= "\u0669"
    if other_script and (before.isalpha() or run == "Ø\xa0"):
        return run
    return undone if _BELIEVABLE.match(undone) else run
