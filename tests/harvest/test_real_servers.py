"""Harvests of servers that others wrote, and of our own."""

import shutil
from datetime import UTC, datetime

import pytest

import wemi

from support.catalogue_servers import listening, marc, pyoai, zebra
from support.records import graph_of
from support.server import serving
from support.stores import book, changes, codes, saved, triples

BOOKS = [book(number, f"Livre {number} {('pair', 'impair')[number % 2]}") for number in range(12)]


def test_pyoai(harvest, store, monkeypatch):
    items = {f"oai:p:{n}": (datetime(2020, 1, 1), marc(one)) for n, one in enumerate(BOOKS)}
    with listening(pyoai(items, monkeypatch)) as url:
        assert changes(harvest(url)) == (12, 0, 0, 0)
        now = datetime.now(UTC).replace(tzinfo=None, microsecond=0)
        items |= {"oai:p:0": (now, None), "oai:p:12": (now, marc(book(12)))}
        del items["oai:p:1"]
        report = harvest(url, complete=True)
    assert (changes(report), codes(report)) == ((1, 0, 0, 2), [])
    assert triples(store) >= triples(graph_of(*BOOKS[2:], book(12), profile="generic"))


@pytest.mark.skipif(not shutil.which("zebrasrv"), reason="needs Zebra")
def test_zebra(tmp_path):
    with zebra(tmp_path, BOOKS) as url:
        for version in ("1.1", "1.2", "2.0"):
            address = f"{url}/Default?version={version}&maximumRecords=4"
            store = tmp_path / f"kb{version}"
            report = wemi.harvest(address, store, query="impair", pause=0, complete=True)
            assert (changes(report), codes(report)) == ((6, 0, 0, 0), [])
            assert triples(store) >= triples(graph_of(*BOOKS[1::2], profile="generic"))
        assert wemi.harvest(f"{url}/Default", store, query="nothing", pause=0).read == 0
        with pytest.raises(wemi.WemiError, match="diagnostic/1/"):
            wemi.harvest(f"{url}/Default", store, query="no.index=(", pause=0)


def test_our_own(tmp_path, harvest, store):
    source = tmp_path / "source"
    wemi.build(saved(tmp_path / "in.xml", *BOOKS), source)
    with serving(source) as server:
        assert changes(harvest(f"{server.url}/oai")) == (12, 0, 0, 0)
        now = saved(tmp_path / "in.xml", book(0, "Livre 0 pair, revu"), *BOOKS[2:])
        wemi.build(now, source, complete=True)
        _, replaced, _, removed = changes(harvest(f"{server.url}/oai"))
    assert (replaced, removed) == (1, 1)
    assert triples(store) == triples(source)
