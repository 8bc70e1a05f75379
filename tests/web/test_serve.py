import shutil
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import httpx
import psutil
import pytest

from wemi.web.live_store import LiveStore

from support.server import serving
from support.shelf import book, load, wemi


@pytest.fixture
def store(tmp_path):
    return load(tmp_path / "kb", [book("1", "Indiana")])


def test_it_listens_on_loopback_and_follows_the_store(store):
    with serving(store) as server, httpx.Client(base_url=server.url, timeout=60) as client:
        sockets = psutil.Process(server.process.pid).net_connections()
        assert {each.laddr.ip for each in sockets} == {"127.0.0.1"}
        load(store, [book("2", "Valentine")])
        assert "/entity?iri=" in client.get("/search?q=valentine").text
        wemi("remove", "--store", store, "1")
        assert "No result" in client.get("/search?q=indiana").text
        assert client.get("/1/wemi").status_code == 410

        shutil.rmtree(store)
        assert client.get("/2/wemi").status_code == 200
        load(store, [book("3", "Lélia")])
        assert "/entity?iri=" in client.get("/search?q=lelia").text
        assert "No result" in client.get("/search?q=valentine").text


def test_a_generation_is_kept_only_while_it_is_read(store):
    live = LiveStore(store, staff=False, announce=print)
    with live.snapshot() as first:
        load(store, [book("2", "Valentine")])
        with live.snapshot() as second:
            assert (first.counts, second.counts) == ({"bibliographic": 1}, {"bibliographic": 2})
    load(store, [book("3", "Lélia")])
    assert sorted(folder.name for folder in store.glob("graph-*")) == ["graph-2", "graph-3"]
    live.close()


def test_twenty_clients_at_once(shelf):
    paths = ["/", "/search?q=sand", "/fadette/w", "/ead/PAPIERS/flaubert/wemi", "/quality"] * 12
    with ThreadPoolExecutor(20) as clients:
        answers = list(clients.map(lambda path: shelf.get(path).content, paths))
    assert answers == [shelf.get(path).raise_for_status().content for path in paths[:5]] * 12


def test_a_busy_port_is_one_line(store):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = wemi("serve", "--store", store, "--port", port)
    assert done.returncode == 2
    assert done.stderr == f"wemi: port {port} is in use; choose another with --port\n"


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ("--name=Any", "no such store"),
        ("--timeout=0", "--timeout"),
        ("--admin-email=nobody", "--admin-email"),
        ("--public-url=example.org", "--public-url"),
    ],
)
def test_what_cannot_be_served_is_one_line(tmp_path, option, cause):
    done = wemi("serve", "--store", tmp_path / "none", "--port=0", option)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert cause in done.stderr


def test_without_the_web_extra_only_serving_is_refused(store):
    def run(*arguments):
        hidden = "import sys; sys.modules.update(starlette=None, uvicorn=None)"
        code = f"{hidden}; from wemi.cli import main; main()"
        command = [sys.executable, "-c", code, *arguments, "--store", store]
        return subprocess.run(command, capture_output=True, text=True, timeout=120)

    assert run("serve").stderr == "wemi: serving needs the web extra: pip install 'wemi[web]'\n"
    assert "Indiana" in run("search", "indiana").stdout
