"""OAI-PMH, with a real harvester and a real server."""

import re
import shutil
import subprocess
import sys
import time
from datetime import UTC, datetime

import httpx
import pytest
from lxml import etree
from sickle import Sickle
from sickle.oaiexceptions import NoRecordsMatch

import wemi
from wemi.views.sets import code_of, spec_of

from support.records import AUTHORITY, marcxml, record
from support.server import serving

CLIENT = httpx.Client(timeout=60, headers={"Connection": "close"})
OAI = "{http://www.openarchives.org/OAI/2.0/}"
LOCATION = "{http://www.w3.org/2001/XMLSchema-instance}schemaLocation"
CALAMES = "oai:oaicalames.abes.fr:"
TITLE = '<script>"a" & b</script>'
BOOKS = [f"b{number:03}" for number in range(210)]
SPAN = "verb=ListIdentifiers&metadataPrefix=oai_dc"


def book(identifier, title="Titre", library="751052116"):
    return f"001 {identifier}\n200 1#$a{title}\n930 ##$5{library}:{identifier}$b{library}$aA 1"


def iri(identifier):
    return f"http://www.abes.fr/{identifier}/wemi"


def aid(eadid, top, *units):
    parts = "".join(
        f'<c id="{name}"><did><unittitle>{name}</unittitle></did></c>' for name in units
    )
    return f"""<ead><eadheader><eadid>{eadid}</eadid></eadheader>
        <archdesc level="fonds" id="{top}"><did><unittitle>Papiers</unittitle>
          <unitid type="cote">Ms 1</unitid><unitdate normal="1850">1850</unitdate><repository>
          <corpname authfilenumber="674821001">Bibliothèque du quai</corpname></repository></did>
        <dsc>{parts}</dsc></archdesc></ead>""".encode()


def build(folder, content, profile="sudoc", **options):
    source = folder / "input.xml"
    source.write_bytes(content if isinstance(content, bytes) else marcxml(content))
    wemi.build(source, folder / "kb", validate=False, jobs=1, profile=profile, **options)


def remove(folder, *identifiers):
    command = [sys.executable, "-m", "wemi", "remove", "--store", folder / "kb", *identifiers]
    subprocess.run(command, check=True, capture_output=True)


def next_second():
    time.sleep(1.01 - time.time() % 1)
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def get(url, query="", **arguments):
    response = CLIENT.get(f"{url}?{query or httpx.QueryParams(arguments)}")
    assert response.status_code == 200
    assert response.headers["content-type"] == "text/xml; charset=utf-8"
    root = etree.fromstring(response.content)
    assert (root.tag, names(root)[:2], len(root)) == (
        f"{OAI}OAI-PMH",
        ["responseDate", "request"],
        3,
    )
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ", root[0].text)
    return root


def names(element):
    return [etree.QName(child).localname for child in element]


def texts(element, name):
    return [found.text for found in element.iter(f"{{*}}{name}")]


def metadata(url, identifier, prefix):
    root = get(url, verb="GetRecord", identifier=identifier, metadataPrefix=prefix)
    [found] = root.find(f"{OAI}GetRecord")
    assert names(found) == ["header", "metadata"]
    assert found[0][0].text == identifier
    return found[1][0]


def harvest(url, **arguments):
    """Each identifier, and whether it is deleted."""
    records = Sickle(url).ListRecords(metadataPrefix="oai_dc", **arguments)
    return sorted((each.header.identifier, each.deleted) for each in records)


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    folder = tmp_path_factory.mktemp("oai")
    authority = record("001 026843927\n200 #1$aSand$bGeorge", AUTHORITY)
    special = book("special", TITLE, "130012101") + "\n888 #X$@local"
    build(folder, [*map(book, BOOKS), special, authority, book("gone", library="130012101")])
    build(folder, aid("fonds", "Calames-1", "Calames-2"), "calames")
    remove(folder, "gone")
    with serving(folder / "kb", "--name", "A & B", "--admin-email", "oai@example.org") as server:
        yield f"{server.url}/oai"


@pytest.fixture
def changing(tmp_path):
    """The address of a repository that has one record, in no set, and that the test changes."""
    build(tmp_path, ["001 first\n200 1#$aTitre"])
    with serving(tmp_path / "kb") as server:
        yield f"{server.url}/oai"


