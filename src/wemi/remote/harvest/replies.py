"""The envelope of a reply, read by patterns: one ill-formed record must not hide the next page."""

import html
import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from wemi.read.xml.splitting import PREFIX, without_comments

_ROOT = re.compile(rb"<%s(OAI-PMH|searchRetrieveResponse|explainResponse)[\s>]" % PREFIX)
_TAG = re.compile(rb"<[^<>]*>|\]\]>")
_HEADER = re.compile(rb"<%sheader[\s>]" % PREFIX)
_METADATA = re.compile(rb"<%smetadata(?:\s[^<>]*)?(?<!/)>\s*(?:<[^/]|&lt;)" % PREFIX)


class Element(NamedTuple):
    attributes: bytes
    content: bytes

    def attribute(self, name: str) -> str:
        found = re.search(rb"""\s%s\s*=\s*(["'])(.*?)\1""" % name.encode(), self.attributes)
        return text(found[2]) if found else ""


class Header(NamedTuple):
    identifier: str
    is_deleted: bool
    has_metadata: bool


def root(reply: bytes | bytearray) -> str:
    found = _ROOT.search(reply, 0, 20_000)
    return found[1].decode() if found else ""


def is_cut_short(reply: bytes | bytearray) -> bool:
    name = root(reply).encode()
    return bool(name) and not re.search(rb"</%s%s\s*>" % (PREFIX, name), reply[-20_000:])


def is_protocol_error(reply: bytes) -> bool:
    """Whether this is a whole reply with an OAI-PMH error or an SRU diagnostic."""
    if not root(reply) or is_cut_short(reply):
        return False
    return any(elements(reply, "error" if root(reply) == "OAI-PMH" else "diagnostic"))


def elements(xml: bytes, name: str) -> Iterator[Element]:
    return (Element(found[1] or b"", found[2] or b"") for found in _element(name).finditer(xml))


def value(xml: bytes, name: str) -> str:
    """The text of the first such element."""
    return next((text(element.content) for element in elements(xml, name)), "")


def without(xml: bytes, name: str, holding: bytes = b"") -> bytes:
    """The XML less each such element, or each one in which the pattern `holding` is found."""
    return _element(name).sub(lambda one: b"" if re.search(holding, one[0]) else one[0], xml)


def text(xml: bytes) -> str:
    plain = _TAG.sub(b" ", xml.replace(b"<![CDATA[", b"")).decode(errors="replace")
    return "".join(filter(str.isprintable, " ".join(html.unescape(plain).split())))


def token(reply: bytes) -> str:
    """To the letter, since only the server knows what its spaces mean."""
    tokens = list(elements(without_comments(reply), "resumptionToken"))
    typed = tokens[-1].content.decode(errors="replace").strip() if tokens else ""
    return typed[9:-3] if typed.startswith("<![CDATA[") else html.unescape(typed)


def list_size(reply: bytes) -> int | None:
    """The `completeListSize` of an OAI-PMH list, which may be an estimate."""
    tokens = list(elements(without_comments(reply), "resumptionToken"))
    size = tokens[-1].attribute("completeListSize") if tokens else ""
    return int(size[:12]) if size.isdecimal() else None


def headers(reply: bytes) -> Iterator[Header]:
    reply = without_comments(reply)
    starts = [found.start() for found in _HEADER.finditer(reply)]
    for start, end in zip(starts, [*starts[1:], len(reply)], strict=False):
        header = next(elements(reply[start:end], "header"), Element(b"", b""))
        if identifier := value(header.content, "identifier"):
            is_deleted = header.attribute("status") == "deleted"
            yield Header(identifier, is_deleted, bool(_METADATA.search(reply, start, end)))


@cache
def _element(name: str) -> re.Pattern[bytes]:
    """An element that lacks its end tag ends where the next of its kind starts."""
    tag = PREFIX + name.encode()
    content = rb"(.*?)(?:</%s\s*>|(?=<%s[\s>])|\Z)" % (tag, tag)
    return re.compile(rb"<%s(\s[^<>]*?)?(?:/>|>%s)" % (tag, content), re.DOTALL)
