"""What is not public in MARC 21, both as a record is mapped and as a store's is read back."""

import pytest

from wemi import profiles
from wemi.formats.marc21 import FORMAT
from wemi.formats.public import blocks_to_write, public_triples

from support.marc21 import AUTHORITY, HOLDINGS, book, mapped, record

PRIVATE = [
    "037 ##$a12$cSECRET",
    "090 ##$aSECRET",
    "365 ##$bSECRET",
    "541 1#$aSECRET",
    "542 ##$dSECRET",
    "561 ##$aSECRET",
    "561 0#$aSECRET",
    "583 0#$aSECRET",
    "583 1#$aRebound$xSECRET",
    "590 ##$aSECRET",
    "690 #4$aSECRET",
    "852 ##$aXxU$xSECRET",
    "856 40$uhttp://b.test/x$xSECRET",
    "863 40$81.1$a1$xSECRET",
    "866 ##$av.1$xSECRET",
    "876 ##$p31$cSECRET",
    "877 ##$p31$eSECRET",
    "886 2#$2unimarc$a830$b##$aSECRET",
    "952 ##$aMAIN$p31$gSECRET",
    "CAT ##$aSECRET",
    "880 ##$6541-00/(N$aSECRET",
    "880 ##$aSECRET$6541-00",
    "880 ##$6590-00$aSECRET",
    "880 ##$6852-00$aXxU$xSECRET",
    "880 ##$aSECRET",
    "561 0#$6880-01$aGift\n880 1#$6561-01$aSECRET",
]
PUBLIC = [
    "490 1#$aOPEN",
    "830 #0$aOPEN.",
    "561 1#$aOPEN",
    "583 1#$aOPEN$xStaff",
    "852 ##$aXxU$zOPEN$xStaff",
    "880 ##$6500-00$aOPEN",
    "880 1#$6561-00$aOPEN",
]


def both_ways(result):
    own, shared, _ = blocks_to_write(result, True)
    stored = public_triples(result.own.encode(), result.shared.encode())
    return b"".join([*own, *shared]), stored.own + stored.shared


@pytest.mark.parametrize("fields", PRIVATE)
def test_it_is_kept_and_withheld(fields):
    result = mapped(fields, "koha")
    assert "SECRET" in result.own
    assert not any(b"SECRET" in public for public in both_ways(result))


@pytest.mark.parametrize("fields", PUBLIC)
def test_it_is_public(fields):
    assert all(b"OPEN" in public for public in both_ways(mapped(fields)))


@pytest.mark.parametrize(
    "each",
    [
        record("001 1\n100 1#$aSand, George\n667 ##$aSECRET", AUTHORITY),
        record("001 1\n004 2\n541 ##$aSECRET\n561 ##$aSECRET\n852 ##$bA$xSECRET", HOLDINGS),
    ],
)
def test_other_kinds_of_record(each):
    result = mapped(each)
    assert "SECRET" in result.own
    assert not any(b"SECRET" in public for public in both_ways(result))


def test_a_profile_opens_one_subfield_and_closes_a_field_in_every_script(tmp_path):
    (tmp_path / "own.toml").write_text('public = ["541$c"]\nprivate = ["500"]')
    each = book("500 ##$aSECRET\n541 ##$cOPEN;$aSECRET\n880 ##$6500-00$aSECRET")
    version = FORMAT.map(each, profiles.load(str(tmp_path / "own.toml")), False).public
    for public in both_ways(version):
        assert b"OPEN" in public
        assert b"SECRET" not in public


def test_a_record_that_koha_hides_has_nothing_public():
    result = FORMAT.map(book("942 ##$cBK$n1"), profiles.load("koha"), False)
    assert "Tides" in result.whole.own
    assert "Tides" not in result.public.own + result.public.shared
