"""A file's legacy character set, chosen from enough of the file."""

import codecs
import re
from collections import deque
from collections.abc import Iterator

from wemi.model.diagnostics import Diagnostic, warning
from wemi.read.charsets import decoding
from wemi.read.charsets.decoding import UTF8, Charset, is_utf8, quote, read_as
from wemi.read.charsets.plausibility import cost, excerpts
from wemi.read.limits import MB

_LOOK_AHEAD, _ENOUGH_EXCERPTS = 16 * MB, 400
# These are tried too, so that a file in one of them is not silently taken for a usual one.
_UNUSUAL = (
    "marc8", "cp1250", "iso8859-2", "iso8859-15", "cp1254", "cp850", "mac-roman",
    "koi8-r", "cp866", "iso8859-5", "iso8859-6", "cp1253", "cp1255", "gb18030",
)  # fmt: skip
_UNUSUAL_BITS, _HINT_BITS, _SURE_BITS, _NONSENSE_BITS = 12, 4, 6, 12.5
# Bits a letter above which a text is hardly Russian or Arabic, unless its records say that it is.
_WEAK_BITS = {"cp1251": 5.6, "cp1256": 5.6}
# What 100 $a and 101 $a say only ever settles a near tie.
_HINTS = {
    "iso5426": re.compile(rb"[a-z]{3}[a-z |]0103"),
    "cp1251": re.compile(rb'(?:[\x1f$]a|[>"])(?:rus|ukr|bel|bul|srp)\b'),
    "cp1256": re.compile(rb'(?:[\x1f$]a|[>"])(?:ara|per|urd)\b'),
    "gb18030": re.compile(rb'(?:[\x1f$]a|[>"])(?:chi|zho)\b|chi[a-z |](?:0110|0120|0121|91)'),
}


class Guesser:
    """Passes a file's blocks on. `charset` is settled before the first that is not UTF-8."""

    def __init__(self, charset: Charset, declared: str, remarks: list[Diagnostic]) -> None:
        self.charset = charset
        self._declared = decoding.canonical(declared) if declared else None
        self._remarks = remarks

    def watch(self, blocks: Iterator[bytes]) -> Iterator[bytes]:
        decoder = codecs.getincrementaldecoder(UTF8)()
        tail = b""
        while not self.charset.given and (block := next(blocks, None)) is not None:
            try:
                decoder.decode(block)
            except UnicodeDecodeError:
                ahead = self._settle(tail, block, blocks)
                while ahead:
                    yield ahead.popleft()
                if self.charset.name != UTF8:
                    break
                decoder.reset()
            else:
                tail = block[-8:]
                yield block
        yield from blocks

    def _settle(self, tail: bytes, block: bytes, blocks: Iterator[bytes]) -> deque[bytes]:
        """Choose, and return the blocks that it took to."""
        ahead = deque([block])
        evidence: dict[bytes, None] = {}
        size, has_utf8 = 0, False
        while True:
            for excerpt in excerpts(tail + block):
                if is_utf8(excerpt):
                    has_utf8 = True
                else:
                    evidence[excerpt] = None
                if len(evidence) >= _ENOUGH_EXCERPTS:
                    break
            size += len(block)
            if len(evidence) >= _ENOUGH_EXCERPTS or size >= _LOOK_AHEAD:
                break
            tail, block = b"", next(blocks, b"")
            if not block:
                break
            ahead.append(block)
        self._choose(b"\n".join(evidence), ahead[0], has_utf8)
        return ahead

    def _choose(self, sample: bytes, context: bytes, has_utf8: bool) -> None:
        handicaps: dict[str, float] = dict.fromkeys(decoding.USUAL, 0)
        handicaps |= dict.fromkeys(_UNUSUAL, _UNUSUAL_BITS)
        handicaps[UTF8] = 0 if has_utf8 else _UNUSUAL_BITS
        hinted = [name for name, hint in _HINTS.items() if hint.search(context)]
        for name in hinted:
            handicaps[name] -= _HINT_BITS
        ranking = decoding.rank(sample, handicaps)
        bits, name = ranking[0]
        # Latin-1 pasted into UTF-8 is common, and can be read in full.
        if name == UTF8 and cost(decoding.partly_utf8(sample, "cp1252")) + _HINT_BITS < bits:
            self.charset = Charset("cp1252")
            return
        # Several sets share some letters, and a stray one in UTF-8 is no sign of another script.
        if has_utf8 and name != UTF8 and read_as(sample, name) == read_as(sample, "cp1252"):
            name = "cp1252"
            ranking = [(bits, name), *ranking[1:]]
        declared = self._declared
        # A declared set stands unless its reading is plainly worse.
        if declared and declared != UTF8 and not declared.startswith(("utf-16", "utf-32")):
            text = read_as(sample, declared)
            if "\ufffd" not in text and cost(text) <= bits * 1.25 + _UNUSUAL_BITS:
                self.charset = Charset(declared)
                return
        self.charset = Charset(name)
        if name != UTF8:  # Each record of damaged UTF-8 gets its own warning.
            self._remarks.append(_announcement(sample, ranking, declared, name in hinted))


def _announcement(
    sample: bytes, ranking: list[tuple[float, str]], declared: str | None, is_hinted: bool
) -> Diagnostic:
    bits, name = ranking[0]
    text = read_as(sample, name)
    for rival_bits, rival in ranking[1:]:
        if rival_bits - bits < _SURE_BITS and rival != UTF8:
            for line in sample.split(b"\n"):
                ours, theirs = read_as(line, name), read_as(line, rival)
                if ours != theirs:
                    return warning(
                        "encoding-ambiguous",
                        f"too little text to tell the character set: read as {name}, "
                        f"{quote(ours)}, but it could be {rival}, {quote(theirs)}; "
                        "--encoding settles it",
                    )
    beyond_ascii = sum(not char.isascii() for char in text)
    limit = _NONSENSE_BITS if is_hinted else _WEAK_BITS.get(name, _NONSENSE_BITS)
    if not (is_hinted or name in decoding.USUAL) or bits > limit * beyond_ascii + _SURE_BITS:
        return warning(
            "encoding-ambiguous",
            f"not UTF-8, and no usual character set fits well: read as {name}, which gives "
            f"{quote(text)}; if that is wrong, name the right one with --encoding",
        )
    if declared and declared != name:
        return warning(
            "encoding-misdeclared", f"declares {declared} but holds {name}; read as such"
        )
    return Diagnostic("encoding-detected", "info", f"not UTF-8: read as {name}")
