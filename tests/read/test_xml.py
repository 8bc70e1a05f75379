import re
from xml.sax.saxutils import escape

import pytest

from wemi.model.diagnostics import WemiError
from wemi.read.records import Deletion

from support.reading import FRENCH
from support.records import marcxml

XML = marcxml(FRENCH).decode()
RECORDS = re.findall(r"(?s)<record>.*?</record>", XML)
BODY = "".join(RECORDS)


def prefixed(xml):
    return re.sub(r"<(/?)(?=\w)", r"<\1m:", xml)


def sru(results):
    inside = "".join(f"<s:record><s:recordData>{r}</s:recordData></s:record>" for r in results)
    return f'<s:searchRetrieveResponse xmlns:s="urn:s">{inside}</s:searchRetrieveResponse>'


def oai(results, after=""):
    inside = "".join(f"<record>{result}</record>\n" for result in results)
    return f"<OAI-PMH><ListRecords>{inside}{after}</ListRecords></OAI-PMH>"


def harvested(xml):
    return f"<header><identifier>oai:x:1</identifier></header><metadata>{xml}</metadata>"


def slim(xml):
    names = {"record": "rec", "leader": "lab", "controlfield": "cf", "datafield": "df"}
    names |= {"subfield": "sf", "tag": "t", "ind1": "i1", "ind2": "i2", "code": "c"}
    return re.sub(rf"\b({'|'.join(names)})\b", lambda name: names[name[0]], xml)


SAME = {
    "clean": XML,
    "no namespace, another root": f"<catalogue>{BODY}</catalogue>",
    "no root": BODY,
    "prefix": f'<m:all xmlns:m="info:lc/xmlns/marcxchange-v2">{prefixed(BODY)}</m:all>',
    "prefix on one deep attribute": XML.replace('code="4"', 'code="4" x:y="z"'),
    "another name for a record": XML.replace("record>", "notice>"),
    "capitals": XML.replace("record>", "RECORD>").replace("datafield", "dataField"),
    "UNIMARC slim": slim(XML),
    "wrappers": XML.replace("<datafield", "<fields><datafield").replace(
        "</datafield>", "</datafield></fields>"
    ),
    "SRU": sru(RECORDS),
    "SRU, as strings": sru(map(escape, RECORDS)),
    "SRU, as CDATA": sru(f'<![CDATA[<?xml version="1.0"?>{r}]]>' for r in RECORDS),
    "OAI-PMH": oai(map(harvested, RECORDS)),
    "files joined end to end": marcxml(FRENCH[:1]).decode() + marcxml(FRENCH[1:]).decode(),
    "lines before the declaration": "\n \n" + XML,
    "a warning before the declaration": "Warning: deprecated\n" + XML,
    "a record in a comment": XML.replace("<record>", f"<!-- {RECORDS[2]} --><record>"),
    "an end tag in a comment": XML.replace("</leader>", "</leader><!-- </record> -->"),
    "CDATA": XML.replace("Études &amp; mélanges &lt;1&gt;", "<![CDATA[Études & mélanges <1>]]>"),
    "references": XML.replace("é", "&eacute;").replace("è", "&#232;").replace("\x98", "&#x98;"),
    "markup in a subfield": XML.replace("Plain words", "Plain <i>words</i>"),
    "hash indicators": XML.replace('=" "', '="#"'),
    "bar indicators": XML.replace('=" "', '="|"'),
    "empty indicators": XML.replace('=" "', '=""'),
    "missing indicators": re.sub(r' ind\d=" "', "", XML),
    "late leader": re.sub(r"(?s)(<leader>.*?</leader>)(.*?)(?=</record>)", r"\2\1", XML),
    "short tags": XML.replace('tag="001"', 'tag="1"'),
    "CRLF": XML.replace("\n", "\r\n"),
}


@pytest.mark.parametrize("form", SAME)
def test_the_same_records(read, form):
    result = read(SAME[form])
    assert (result.records, result.codes) == (FRENCH, [])


