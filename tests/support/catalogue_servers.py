"""Catalogues to harvest, on loopback: mocks that take a quirk, and real pyoai and Zebra."""

import subprocess
import sys
import threading
import urllib.parse
from contextlib import contextmanager
from datetime import datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from typing import NamedTuple
from xml.sax.saxutils import escape

from lxml import etree

from .records import marcxml
from .triplestores import free_port, running

SLIM = "http://www.loc.gov/MARC21/slim"


class Reply(NamedTuple):
    body: object
    """Text, bytes, or an iterator of bytes."""
    status: int = 200
    headers: tuple = ()


def marc(text, namespace=SLIM):
    lines = marcxml([text]).decode().splitlines()[2:-1]
    declaration = f' xmlns="{namespace}"' if namespace else ""
    return "".join(lines).replace("<record>", f"<record{declaration}>")


@contextmanager
def listening(answer):
    """The address at which `answer(arguments, request)` gives a Reply or a body."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            reply = answer(dict(urllib.parse.parse_qsl(self.path.partition("?")[2])), self)
            body, status, headers = reply if isinstance(reply, Reply) else Reply(reply)
            self.send_response(status)
            for name, value in headers:
                self.send_header(name, value)
            self.end_headers()
            body = body.encode() if isinstance(body, str) else body
            try:
                self.wfile.writelines([body] if isinstance(body, bytes) else body)
            except ConnectionError:
                return

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


class Mock:
    """`quirk(arguments, request)` answers in the server's place, unless it returns None."""

    def __init__(self):
        self.asked, self.quirk, self.url = [], lambda *_: None, ""

    def __call__(self, arguments, request):
        self.asked.append(arguments)
        return self.quirk(arguments, request) or self.answer(arguments)


class Oai(Mock):
    def __init__(self):
        super().__init__()
        self.items, self.size, self.today = {}, 2, "2026-03-10"
        self.granularity, self.sets = "YYYY-MM-DD", ["a", "b"]
        self.formats = {"oai_dc": "http://www.openarchives.org/OAI/2.0/oai_dc/", "marcxml": SLIM}

    def put(self, identifier, metadata, sets=("a",), day=None):
        """No metadata is a deletion."""
        self.items[identifier] = metadata, sets, day or self.today

    def reply(self, body):
        return (
            '<?xml version="1.0"?><OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
            f"<responseDate>{self.today}T12:00:00Z</responseDate><request/>{body}</OAI-PMH>"
        )

    def error(self, code, rest=""):
        return self.reply(f'<error code="{code}">No.</error>{rest}')

    def verbs(self, verb):
        return [arguments for arguments in self.asked if arguments.get("verb") == verb]

    def answer(self, arguments):
        verb = arguments["verb"]
        if verb == "Identify":
            body = f"<granularity>{self.granularity}</granularity>"
        elif verb == "ListMetadataFormats":
            body = "".join(
                f"<metadataFormat><metadataPrefix>{prefix}</metadataPrefix>"
                f"<metadataNamespace>{namespace}</metadataNamespace></metadataFormat>"
                for prefix, namespace in self.formats.items()
            )
        elif verb == "ListSets":
            body = "".join(
                f"<set><setSpec>{spec}</setSpec><setName>Set {spec}</setName></set>"
                for spec in self.sets
            )
        elif verb == "GetRecord":
            if arguments["identifier"] not in self.items:
                return self.error("idDoesNotExist")
            body = self._item(arguments["identifier"], verb)
        else:
            return self._list(verb, arguments)
        return self.reply(f"<{verb}>{body}</{verb}>")

    def _list(self, verb, arguments):
        first = f"0&{arguments.get('from', '')}&{arguments.get('set', '')}"
        start, since, spec = arguments.get("resumptionToken", first).split("&")
        if len(since) > len(self.granularity):
            return self.error("badArgument")
        found = [
            identifier
            for identifier, (_, sets, day) in self.items.items()
            if day >= since[:10] and spec in ("", *sets)
        ]
        if not found:
            return self.error("noRecordsMatch")
        end = int(start) + self.size
        token = escape(f"{end}&{since}&{spec}") if end < len(found) else ""
        items = "".join(self._item(identifier, verb) for identifier in found[int(start) : end])
        return self.reply(f"<{verb}>{items}<resumptionToken>{token}</resumptionToken></{verb}>")

    def _item(self, identifier, verb):
        metadata, _, day = self.items[identifier]
        status = ' status="deleted"' if metadata is None else ""
        header = (
            f"<header{status}><identifier>{identifier}</identifier>"
            f"<datestamp>{day}</datestamp></header>"
        )
        if verb == "ListIdentifiers":
            return header
        return f"<record>{header}{f'<metadata>{metadata}</metadata>' if metadata else ''}</record>"


