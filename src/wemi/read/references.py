"""Character references that a web form or a double escaping left in a record's text."""

import re
from html import unescape
from html.entities import html5

from wemi.model.diagnostics import Diagnostic, warning
from wemi.read.charsets.decoding import quote

# The five entities of XML itself are left alone: a text may well speak of "&amp;".
REFERENCE = re.compile(
    r"&(?:#[0-9]{1,8}|#[Xx][0-9A-Fa-f]{1,8}|(?!(?i:amp|lt|gt|quot|apos);)[A-Za-z]{2,8}[0-9]{0,2});"
)


def decoded(text: str, remarks: list[Diagnostic]) -> str:
    if text.startswith(("http://", "https://")):
        return text
    for found in REFERENCE.finditer(text):
        if found[0][1] == "#" or found[0][1:] in html5:
            character = _character(found)
            fate = "names no character" if character == found[0] else f"is read as {character!r}"
            message = f"{found[0]} in {quote(text, found.start())} {fate}"
            remarks.append(warning("character-reference", message))
            return REFERENCE.sub(_character, text)
    return text


def _character(found: re.Match[str]) -> str:
    is_known = found[0][1] == "#" or found[0][1:] in html5
    character = unescape(found[0]) if is_known else ""
    return found[0] if character in ("", "\ufffd") else character