@pytest.mark.parametrize(
    ("typed", "leader"),
    [
        ("     cam0 22        450 ", "00000cam0 2200000   450 "),
        (" cam0 22 450 ", "00000cam0 2200000   450 "),
        ("cam0 22 450", "00000cam0 2200000   450 "),
        ("01234cam 2200265 450", "00000cam  2200000   450 "),
        ("01234nam0 2200313 i 450", "00000nam0 2200000 i 450 "),
        (" ccm 22 3n 450 ", "00000ccm  22000003n 450 "),
        (" cx b22 3 45 ", "00000cx  b22000003  450 "),
        ("\n  01234nas  2200100   450 \n", "00000nas  2200000   450 "),
        ("#####nam0#22########450#", "00000nam0 2200000   450 "),
        ("01234nlm", "00000nlm  2200000   450 "),
        ("nlm0", "00000nlm0 2200000   450 "),
    ],
)
def test_leaders(read, typed, leader):
    result = read(RECORDS[2].replace(FRENCH[2].leader, typed))
    assert (result.records[0].leader, result.codes) == (leader, [])


def test_no_leader(read):
    result = read(re.sub("<leader>.*</leader>", "", RECORDS[2]))
    assert (result.records[0].fields, result.codes) == (FRENCH[2].fields, ["leader-missing"])


def test_embedded_fields_become_dollar_1(read):
    link = (
        '<datafield tag="461" ind1=" " ind2="1"><embeddeddata>'
        '<controlfield tag="001">9</controlfield><datafield tag="200" ind1="1" ind2=" ">'
        '<subfield code="a">Set</subfield></datafield></embeddeddata></datafield>'
    )
    [read_back] = read(RECORDS[2].replace("</record>", link + "</record>")).records
    assert read_back.fields[-1] == ("461", " 1", [("1", "0019"), ("1", "2001 "), ("a", "Set")])


def test_a_diagnostic_among_sru_results(read):
    failure = "<diagnostics><diagnostic><message>base fermée</message></diagnostic></diagnostics>"
    result = read(sru([RECORDS[0], failure, *RECORDS[1:]]))
    assert (result.records, result.codes) == (FRENCH, ["server-diagnostic"])
    assert "base fermée" in result.messages


def test_a_response_that_is_only_an_error(read):
    with pytest.raises(WemiError, match=r"holds no record.*badArgument"):
        read('<OAI-PMH><error code="badArgument"/></OAI-PMH>')


def test_a_harvest_with_nothing_new_is_no_error(read):
    result = read('<OAI-PMH><error code="noRecordsMatch">None</error></OAI-PMH>')
    assert result.items == []
    assert [diagnostic.severity for diagnostic in result.diagnostics] == ["warning"]


def test_deleted_and_empty_results_of_a_harvest(read):
    deleted = '<header status="deleted"><identifier> oai:x:a&amp;b </identifier></header>'
    token = "<resumptionToken>2</resumptionToken>"
    result = read(oai([deleted, harvested(RECORDS[0]), harvested("")], token))
    assert result.items[0] == Deletion("oai:x:a&b")
    assert (result.records, len(result.items)) == (FRENCH[:1], 2)
    assert result.codes == ["oai-incomplete", "result-empty"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("&amp;", "&", 'line 25: an "&"'),
        ("&amp;", "&nosuch;", "line 25: Entity 'nosuch'"),
        ("&lt;1&gt;</subfield>", "", "line 27: Opening and ending tag mismatch: subfield line 25"),
        ("</record>", "", "line 33"),
        ("<record>", "", "line 23"),
    ],
)
def test_a_broken_record_costs_only_itself(read, old, new, cause):
    broken = RECORDS[1].replace(old, new)
    result = read(XML.replace(RECORDS[1], broken))
    assert result.records == [FRENCH[0], FRENCH[2]]
    [reject] = result.rejects
    assert reject.data.strip() == broken.strip().encode()
    assert cause in reject.diagnostic.message


