"""Each source that our users have, as it really answers."""

import re

import pytest

import wemi

from support import marc21
from support.catalogue_servers import SLIM, Reply, marc
from support.commands import invoke
from support.records import AUTHORITY, record
from support.stores import HUGO, SAND, book, changes, codes, finding_aid, saved, triples

EAD = {"oai_dc": "", "oai_marc": SLIM, "oai_ead": "urn:isbn:1-931666-22-9"}


def calames(eadid, number):
    aid = finding_aid(f"Ms {number}", f"Lettres {number}").replace('"c1"', f'"Calames-{number}"')
    return aid.replace(f"<eadid>Ms {number}", f'<eadid mainagencycode="341720001">{eadid}')


def idref(ppn, name, more="", status="c"):
    text = f"001 {ppn}\n003 http://www.idref.fr/{ppn}\n{more}\n200 #1$a{name}"
    return marc(record(text, AUTHORITY[:5] + status + AUTHORITY[6:]), "")


def test_calames_shares_eadids_and_never_says_what_is_withdrawn(oai, harvest, held, store):
    oai.formats = EAD
    for number in (1, 2, 3):
        oai.put(f"oai:calames:{number}", calames("BSG", number), day="2026-01-01")
    report = harvest(oai.url, sets="a")
    assert report.details["catalogues"] == [
        {"profile": "calames", "base": "http://www.abes.fr/", "records": 3}
    ]
    assert held() == ["BSG", "oai:calames:2", "oai:calames:3"]
    assert codes(report) == ["ead-identifier-shared"] * 2
    assert all(any(f'"Lettres {n}"' in triple for triple in triples(store)) for n in (1, 2, 3))
    del oai.items["oai:calames:1"]
    assert changes(harvest(oai.url, sets="a")) == (0, 0, 0, 0)
    assert changes(harvest(oai.url, sets="a", complete=True, force=True)) == (0, 0, 0, 1)
    oai.put("oai:calames:2", calames("BSG", 2).replace("Lettres", "Billets"))
    assert changes(harvest(oai.url, sets="a")) == (0, 1, 0, 0)
    assert held() == ["oai:calames:2", "oai:calames:3"]


@pytest.mark.parametrize("refusal", ["500", "cannotDisseminateFormat"])
def test_calames_lists_records_that_cannot_be_fetched(oai, harvest, held, refusal):
    oai.formats = EAD
    for number, aid in enumerate([calames("A", 1), "", calames("C", 3)]):
        oai.put(f"oai:calames:{number}", aid, day="2026-01-01")
    reply = Reply("", 500) if refusal == "500" else oai.error(refusal)
    oai.quirk = lambda arguments, _: arguments["verb"] == "GetRecord" and reply
    missed = [d.record for d in harvest(oai.url).diagnostics if d.code == "harvest-missed"]
    assert (missed, held()) == (["oai:calames:1"], ["A", "C"])
    oai.quirk = lambda *_: None
    oai.put("oai:calames:1", calames("B", 2), day="2026-01-01")
    harvest(oai.url)
    assert held() == ["A", "B", "C"]


def test_calames_repeats_its_sets(oai):
    oai.sets = ["751052116", "341720001", "751052116"]
    listed = invoke("harvest", oai.url, "--list-sets").stdout
    assert listed == "751052116\tSet 751052116\n341720001\tSet 341720001\n"


