"""The leader and the 008 of a bibliographic record."""

import re

from wemi.formats.marc21.code_tables import COUNTRIES, FREQUENCIES
from wemi.model.hijri import LAST_HIJRI_YEAR
from wemi.views.marc21 import codes
from wemi.views.marc21.rules import Original, date_entered, status

_ENCODING_LEVELS = {" ": " ", "1": "1", "2": "8", "3": "7"}
# A blank says "none of these", so microprint (g) and microform (t), of no stated kind, are uncoded.
_FORMS = {"d": "d", "f": "f", "s": "s", "g": "|", "t": "|", "z": "|"}
# Microfilm, microfiche and micro-opaque.
_MICROFORMS = dict.fromkeys("bcdh", "a") | dict.fromkeys("ef", "b") | {"g": "c"}


def leader(source: Original) -> str:
    """Position 18 says that there is no ISBD punctuation between subfields."""
    given = source.record.leader
    level = given[7] if given[7] in "acims" else "m"
    encoding = _ENCODING_LEVELS.get(given[17], "u")
    return f"00000{status(source)}{_type(source)}{level} a2200000{encoding}c 4500"


def fixed_data(source: Original) -> str:
    general = source.coded("100")
    dates = _dates(_with_year(general, source.origin.first_year()))
    if source.record.leader[7] == "s" and general[8] not in codes.DATE_TYPES:
        dates = f"u{dates[1:5]}uuuu"
    country = COUNTRIES.get(source.record.first("102", "a").strip().upper(), "xx")
    language = source.record.first("101", "a").strip().lower()
    language = language if re.fullmatch("[a-z]{3}", language) else "|||"
    return f"{date_entered(source)}{dates}{country:3}{_by_material(source)}{language} d"


def _type(source: Original) -> str:
    """MARC 21 goes by the content: an electronic text is a text."""
    given = source.record.leader[6]
    is_text = source.coded("135")[0] == "d" or "txt" in source.values("181", "c")
    if given == "l" and (is_text or source.record.has("105") or source.record.has("110")):
        return "a"
    return codes.RECORD_TYPES.get(given, "a")


def _with_year(general: str, year: str) -> str:
    """The 100 with the true year, where it has a Hijri or a misprinted one, or two swapped."""
    first, second = general[9:13], general[13:17]
    if len(year) != 4 or not first.isdigit() or first == year:
        return general
    if general[8] == "e":
        second = first if second == year else second
    elif second.isdigit() and general[8] != "j" and int(second) <= LAST_HIJRI_YEAR:
        second = "uuuu"
    return f"{general[:9]}{year}{second}{general[17:]}"


def _dates(general: str) -> str:
    kind = codes.DATE_TYPES.get(general[8], "n")
    first, second = (re.sub("[^0-9]", "u", general[at : at + 4]) for at in (9, 13))
    if kind in "sn":
        return "nuuuuuuuu" if first == "uuuu" else f"s{first}    "
    if kind == "e" and second != "uuuu":
        return f"e{first}{second[:2]}{general[15:17] if second[2:].isdigit() else '  '}"
    if kind in "etp" and second == "uuuu":
        return f"s{first}    "
    return f"{kind}{first}{'9999' if kind == 'c' else second}"


def _by_material(source: Original) -> str:
    """Positions 18 to 34."""
    kind, general, form = _type(source), source.coded("100"), _form(source)
    audience = codes.AUDIENCES.get(general[17], "|")
    government = codes.GOVERNMENTS.get(general[20], "|")
    if kind == "a" and source.record.leader[7] in "si":
        serial = source.coded("110")
        rhythm = FREQUENCIES.get(serial[1], "|") + codes.REGULARITIES.get(serial[2], "|")
        serial_type = codes.SERIAL_TYPES.get(serial[0], "|")
        return f"{rhythm} {serial_type}|{form}||||{government}{_flags(serial[7])}   ||"
    if kind in "at":
        text = source.coded("105")
        return (
            f"{_several(text[:4], codes.ILLUSTRATIONS)}{audience}{form}"
            f"{_several(text[4:8], codes.CONTENTS)}{government}{_flags(text[8:11])} "
            f"{codes.LITERARY_FORMS.get(text[11], '|')}{codes.BIOGRAPHIES.get(text[12], '|')}"
        )
    if kind in "cdij":
        return f"||||{audience}{form}|||||||| | "
    if kind in "ef":
        return f"|||||| |  {government}{form} | ||"
    if kind == "m":
        return f"    {audience}{form.replace('s', '|')}  | {government}      "
    return f"||| {audience}     {government}{form}   ||"


def _form(source: Original) -> str:
    if source.record.leader[6] == "l" or source.record.has("135"):
        return "o" if source.coded("135")[1] == "r" else "s"
    if source.record.has("130"):
        return _MICROFORMS.get(source.coded("130")[0], "|")
    return _FORMS.get(source.coded("106")[0], " ")


def _several(given: str, table: dict[str, str]) -> str:
    if not given.strip("|"):
        return "||||"
    return "".join(sorted({table[code] for code in given if code in table})).ljust(4)


def _flags(given: str) -> str:
    return re.sub("[^01]", "|", given)
