import pyoxigraph as ox
import pytest

from wemi import codes


@pytest.mark.parametrize(
    ("name", "code", "label"),
    [
        ("languages", "dut", "néerlandais"),
        ("languages", "nld", "néerlandais"),
        ("languages", "grc", "grec ancien"),
        ("languages", "ber", "langues berbères"),
        ("scripts", "fa", "arabe"),
        ("scripts", "Cyrl", "cyrillique"),
        ("roles", "340", "Editeur scientifique"),
        ("roles", "651", "Directeur de publication"),
        ("frequencies", "y", "Sans périodicité"),
    ],
)
def test_labels(name, code, label):
    assert codes.code_list(name).labels[code] == label


def test_every_role_has_a_level():
    assert codes.ROLES.column("niveau_du_role").keys() == codes.ROLES.labels.keys()


@pytest.mark.parametrize(
    ("text", "script"),
    [
        ("L’été – Ṭāhā", "latin"),
        ("Le rayon γ", "latin"),
        ("ديوان (2)", "arabe"),
        ("Война", "cyrillique"),
        ("源氏物語の", "japonais"),
        ("中国", "chinois"),
        ("ⵜⴰⵎⴰⵣⵉⵖⵜ", "tifinagh"),
    ],
)
def test_script_of(text, script):
    assert codes.script_of(text) == script


def test_a_language_has_a_usual_code_and_a_tag():
    languages = codes.LANGUAGES
    assert {languages.usual_codes[code] for code in ("fr", "fra", "fre")} == {"fre"}
    assert (languages.shortest_codes["ger"], languages.shortest_codes["grc"]) == ("de", "grc")
    assert languages.codes_by_label["néerlandais"] == "dut"


def test_every_role_has_one_of_the_known_parts():
    parts = codes.ROLES.column("apport")
    assert parts.keys() == codes.ROLES.labels.keys()
    assert set(parts.values()) == {
        *("creation", "contenu", "complement", "source", "publication", "fabrication"),
        *("diffusion", "retouche", "possession", "aucun"),
    }
    assert not codes.ROLES.codes_with("apport", "creation") & codes.ROLES.codes_with(
        "jamais_createur"
    )


@pytest.mark.parametrize("table", [codes.ROLES, codes.DOCUMENT_KINDS], ids=["roles", "kinds"])
def test_a_marc21_code_can_be_read_back(table):
    column = table.column("code_marc21")
    assert len(set(column.values())) == len(column) > 10


def test_a_query_reads_the_lists_on_an_empty_store():
    query = """SELECT * {
      VALUES (?code ?marc ?written) { @rows(document-kinds: notation code_marc21 est_manuscrit) }
      VALUES ?role { "070" "390" } FILTER(?role IN (@codes(roles: apport = possession diffusion)))
    }"""
    rows = {row["code"].value: row for row in ox.Store().query(codes.fill_in_codes(query))}
    assert (rows["b"]["marc"].value, rows["b"]["written"]) == ("t", ox.Literal(True))
    assert (rows["m"]["marc"].value, rows["m"]["written"]) == ("o", None)
    assert {row["role"].value for row in rows.values()} == {"390"}


@pytest.mark.parametrize("call", ["@rows(roles: notation aport)", "@codes(roles: apport = aport)"])
def test_a_mistyped_column_or_value_is_refused(call):
    with pytest.raises(KeyError, match="aport"):
        codes.fill_in_codes(call)
