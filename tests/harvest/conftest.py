from contextlib import closing

import pytest

import wemi
from wemi.remote import http
from wemi.store import ledger

from support.catalogue_servers import Oai, Sru, listening


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """The seconds that a harvest would have waited before each new try."""
    for name in ("USER", "PASSWORD", "TOKEN", "API_KEY"):
        monkeypatch.delenv(f"WEMI_HARVEST_{name}", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    waits = []
    monkeypatch.setattr(http, "sleep", waits.append)
    return waits


def _served(mock):
    with listening(mock) as mock.url:
        yield mock


@pytest.fixture
def oai():
    yield from _served(Oai())


@pytest.fixture
def sru():
    yield from _served(Sru())


@pytest.fixture
def store(tmp_path):
    return tmp_path / "kb"


@pytest.fixture
def harvest(store):
    def harvest(url, **options):
        return wemi.harvest(url, store, **{"pause": 0, "validate": False, "jobs": 1, **options})

    return harvest


@pytest.fixture
def held(store):
    """The 001 of each record in the store, and the eadid of each finding aid."""

    def held():
        with closing(ledger.read_only(store)) as connection:
            return sorted(name for (name,) in connection.execute("SELECT identifier FROM records"))

    return held
