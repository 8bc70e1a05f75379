"""What a file is, from its first bytes. Its name is never asked."""

import re
from dataclasses import dataclass
from typing import Literal

from wemi.model.diagnostics import Diagnostic
from wemi.read.limits import UnreadableError, exceeded
from wemi.read.marc import iso2709, marcjson, mrk
from wemi.read.xml import entities
from wemi.read.xml.splitting import EAD_PART, EAD_START, MARC_PART, PACKED, without_comments

Kind = Literal["marc", "ead", "rdf", "skipped"]
"""EAC-CPF goes under "ead", as a kind of file and as a piece's syntax: they are cut alike."""


@dataclass(frozen=True, slots=True)
class Format:
    kind: Kind
    syntax: str
    """"iso2709", "xml", "json", "mrk", or the usual extension of an RDF format."""
    declared_encoding: str = ""
    prolog: int = 0
    """Where the root element starts."""
    doctype: bytes | None = None
    root: bytes = b""
    unit: bytes = b"record"


_TABLE = "; `wemi migrate` turns tables into UNIMARC"
_UNPACK = "; unpack it first"
_SIGNATURES = {
    rb"%PDF": "a PDF document",
    rb"\{\\rtf": "an RTF document",
    rb"\xd0\xcf\x11\xe0": "an Excel spreadsheet or another Office document" + _TABLE,
    rb".{4}Standard (?:Jet|ACE)": "an Access database" + _TABLE,
    rb"SQLite format": "an SQLite database",
    rb"\x89PNG|\xff\xd8\xff|GIF8|II\*\0|MM\0\*": "an image",
    rb".{257}ustar": "a tar archive" + _UNPACK,
    rb"PK\x03\x04|\x1f\x8b": "an archive within an archive" + _UNPACK,
    rb"BZh\d|\xfd7zXZ|7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd": "an archive, but no .gz or .zip" + _UNPACK,
}
_TEXTS = {
    rb"\s*[\[{]": "JSON, but neither MARC-in-JSON nor JSON-LD",
    rb"\d{24}[\d\r\n]{12,}#": "a CDS/ISIS export",
    rb"\d{9} (?:FMT|LDR|\d{3})": "Aleph sequential text; export ISO 2709 or MARCXML",
    rb"(?s:.{0,200}?)(?m:^00\d )(?s:.{0,2000}?)(?m:^[12]\d\d .{0,4}\$)": (
        "a MARC listing for reading; export ISO 2709, MARCXML or MarcEdit's .mrk"
    ),
    rb"(?:[^\n\0]*\n){0,3}?[^\n\0]*?(?:\S([,;])\S|(\t))[^\n\0]*\n[^\n\0]*(?:\1|\2)": (
        "a spreadsheet saved as text (CSV)" + _TABLE
    ),
}
_ROOTS = {
    b"html": "an HTML page",
    b"workbook": "an Excel spreadsheet" + _TABLE,
    b"dataroot": "an Access table" + _TABLE,
    b"stylesheet": "an XSLT stylesheet",
    b"transform": "an XSLT stylesheet",
    b"schema": "an XML schema",
    b"tei": "a TEI document",
    b"mods": "a MODS record",
    b"modscollection": "a MODS collection",
    b"onixmessage": "an ONIX message",
}
_PAYLOADS = {
    rb"<(?:\w+:)?dc[\s/>]": "Dublin Core",
    rb"<mods": "MODS",
}
_ENVELOPE = re.compile(rb"oai-pmh|searchretrieveresponse|listrecords|collection|records")

_IRI = rb"<[^\s<>]*>"
_NODE = rb"(?:%s|_:\S+)" % _IRI
_STATEMENT = re.compile(
    rb'%s\s*%s\s*(?:%s|"(?:[^"\\]|\\.)*"(?:@[\w-]+|\^\^%s)?)\s*(%s)?\s*\.\s*(?:#.*)?'
    % (_NODE, _IRI, _NODE, _IRI, _NODE)
)
_TURTLE = re.compile(
    rb"@prefix\s|@base\s|(?i:prefix\s+[\w.-]*:\s*<|base\s+<)"
    rb"|(?:<(?:\w+://|urn:)[^\s<>]*>|_:\S+)\s+(?:<|a\s)"
)
_SPARQL = re.compile(rb"(?im)^\s*(?:select|construct|describe|ask)\b")
_JSON_LD = re.compile(rb'"@(?:context|id|graph)"\s*:')
_DIRECTORY = re.compile(rb"\d{24}\x1e[^\x1f]{0,2000}\x1f")
_PROLOG_PART = re.compile(rb"[\s\0\xef\xbb\xbf]+|<\?.*?>|<!--.*?-->", re.DOTALL)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([ -~]{1,40}?)["']""")
_ELEMENT = re.compile(
    rb"<(/?)((?:[\w.-]+:)?([A-Za-z_\x80-\xff][\w.\x80-\xff-]*))(?:\s[^<>]*?)?(/?)>"
)


def wrong_format(what: str) -> UnreadableError:
    return UnreadableError(Diagnostic("wrong-format", "error", what))


