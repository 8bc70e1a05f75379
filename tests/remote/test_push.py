import gc
import gzip
import socket
import tracemalloc
from base64 import b64encode
from contextlib import closing
from itertools import count

import httpx
import pyoxigraph as ox
import pytest
from httpx import Response
from typer.testing import CliRunner

from wemi.cli._application import application
from wemi.remote import http
from wemi.store import open_snapshot

from support import triplestores
from support.records import marcxml

GRAPH = "http://e.org/graph?a=1&b#é"
SECRET = "s3cr/t é"
BASIC = b64encode(f"amina:{SECRET}".encode()).decode()


def ntriples(numbers):
    return "".join(f'<http://e.org/é{n}> <http://e.org/p> "ال \\"{n}\\"\\n" .\n' for n in numbers)


def triples(numbers):
    return {str(quad.triple) for quad in ox.parse(ntriples(numbers), ox.RdfFormat.N_TRIPLES)}


OLD, NEW = range(30), range(20, 120)


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    """Small batches, no credentials, and pauses that are noted instead of taken."""
    taken = []
    monkeypatch.setattr(http, "sleep", taken.append)
    monkeypatch.setattr("wemi.remote.batches.BATCH_BYTES", 2000)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for name in (http.USER, http.PASSWORD, http.TOKEN):
        monkeypatch.delenv(name, raising=False)
    return taken


@pytest.fixture(scope="module")
def oxigraph(tmp_path_factory):
    with (
        triplestores.oxigraph(tmp_path_factory.mktemp("oxigraph")) as root,
        httpx.Client(base_url=root, trust_env=False) as client,
    ):
        yield client


@pytest.fixture
def held(oxigraph):
    """Start the server with OLD in GRAPH; give a function that lists all its graphs."""
    update = f"DROP ALL; INSERT DATA {{ GRAPH <{GRAPH}> {{ {ntriples(OLD)} }} }}"
    oxigraph.post("/update", data={"update": update}).raise_for_status()

    def graphs():
        found = {}
        dump = oxigraph.get("/store", headers={"Accept": "application/n-quads"}).content
        for quad in ox.parse(dump, ox.RdfFormat.N_QUADS):
            found.setdefault(quad.graph_name.value, set()).add(str(quad.triple))
        return found

    return graphs


@pytest.fixture
def proxy(oxigraph, held):
    with triplestores.Proxy(oxigraph.base_url) as server:
        yield server


@pytest.fixture
def dump(tmp_path):
    (tmp_path / "dump.nt").write_text(ntriples(NEW), "utf-8")
    return tmp_path / "dump.nt"


def wemi(*arguments, **environment):
    env = {f"WEMI_PUSH_{name.upper()}": value for name, value in environment.items()}
    return CliRunner().invoke(
        application(), list(map(str, arguments)), env=env, catch_exceptions=False
    )


@pytest.fixture
def push(proxy, dump):
    def run(*options, url=None, source=dump, **environment):
        address = url or f"{proxy.root}/store"
        return wemi("push", address, "--from", source, "--graph", GRAPH, *options, **environment)

    return run


def writes(proxy):
    return [request for request in proxy.requests if request.method != "GET"]


def is_batch(request):
    return request.path.startswith("/store") and b"e.org" in request.body


def is_swap(request):
    return request.body.startswith((b"update=COPY", b"update=ADD")) and b"probe" not in request.body


def without_sparql(proxy):
    return lambda r: proxy.forward(r) if r.path.startswith("/store") else Response(404)


@pytest.mark.parametrize("way", ["staged", "in place", "without SPARQL"])
@pytest.mark.parametrize("append", [False, True], ids=["replace", "append"])
def test_replace_and_append(push, proxy, held, way, append):
    if way == "without SPARQL":
        proxy.handle = without_sparql(proxy)
    result = push(*["--append"] * append, *["--in-place"] * (way == "in place"))
    expected = triples(range(120) if append else NEW)
    receipt = f"{GRAPH}-wemi-receipt"
    mark = {receipt: {f"<{receipt}> <urn:wemi:push> <urn:wemi:appended>"}} if append else {}
    assert (result.exit_code, held()) == (0, {GRAPH: expected, **mark})
    assert "Sent 100 triples" in result.stderr
    assert f"counts {len(expected)} in" in result.stderr
    assert ("loaded in place" in result.stderr) == (way == "without SPARQL")
    assert any(map(is_swap, proxy.requests)) == (way == "staged")
    sizes = [len(request.body) for request in proxy.requests if is_batch(request)]
    assert len(sizes) > 2
    assert max(sizes) <= 2000