def test_identify(url):
    identify = get(url, verb="Identify")[2]
    first = get(url, SPAN).findtext(f".//{OAI}datestamp")
    assert list(zip(names(identify), (child.text for child in identify), strict=True)) == [
        ("repositoryName", "A & B"),
        ("baseURL", url),
        ("protocolVersion", "2.0"),
        ("adminEmail", "oai@example.org"),
        ("earliestDatestamp", first),
        ("deletedRecord", "transient"),
        ("granularity", "YYYY-MM-DDThh:mm:ssZ"),
    ]


@pytest.mark.parametrize(
    ("prefix", "method"),
    [("oai_dc", "GET"), ("qdc", "POST"), ("marcxml", "POST"), ("marcxchange", "GET")],
)
def test_a_full_harvest_gets_each_record_once(url, prefix, method):
    harvester = Sickle(url, http_method=method)
    [format] = [each for each in harvester.ListMetadataFormats() if each.metadataPrefix == prefix]
    found = list(harvester.ListRecords(metadataPrefix=prefix))
    identifiers = [each.header.identifier for each in found]
    [authority] = [name for name in identifiers if "026843927" in name]
    units = [f"{CALAMES}Calames-1", f"{CALAMES}Calames-2"]
    expected = [*map(iri, [*BOOKS, "special", "gone"]), authority, *units]
    assert sorted(identifiers) == sorted(expected)
    assert [each.header.identifier for each in found if each.deleted] == [iri("gone")]
    for each in found:
        assert names(each.xml) == (["header"] if each.deleted else ["header", "metadata"])
        for root in each.xml.iterfind(f"{OAI}metadata/*"):
            assert etree.QName(root).namespace == format.metadataNamespace
            assert root.get(LOCATION) == f"{format.metadataNamespace} {format.schema}"
            assert len(root) > 0
    assert [h.identifier for h in harvester.ListIdentifiers(metadataPrefix=prefix)] == identifiers


def test_pages_and_their_tokens(url):
    pages = [get(url, SPAN)[2]]
    while token := pages[-1][-1].text:
        pages.append(get(url, verb="ListIdentifiers", resumptionToken=token)[2])
    assert [names(page) for page in pages] == [
        ["header"] * size + ["resumptionToken"] for size in (100, 100, 15)
    ]
    assert [page[-1].get("cursor") for page in pages] == ["0", "100", "200"]
    token = pages[0][-1].text
    again = get(url, verb="ListIdentifiers", resumptionToken=token)[2]
    assert texts(again, "identifier") == texts(pages[1], "identifier")
    for verb, bad in [("ListRecords", token), ("ListIdentifiers", token.replace(",100,", ",99,"))]:
        assert get(url, verb=verb, resumptionToken=bad)[2].get("code") == "badResumptionToken"


def test_one_set_for_each_institution(url):
    assert [(each.setSpec, each.setName) for each in Sickle(url).ListSets()] == [
        ("130012101", "130012101"),
        ("674821001", "Bibliothèque du quai"),
        ("751052116", "751052116"),
    ]
    assert harvest(url, set="751052116") == [(iri(name), False) for name in BOOKS]
    listed = get(url, f"{SPAN}&set=130012101")[2]
    assert [names(header) for header in listed] == [["identifier", "datestamp", "setSpec"]] * 2
    assert texts(listed, "identifier") == [iri("special"), iri("gone")]
    assert [header.get("status") for header in listed] == [None, "deleted"]


@pytest.mark.parametrize(
    ("code", "spec"),
    [("FR-751", "FR-751"), ("BM Lyon:2", "BM~20Lyon~3A2"), ("é~%41", "~C3~A9~7E~2541")],
)
def test_any_code_makes_a_setspec(code, spec):
    assert (spec_of(code), code_of(spec)) == (spec, code)


def test_a_unit_has_the_oai_column_and_the_qualified_one(url):
    simple = metadata(url, f"{CALAMES}Calames-1", "oai_dc")
    assert simple.tag == "{http://www.openarchives.org/OAI/2.0/oai_dc/}dc"
    assert "http://www.calames.abes.fr/pub/ms/Calames-1" in texts(simple, "identifier")
    assert "FR-674821001 [RCR établissement]" in texts(simple, "relation")
    qualified = metadata(url, f"{CALAMES}Calames-1", "qdc")
    assert qualified.findtext("{http://purl.org/dc/terms/}title") == "Papiers"
    schema = etree.fromstring(CLIENT.get(qualified.get(LOCATION).split()[1]).content)
    declared = etree.QName(schema.get("targetNamespace"), schema.find("{*}element").get("name"))
    assert qualified.tag == declared


