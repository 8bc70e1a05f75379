"""A push that follows another sends the changes, and leaves the remote graph equal to the store."""

import json
import random
import shutil
import time
from urllib.parse import unquote_plus

import httpx
import pyoxigraph as ox
import pytest
from httpx import Response

import wemi
from wemi.remote import http
from wemi.store import followers, journal, open_public
from wemi.store.update import updating

from support import triplestores
from support.commands import invoke
from support.stores import HUGO, SAND, book, finding_aid, saved, triples, with_forwarding

GRAPH = "urn:wemi:graph"


@pytest.fixture(scope="module")
def oxigraph(tmp_path_factory):
    with (
        triplestores.oxigraph(tmp_path_factory.mktemp("oxigraph")) as root,
        httpx.Client(base_url=root, trust_env=False) as client,
    ):
        yield client


class Site:
    """A store, and the remote graph that follows it."""

    def __init__(self, folder, client, proxy):
        self.store, self._client, self.proxy = folder / "kb", client, proxy

    def build(self, *records, **options):
        file = saved(self.store.parent / "in.xml", *records)
        wemi.build([file], self.store, validate=False, jobs=1, force=True, **options)

    def push(self, *options):
        self.proxy.requests.clear()
        return invoke("push", "--store", self.store, f"{self.proxy.root}/store", *options).stderr

    def sent(self):
        return "".join(unquote_plus(request.body.decode()) for request in self.proxy.requests)

    def update(self, text):
        self._client.post("/update", data={"update": text}).raise_for_status()

    def remote(self):
        dump = self._client.get("/store", headers={"Accept": "application/n-quads"}).content
        quads = list(ox.parse(dump, ox.RdfFormat.N_QUADS))
        assert {quad.graph_name.value for quad in quads} <= {GRAPH, f"{GRAPH}-wemi-receipt"}
        return {str(quad.triple) for quad in quads if quad.graph_name.value == GRAPH}

    def is_mirrored(self):
        return self.remote() == with_forwarding(self.store)

    def is_public_mirror(self):
        with open_public(self.store) as public:
            return self.remote() == with_forwarding(public.graph) and "SECRET" not in self.sent()

    def journals(self):
        return sorted(int(file.stem) for file in self.store.glob("pushes/*.public"))


@pytest.fixture
def site(tmp_path, oxigraph, monkeypatch):
    monkeypatch.setattr(http, "sleep", lambda _: None)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with triplestores.Proxy(oxigraph.base_url) as proxy:
        site = Site(tmp_path, oxigraph, proxy)
        site.update("DROP ALL")
        site.build(book(1), book(2))
        site.build(*map(book, range(3, 12)))
        assert site.journals() == []
        site.push()
        yield site


def is_change(request):
    return request.body.startswith((b"update=DELETE", b"update=ADD"))


def test_only_the_changes_are_sent_and_applied_in_one_request(site):
    before = triples(site.store)
    site.build(book(1, "Indiana"), book(30))
    invoke("remove", "--store", site.store, 2)
    after = triples(site.store)
    assert site.journals() == [3, 4]
    assert f"{len(after - before)} added, {len(before - after)} removed" in site.push()
    assert site.is_mirrored() and sum(map(is_change, site.proxy.requests)) == 1
    assert sum(len(r.body.splitlines()) for r in site.proxy.requests) < len(after)
    assert site.journals() == []
    assert "0 added, 0 removed" in site.push()
    assert f"Sent {len(after):,} triples" in site.push("--full")


def test_any_history(site):
    chance = random.Random(5)
    for _ in range(8):
        for _ in range(chance.randint(1, 3)):
            author = f"700 #1$3{chance.choice((SAND, HUGO))}$a{chance.choice('AB')}"
            site.build(book(chance.randint(40, 42), chance.choice(("X", "Y\\")), author))
            if chance.random() < 0.4:
                invoke("remove", "--store", site.store, chance.randint(40, 42))
        assert site.push().startswith("Sent the changes") and site.is_mirrored()


def test_public_changes_carry_nothing_withheld_even_to_remove_it(site):
    note = "830 ##$aSECRET {0}\n856 4#$uhttps://example.org/{0}$kSECRET".format
    site.build(book(1, more=note(1)), book(2, more=note(2)))
    assert site.push().startswith("Sent the changes") and site.is_public_mirror()
    for night in (
        [book(1, "Indiana", note(3)), book(3, more=note(4)), book(40, more=note(5))],
        [book(3), book(41, more=note(6)), book(41, "Lélia", note(7))],
    ):
        site.build(*night)
        invoke("remove", "--store", site.store, 2)
        assert site.push().startswith("Sent the changes") and site.is_public_mirror()
    assert "other content" in site.push("--staff") and "SECRET" in str(site.remote())
    site.build(book(3, more=note(8)))
    assert site.push("--staff").startswith("Sent the changes") and "SECRET 8" in str(site.remote())
    assert "other content" in site.push() and site.is_public_mirror()


