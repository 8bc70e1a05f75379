import pytest

from wemi import profiles
from wemi.formats.unimarc.detect import detect
from wemi.model.diagnostics import WemiError

from support.records import column, graph_of, record


@pytest.mark.parametrize(
    ("fields", "name"),
    [
        ("001 900000015\n003 http://www.sudoc.fr/900000015", "sudoc"),
        ("001 900000015\n003 https://www.idref.fr/900000015", "sudoc"),
        ("001 900000015\n801 #3$aFR$bAbes", "sudoc"),
        ("001 FRBNF373190500000000", "bnf"),
        ("001 MABNRM12", "bnrm"),
        ("001 vtls27\n801 #0$aMA$bBNRM", "bnrm"),
        ("001 67\n090 ##$a67", "koha"),
        ("001 67\n003 http://www.sudoc.fr/900000015\n801 #3$bAbes\n995 ##$912", "koha"),
        ("001 787\n152 ##$bNP\n200 #1$aSand", "koha"),
        ("001 787\n152 ##$bSIPOR\n250 ##$aPesca", "generic"),
        ("001 900000015\n003 http://www.sudoc.fr/900000015\n099 ##$tLIV", "koha"),
        ("001 FRBNF373190500000000\n995 ##$912", "koha"),
        ("001 67\n003 http://www.sudoc.fr/900000015\n801 #3$bAbes", "generic"),
    ],
)
def test_detection(fields, name):
    assert detect([record(fields)]) == name


def test_a_few_copied_records_do_not_decide():
    assert detect([record("001 FRBNF373190500000000"), *[record("001 5")] * 9]) == "generic"
    assert detect([]) == "generic"


@pytest.mark.parametrize(
    ("name", "options", "base"),
    [
        ("sudoc", {}, "http://www.abes.fr/"),
        ("koha", {}, "http://example.org/koha/"),
        ("koha", {"catalogue": "ma ville"}, "http://example.org/ma%20ville/"),
        ("sudoc", {"catalogue": "copy"}, "http://example.org/copy/"),
        ("bnf", {"base": "https://data.example/id", "catalogue": "x"}, "https://data.example/id/"),
    ],
)
def test_base(name, options, base):
    assert profiles.load(name, **options).base == base


def test_two_catalogues_that_both_have_a_record_1_do_not_merge():
    text = "001 1\n200 1#$aT\n700 #1$32$aA"
    first, second = (
        set(column(graph_of(text, profile=profiles.load("generic", catalogue=name)), "?v ?p ?o"))
        for name in "ab"
    )
    assert first and not first & second


def test_a_profile_of_ones_own(tmp_path):
    path = tmp_path / "ville.toml"
    path.write_text(
        """extends = "koha"
        actor = "Ville"
        authorities = { 3 = "idref" }
        items.952 = { p = "barcode", o = "shelfmark", a = "library" }
        links = { 430 = "abes:a_pour_suite" }"""
    )
    text = "001 1\n430 #1$02\n700 #1$37$aA$4070\n952 ##$aBM$pC1$oR A"
    graph = graph_of(text, profile=profiles.load(str(path)))
    said = "<1/w> abes:meta_acteur|abes:a_pour_suite|abes:a_pour_contributeur ?v"
    base = "http://example.org/ville/"
    assert column(graph, said, base) == ["2/w", "Ville", "http://www.idref.fr/7"]
    assert column(graph, "<1/i/C1> abes:cote|abes:fait_partie_de ?v", base) == [
        "R A",
        "rcr/BM/fonds",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("base = ", "not a TOML file"),
        ("bse = 'x'", "unknown key 'bse'"),
        ("base = 3", "base must be a string"),
        ("base = 'no iri'", "no base IRI"),
        ("base = 'http://a.example:port/'", "no base IRI"),
        ("extends = 'x'", "extends must be one of"),
        ("authorities.3 = 'viaf'", "authorities.3 must be one of"),
        ("items.995.a = 'colour'", "items.995 must give"),
        ("links.430 = 'abes:nothing'", "links.430 must give"),
        ("archives.colour = 'x'", "archives.colour is unknown"),
        ("record_links = [0]", "take strings"),
    ],
)
def test_a_faulty_profile_is_refused_with_its_cause(tmp_path, text, cause):
    (tmp_path / "p.toml").write_text(text)
    with pytest.raises(WemiError, match=cause):
        profiles.load(str(tmp_path / "p.toml"))


def test_an_unknown_profile_lists_the_known_ones():
    with pytest.raises(WemiError, match="bnf, bnrm, calames, generic, koha, sudoc"):
        profiles.load("sudco")