def test_a_store_goes_to_the_default_name(proxy, held, tmp_path):
    (tmp_path / "in.xml").write_bytes(marcxml(["001 1\n200 1#$aIndiana"]))
    wemi("build", tmp_path / "in.xml", "--store", tmp_path / "kb", "--no-validate", "--jobs", 1)
    wemi("export", "--store", tmp_path / "kb", "--view", "ntriples", "-o", tmp_path / "out.nt")
    assert wemi("push", "--store", tmp_path / "kb", f"{proxy.root}/store").exit_code == 0
    expected = {str(quad.triple) for quad in ox.parse(path=tmp_path / "out.nt")}
    graphs = held()
    assert len(graphs.pop("urn:wemi:graph-wemi-receipt")) == 1
    assert graphs == {GRAPH: triples(OLD), "urn:wemi:graph": expected}


def test_a_view_goes_to_a_graph_of_its_own(proxy, held, tmp_path):
    (tmp_path / "in.xml").write_bytes(marcxml(["001 1\n200 1#$aIndiana"]))
    store, address = ("--store", tmp_path / "kb"), f"{proxy.root}/store"
    wemi("build", tmp_path / "in.xml", *store, "--no-validate", "--jobs", 1)
    wemi("export", *store, "--view", "schema", "-o", tmp_path / "out.nt")
    assert wemi("push", *store, "--view", "schema", address).exit_code == 0
    expected = {str(quad.triple) for quad in ox.parse(path=tmp_path / "out.nt")}
    assert held() == {GRAPH: triples(OLD), "urn:wemi:schema": expected}
    assert wemi("push", *store, "--view", "marcxml", address).exit_code == 2


def test_the_url_may_name_the_graph(proxy, held, dump):
    assert wemi("push", "--from", dump, f"{proxy.root}/store?graph=urn:a").exit_code == 0
    assert held()["urn:a"] == triples(NEW)


def test_shards_that_overlap_are_sent_once(push, held, tmp_path):
    (shards := tmp_path / "shards").mkdir()
    (shards / "part-1.nt").write_text(ntriples(range(20, 90)), "utf-8")
    (shards / "part-2.nt.gz").write_bytes(gzip.compress(ntriples(range(60, 120)).encode()))
    (shards / "part-3.nt").touch()
    assert "Sent 100 triples" in push(source=shards).stderr
    assert held() == {GRAPH: triples(NEW)}


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("z.nt", ntriples(NEW).encode()[:-9], "z.nt: not valid N-Triples"),
        ("z.nt.gz", gzip.compress(ntriples(range(9000)).encode())[:-900], "z.nt.gz"),
        ("z.nt", b"<http://e.org/s> <http://e.org/p> _:b .\n", "blank node"),
        ("z.xml", marcxml(["001 1\n200 1#$aT"]), "z.xml: not RDF"),
        ("dump.nt", b"@prefix e: <http://e.org/> .\n", "no triples"),
    ],
    ids=["cut short", "cut short and compressed", "blank node", "records", "empty"],
)
def test_a_bad_source_writes_nothing(push, proxy, dump, name, content, cause):
    dump.with_name(name).write_bytes(content)
    result = push(source=dump.parent)
    assert (result.exit_code, writes(proxy)) == (2, [])
    assert cause in result.stderr


def test_every_request_may_fail_before_or_after_it_is_done(push, proxy, held, pauses):
    turns = count()

    def flaky(request):
        if request.method == "DELETE":
            return proxy.forward(request)
        match next(turns) % 4:
            case 0:
                return Response(503)
            case 1:
                proxy.forward(request)
                return None
            case 2:
                return Response(429, headers={"Retry-After": "9"})
        return proxy.forward(request)

    proxy.handle = flaky
    assert (push().exit_code, held()) == (0, {GRAPH: triples(NEW)})
    assert pauses[:6] == [1, 2, 9, 1, 2, 9]


