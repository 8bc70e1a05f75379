"""Dates in words, and the years that a reader takes them for."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wemi.model.date_words import read_span

SPANS = """
1958 = 1958 1958 | 1914 – 1918 = 1914 1918 | [ca. 1845] = 1845 1845
1901, 2014, undated = 1901 2014
15-16 Apr. 1960 = 1960 1960 | 12/05/1930 = 1930 1930 | 1930-05-12 = 1930 1930 | 1958-05 = 1958 1958
1826 (1er novembre-31décembre) = 1826 1826 | janvier-mars 1900 = 1900 1900 | mid-1962 = 1962 1962
1958-5 mai 1960 = 1958 1960 | 1911-15 mars 1912 = 1911 1912 | Paris - 1900 = 1900 1900
1914-18 = 1914 1918 | 1863-[74] = 1863 1874 | 1914/18 = 1914 1918 | 1854-82, n.d. = 1854 1882
1920s-1950s = 1920 1959 | 1920s-30s = 1920 1939 | années 1930 = 1930 1939 | 1800s = 1800 1899
1880s-1900s = 1880 1909 | années 1920-1930 = 1920 1939 | années 1914-1918 = 1914 1918
[18..] = 1800 1899 | 185? = 1850 1859 | [196-] = 1960 1969 | 19xx = 1900 1999
XVIIe siècle-1820 = 1601 1820 | XIXème siècle = 1801 1900 | XVe-XVIe s. = 1401 1600
XIXe-XXe = 1801 2000 | 18e siècle = 1701 1800 | 17th and 18th centuries = 1601 1800
nineteenth century = 1801 1900 | 1750-XIXe s. = 1750 1900 | fin XVIIIe-début XIXe siècle = 1751 1850
2e moitié du XIXe siècle = 1851 1900 | last quarter of the 18th century = 1776 1800
mid-19th century = 1826 1875 | XVIe arrondissement, 1950 = 1950 1950
dix-huitième siècle = 1701 1800
an II-1900 = 1793 1900 | 1790-an VIII = 1790 1800 | an II = 1793 1794 | an 2-an 5 = 1793 1797
an II-III = 1793 1795 | 18 brumaire an VIII = 1799 1799 | 9 thermidor an II = 1794 1794
11 nivôse an II = 1793 1793 | 12 nivôse an II = 1794 1794 | an XIV = 1805 1805
an II (3 brumaire- 30 ventôse) = 1793 1794 | an II (2 germinal- 30 fructidor) = 1794 1794
an II-3 frimaire an IV = 1793 1795 | exercices 1778 à l'an III = 1778 1795
avant 1750 = - 1750 | before May 1750 = - 1750 | jusqu'en 1790 = - 1790 | ?-1900 = - 1900
depuis 1958 = 1958 - | 1958- = 1958 - | 1958-.... = 1958 - | 1958 à nos jours = 1958 -
1990-present = 1990 - | not before 1800 = 1800 - | à partir du 3 mai 1958 = 1958 -
après 1750-avant 1800 = 1750 1800 | from 1914 to 1918 = 1914 1918 | 1750-après 1800 = 1750 -
Moyen Âge-1900 = - 1900 | 1939-Libération = 1939 - | 19791-1981 = - 1981 | s.d.-1900 = - 1900
22 Dec. 2000 - 11 Mar. 20001 = 2000 - | Apr. 1960 = 1960 1960 | avril 1960 = 1960 1960
XIXe siècle-1850 = 1801 1850 | 1960-19.. = 1960 1999 | 19201939 = - -
1999-00 = 1999 2000 | dès 1950 = 1950 - | 1 s. 1900 = 1900 1900 | 19e-20e siècles = 1801 2000
987-1020 = 987 1020 | vers 850 = 850 850 | 768-814 = 768 814 | 1900 (250 pièces) = 1900 1900
1200 av. J.-C. = -1200 -1200 | 300-200 BC = -300 -200 | 52 av. J.-C.-14 ap. J.-C. = -52 14
50 B.C.-A.D. 14 = -50 14 | IIe siècle avant J.-C. = -200 -101 | 44 BCE = -44 -44
120 après J.-C. = 120 120 | 1910 (numérisé en 2019) = 1910 1910 | ١٩٥٨ = 1958 1958
1250 هـ = - - | 1250 هـ / 1834 م = 1834 1834 | s.d. = - - | 1.046 = - - | 12/05/30 = - -
Nov 3 = - -
"""


@pytest.mark.parametrize("case", SPANS.strip().replace("\n", " | ").split(" | "))
def test_spans(case):
    text, years = case.split(" = ")
    assert read_span(text) == tuple(None if year == "-" else int(year) for year in years.split())


def test_a_long_list_of_days():
    assert read_span("-".join(map(str, range(1, 32))) * 3 + " mai 1900") == (1900, 1900)


WORDS = "an II XIX e siècle 1914 18 987 0 s - / ( ) av. J.-C. depuis 99 nivôse 2e moitié du . ²"


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.lists(st.sampled_from([*WORDS.split(), *" " * 9]), max_size=12).map("".join))
def test_any_words_give_an_ordered_span(text):
    start, end = read_span(text)
    assert start is None or end is None or start <= end
    assert 0 not in (start, end)
