import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wemi.model.folding import unaccented, words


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
        ("عبدالكريم", "عبد الكريم"),
        ("ابوبكر نورالدين", "أبو بكر نور الدين"),
        ("שלום", "שָׁלוֹם"),
        ("ｶﾞｽ", "ガス"),
        ("1929", "١٩٢٩"),
        ("9782999990104", "978-2-9999901-0-4"),
    ],
)
def test_spellings_that_are_the_same_words(typed, catalogued):
    assert words(typed) == words(catalogued) != []


def test_what_stays_apart():
    assert words("Saint-Exupéry, 1900-1944") == ["saint", "exupery", "1900", "1944"]
    assert words("ألم والد") == ["الم", "والد"]
    assert len(words("الوالدين")) == 1  # It only ends like a compound name.
    assert words("日本史") == ["日", "本", "史"]


@pytest.mark.parametrize(
    ("one", "other"),
    [("दिल", "दाल"), ("கல்", "கால்"), ("ขาว", "ข้าว"), ("かき", "かぎ"), ("мой", "мои")],
)
def test_a_vowel_sign_or_a_tone_mark_is_no_accent(one, other):
    assert words(one) != words(other)
    assert len(words(one)) == len(words(other))


def test_unaccented_text_keeps_its_punctuation():
    assert unaccented("Propriétaire (1ᵉʳ), ١٩٢٩") == "proprietaire (1er), 1929"


@given(st.text())
def test_a_word_is_only_letters_digits_and_their_marks(text):
    assert all(unicodedata.category(char)[0] in "LNM" for word in words(text) for char in word)