@pytest.mark.parametrize("keeps_pushes", [False, True], ids=["whole", "over the store"])
@pytest.mark.parametrize("builds_again", [False, True])
def test_a_restored_store_sends_everything(site, keeps_pushes, builds_again, tmp_path):
    shutil.copytree(site.store, tmp_path / "backup")
    site.build(book(1, "Livre A"))
    site.push()
    if keeps_pushes:
        shutil.copytree(site.store / "pushes", tmp_path / "backup/pushes", dirs_exist_ok=True)
    shutil.rmtree(site.store)
    (tmp_path / "backup").rename(site.store)
    if builds_again:
        time.sleep(keeps_pushes)  # A generation is dated to the second.
        site.build(book(2, "Livre B"))
    assert "Sending everything" in site.push() and site.is_mirrored()


def test_any_other_push_to_the_graph_is_noticed(site, tmp_path):
    """Even one that keeps the count, and every triple that the store remembers."""
    dump = tmp_path / "same.nt"
    dump.write_text("".join(f"{triple} .\n" for triple in site.remote()), "utf-8")
    assert invoke("push", "--from", dump, f"{site.proxy.root}/store").exit_code == 0
    assert "another push since" in site.push() and site.is_mirrored()


def test_another_catalogue_is_not_replaced_but_the_same_one_built_anew_is(site):
    before = site.remote()
    shutil.rmtree(site.store)
    site.build(*map(book, range(100, 105)))
    assert "--force" in site.push() and site.remote() == before
    site.build(*map(book, range(1, 8)))
    assert site.push().startswith("Sent") and site.is_mirrored()


def test_a_store_whose_records_have_all_changed_still_owns_its_graph(site):
    site.build(book(100))
    invoke("remove", "--store", site.store, *range(1, 12))
    assert site.push("--full").startswith("Sent") and site.is_mirrored()


def test_a_follower_without_a_receipt_as_format_2_wrote_them(site):
    (file,) = site.store.glob("pushes/*.json")
    written = json.loads(file.read_text())
    released = ("address", "graph", "generation", "content", "total", "sample")
    file.write_text(json.dumps({name: written[name] for name in released}))
    site.build(book(1, "Indiana"))
    assert "no receipt" in site.push() and site.is_mirrored()
    assert site.push().startswith("Sent the changes")


def test_a_shared_triple_that_one_record_withholds_follows_the_others(site):
    def describe(eadid, audience):
        aid = site.store.parent / "aid.xml"
        subject = f'<controlaccess audience="{audience}"><subject>Pêche</subject></controlaccess>'
        aid.write_text(finding_aid(eadid).replace("<dsc>", f"{subject}<dsc>"), "utf-8")
        wemi.build([aid], site.store, validate=False, jobs=1, include_internal=True)

    site.push()
    for eadid, audience in (("A", "internal"), ("B", "external")):
        describe(eadid, audience)
        site.push()
        assert site.is_public_mirror()
        assert ("Pêche" in site.sent()) == (audience == "external")
    invoke("remove", "--store", site.store, "B")
    site.push()
    assert site.is_public_mirror() and "Pêche" not in str(site.remote())


def test_a_literal_is_removed_in_the_spelling_that_was_sent(site):
    dump = site.store.parent / "in.ttl"
    dump.write_text('<urn:a> <urn:p> 007, "a\\tb" .')
    wemi.build([dump], site.store, validate=False)
    assert "2 added" in site.push() and "007" not in site.sent()
    invoke("remove", "--store", site.store, "urn:a")
    assert "2 removed" in site.push() and site.is_mirrored()


@pytest.mark.parametrize(
    "damage",
    [
        "DROP ALL",
        f"INSERT DATA {{ GRAPH <{GRAPH}> {{ <urn:a> <urn:b> <urn:c> }} }}",
        f'WITH <{GRAPH}> DELETE {{ ?s ?p "Livre 9" }} WHERE {{ ?s ?p "Livre 9" }}',
        # As many triples as before, but not the one that is to be removed.
        f'WITH <{GRAPH}> DELETE {{ ?s ?p ?o }} INSERT {{ ?s ?p "?" }} '
        'WHERE { VALUES ?o { "Livre 1" } ?s ?p ?o }',
    ],
    ids=["emptied", "added to", "taken from", "edited"],
)
def test_a_graph_that_is_not_as_it_was_left_gets_everything(site, damage):
    site.update(damage)
    site.build(book(1, "Indiana"))
    assert "Sending everything: the graph is not as" in site.push()
    assert site.is_mirrored()
    assert site.push().startswith("Sent the changes")