def _other(what: str) -> UnreadableError:
    name, _, advice = what.partition(";")
    return wrong_format(f"this is {name}, not MARC, EAD or RDF{advice and ';'}{advice}")


def recognise(head: bytes) -> Format:
    """The format; or an UnreadableError that says what the file is instead."""
    start = head.lstrip(b" \t\r\n\0\x1a\xef\xbb\xbf")
    if not start:
        raise wrong_format("the file is empty")
    for signature, what in _SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            raise _other(what)
    if syntax := _rdf_text(start):
        return Format("rdf", syntax)
    if start.startswith(b"<"):
        return _xml(head)
    if start.startswith((b"{", b"[")):
        if marcjson.START.search(head) and re.search(rb'"(?:leader|subfields|00\d)"', head):
            return Format("marc", "json")
        if _JSON_LD.search(head):
            return Format("rdf", "jsonld")
    if _DIRECTORY.search(head) or (b"\x1e" in head and iso2709.START.search(head)):
        return Format("marc", "iso2709")
    if mrk.FIELD.search(start, 0, 500):
        return Format("marc", "mrk")
    # A server's warning, or a saved response's headers, may come before the XML.
    if (declaration := head.find(b"<?xml ", 0, 2000)) > 0 and b"```" not in head[:declaration]:
        return _xml(head, declaration)
    for pattern, what in _TEXTS.items():
        if re.match(pattern, start[:3000]):
            raise _other(what)
    if iso2709.START.match(start):
        return Format("marc", "iso2709")
    raise _other("a binary file of some other kind" if b"\0" in head else "plain text")


def _rdf_text(start: bytes) -> str | None:
    lines = (line.strip() for line in start[:100_000].splitlines())
    lines_of_data = [line for line in lines if line and not line.startswith(b"#")]
    if not lines_of_data:
        return None
    if not _STATEMENT.fullmatch(lines_of_data[0]):
        is_turtle = _TURTLE.match(b" ".join(lines_of_data[:2])) and not (
            lines_of_data[0][:1] in b"Pp" and _SPARQL.search(start, 0, 3000)
        )
        return "ttl" if is_turtle else None
    # The last line may be cut short.
    statements = [_STATEMENT.fullmatch(line) for line in lines_of_data[:-1] or lines_of_data]
    if not all(statements):
        return "ttl"
    return "nq" if any(statement and statement[1] for statement in statements) else "nt"


def _xml(head: bytes, at: int = 0) -> Format:
    declared = _DECLARED.match(head, at)
    doctype = None
    while part := _PROLOG_PART.match(head, at) or entities.DOCTYPE.match(head, at):
        if part.re is entities.DOCTYPE:
            doctype = part[1] or b""
            if re.match(rb"<!doctype\s+html", part[0], re.IGNORECASE):
                raise _other(_ROOTS[b"html"])
        at = part.end()
    root = _ELEMENT.match(head, at)
    if not root or root[1]:
        line = head.count(b"\n", 0, at) + 1
        cause = "the DOCTYPE has no end" if head.startswith(b"<!D", at) else "no root element"
        message = f"not well-formed XML at line {line}: {cause}"
        raise UnreadableError(Diagnostic("xml-malformed", "error", message))
    name, body = root[3].lower(), without_comments(head[at:])
    if name in _ROOTS:
        raise _other(_ROOTS[name])
    if name == b"rdf":
        _check_entities(doctype or b"")
        return Format("rdf", "rdf")
    marc, ead = MARC_PART.search(body), EAD_PART.search(body)
    if ead and not EAD_START.search(body):
        raise wrong_format("this is only a part of a finding aid: it has no <ead> element")
    kind: Kind = "marc"
    is_announced = not marc and re.search(rb'Prefix="\w*ea[cd]|&lt;ea[cd]\b', body)
    if ead or name in (b"ead", b"eadgrp") or is_announced:
        kind = "ead"
    elif not (marc or PACKED.search(body)):
        for pattern, what in _PAYLOADS.items():
            if re.search(pattern, body):
                raise _other(what)
        if not _ENVELOPE.fullmatch(name):
            raise _other(f"XML whose root is <{root[2][:40].decode(errors='replace')}>")
    unit = _unit(body[: marc.start()]) if marc and not ead else b"record"
    return Format(kind, "xml", declared[1].decode() if declared else "", at, doctype, root[2], unit)


def _unit(before_first_field: bytes) -> bytes:
    """The name of the element that is one record."""
    around: list[bytes] = []
    for closes, _, name, is_empty in _ELEMENT.findall(before_first_field):
        if closes:
            del around[-1:]
        elif not is_empty:
            around.append(name.lower())
    # A record may put wrappers round its fields, and an envelope's `record` may hold it.
    for name in reversed(around):
        if name in (b"metadata", b"recorddata"):
            break
        if name == b"record":
            return name
    return next((name for name in reversed(around) if b"field" not in name), b"record")


def _check_entities(subset: bytes) -> None:
    """The RDF parser expands entities itself, and sets no limit."""
    for name, value in entities.declared(subset.decode(errors="replace")).items():
        if value is None or len(value) > 1000 or "&" in value:
            raise exceeded(f"entity &{name}; is more than a short text, the limit in RDF/XML")
