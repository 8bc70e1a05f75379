"""UTF-8 that was once taken for an 8-bit character set and encoded again: "Ã©" for "é"."""

import re
from typing import Final

_SECOND_BYTES = bytes(range(0x80, 0xC0))
_WESTERN = f"[\x80-\xbf{_SECOND_BYTES.decode('cp1252', 'ignore')}]"
_CYRILLIC = f"[{_SECOND_BYTES.decode('cp1251', 'ignore')}]"
# One character of UTF-8, as those sets show it. "IRMÃ»" is only a word before a quotation mark.
_SUSPECT: Final = re.compile(
    f"[Â-ß]{_WESTERN}(?<![A-Z]Ã[\xa0»”’…])|[à-ô]{_WESTERN}{{2}}|(?:[РС]{_CYRILLIC}){{3}}"
)


def is_suspect(text: str, beyond_ascii: str) -> bool:
    """Whether `repair` is worth calling. The text's few other characters are quick to search."""
    signs = _SUSPECT.findall(beyond_ascii)
    return len(signs) > 20 or any(sign in text for sign in signs)


def repair(text: str) -> str:
    if not _SUSPECT.search(text):
        return text
    import ftfy

    repaired, steps = ftfy.fix_encoding_and_explain(
        text, fix_c1_controls=False, restore_byte_a0=False, replace_lossy_sequences=False
    )
    # Whatever its settings, ftfy may end by turning non-sorting marks into "˜" and "œ".
    if steps and steps[-1] == ("decode", "windows-1252"):
        return repaired.encode("cp1252").decode("latin-1")
    return repaired