def test_a_title_stays_text(url):
    assert texts(metadata(url, iri("special"), "oai_dc"), "title") == [TITLE]


@pytest.mark.parametrize(
    ("prefix", "namespace", "leader_end", "marks"),
    [
        ("marcxchange", "info:lc/xmlns/marcxchange-v2", "450 ", "X@"),
        ("marcxml", "http://www.loc.gov/MARC21/slim", "4500", " ?"),
    ],
)
def test_marc_fits_the_schema_that_it_names(url, prefix, namespace, leader_end, marks):
    marc = metadata(url, iri("special"), prefix)
    assert marc.findtext(f"{{{namespace}}}leader")[20:] == leader_end
    assert marc.findtext("*[@tag='200']/*") == TITLE
    local = marc.find("*[@tag='888']")
    assert (local.get("ind2") + local[0].get("code"), local[0].text) == (marks, "local")


def test_from_and_until_are_inclusive_at_both_granularities(url):
    unit = f"{CALAMES}Calames-1"
    [stamp] = texts(get(url, verb="GetRecord", identifier=unit, metadataPrefix="qdc"), "datestamp")
    for date in (stamp, stamp[:10]):
        assert unit in texts(
            get(url, f"{SPAN}&set=674821001&from={date}&until={date}"), "identifier"
        )


@pytest.mark.parametrize(
    ("query", "code"),
    [
        ("x=1", "badVerb"),
        ("verb=identify", "badVerb"),
        ("verb=Identify&verb=Identify", "badVerb"),
        ("verb=Identify&%01<=1", "badArgument"),
        ("verb=Identify&x=%FF", "badArgument"),
        ("verb=GetRecord&metadataPrefix=oai_dc", "badArgument"),
        ("verb=GetRecord&metadataPrefix=oai_dc&identifier=", "badArgument"),
        ("verb=ListRecords", "badArgument"),
        ("verb=ListRecords&metadataPrefix=a+b", "badArgument"),
        (f"{SPAN}&metadataPrefix=oai_dc", "badArgument"),
        (f"{SPAN}&resumptionToken=x", "badArgument"),
        (f"{SPAN}&set=a%22b", "badArgument"),
        (f"{SPAN}&from=2024", "badArgument"),
        (f"{SPAN}&from=2023-02-29", "badArgument"),
        (f"{SPAN}&until=2024-01-01T00:00:00", "badArgument"),
        (f"{SPAN}&from=2024-01-02&until=2024-01-01", "badArgument"),
        (f"{SPAN}&from=2024-01-01&until=2025-01-01T00:00:00Z", "badArgument"),
        ("verb=ListRecords&resumptionToken=%22%00", "badResumptionToken"),
        ("verb=ListSets&resumptionToken=x", "badResumptionToken"),
        ("verb=ListRecords&metadataPrefix=mods", "cannotDisseminateFormat"),
        (f"verb=GetRecord&metadataPrefix=mods&identifier={iri('b001')}", "cannotDisseminateFormat"),
        ("verb=GetRecord&metadataPrefix=oai_dc&identifier=oai:other:Calames-1", "idDoesNotExist"),
        ("verb=GetRecord&metadataPrefix=oai_dc&identifier=a%22%25[", "idDoesNotExist"),
        ("verb=ListMetadataFormats&identifier=b001", "idDoesNotExist"),
        (f"verb=ListMetadataFormats&identifier={iri('gone')}", "noMetadataFormats"),
        (f"{SPAN}&set=unknown", "noRecordsMatch"),
        (f"{SPAN}&until=1999-12-31", "noRecordsMatch"),
        (f"{SPAN}&from=2999-01-01T00:00:00Z", "noRecordsMatch"),
    ],
)
def test_errors(url, query, code):
    _, request, error = get(url, query)
    assert (error.tag, error.get("code"), request.text) == (f"{OAI}error", code, url)
    assert bool(request.attrib) == (code not in ("badVerb", "badArgument"))


