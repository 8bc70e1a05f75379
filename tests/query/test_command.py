import pytest

import wemi

from support.catalogue import RECORDS
from support.commands import invoke
from support.records import marcxml


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    folder = tmp_path_factory.mktemp("query")
    (folder / "in.xml").write_bytes(marcxml(RECORDS))
    assert invoke("build", folder / "in.xml", "--store", folder / "kb").exit_code == 0
    return folder / "kb"


def test_a_packaged_query(store):
    result = invoke(
        "query", "--store", store, "works-by-agent", "--param", "name=Ives", "--format", "tsv"
    )
    assert result.stdout.splitlines() == [
        "agent\trole\ttitle\tyear\trecord",
        "Ives, George\tTraducteur\tIndiana, a love story\t1900\tindiana-en",
    ]


def test_a_file_and_text(store, tmp_path):
    text = "SELECT ?barcode { [] abes:cote ?mark ; abes:code_barre ?barcode }"
    (tmp_path / "mine.rq").write_text(text, "utf-8-sig")
    for query in (text, tmp_path / "mine.rq"):
        result = invoke("query", "--store", store, query, "--param", "mark=R 2")
        assert (result.exit_code, result.stdout) == (0, "barcode\n-------\nB001\n")


def test_an_empty_answer_says_what_the_query_takes(store):
    result = invoke("query", "--store", store, "serial-history", "--param", "serial=ARTnews")
    assert result.exit_code == 0
    assert "Nothing was found. serial-history takes serial: the 001 or the ISSN" in result.stderr


@pytest.mark.parametrize(
    ("query", "parameter", "number", "groups", "column"),
    [
        ("by-or-about", "agent", "Ives, George", "agent-groups", "agent"),
        ("work-tree", "id", "indiana-en", "work-groups", "work"),
        ("work-editions", "id", "indiana-en", "work-groups", "work"),
    ],
)
def test_an_iri_that_one_query_prints_is_taken_by_another(
    store, query, parameter, number, groups, column
):
    with wemi.open(store) as kb:
        row = next(r for r in kb.query(groups) if number in (r["record"], r.get("name")))
        assert (
            kb.query(query, **{parameter: row[column]})
            == kb.query(query, **{parameter: number})
            != []
        )


def test_the_list_needs_no_store():
    lines = [line.split()[:2] for line in invoke("query", "--list").stdout.splitlines()]
    assert ["works-by-agent", "name"] in lines and ["translations", "[language]"] in lines


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "--list shows the names"),
        (["absent.rq"], "absent.rq: cannot read"),
        (["SELECT {"], "bad SPARQL"),
        (["SELECT " + "x" * 5000], "bad SPARQL"),
        (["CLEAR ALL"], "this is an update"),
        (["works-by-agent", "--param", "Sand"], "NAME=VALUE"),
        (["works-by-agent", "--param", "name=a", "--param", "name=b"], "given twice"),
        (["libraries", "--store", "."], "store"),
    ],
)
def test_could_not_run(store, arguments, cause):
    result = invoke("query", "--store", store, *arguments)
    (line,) = result.stderr.splitlines()
    assert (result.exit_code, result.stdout) == (2, "") and cause in line
