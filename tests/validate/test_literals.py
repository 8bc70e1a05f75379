"""Forms and order by XML Schema 1.1, and patterns by XPath."""

import operator

import pytest

from wemi.model.vocabulary import XSD
from wemi.validate.literals import has_datatype, in_order
from wemi.validate.patterns import compile_pattern

# A datatype, its well-formed texts, and its ill-formed ones.
FORMS = [
    ("integer", "0|-0|+12|007|" + "9" * 5000, "|1_000|1.0| 1|١٢"),
    ("unsignedByte", "0|255", "-1|256"),
    ("long", "-9223372036854775808", "9223372036854775808"),
    ("positiveInteger", "1", "0"),
    ("decimal", "1.|.5|-1.50", ".|1e3|NaN|1,5"),
    ("float", "1e3|-INF|NaN|1E99", "inf|nan|e3"),
    ("boolean", "true|0", "True|yes"),
    ("gYear", "1857|-0044|0000|12345|1857Z|1857+14:00", "857|abc|01857|19XX|1857+15:00"),
    ("gYearMonth", "2020-12", "2020-13|2020-1"),
    ("date", "2000-02-29|-0044-03-15", "1900-02-29|2020-W01-1|20200101|2020-04-31"),
    ("dateTime", "2020-01-01T24:00:00|2020-01-01T01:02:03.5Z", "2020-01-01|2020-01-01T01:02"),
    ("dateTimeStamp", "2020-01-01T00:00:00Z", "2020-01-01T00:00:00"),
    ("time", "23:59:59", "24:00:01|23:59:60"),
    ("gMonthDay", "--02-29", "--02-30"),
    ("duration", "P1Y|-PT1.5S|P1Y2M3DT4H", "P|PT|P1YT|P1W|P1.5Y"),
    ("dayTimeDuration", "P1DT1M", "P1M"),
    ("hexBinary", "|0aFF", "0|0g"),
    ("base64Binary", "|d2VtaQ==|d2Vt", "d2V|d2VtaR==|d2Vt "),
    ("language", "fr-CA", "fr_CA|"),
    ("token", "a b", " a|a  b"),
    ("NCName", "é1", "1é|a:b"),
]
# Two literals, and how the first stands to the second: `?` if they have no order.
ORDER = [
    ("-0100 gYear", "<", "-0044 gYear"),
    ("9999 gYear", "<", "10000 gYear"),
    ("1900 gYear", "=", "1900 gYear"),
    ("1900 gYear", "?", "1950 integer"),
    ("1900 gYear", "?", "1950-01-01 date"),
    ("19XX gYear", "?", "1950 gYear"),
    ("007 byte", "=", "7.0 decimal"),
    ("0.1 decimal", "=", "0.1 double"),
    ("0.1 decimal", "=", "0.1 float"),
    ("NaN double", "?", "NaN double"),
    ("9 string", "?", "10 integer"),
    ("10 string", "<", "9 string"),
    ("false boolean", "<", "1 boolean"),
    ("2020-01-01T00:30:00Z dateTime", "=", "2019-12-31T23:00:00-01:30 dateTimeStamp"),
    ("2020-01-01T00:00:00Z dateTime", "?", "2020-01-01T13:00:00 dateTime"),
    ("2020-01-01T00:00:00Z dateTime", "<", "2020-01-01T15:00:00 dateTime"),
    ("P1Y duration", "=", "P12M yearMonthDuration"),
    ("P1M duration", "?", "P30D duration"),
    ("P1M duration", "<", "P32D duration"),
]
# A pattern, its flags, a text that it matches, and one that it does not.
PATTERNS = [
    (r"^[0-9]+$", "", "123", "123\n"),
    (r"^\p{Lu}", "", "Été", "été"),
    (r"^\p{Lu}a", "i", "ÉA", "éa"),
    (r"^\P{L}+$", "", "1 2", "1é"),
    (r"^[\p{IsArabic} ]+$", "", "ابن خلدون", "Ibn"),
    (r"^[a-z-[aeiou]]+$", "", "xyz", "xaz"),
    (r"^\w+$", "", "كَتَب+", "a_b"),
    (r"^\S+$", "", "a\u00a0b", "a b"),
    (r"^\i\c*$", "", "a-1", "1-a"),
    (r"a.b", "", "a b", "a\rb"),
    (r"a.b", "s", "a\nb", "ab"),
    (r"^b$", "m", "a\nb\nc", "a\nbc"),
    (r"^$", "m", "a\n\nb", "a\n"),
    (r"^a b[ ]#$", "x", "ab #", "a b #"),
    (r"a.$", "qi", "A.$", "ab"),
    (r"^[$.^]\$(a)\1", "", ".$aa", "x$aa"),
    (r"\bvol\b", "", "a vol.", "volume"),
]


def literal(text, datatype):
    return f'"{text}"^^{getattr(XSD, datatype)}'


@pytest.mark.parametrize(("datatype", "good", "bad"), FORMS, ids=[row[0] for row in FORMS])
def test_form(datatype, good, bad):
    texts = f"{good}|{bad}".split("|")
    accepted = [t for t in texts if has_datatype(literal(t, datatype), getattr(XSD, datatype))]
    assert accepted == good.split("|")


@pytest.mark.parametrize(("left", "sign", "right"), ORDER)
def test_order(left, sign, right):
    one, other = literal(*left.split()), literal(*right.split())
    verdicts = [in_order(one, test, other) for test in (operator.lt, operator.le, operator.ge)]
    assert verdicts == [sign == "<", sign != "?", sign == "="]


@pytest.mark.parametrize(("pattern", "flags", "matched", "unmatched"), PATTERNS)
def test_pattern(pattern, flags, matched, unmatched):
    regex = compile_pattern(pattern, flags)
    assert regex.search(matched) and not regex.search(unmatched)