@pytest.mark.parametrize(("status", "expected"), [(503, [1, 2, 4, 8, 16, 32]), (400, [])])
def test_a_failed_replace_leaves_the_old_graph(push, proxy, held, pauses, status, expected):
    proxy.handle = lambda r: Response(status) if b'\\"99' in r.body else proxy.forward(r)
    result = push()
    assert (result.exit_code, held(), pauses) == (2, {GRAPH: triples(OLD)}, expected)
    assert f"answered {status}" in result.stderr
    assert result.stderr.endswith("is unchanged.\n")


def test_a_failure_in_place_says_that_the_graph_is_incomplete(push, proxy):
    proxy.handle = lambda r: Response(400) if b'\\"99' in r.body else proxy.forward(r)
    assert "may be incomplete" in push("--in-place").stderr


def test_an_unavailable_sparql_service_is_not_taken_for_a_missing_one(push, proxy, held):
    proxy.handle = lambda r: Response(503) if r.path == "/update" else proxy.forward(r)
    assert (push().exit_code, held()) == (2, {GRAPH: triples(OLD)})


def test_a_failed_copy_keeps_what_was_sent_until_the_next_push(push, proxy, held):
    proxy.handle = lambda r: Response(500) if is_swap(r) else proxy.forward(r)
    result = push()
    assert result.exit_code == 2
    assert f"{GRAPH}-wemi-staging" in result.stderr
    assert held() == {GRAPH: triples(OLD), f"{GRAPH}-wemi-staging": triples(NEW)}
    proxy.handle = proxy.forward
    assert (push().exit_code, held()) == (0, {GRAPH: triples(NEW)})


@pytest.mark.parametrize("has_sparql", [True, False])
def test_a_server_that_loses_a_triple_is_caught(push, proxy, held, has_sparql):
    forward = proxy.forward if has_sparql else without_sparql(proxy)
    lost = ntriples([99]).encode()
    proxy.handle = lambda r: forward(r._replace(body=r.body.replace(lost, b"")))
    result = push()
    assert result.exit_code == 2
    assert "counts 99 triples where there should be 100" in result.stderr
    assert (held() == {GRAPH: triples(OLD)}) == has_sparql


def test_an_append_that_the_server_ignores_is_caught(push, proxy):
    proxy.handle = lambda r: Response(204) if is_swap(r) else proxy.forward(r)
    assert "counts 30 triples where there should be 120" in push("--append").stderr


def test_batches_shrink_for_a_server_that_limits_them(push, proxy, held):
    proxy.handle = lambda r: Response(413) if len(r.body) > 700 else proxy.forward(r)
    assert (push().exit_code, held()) == (0, {GRAPH: triples(NEW)})
    assert sum(len(request.body) > 700 for request in proxy.requests) == 2


def test_a_site_that_accepts_anything_is_no_success(push, proxy):
    proxy.handle = lambda _: Response(200, html="<p>Welcome</p>")
    result = push()
    assert result.exit_code == 2
    assert "did not answer with RDF" in result.stderr


@pytest.mark.parametrize(
    ("path", "answer", "advice"),
    [
        ("/repositories/kb", Response(400), "/repositories/kb/rdf-graphs/service."),
        ("/rdf4j/repositories/kb/", Response(404), "/rdf4j/repositories/kb/rdf-graphs/service."),
        ("/repositories/kb/statements", Response(200), "/repositories/kb/rdf-graphs/service."),
        ("/blazegraph/sparql", Response(200, text=ntriples([1])), "Blazegraph has none"),
        ("/kb", Response(200, text=ntriples([1])), "a graph that does not exist"),
        ("/kb", Response(400, text="query is required"), "/data (Fuseki)"),
        ("/kb", Response(200, json={}), "did not answer with RDF"),
        ("/kb", Response(403), "check the rights"),
    ],
)
def test_nothing_is_written_at_an_address_that_is_no_graph_store(push, proxy, path, answer, advice):
    proxy.handle = lambda _: answer
    result = push("--force", url=proxy.root + path)
    assert (result.exit_code, writes(proxy)) == (2, [])
    assert advice in result.stderr


