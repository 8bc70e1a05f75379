import pytest

from wemi.model.hijri import life_years, to_gregorian, years


@pytest.mark.parametrize(
    ("date", "gregorian", "hijri"),
    [
        ("1370 H. = 1951 M.", [1951], [1370]),
        ("1331-1332 [هـ.]، [1913-1914 م.]", [1913, 1914], [1331, 1332]),
        ("1351-1357 = 1932-1938 M.", [1932, 1938], [1351, 1357]),
        ("1402 [1982]", [1982], [1402]),
        ("2004/1425", [2004], [1425]),
        ("١٤٢٥-٢٠٠٤", [2004], [1425]),
        ("۱۴۰۰ [2021 ou 2022]", [2021, 2022], [1400]),
        ("1385 ش", [], [1385]),
        ("1385 ه.ش.", [], [1385]),
        ("هـ 1402", [], [1402]),
        ("هـ1402 م1982", [1982], [1402]),
        ("1354 [H.] = 1963 [M.]", [1963], [1354]),
        ("1395 or 1396", [1395, 1396], []),
        ("1923 (don 1376)", [1923, 1376], []),
        ("1200 ق.م", [1200], []),
        ("199.", [], []),
    ],
)
def test_years(date, gregorian, hijri):
    assert years(date) == (gregorian, hijri)


def test_a_presumption_yields_to_a_mark_and_to_a_late_year():
    assert years("1402", presume_hijri=True) == ([], [1402])
    assert years("1402 م", presume_hijri=True) == ([1402], [])
    assert years("1902", presume_hijri=True) == ([1902], [])


# These years began in July 622, November 1882, November 1979 and April 2000.
@pytest.mark.parametrize(
    ("hijri", "gregorian"), [(1, 623), (1300, 1883), (1400, 1980), (1421, 2000)]
)
def test_to_gregorian(hijri, gregorian):
    assert to_gregorian(hijri) == gregorian


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        ("1332-1406", [1332, 1406]),
        ("١٩٣٢-١٨٦٨", [1868, 1932]),
        ("حوالي 600-661", [600, 661]),
        ("732-808 هـ", [1332, 1406]),
        ("732-808 = 1332-1406", [1332, 1406]),
        ("1313-1345 ش", [1934, 1966]),
    ],
)
def test_life_years(dates, expected):
    assert life_years(dates) == expected
