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


def note(text: str, remarks: list[Diagnostic]) -> None:
    """Warn, and no more: a library must get its record back as it was typed."""
    for found in REFERENCE.finditer(text):
        if found[0][1] == "#" or found[0][1:] in html5:
            place, meant = quote(text, found.start()), unescape(found[0])
            message = f"{found[0]} in {place} is kept as typed, but may stand for {meant!r}"
            remarks.append(warning("character-reference", message))
            return
