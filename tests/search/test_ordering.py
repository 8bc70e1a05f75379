"""Every result can be reached, in every order, however many there are."""

import asyncio

import httpx
import pytest
from lxml import html

from wemi.search import Index, Search, finding
from wemi.store import open_snapshot
from wemi.web.app import create_app
from wemi.web.settings import Settings

from support.shelf import book, load

TREES = ("Érable", "Le chêne", "Aulne", "Châtaignier", "L'orme", "Charme")
IN_ORDER = ("Aulne", "Charme", "Châtaignier", "Le chêne", "Érable", "L'orme")
COUNT = 42


def tree(n):
    """Some have the word in their title, some in a subject, and some in a note."""
    title, where = f"{TREES[n % 6]} {n:02}", (f"606 ##$aForêt {n}", "300 ##$aForêt", "")[n % 3]
    author = f"700 #1$aNom{n * 11 % COUNT:02}" if n % 7 else ""
    return book(f"n{n}", title + " en forêt" * (not where), f"{where}\n{author}", 1900 + n * 5 % 21)


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    store = tmp_path_factory.mktemp("trees") / "kb"
    load(store, list(map(tree, range(COUNT))), options=["--no-validate"])
    with open_snapshot(store) as snapshot, Index() as index:
        yield index, snapshot


@pytest.fixture(params=["few", "many"])
def limits(request, monkeypatch):
    if request.param == "many":
        monkeypatch.setattr(finding, "MOST_FACETED", 5)
        monkeypatch.setattr(finding, "MOST_COUNTED", 10)
    return request.param


@pytest.mark.parametrize("sort", ["relevance", "newest", "oldest", "title", "author"])
def test_pages_give_each_result_once_by_place_or_by_number(opened, limits, sort):
    index, snapshot = opened
    every = list(index.every(snapshot, Search("foret", sort=sort)))
    assert len({card.iri for card in every}) == len(every) == COUNT + COUNT // 3
    start = None
    for offset in range(0, len(every), 4):
        by_place = index.find(snapshot, Search("foret", {}, offset, 4, sort, start=start))
        by_number = index.find(snapshot, Search("foret", {}, offset, 4, sort))
        assert by_place.cards == by_number.cards == every[offset : offset + 4]
        start = by_place.next
    assert start is None
    assert (by_place.total, by_place.is_cut) == ((10, True) if limits == "many" else (56, False))


def test_the_orders(opened, limits):
    def books(sort):
        return list(opened[0].every(opened[1], Search("foret", {"kind": "book"}, sort=sort)))

    years = sorted(str(1900 + n * 5 % 21) for n in range(COUNT))
    assert [card.date for card in books("oldest")] == years
    assert [card.date for card in books("newest")] == years[::-1]
    titles = [f"{name} {n:02}" for name in IN_ORDER for n in range(TREES.index(name), COUNT, 6)]
    assert [card.title.removesuffix(" en forêt") for card in books("title")] == titles
    authors = sorted(f"Nom{n * 11 % COUNT:02}" for n in range(COUNT) if n % 7)
    assert [card.by for card in books("author")] == authors + [""] * 6
    places = [int(card.identifier[1:]) % 3 for card in books("relevance")]
    assert places == [2] * 14 + [0] * 14 + [1] * 14


def test_the_list_of_names_goes_forwards_and_backwards(opened):
    index, snapshot = opened
    pages = [index.browse(snapshot, "names", ("", 0), 10)]
    while pages[-1].next:
        pages.append(index.browse(snapshot, "names", pages[-1].next, 10))
    names = sorted(f"Nom{n * 11 % COUNT:02}" for n in range(COUNT) if n % 7)
    assert [card.title for page in pages for card in page.cards] == names
    assert index.browse(snapshot, "names", pages[2].previous, 10).cards == pages[1].cards
    assert (pages[0].previous, pages[0].initials) == (None, ["n"])
    assert index.browse(snapshot, "subjects", ("foret 9", 0), 10).cards[0].title == "Forêt 9"


def test_the_site_goes_on_where_it_stops_counting(opened, monkeypatch):
    monkeypatch.setattr(finding, "MOST_COUNTED", 10)
    site = httpx.ASGITransport(create_app(opened[1].path, Settings(staff=True)))

    def get(path):
        return asyncio.run(httpx.AsyncClient(transport=site, base_url="http://localhost").get(path))

    following, found = ["?q=foret"], []
    while following:
        page = html.fromstring(get(f"/search{following[0]}").text)
        found += page.xpath("//a[@class='title']/@href")
        following = page.xpath("//a[@rel='next']/@href")
    assert page.xpath("//h1/text() | //nav[@class='pager']/span/text()") == [
        "More than 10 results",
        "Page 3",
    ]
    assert len(set(found)) == len(get("/search?q=foret&format=csv").text.splitlines()[1:])
    assert len(found) == 56
    for place in ("99-1", "0-999999999999999999", "x"):
        assert get(f"/search?q=foret&sort=title&at={place}").status_code == 200
