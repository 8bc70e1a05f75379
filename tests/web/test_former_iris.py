"""What the site answers at an IRI that was forwarded, that has gone, or that never was."""

import httpx
import pytest

import wemi
from wemi.pipeline.updates.remove import remove

from support.entities import BASE, STOKER, ask, built, edition
from support.server import serving
from support.stores import finding_aid

ISBNS = ("010 ##$a978-2-07-036002-4", "010 ##$a978-2-253-00422-6")
TURTLE = {"accept": "text/turtle"}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("former")
    carmilla = edition(8, "Carmilla", "700 #1$aLe Fanu$bSheridan", "995 ##$aMédiathèque$bMED$f77")
    built(folder, edition(5, "Dracula", STOKER, *ISBNS), edition(6, "Dracula", STOKER), carmilla)
    ((author,),) = ask(folder, f"<{BASE}8/w> wemi:createur ?agent")
    built(folder, edition(2, "Dracula", STOKER), edition(5, "Dracula", STOKER))
    aid = finding_aid("F", "Lettres", "SECRET").replace('id="c2"', 'id="c2" audience="internal"')
    (folder / "aid.xml").write_text(aid, "utf-8")
    wemi.build(folder / "aid.xml", folder / "kb", base=BASE, include_internal=True)
    units = [iri for (iri,) in ask(folder, "?unit wemi:instrument []")]
    remove(folder / "kb", ["6", "8", "F"], base=None, catalogue=None)
    with serving(folder / "kb") as server, httpx.Client(base_url=server.url, timeout=60) as client:
        client.author, client.units = author, units
        yield client
        assert "Traceback" not in server.log.read_text()


@pytest.mark.parametrize(
    ("old", "new"), [("5/w", "2/w"), ("6/w", "2/w"), ("6/e", "2/e"), ("5/m_manifNotice", "5/m")]
)
def test_a_former_iri_is_redirected_at_each_address(site, old, new):
    for address in (f"/{old}", f"/generic/{old}", f"/entity?iri={BASE}{old}"):
        for headers in ({}, TURTLE):
            answer = site.get(address, headers=headers)
            assert answer.status_code == 301
            assert httpx.URL(answer.headers["location"]).params["iri"] == BASE + new
            assert answer.headers["cache-control"] == "no-cache"
            assert "Dracula" in site.get(address, headers=headers, follow_redirects=True).text


def test_the_format_and_the_language_go_along(site):
    answer = site.get("/6/w?format=jsonld&lang=fr", follow_redirects=True)
    assert answer.headers["content-type"] == "application/ld+json" and "lang=fr" in str(answer.url)
    assert f"{BASE}6/w" in answer.text
    assert "Dracula" in site.get("/5/m_2?format=marcxml", follow_redirects=True).text


def test_what_has_gone_is_gone_at_all_its_addresses(site):
    gone = ["8/wemi", "8/w", "8/e", "8/m", "8/m_1", "8/i/77", "6/m", "6/m_1", site.author]
    for path in [*gone, site.units[0].replace("/wemi", "/i/1")]:
        assert site.get(f"/{path}").status_code == 410, path
        assert site.get(f"/entity?iri={BASE}{path}", headers=TURTLE).status_code == 410


def test_what_never_was_or_was_never_public_is_not_found(site):
    (internal,) = (iri for iri in site.units if "c2" in iri)
    never = ["9/w", "8/m_2", "8/i/78", internal, internal.replace("/wemi", "/w")]
    assert {site.get(f"/{path}").status_code for path in never} == {404}


def test_the_parts_that_bibframe_names_lead_to_their_owner(site):
    for path in ("2/m/publication", "2/m/isbn/9782070360024", f"2/m/publication/place/{'0' * 32}"):
        answer = site.get(f"/{path}", headers=TURTLE)
        assert answer.status_code == 303
        assert httpx.URL(answer.headers["location"]).params["iri"] == f"{BASE}2/m"
    assert "Dracula" in site.get(f"/6/w/title/{'0' * 32}", follow_redirects=True).text
    assert site.get("/8/m/publication").status_code == 410
    assert {site.get(path).status_code for path in ("/9/m/publication", "/2/m/other")} == {404}