def test_a_server_restored_to_a_graph_of_the_same_size_is_noticed(site):
    site.build(book(1, "Livre A"))
    site.update(f"COPY <{GRAPH}> TO <urn:backup>")
    site.push()
    site.update(f"MOVE <urn:backup> TO <{GRAPH}>")
    assert len(site.remote()) == len(triples(site.store))
    assert "Sending everything" in site.push() and site.is_mirrored()


def test_a_failed_upload_changes_nothing_and_the_next_push_is_still_small(site):
    before, proxy = site.remote(), site.proxy
    site.build(book(1, "Indiana"))
    proxy.handle = lambda r: Response(503) if b"Indiana" in r.body else proxy.forward(r)
    assert site.push().endswith("is unchanged.\n") and site.remote() == before
    proxy.handle = proxy.forward
    assert site.push().startswith("Sent the changes") and site.is_mirrored()


def test_changes_whose_answer_was_lost_are_not_taken_for_undone(site):
    proxy = site.proxy
    site.build(book(1, "Livre A"))
    proxy.handle = lambda r: (proxy.forward(r), None)[is_change(r)]
    assert "push again" in site.push()
    proxy.handle = proxy.forward
    site.build(book(1))
    assert "the last push did not finish" in site.push() and site.is_mirrored()


def test_a_server_that_refuses_the_changes_gets_everything(site):
    proxy = site.proxy
    site.build(book(1, "Indiana"))
    proxy.handle = lambda r: Response(400) if is_change(r) else proxy.forward(r)
    assert "the changes were refused" in site.push() and site.is_mirrored()


def test_the_journal_waits_for_the_slowest_follower(site):
    site.push("--graph", "urn:other")
    site.build(book(1, "Indiana"))
    site.push()
    assert site.journals() == [3]
    assert site.push("--graph", "urn:other").startswith("Sent the changes")
    assert site.journals() == []


def test_a_follower_that_is_too_far_behind_is_let_go(site, monkeypatch):
    site.build(book(1, "Indiana"))
    monkeypatch.setattr(journal, "_LEAST_ROOM", 0)
    site.build(*map(book, range(100, 200)))
    site.build(book(2, "Lélia"))
    assert site.journals() == []
    assert "has not kept all its changes" in site.push() and site.is_mirrored()


def test_a_damaged_journal(site):
    site.build(book(1, "Indiana"))
    file = site.store / "pushes" / "3.public"
    file.write_bytes(file.read_bytes()[:30])
    assert "journal cannot be read" in site.push() and site.is_mirrored()


def test_an_append_ends_the_following(site):
    site.push("--append")
    site.build(book(1, "Indiana"))
    assert site.journals() == [] and "changes" not in site.push() and site.is_mirrored()


def test_a_push_does_not_wait_for_a_writer(site):
    site.build(book(1, "Indiana"))
    with updating(site.store) as update:
        update.remove(update.find("identifier", "2")[0].key)
        assert site.push().startswith("Sent the changes")
    assert "0 added" in site.push() and site.is_mirrored()


@pytest.mark.parametrize("has_pushed", [True, False])
def test_a_store_that_cannot_be_written_sends_everything(site, monkeypatch, has_pushed):
    def refuse(path):
        raise PermissionError(path)

    site.build(book(1, "Indiana"))
    if not has_pushed:
        shutil.rmtree(site.store / "pushes")
    # Permissions would not stop the superuser, who runs the tests in a container.
    monkeypatch.setattr(followers, "whole_file", refuse)
    assert "triples to" in site.push() and site.is_mirrored()


def test_forwarding_comes_and_goes_with_the_changes(site):
    def edition(number):
        return book(number, "Indiana", f"700 #1$3{SAND}$aSand$bGeorge$4070")

    site.build(edition(50))
    site.push()
    for record, forwarded in ((edition(20), 2), (book(20, "Valentine"), 0)):
        site.build(record)
        assert " added, " in site.push()
        assert site.is_public_mirror()
        assert sum("isReplacedBy" in line for line in site.remote()) == forwarded