class Sru(Mock):
    def __init__(self):
        super().__init__()
        self.records, self.size, self.version, self.schema = [], 3, "1.2", "marcxml"
        self.tail = ""

    @staticmethod
    def diagnostic(number):
        return (
            '<diagnostic xmlns="http://www.loc.gov/zing/srw/diagnostic/">'
            f"<uri>info:srw/diagnostic/1/{number}</uri><message>No.</message></diagnostic>"
        )

    def reply(self, total, body):
        return (
            '<srw:searchRetrieveResponse xmlns:srw="http://www.loc.gov/zing/srw/">'
            f"<srw:numberOfRecords>{total}</srw:numberOfRecords>{body}</srw:searchRetrieveResponse>"
        )

    def refusal(self, number):
        return self.reply(0, f"<srw:diagnostics>{self.diagnostic(number)}</srw:diagnostics>")

    def positions(self, arguments):
        start = int(arguments.get("startRecord", 1))
        end = start + min(self.size, int(arguments.get("maximumRecords", 0)))
        return range(start, min(end, len(self.records) + 1))

    def answer(self, arguments):
        if arguments["operation"] != "searchRetrieve":
            return self.refusal(4)
        if arguments["version"] != self.version:
            return self.refusal(5)
        if arguments["recordSchema"] != self.schema:
            return self.refusal(66)
        records = "".join(
            f"<srw:record><srw:recordData>{self.records[position - 1]}</srw:recordData>"
            f"<srw:recordPosition>{position}</srw:recordPosition></srw:record>"
            for position in self.positions(arguments)
        )
        return self.reply(len(self.records), f"<srw:records>{records}</srw:records>{self.tail}")


def pyoai(items, monkeypatch):
    """An answering function. `items` maps an identifier to its time and its MARCXML, or None."""
    # pyoai still imports two modules that Python and setuptools have dropped.
    monkeypatch.setitem(sys.modules, "pkg_resources", SimpleNamespace())
    monkeypatch.setitem(sys.modules, "cgi", SimpleNamespace(parse_qs=urllib.parse.parse_qs))
    from oaipmh import common, error, metadata, server

    class Catalogue:
        def identify(self):
            return common.Identify(
                "Test", "http://127.0.0.1/", "2.0", ["a@example.org"], datetime(2000, 1, 1),
                "persistent", "YYYY-MM-DDThh:mm:ssZ", ["identity"], toolkit_description=False,
            )  # fmt: skip

        def listMetadataFormats(self, identifier=None):
            return [("marc21", f"{SLIM}.xsd", SLIM)]

        def listRecords(self, metadataPrefix, from_=None, **_):
            found = [
                (common.Header(None, identifier, stamp, [], xml is None), xml, None)
                for identifier, (stamp, xml) in items.items()
                if not from_ or stamp >= from_
            ]
            if not found:
                raise error.NoRecordsMatchError("None.")
            return found

        def listIdentifiers(self, **arguments):
            return [header for header, _, _ in self.listRecords(**arguments)]

    registry = metadata.MetadataRegistry()
    registry.registerWriter("marc21", lambda parent, xml: parent.append(etree.fromstring(xml)))
    repository = server.Server(Catalogue(), registry, resumption_batch_size=4)
    return lambda arguments, _: repository.handleRequest(arguments)


_XSLT = '<xsl:stylesheet xmlns:xsl="http://www.w3.org/1999/XSL/Transform" version="1.0"'
_ZEBRA_FILES = {
    "zebra.cfg": "profilePath: .:/usr/share/idzebra-2.0/tab\nattset: bib1.att\n"
    "recordType: dom.dom.xml\nencoding: utf-8\n",
    "dom.xml": """<dom><extract name="index"><xslt stylesheet="index.xsl"/></extract>
        <retrieve name="marc"><xslt stylesheet="copy.xsl"/></retrieve>
        <input><xmlreader level="1"/></input></dom>""",
    "index.xsl": f"""{_XSLT} xmlns:z="http://indexdata.com/zebra-2.0"><xsl:template match="/">
        <z:record z:id="{{*/*[@tag='001']}}"><z:index name="any:w">
        <xsl:value-of select="*/*[@tag='200']"/></z:index></z:record>
        </xsl:template></xsl:stylesheet>""",
    "copy.xsl": f"""{_XSLT}><xsl:template match="/"><xsl:copy-of select="*"/></xsl:template>
        </xsl:stylesheet>""",
    "cql.properties": "set.cql = info:srw/cql-context-set/1/cql-v1.2\n"
    "index.cql.serverChoice = 1=any\nrelation.eq = 2=3\nrelation.scr = 2=3\n"
    "position.any = 3=3\nstructure.* = 4=1\ntruncation.none = 5=100\n",
}
_ZEBRA_SERVER = """<yazgfs><listen id="here">tcp:127.0.0.1:{port}</listen>
    <server listenref="here"><config>zebra.cfg</config><cql2rpn>cql.properties</cql2rpn>
    <retrievalinfo><retrieval syntax="xml" name="marcxml"><backend syntax="xml" name="marc"/>
    </retrieval></retrievalinfo></server></yazgfs>"""


def zebra(folder, records):
    port = free_port()
    for name, content in {**_ZEBRA_FILES, "server.xml": _ZEBRA_SERVER.format(port=port)}.items():
        (folder / name).write_text(content)
    (folder / "records.xml").write_bytes(marcxml(records))
    subprocess.run(
        ["zebraidx", "update", "records.xml"], cwd=folder, check=True, capture_output=True
    )
    return running(["zebrasrv", "-T", "-f", "server.xml"], folder, port)
