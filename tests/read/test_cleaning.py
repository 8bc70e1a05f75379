"""Each case goes through ISO 2709 and MARCXML, which have fast paths of their own."""

import unicodedata

import pytest

from support.reading import marcjson, titled
from support.records import iso2709, marcxml, record


@pytest.fixture(params=[iso2709, marcxml, marcjson])
def cleaned(request, read):
    def cleaned(text):
        typed = record("001 1")
        typed.fields.append(("200", "1 ", [("a", text)]))
        result = read(request.param([typed]))
        return result.titles[0], result.codes

    return cleaned


def doubled(text, codec="cp1252"):
    return "".join(bytes([byte]).decode(codec, "ignore") or chr(byte) for byte in text.encode())


@pytest.mark.parametrize(
    ("typed", "text"),
    [
        (unicodedata.normalize("NFD", "Été à Hà Nội"), "Été à Hà Nội"),
        ("\u200fكتاب\u200e \u202b1\u202c\u2067\u2069\ufeff", "كتاب 1"),
        ("e\u200e\u0301", "é"),
        ("a\tb\r\nc\nd\x85e", "a b c d e"),
        ("\x88Le \x89roi", "\x98Le \x9croi"),
        ("<<Le >>roi", "\x98Le \x9croi"),
        ("<<L'>>été", "\x98L'\x9cété"),
        ("˜Le œroi", "\x98Le \x9croi"),
        ("\x1bHLe \x1bIroi", "\x98Le \x9croi"),
        ("\x98\x9cRoi", "Roi"),
        ("\u0301a", "\u0301a"),
    ],
)
def test_other_spellings_of_the_same_text(cleaned, typed, text):
    assert cleaned(typed) == (text, [])


@pytest.mark.parametrize(
    ("typed", "text"),
    [
        ("\x98Le roi", "Le roi"),
        ("<<Le roi", "Le roi"),
        ("Le \x9croi", "\x98Le \x9croi"),
        ("Le \x89roi", "\x98Le \x9croi"),
        ("Le >>roi", "\x98Le \x9croi"),
        ("ال\x9cكتاب", "\x98ال\x9cكتاب"),
        ("\x9cLe \x98roi", "Le roi"),
        ("\x98Le \x9croi\x9c", "\x98Le \x9croi"),
    ],
)
def test_unbalanced_marks(cleaned, typed, text):
    assert cleaned(typed) == (text, ["non-sorting-unbalanced"])


@pytest.mark.parametrize(
    "text",
    ["Été à Nîmes", "L’œuvre – « À »", "\x98Le \x9ccœur", "Война и мир", "Толстой, Л. Н.",
     "\x98Le \x9cthé", "كتاب الأغاني", "日本の歴史", "Timișoara", "Việt", "Ἰλιάς", "é"],
)  # fmt: skip
@pytest.mark.parametrize("codec", ["cp1252", "latin-1"])
def test_doubly_encoded_utf8_is_repaired(cleaned, text, codec):
    assert cleaned(doubled(text, codec)) == (text, ["encoding-doubled"])


@pytest.mark.parametrize(
    ("typed", "text"),
    [
        (doubled(doubled("Été")), "Été"),
        ("Déjà " + doubled("l’été"), "Déjà l’été"),
        ("\x98Le \x9c" + doubled("thé"), "\x98Le \x9cthé"),
        (doubled("Преступление", "cp1251"), "Преступление"),
    ],
)
def test_other_double_encodings(cleaned, typed, text):
    assert cleaned(typed) == (text, ["encoding-doubled"])


@pytest.mark.parametrize(
    "text",
    ["«\xa0armé\xa0»", "« ÉTÉ»", "CAFÉ\xa0: thé…»", "50\xa0×\xa070", "Ø\xa025 cm", "«IRMÃ»",
     "„Maß“", "MALMÖ’s", "SÃO PAULO", "Âme", "<< Bonjour >>", "a >> b", "x << 2",
     "\x98Les \x9cœufs", "می\u200cخواهم", "  spaces  kept "],
)  # fmt: skip
def test_text_that_only_looks_wrong_is_left_alone(cleaned, text):
    assert cleaned(text) == (text, [])


@pytest.mark.parametrize(
    ("typed", "text"),
    [("a\0b\x01\x1b\x7fc\uffff", "abc"), ("a\x0bb", "a b"), ("l\x92eau", "l\x92eau")],
)
def test_control_characters(cleaned, typed, text):
    assert cleaned(typed) == (text, ["control-character"])


def test_coded_data_keeps_its_angle_brackets(read):
    coded = record("001 1\n115 ##$a<<ab>>\n200 1#$aFilm")
    assert read(iso2709([coded])).records == [coded]


@pytest.mark.parametrize("write", [iso2709, marcxml, marcjson])
@pytest.mark.parametrize("blank", ["", "  ", "\xa0", "\u200e", "\x98 \x9c"])
def test_empty_subfields_and_fields_are_dropped(read, write, blank):
    typed = record(f"001 1\n005 {blank}\n200 1#$e{blank}$aTitle\n300 ##$a{blank}")
    assert read(write([typed])).records == titled("Title")


@pytest.mark.parametrize(
    ("typed", "text", "codes"),
    [
        ("<O >farol", "\x98O \x9cfarol", []),
        ("<L'>isola", "\x98L'\x9cisola", []),
        ("<The> end", "\x98The\x9c end", []),
        ("<i> tag </i>", "<i> tag </i>", []),
        ("<Paris> 1900", "<Paris> 1900", []),
        ("&#xC9;t&#233;", "Été", ["character-reference"]),
        ("&agrave; S&amp;egrave;te", "à Sète", ["character-reference"]),
        ("e&#x301;t&eacute;", "été", ["character-reference"]),
        ("l&#146;&oelig;uf&#9;dur", "l’œuf dur", ["character-reference"]),
        ("A &amp; B &lt; C", "A & B < C", ["character-reference"]),
        ("A&#99999999;", "A&#99999999;", ["character-reference"]),
        ("A&#x1F;b&#0;&#xD800;", "A&#x1F;b&#0;&#xD800;", ["character-reference"]),
        ("R&D; Dupont&Fils; ?a=1&copy=2", "R&D; Dupont&Fils; ?a=1&copy=2", []),
    ],
)
def test_bracketed_articles_and_character_references(cleaned, typed, text, codes):
    assert cleaned(typed) == (text, codes)
