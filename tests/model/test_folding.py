import pytest
from hypothesis import given
from hypothesis import strategies as st

from wemi.model.folding import words


@pytest.mark.parametrize(
    ("typed", "catalogued"),
    [
        ("ELEVE", "Élève"),
        ("e\u0301leve", "élève"),
        ("oeuvres", "Œuvres"),
        ("strasse", "Straße"),
        ("lodz", "Łódź"),
        ("l'ame", "L’âme"),
        ("abd allah quran", "ʿAbd Allāh Qurʾān"),
        ("ИСТОРИЯ", "история"),
        ("ΟΔΟΣ", "οδός"),
        ("كتاب", "كِتَابٌ"),
        ("كتاب", "كـتـــاب"),
        ("احمد", "أحمد"),
        ("اسلام", "إسلام"),
        ("امال", "آمال"),
        ("ابن", "ٱبن"),
        ("موسي", "موسى"),
        ("مكتبه", "مكتبة"),
        ("كتاب", "کتاب"),
        ("ايام", "الأيام"),
        ("ألمانية", "الألمانية"),
        ("تاريخ", "والتاريخ"),
        ("لا", "ﻻ"),
        ("1929", "١٩٢٩"),
        ("9782999990104", "978-2-9999901-0-4"),
    ],
)
def test_spellings_that_are_the_same_words(typed, catalogued):
    assert words(typed) == words(catalogued) != []


def test_what_stays_apart():
    assert words("Saint-Exupéry, 1900-1944") == ["saint", "exupery", "1900", "1944"]
    assert words("ألم والد") == ["الم", "والد"]
    assert words("日本史") == ["日", "本", "史"]


@given(st.text())
def test_a_word_is_only_letters_and_digits(text):
    assert all(word.isalnum() for word in words(text))