@pytest.mark.parametrize("path", ["/query", "/update", "/"])
def test_oxigraphs_other_addresses_lead_to_the_right_one(push, oxigraph, path):
    result = push(url=str(oxigraph.base_url.join(path)))
    assert result.exit_code == 2
    assert f"push to {oxigraph.base_url.join('/store')}." in result.stderr


def test_no_delete_follows_a_refused_put(push, proxy):
    """Blazegraph answers a GET of most addresses with an empty description."""
    proxy.handle = lambda r: Response(200 if r.method in ("GET", "DELETE") else 400)
    assert push().exit_code == 2
    assert {request.method for request in writes(proxy)} == {"PUT"}


def test_an_empty_address_that_ignores_the_graph_gets_only_the_trial(push, proxy):
    proxy.handle = lambda _: Response(200, content=b"".join(r.body for r in writes(proxy)))
    assert "not a Graph Store address" in push().stderr
    assert [(r.method, r.body.count(b"\n")) for r in writes(proxy)] == [("PUT", 1)]


OTHERS = "".join(f'<http://e.org/{n}> <http://xmlns.com/foaf/0.1/name> "N" .\n' for n in range(12))


@pytest.mark.parametrize("options", [[], ["--in-place"]])
@pytest.mark.parametrize(
    "theirs",
    [OTHERS, ntriples(range(500, 600)), OTHERS + ntriples(NEW), "_:a <urn:x:p> 1 ."],
    ids=["other vocabulary", "other things", "beside ours", "one blank node"],
)
def test_a_foreign_graph_is_replaced_only_by_force(push, proxy, oxigraph, held, theirs, options):
    update = f"DROP ALL; INSERT DATA {{ GRAPH <{GRAPH}> {{ {theirs} }} }}"
    oxigraph.post("/update", data={"update": update}).raise_for_status()
    result = push(*options)
    assert (result.exit_code, writes(proxy)) == (2, [])
    assert "--force" in result.stderr
    assert (push("--force", *options).exit_code, held()) == (0, {GRAPH: triples(NEW)})


@pytest.mark.parametrize("options", [[], ["--public"], ["--staff"]])
def test_a_complete_dump_goes_out_only_with_staff(push, held, tmp_path, options):
    (tmp_path / "in.xml").write_bytes(marcxml(["001 1\n200 1#$aIndiana\n830 ##$aSECRET"]))
    wemi("build", tmp_path / "in.xml", "--store", tmp_path / "kb", "--no-validate", "--jobs", 1)
    with open_snapshot(tmp_path / "kb") as store:
        (tmp_path / "all.nt").write_bytes(b"".join(map(b"".join, store.whole_records())))
    assert push("--force", *options, source=tmp_path / "all.nt").exit_code == 0
    assert "Indiana" in str(held())
    assert ("SECRET" in str(held())) == (options == ["--staff"])


def catalogue(folder, name, numbers):
    (file := folder / f"{name}.xml").write_bytes(
        marcxml([f"001 {number}\n200 1#$a{name} {number}" for number in numbers])
    )
    wemi("convert", file, "-o", file.with_suffix(".nt"), "--jobs", 1)
    return file.with_suffix(".nt")


def test_another_catalogue_with_the_same_iris_is_not_replaced(push, held, tmp_path):
    assert push("--force", source=catalogue(tmp_path, "Roman", range(6))).exit_code == 0
    before = held()
    assert "--force" in push(source=catalogue(tmp_path, "Chimie", range(6))).stderr
    assert held() == before
    assert push(source=catalogue(tmp_path, "Roman", range(2, 9))).exit_code == 0


def test_what_was_appended_is_erased_only_by_force(push, held, tmp_path):
    ours = catalogue(tmp_path, "Roman", range(6))
    assert push("--force", source=ours).exit_code == 0
    assert push("--append", source=catalogue(tmp_path, "Chimie", [9])).exit_code == 0
    assert "--force" in push(source=ours).stderr and "Chimie" in str(held())
    assert push("--force", source=ours).exit_code == push(source=ours).exit_code == 0