def test_idref_deletes_by_leader_and_merges_by_035(tmp_path, oai, harvest, held, store):
    oai.formats, gone = {"oai_dc": "", "marc-xml": ""}, "088884074"
    for ppn, name in ((SAND, "Sand"), (HUGO, "Dupin"), (gone, "Personne")):
        oai.put(f"oai:IdRefOAIServer.fr:{ppn}", idref(ppn, name), day="2026-01-01")
    harvest(oai.url)
    more = f"035 ##$a{HUGO}$9sudoc\n801 #3$aFR$bAbes$c20260310"
    oai.put(f"oai:IdRefOAIServer.fr:{SAND}", idref(SAND, "Sand", more))
    del oai.items[f"oai:IdRefOAIServer.fr:{HUGO}"]
    oai.put(f"oai:IdRefOAIServer.fr:{gone}", idref(gone, "Personne", status="d"))
    assert (changes(harvest(oai.url)), held()) == ((0, 1, 0, 2), [SAND])
    with wemi.open(store) as kb:
        kb.export("marcxml", tmp_path / "out.xml")
        former = f"<http://www.idref.fr/{SAND}> owl:sameAs <http://www.idref.fr/{HUGO}/id>"
        assert kb.query(f"ASK {{ {former} }}") == [{"answer": "true"}]
    assert re.search(r'"b">Abes<.*"c">20260310<', (tmp_path / "out.xml").read_text(), re.S)
    oai.today = "2026-03-20"
    harvest(oai.url)
    harvest(oai.url, complete=True)
    assert oai.verbs("GetRecord") == []


def test_koha_renames_its_prefixes_and_may_leave_items_out(oai, harvest):
    oai.formats = {"oai_dc": "", "notices": SLIM}
    oai.put("KOHA:1", marc(book(1, more="099 ##$tLIVRE")))
    assert codes(harvest(oai.url)) == ["harvest-no-items"]
    assert oai.verbs("ListRecords")[0]["metadataPrefix"] == "notices"


def test_marc_21_is_harvested_and_withdrawn(oai, harvest, store):
    oai.formats = {"oai_dc": "", "marc21": SLIM}
    for number in "12":
        oai.put(f"KOHA:{number}", marc(marc21.book("952 ##$aMAIN$p31$yBK", number)))
    assert changes(harvest(oai.url)) == (2, 0, 0, 0)
    assert any('code_barre> "31"' in triple for triple in triples(store))
    oai.put("KOHA:2", None)
    assert changes(harvest(oai.url))[3] == 1


def test_the_number_in_a_koha_identifier_is_not_the_001(tmp_path, oai, harvest, held, store):
    wemi.build(saved(tmp_path / "in.xml", book(1), book(2), book(3)), store)
    oai.put("KOHA:7", marc(book(1)))
    oai.put("KOHA:1", None)
    oai.put("KOHA:2", marc(book(3)))
    harvest(oai.url)
    oai.put("KOHA:2", None)
    harvest(oai.url)
    assert held() == ["1", "2"]


def test_koha_with_oai_off(oai, harvest):
    oai.quirk = lambda *_: Reply("OAI-PMH service is disabled", 404)
    with pytest.raises(wemi.WemiError, match=r"404 .*service is disabled.*switched on"):
        harvest(oai.url)


def test_pmb_has_a_query_string_and_tokens_that_expire(oai, harvest, held):
    oai.formats = {"pmb_xml_unimarc": "http://www.pmbservices.fr", "marcxml": SLIM}
    for number in range(5):
        oai.put(f"oai:pmb:{number}", marc(book(number)))
    expired = iter([oai.error("badResumptionToken")])
    oai.quirk = lambda arguments, _: (
        "4&" in arguments.get("resumptionToken", "") and next(expired, None)
    )
    report = harvest(f"{oai.url}/ws/connector_out.php?source_id=7")
    assert (report.read, codes(report), len(held())) == (5, [], 5)
    assert {arguments["source_id"] for arguments in oai.asked} == {"7"}
    assert oai.verbs("GetRecord") == []


def test_pmb_with_only_its_own_xml(oai, harvest):
    oai.formats = {"oai_dc": "", "pmb_xml_unimarc": "http://www.pmbservices.fr"}
    with pytest.raises(wemi.WemiError, match=r"no format that wemi reads.*pmb_xml_unimarc"):
        harvest(oai.url)


