"""MARC 21 beside UNIMARC in one store: works, search, a page and OAI-PMH."""

import httpx
import pytest
from lxml import html

import wemi

from support import records
from support.commands import invoke
from support.marc21 import BASE, book, fixed
from support.server import serving

TRANSLATION = book(
    f"""{fixed(language="eng")}
    041 1#$aeng$hfre
    100 1#$aSand, George,$d1804-1876,$eauthor.
    240 13$aLa mare au diable.$lEnglish
    245 14$6880-01$aThe haunted pool /$cGeorge Sand.
    264 #1$aLeeds :$bOwl,$c2001.
    541 ##$aQuillfeather
    650 #0$aCountry life$zFrance$y19th century$vFiction.
    880 10$6245-01/(N$aЧёртово болото.""",
    number="m",
)
ORIGINAL = "001 u\n101 0#$afre\n200 1#$aLa mare au diable\n700 #1$aSand$bGeorge$f1804-1876$4070"


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    store = tmp_path_factory.mktemp("both") / "kb"
    wemi.build(
        [records.iso2709([TRANSLATION]), records.iso2709([ORIGINAL])], store, base=BASE, jobs=1
    )
    return store


@pytest.fixture(scope="module")
def site(store):
    with serving(store) as server, httpx.Client(base_url=server.url, timeout=60) as client:
        yield client


def test_a_translation_joins_its_original_in_the_other_format(store):
    tree = invoke("query", "--store", store, "work-tree", "--param", "id=u").stdout
    assert "The haunted pool" in tree


def test_it_is_found_in_its_other_script(store):
    assert "The haunted pool" in invoke("search", "--store", store, "болото").stdout


def test_its_page_has_its_isbd_and_its_headings_in_order(site):
    page = site.get("/entity", params={"iri": f"{BASE}m/wemi"}, headers={"Accept": "text/html"})
    text = " ".join(" ".join(html.fromstring(page.text).itertext()).split())
    assert "The haunted pool / George Sand. — Leeds : Owl, 2001" in text
    assert "Country life — France — 19th century — Fiction" in text
    assert "Quillfeather" not in page.text


@pytest.mark.parametrize(
    ("prefix", "in_marc21", "in_unimarc"),
    [("marc21", 2, 0), ("marcxml", 0, 2), ("marcxchange", 1, 1)],
)
def test_oai_gives_each_prefix_its_format(site, prefix, in_marc21, in_unimarc):
    listed = site.get("/oai", params={"verb": "ListRecords", "metadataPrefix": prefix}).text
    made = listed.split("<metadata>")[1:]
    assert sum('tag="245"' in each for each in made) == in_marc21
    assert sum('tag="200"' in each for each in made) == in_unimarc
    assert "Quillfeather" not in listed