def test_a_closed_port_is_given_up_soon(push, pauses):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        result = push(url=f"http://127.0.0.1:{closed.getsockname()[1]}/store")
    assert (result.exit_code, pauses) == (2, [1, 2])
    assert "no answer" in result.stderr


def guard(proxy, authorization):
    def handle(request):
        if request.headers.get("authorization") == authorization:
            return proxy.forward(request)
        return Response(401, headers={"WWW-Authenticate": 'Basic realm="kb"'})

    proxy.handle = handle


def with_login(proxy):
    return proxy.root.replace("//", "//amina:s3cr%2Ft%20%C3%A9@") + "/store"


@pytest.mark.parametrize("way", ["environment", "url", "token"])
def test_credentials(push, proxy, held, way):
    guard(proxy, "Bearer s3cr.t" if way == "token" else f"Basic {BASIC}")
    given = {
        "environment": {"user": "amina", "password": SECRET},
        "url": {"url": with_login(proxy)},
        "token": {"token": "s3cr.t"},
    }
    result = push(**given[way])
    assert (result.exit_code, held()) == (0, {GRAPH: triples(NEW)})
    assert "s3cr" not in result.output


@pytest.mark.parametrize("given", [{}, {"user": "amina", "password": "wrong"}])
def test_a_refused_login_names_the_variables(push, proxy, held, pauses, given):
    guard(proxy, f"Basic {BASIC}")
    result = push(**given)
    assert (result.exit_code, held(), pauses) == (2, {GRAPH: triples(OLD)}, [])
    assert "401 Unauthorized; check WEMI_PUSH_USER" in result.stderr
    assert result.stderr.endswith("is unchanged.\n")


@pytest.mark.parametrize("status", [307, 400, 503])
def test_credentials_that_the_server_echoes_are_not_printed(push, proxy, status):
    def echo(request):
        if "authorization" not in request.headers:
            return Response(401)
        text = f"{request.headers['authorization']} {SECRET} {request.path}"
        return Response(status, text=text, headers={"Location": f"{with_login(proxy)}/new"})

    proxy.handle = echo
    result = push(url=f"{with_login(proxy)}?access-token=s3cr-key")
    assert "Basic *** ***" in result.stderr
    assert "s3cr" not in result.output
    assert BASIC not in result.output
    assert not any("/new" in request.path for request in proxy.requests)


@pytest.mark.parametrize(
    "url",
    [
        "amina:s3cr@{}/store",
        "ftp://amina:s3cr@{}/store",
        "http://amina:s3cr/t@{}/store",
        "http://amina:1#s3cr@{}/store",
        "http://amina:s3cr@{}x/store",
        "http://amina:s3cr@{}/store?default",
        "http://amina:s3cr@{}/store?graph=urn:another",
    ],
)
def test_a_bad_url_is_refused_without_being_printed(push, proxy, url):
    result = push(url=url.format(proxy.root.removeprefix("http://")))
    assert (result.exit_code, proxy.requests) == (2, [])
    assert "URL" in result.stderr
    assert "s3cr" not in result.output


def test_bad_options(push, proxy, tmp_path):
    assert "either --store DIR or --from PATH" in push("--store", tmp_path).stderr
    assert "either --store DIR or --from PATH" in wemi("push", proxy.root).stderr
    assert "cannot name a graph" in push("--graph", "a> } ; DROP ALL").stderr
    assert "WEMI_PUSH_USER is not" in push(password=SECRET).stderr
    assert "WEMI_PUSH_TOKEN holds a space" in push(token=SECRET).stderr
    assert proxy.requests == []


def test_a_batch_is_let_go_without_waiting_for_the_garbage_collector(oxigraph):
    url = oxigraph.base_url.join("/store?graph=urn:x:memory")
    headers = {"Content-Type": "application/n-triples"}
    with closing(http.Connection(str(url), {}, print)) as connection:
        gc.disable()
        tracemalloc.start()
        try:
            for _ in range(10):
                batch = b"#" * 1_000_000
                connection.send(
                    "POST", url, httpx.Response.read, patience=60, content=batch, headers=headers
                )
            held = tracemalloc.get_traced_memory()[0]
        finally:
            tracemalloc.stop()
            gc.enable()
    assert held < 3_000_000