@pytest.mark.parametrize(
    ("end", "code"),
    [
        (XML.index("Plain"), "xml-malformed"),
        (XML.index(RECORDS[2]), "file-truncated"),
        (XML.index(RECORDS[2]) + 4, "file-truncated"),
        (XML.index(RECORDS[2]) + 9, "file-truncated"),
        (XML.index(RECORDS[2]) - 3, "file-truncated"),
    ],
)
def test_a_file_that_is_cut_short(read, end, code):
    result = read(XML[:end])
    assert (result.records, result.codes) == (FRENCH[:2], [code])


def test_two_records_are_never_merged(read):
    result = read(XML.replace("</record>\n  <record>", "", 1))
    assert (result.records, result.codes) == (FRENCH[2:], ["record-unreadable"])


def test_a_broken_envelope_loses_no_packed_record_silently(read):
    result = read(sru(map(escape, RECORDS)).replace("</s:record><s:record>", "", 1))
    assert (result.records, result.codes) == (FRENCH[2:], ["xml-malformed"])


def test_a_comment_with_no_end(read):
    result = read(XML.replace(RECORDS[2], "<!-- " + RECORDS[2]))
    assert result.records == FRENCH[:2]
    assert RECORDS[2].encode() in result.rejects[0].data


def test_references_to_control_characters(read):
    result = read(XML.replace("Plain", "Pl&#27;&#x0;&#xD800;ain"))
    assert (result.records, result.codes) == (FRENCH, ["control-character"])


def test_records_that_straddle_blocks(read):
    result = read(f"<collection>{(BODY + '<!-- <record> -->') * 400}</collection>")
    assert (result.records, result.codes) == (FRENCH * 400, [])


def one_record(body):
    return f"<record><leader>00000nam0 2200000   450 </leader>{body}</record>"


@pytest.mark.parametrize(
    ("inside", "subfields", "codes"),
    [
        ('A<subfield code="b">B</subfield>', [("a", "A"), ("b", "B")], ["field-repaired"]),
        ('<subfield code="b">B</subfield>A', [("b", "B"), ("a", "A")], ["field-repaired"]),
        ("<text>A</text>", [("a", "A")], ["field-repaired"]),
        ('<subfeild code="b">B</subfeild>', [("b", "B")], []),
        ('<subfield code="A">A</subfield>', [("A", "A")], ["subfield-code"]),
    ],
)
def test_no_text_of_a_field_is_lost(read, inside, subfields, codes):
    result = read(one_record(f'<datafield tag="330">{inside}</datafield>'))
    assert (result.records[0].fields, result.codes) == ([("330", "  ", subfields)], codes)


@pytest.mark.parametrize("stray", ["Lost", '<subfield code="a">Lost</subfield>'])
def test_text_outside_any_field_is_reported(read, stray):
    result = read(one_record(f'<controlfield tag="001">1</controlfield>{stray}'))
    assert result.codes == ["field-dropped"]
    assert '"Lost"' in result.messages


@pytest.mark.parametrize(
    ("xml", "name"),
    [
        (oai([harvested("<mets/>")]), "mets"),
        ("<records><record><title>x</title></record></records>", "title"),
    ],
)
def test_a_result_of_another_kind_is_named(read, xml, name):
    with pytest.raises(WemiError, match=f"holds only <{name}>"):
        read(xml)


def test_a_stray_latin_letter_is_not_taken_for_another_script(read):
    xml = XML.replace("Plain words", "per côté").encode()
    result = read(
        b'<?xml version="1.0" encoding="UTF-8"?>'
        + xml[xml.index(b"<coll") :].replace("ô".encode(), b"\xf4")
    )
    assert result.titles[2] == "per côté"
    assert result.codes == ["encoding-mixed"]
    assert "cp1256" not in result.messages


@pytest.mark.parametrize("wrapper", ["datagroup", "datafield"])
def test_fields_inside_a_wrapper_are_fields(read, wrapper):
    field = '<datafield tag="{}"><subfield code="a">R 1</subfield></datafield>'.format
    inner = f'<{wrapper} tag="loc">{field(915)}{field(930)}</{wrapper}>'
    (found,) = read(f"<record>{field(200)}{inner}</record>").records
    assert [tag for tag, _, _ in found.fields] == ["200", "915", "930"]
