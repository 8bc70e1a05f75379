"""Telling MARC 21 from UNIMARC, and reading its character sets."""

import io

import pymarc
import pytest

import wemi
from wemi.formats.table import read_piece
from wemi.read import Source

from support import records
from support.marc21 import AUTHORITY, BASE, HOLDINGS, book, record
from support.records import iso2709, marcxml

MARC8_BOOK = "00000nam  2200000 i 4500"
UNIMARC = records.record("001 u\n100 ##$a20240101d2001    k  y0frey50      ba\n200 1#$aMarées")


def read(data):
    source = Source("in", lambda: io.BytesIO(data)).recognise()
    return [read_piece(piece) for piece in source.pieces()]


def note_in(data, leader=MARC8_BOOK):
    """What is read of a 500 that holds these bytes."""
    gap = "?" * len(data)
    (found,) = read(iso2709([book(f"500 ##$a{gap}", leader=leader)]).replace(gap.encode(), data))
    return found.first("500", "a")


@pytest.mark.parametrize("syntax", [iso2709, marcxml])
def test_each_record_shows_its_dialect(syntax):
    given = [
        book(),
        record("001 2\n100 1#$aSand, George", AUTHORITY),
        record("001 3\n004 1\n852 ##$aXxU", HOLDINGS),
        record("866 #0$av.1-3", HOLDINGS),
        UNIMARC,
        records.record("001 8\n245 #1$aSand$tOeuvres", records.AUTHORITY),
    ]
    assert [each.format for each in read(syntax(given))] == ["marc21"] * 4 + ["unimarc"] * 2


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"Dvo\xe9r\xe2ak", "Dvořák"),
        (b"\xb1\xe2od\xe2z", "łódź"),
        (b"A\x1bp4\x1bs B\x1bp2\x1bs", "A⁴ B²"),
        (b"H\x1bb2\x1bs\x1b(BO", "H₂O"),
        (b"\x1b(3GWdS\x1b(B 1", "اطلس 1"),
        (b"\x1b(NmIR\x1b(B", "Мир"),
        (b"\x1b$1!0! !0!\x1b(B.", "一 一."),
        (b"\x1bgab\x1bs \x1bgz\x1bs", "αβ \ufffd"),
        (b"&#x1E24;asan", "Ḥasan"),
        ("الأيام".encode(), "الأيام"),
        ("é A\x1bp4\x1bs".encode(), "é A⁴"),
    ],
)
def test_marc8_goes_by_its_bytes(data, text):
    assert note_in(data) == text


def test_ansel_under_a_leader_that_says_unicode():
    assert note_in(b"Pr\xe2ecis d'\xe2et\xe2e", "00000nam a2200000 i 4500") == "Précis d'été"


def test_latin_1_under_a_leader_that_says_marc8():
    text = "Le thé et le café, déjà servis à l'hôtel près de la forêt."
    assert note_in(text.encode("latin-1")) == text


def test_a_backslash_in_a_name_is_no_blank():
    (found,) = read(b"=LDR  00000nam\\a2200000\\i\\4500\n=110  2\\$aAC\\DC\n=245  10$aLive\n")
    assert found.first("110", "a") == "AC\\DC"


def test_a_record_that_shows_nothing_is_in_the_dialect_of_its_file(tmp_path):
    holdings = record("001 h\n004 1\n852 ##$aXxU", HOLDINGS)
    deletion = record("001 h", "00000dx  a22000001n 4500")
    wemi.build(iso2709([book(), holdings]), tmp_path / "kb", base=BASE, jobs=1)
    report = wemi.build(iso2709([book(), deletion]), tmp_path / "kb", base=BASE, jobs=1)
    assert report.details["store"]["removed"] == 1


def test_pymarc_records_are_taken(tmp_path):
    given = list(pymarc.MARCReader(iso2709([book("100 1#$aŽižek, Slavoj.")])))
    wemi.convert(given, tmp_path / "out.nt", base=BASE, jobs=1)
    assert '"Žižek, Slavoj"' in (tmp_path / "out.nt").read_text()


def test_koha_is_recognised(tmp_path):
    koha = book("942 ##$cBK\n952 ##$aMAIN$oFIC SAN$p31$yBK\n999 ##$c1$d1")
    wemi.convert(iso2709([koha]), tmp_path / "out.nt", jobs=1)
    assert "<http://example.org/koha/1/i/31>" in (tmp_path / "out.nt").read_text()


def test_a_finding_names_the_field_of_marc21(tmp_path):
    report = wemi.build(iso2709([book("022 ##$a12")]), tmp_path / "kb", jobs=1)
    assert "'field': '022 $a'" in str(report.details["validation"])