def test_a_long_body_is_refused(url):
    response = CLIENT.post(url, data={"verb": "ListMetadataFormats", "identifier": "x" * 20_000})
    assert etree.fromstring(response.content)[2].get("code") == "badArgument"


def test_incremental_harvest(tmp_path, changing):
    for query in ("verb=ListSets", f"{SPAN}&set=a"):
        assert get(changing, query)[2].get("code") == "noSetHierarchy"
    build(tmp_path, [book("same"), book("mended"), book("removed")])
    before = get(changing, verb="Identify")[0].text
    since = next_second()
    with pytest.raises(NoRecordsMatch):
        harvest(changing, **{"from": since})
    build(tmp_path, [book("same"), book("mended", "Autre titre"), book("new")])
    remove(tmp_path, "removed")
    changes = [(iri("mended"), False), (iri("new"), False), (iri("removed"), True)]
    assert harvest(changing, **{"from": since}) == changes
    assert harvest(changing, until=before) == [(iri("first"), False), (iri("same"), False)]
    assert texts(metadata(changing, iri("mended"), "oai_dc"), "title") == ["Autre titre"]


def test_a_build_in_mid_harvest_loses_nothing(tmp_path, changing):
    build(tmp_path, list(map(book, BOOKS[:120])))
    page = get(changing, SPAN)[2]
    sent, token = texts(page, "identifier"), page[-1].text
    waiting = [name for name in BOOKS[:120] if iri(name) not in sent]
    again = next(name for name in BOOKS if iri(name) in sent)
    build(tmp_path, [book(again, "Autre"), book(waiting[0], "Autre"), book("new")])
    rest = get(changing, verb="ListIdentifiers", resumptionToken=token)
    assert sorted(texts(rest, "identifier")) == sorted(map(iri, [*waiting, again, "new"]))

    shutil.rmtree(tmp_path / "kb")
    build(tmp_path, [book("new")])
    refused = get(changing, verb="ListIdentifiers", resumptionToken=token)
    assert refused[2].get("code") == "badResumptionToken"


def test_a_deleted_unit_keeps_its_identifier(tmp_path, changing):
    base = "https://data.example.org/"
    build(tmp_path, aid("one", "Calames-1", "Calames-2", "Calames-3"), "calames", base=base)
    own = tmp_path / "own.toml"
    own.write_text('[archives]\noai_prefix = "oai:archives.example.org:x-"\n')
    build(tmp_path, aid("Série B", "top", "c1"), own, base=base)
    live = [name for name, _ in harvest(changing, set="674821001")]
    assert live == [
        "oai:archives.example.org:x-S%C3%A9rie%20B_c1",
        "oai:archives.example.org:x-S%C3%A9rie%20B_top",
        *(f"{CALAMES}Calames-{number}" for number in (1, 2, 3)),
    ]
    build(tmp_path, aid("one", "Calames-1", "Calames-2"), "calames", base=base)
    assert harvest(changing, set="674821001") == [(name, name == live[-1]) for name in live]
    for eadid, kept in (("one", live[:2]), ("Série B", [])):
        remove(tmp_path, eadid)
        assert harvest(changing, set="674821001") == [(name, name not in kept) for name in live]
    for name in live:
        root = get(changing, verb="GetRecord", identifier=name, metadataPrefix="oai_dc")
        assert [(child.tag, child.get("status")) for child in root[2][0]] == [
            (f"{OAI}header", "deleted")
        ]


def test_a_unit_that_is_renamed_is_deleted_under_its_old_name(tmp_path, changing):
    def rename(prefix):
        own = tmp_path / "own.toml"
        own.write_text(f'[archives]\noai_prefix = "{prefix}"\n' if prefix else "[archives]\n")
        build(tmp_path, aid("papers", "top"), own, base="https://data.example.org/")
        return sorted(each for each in harvest(changing) if "papers" in each[0])

    ((iri, _),) = rename("")
    a, b = "oai:a.example.org:papers_top", "oai:b.example.org:papers_top"
    assert rename("oai:a.example.org:") == [(iri, True), (a, False)]
    assert rename("oai:b.example.org:") == [(iri, True), (a, True), (b, False)]
    root = get(changing, verb="GetRecord", identifier=a, metadataPrefix="oai_dc")
    assert root[2][0][0].get("status") == "deleted"
    assert rename("oai:a.example.org:") == [(iri, True), (a, False), (b, True)]
    assert rename("") == [(iri, False), (a, True), (b, True)]