@pytest.mark.parametrize("bad", [0, 1, 2])
def test_atom_puts_an_error_in_its_list_and_wants_a_key(oai, harvest, held, monkeypatch, bad):
    oai.formats, oai.size = EAD, 1
    for number in range(3):
        oai.put(f"oai:atom:{number}", finding_aid(f"F{number}", "Lettres"))

    def quirk(arguments, request):
        if request.headers["X-OAI-API-Key"] != "k3y" or not request.path.startswith("/;oai?"):
            return Reply("", 403)
        reply = oai.answer(arguments)
        error = '<error code="cannotDisseminateFormat">No EAD.</error>'
        return f"oai:atom:{bad}" in reply and re.sub("(?s)<record>.*</record>", error, reply)

    oai.quirk = quirk
    with pytest.raises(wemi.WemiError, match="WEMI_HARVEST_API_KEY"):
        harvest(f"{oai.url}/;oai")
    monkeypatch.setenv("WEMI_HARVEST_API_KEY", "k3y")
    assert codes(harvest(f"{oai.url}/;oai")) == ["harvest-missed"]
    assert held() == [f"F{number}" for number in range(3) if number != bad]


def test_archivesspace_gives_one_finding_aid_a_page_and_deletions(oai, harvest, held):
    oai.formats, oai.size, oai.granularity = EAD, 1, "YYYY-MM-DDThh:mm:ssZ"
    oai.put("oai:as//repositories/2/resources/0", None)
    for number in (1, 2):
        oai.put(f"oai:as//repositories/2/resources/{number}", finding_aid(f"F{number}"))
    assert codes(harvest(oai.url)) == []
    oai.put("oai:as//repositories/2/resources/1", None)
    oai.asked.clear()
    harvest(oai.url)
    assert held() == ["F2"]
    assert oai.asked[1]["metadataPrefix"] == "oai_ead"
    assert oai.asked[1]["from"] == "2026-03-10T11:59:58Z"


def test_sudoc_answers_with_a_diagnostic_and_is_ill_formed(sru, harvest, held):
    query = "rbc=751052116 and apu<1900"
    sru.version, sru.schema = "1.1", "unimarc"
    early = '<record><controlfield tag="005">20260101000000.000</controlfield>'
    sru.records = [marc(book(number), "").replace("<record>", early) for number in range(7)]
    sru.tail = (
        f"<srw:echoedSearchRetrieveRequest><srw:query>{query}</srw:query>"
        f"</srw:echoedSearchRetrieveRequest><srw:diagnostics>{sru.diagnostic(0)}</srw:diagnostics>"
    )
    report = harvest(sru.url, query=query, complete=True)
    assert (report.ok, codes(report), len(held())) == (True, [], 7)
    assert max(int(arguments.get("maximumRecords", 0)) for arguments in sru.asked) <= 1000
    sru.records = []
    assert changes(harvest(sru.url, query=query)) == (0, 0, 0, 0)


def test_bnf_puts_a_diagnostic_in_place_of_a_record(sru, harvest, held):
    sru.schema = "unimarcxchange"
    namespace = "info:lc/xmlns/marcxchange-v2"
    sru.records = [marc(book(f"FRBNF1234567{n}0000001"), namespace) for n in range(5)]
    sru.quirk = lambda _, request: request.headers["User-Agent"][:5] != "wemi/" and Reply("", 403)
    harvest(sru.url, query='bib.author all "Sand"')
    sru.records[1] = sru.diagnostic(131)
    report = harvest(sru.url, query='bib.author all "Sand"', complete=True)
    assert (report.read, len(held())) == (4, 5)
    assert codes(report) == ["server-diagnostic", "harvest-incomplete"]


def test_bnf_has_only_dublin_core_by_oai(oai, harvest):
    oai.formats = {"oai_dc": "http://www.openarchives.org/OAI/2.0/oai_dc/"}
    with pytest.raises(wemi.WemiError, match=r"no format that wemi reads .* it offers oai_dc$"):
        harvest(oai.url)
