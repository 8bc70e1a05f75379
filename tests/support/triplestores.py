"""Real triplestores on loopback, and a proxy that misbehaves on request."""

import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import NamedTuple

import httpx

VIRTUOSO_SETTINGS = """[Database]
DatabaseFile = kb.db
ErrorLogFile = kb.log
LockFile = kb.lck
TransactionFile = kb.trx
xa_persistent_file = kb.pxa
[Parameters]
ServerPort = 127.0.0.1:{sql}
DisableUnixSocket = 1
{more}
[HTTPServer]
ServerPort = 127.0.0.1:{http}
ServerThreads = 10
"""


def free_port():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return listener.getsockname()[1]


@contextmanager
def running(command, folder, port):
    root = f"http://127.0.0.1:{port}"
    log = folder / "server.log"
    with log.open("wb") as out:
        server = subprocess.Popen(command, cwd=folder, stdout=out, stderr=out)
    try:
        for _ in range(1200):
            assert server.poll() is None, log.read_text()
            with suppress(httpx.TransportError):
                httpx.get(root, trust_env=False)
                break
            time.sleep(0.1)
        yield root
    finally:
        server.kill()
        server.wait()


def oxigraph(folder):
    port = free_port()
    program = Path(sys.executable).with_name("oxigraph")
    return running([program, "serve", "--bind", f"127.0.0.1:{port}"], folder, port)


def virtuoso(folder, more=""):
    """A new database, whose administrator has Virtuoso's documented first login, dba and dba."""
    port = free_port()
    (folder / "kb.ini").write_text(VIRTUOSO_SETTINGS.format(sql=free_port(), http=port, more=more))
    return running(["virtuoso-t", "+foreground", "+configfile", "kb.ini"], folder, port)


class Request(NamedTuple):
    method: str
    path: str
    headers: dict
    body: bytes


class Proxy(ThreadingHTTPServer):
    """Hands each request to `handle`, which returns a response, or None to hang up."""

    def __init__(self, upstream):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.root = f"http://127.0.0.1:{self.server_port}"
        self.requests = []
        self.handle = self.forward
        self._client = httpx.Client(base_url=upstream, trust_env=False)
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def forward(self, request):
        headers = {k: v for k, v in request.headers.items() if k in ("accept", "content-type")}
        return self._client.request(
            request.method, request.path, headers=headers, content=request.body
        )

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()
        self._client.close()


class _Handler(BaseHTTPRequestHandler):
    def answer(self):
        headers = {name.lower(): value for name, value in self.headers.items()}
        body = self.rfile.read(int(headers.get("content-length", 0)))
        self.server.requests.append(request := Request(self.command, self.path, headers, body))
        if (response := self.server.handle(request)) is None:
            return
        self.send_response(response.status_code)
        for name in ("content-type", "www-authenticate", "retry-after", "location"):
            if name in response.headers:
                self.send_header(name, response.headers[name])
        self.send_header("content-length", str(len(response.content)))
        self.end_headers()
        self.wfile.write(response.content)

    do_GET = do_PUT = do_POST = do_DELETE = answer

    def log_message(self, *_):
        pass