def test_identifiers_are_unique_whatever_the_sources_say(tmp_path, changing):
    for catalogue in ("north", "south"):
        build(tmp_path, aid("papers", "top"), "generic", catalogue=catalogue)
        kinds = [book("7"), record("001 7\n200 #1$aSand", AUTHORITY)]
        build(tmp_path, kinds, "generic", catalogue=catalogue)
    build(tmp_path, aid("old", "Calames-1", "Calames-moved"), "calames")
    build(tmp_path, aid("old", "Calames-1"), "calames")
    build(tmp_path, aid("recent", "Calames-2", "Calames-moved"), "calames")
    found = harvest(changing)
    assert len(dict(found)) == len(found) == 1 + 2 * 3 + 4
    assert (f"{CALAMES}Calames-moved", False) in found
    for name, deleted in found:
        root = get(changing, verb="GetRecord", identifier=name, metadataPrefix="marcxml")
        header = root.find(f".//{OAI}header")
        assert (header[0].text, header.get("status") == "deleted") == (name, deleted)


def test_the_first_unit_to_have_an_identifier_keeps_it(tmp_path, changing):
    def live():
        records = Sickle(changing).ListRecords(metadataPrefix="oai_dc", ignore_deleted=True)
        return {each.header.identifier for each in records} - {iri("first")}

    shared, later = f"{CALAMES}Calames-1", iri("ead/a/Calames-1")
    build(tmp_path, aid("b", "Calames-1"), "calames")
    build(tmp_path, aid("a", "Calames-1"), "calames")
    assert live() == {shared, later}
    for eadid in "ab":
        build(tmp_path, aid(eadid, "Calames-1").replace(b"Papiers", eadid.encode()), "calames")
    assert texts(metadata(changing, shared, "oai_dc"), "title") == ["b"]
    assert texts(metadata(changing, later, "oai_dc"), "title") == ["a"]
    remove(tmp_path, "b")
    assert live() == {later}
    assert (shared, True) in harvest(changing)


def test_a_unit_that_moves_in_one_build_takes_its_identifier_along(tmp_path, changing):
    build(tmp_path, aid("old", "Calames-1", "Calames-moved"), "calames")
    both = aid("recent", "Calames-2", "Calames-moved") + aid("old", "Calames-1")
    build(tmp_path, b"<aids>" + both + b"</aids>", "calames")
    assert texts(metadata(changing, f"{CALAMES}Calames-moved", "oai_dc"), "title") == [
        "Calames-moved"
    ]


def test_a_damaged_record_does_not_stop_a_harvest(tmp_path, changing):
    source, dump = tmp_path / "damaged.xml", tmp_path / "damaged.nt"
    source.write_bytes(marcxml([book("damaged")]))
    wemi.convert(source, dump, profile="sudoc", jobs=1)
    dump.write_text(re.sub(r'(plan_marc> ".*)"', r'\1 a!!"', dump.read_text("utf-8")), "utf-8")
    wemi.build(dump, tmp_path / "kb", validate=False, jobs=1)
    listed = get(changing, verb="ListRecords", metadataPrefix="marcxml")[2]
    assert texts(listed, "identifier") == [iri("first"), iri("damaged")]
    assert [names(each) for each in listed] == [["header", "metadata"], ["header"]]
    alone = get(changing, verb="GetRecord", metadataPrefix="marcxml", identifier=iri("damaged"))
    assert alone[2].get("code") == "cannotDisseminateFormat"


def test_a_closing_slash_and_a_warning_without_an_administrator(tmp_path):
    build(tmp_path, [book("1")])
    with serving(tmp_path / "kb") as server:
        assert "give --admin-email" in server.log.read_text()
        assert names(get(f"{server.url}/oai/", verb="Identify"))[2] == "Identify"
        asked = CLIENT.post(f"{server.url}/sparql/", data={"query": "ASK { ?s ?p ?o }"})
        assert asked.status_code == 200 and "true" in asked.text
