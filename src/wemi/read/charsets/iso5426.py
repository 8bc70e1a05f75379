"""ISO 5426, an 8-bit set in which an accent comes before its letter, as it does in MARC-8."""

import codecs
import re
import unicodedata

_ACCENT = "\u0300-\u036f\ufe20-\ufe23"
# An accent at the end of a subfield has no letter, and must not take the next subfield's.
_ACCENTED = re.compile(f"([{_ACCENT}]{{1,9}})([^\x00-\x1f\x98\x9c<]?)")
_CONTROLS = {0x88: "\x98\x9c", 0x98: "\x98", 0x9C: "\x9c"}


def _table(runs: dict[int, str]) -> str:
    """256 characters, from runs of them keyed on their first byte."""
    table = [*map(chr, range(0x80)), *"\ufffd" * 0x80]
    for first, run in runs.items():
        table[first : first + len(run)] = run
    return "".join(table)


_TABLE = _table(
    {
        **_CONTROLS,
        0xA0: "\xa0¡„£$¥†§′‘“«♭©℗®ʻʼ‚",
        0xB6: "‡·″’”»♯ʹʺ¿",
        0xC0: "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307",
        0xC8: "\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c",
        0xD0: "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324",
        0xD8: "\u0332\u0333\u0329\u032d",
        0xDD: "\ufe20\ufe21\ufe23",
        0xE1: "ÆĐ",
        0xE6: "Ĳ",
        0xE8: "ŁØŒ",
        0xEC: "Þ",
        0xF1: "æđð",
        0xF5: "ıĳ",
        0xF8: "łøœßþ",
    }
)

# The usual accents, each before a letter that takes it. Pairs that are also common in Latin-1,
# such as "ÃO", "ÉE" and "ão", are left out. A set that is known by its shape has a row here.
_ACCENT_THEN_LETTER = {
    "iso5426": re.compile(
        rb"[\xc1-\xc3\xc5\xc8\xc9][aeiou]|[\xc1\xc2]E|\xc4[ano]|\xd0[cst]|\xcf[cegrsz]|\xd6[dhstz]"
    ),
    "marc8": re.compile(rb"[\xe1\xe2\xe5\xe8][aeiouAE]|\xe3[aeiu]|\xe4[ano]|\xf0c|\xf2[dhstz]"),
}
_BELOW_ACCENTS = bytes(range(0xC0))
# Latin-1's è, é and ê are ISO 5426's capitals Ł, Ø and Œ, which never follow a small letter.
_LATIN_1_WORD = re.compile(rb"[\xe8-\xea](?<=[^\x1f$][a-z].)")


def recognised(data: bytes) -> str | None:
    """The set that the bytes are shaped like: most of its accents and letters are in such pairs."""
    accents_and_letters = len(data.translate(None, _BELOW_ACCENTS))
    for name, pair in _ACCENT_THEN_LETTER.items():
        if 2 * len(pair.findall(data)) > accents_and_letters:
            return name
    return None


def unlike_its_file(record: bytes, name: str) -> str | None:
    """A record's own set, where exports in ISO 5426 and in Latin-1 were joined end to end."""
    if name == "iso5426" and _LATIN_1_WORD.search(record) and not recognised(record):
        return "cp1252"
    return "iso5426" if name == "cp1252" and recognised(record) == "iso5426" else None


def decode(data: bytes) -> str:
    """The text, with its accents composed. A byte that the set lacks becomes U+FFFD."""
    text, _ = codecs.charmap_decode(data, "strict", _TABLE)
    return _ACCENTED.sub(_compose, text)


def _compose(found: re.Match[str]) -> str:
    accents, letter = found.groups()
    return unicodedata.normalize("NFC", letter + accents)
