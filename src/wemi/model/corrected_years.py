"""A misprinted year, or range, and the cataloguer's correction: "1789 [i.e. 1798]"."""

import re
from typing import Final

_CORRECTED: Final = re.compile(
    r"(?i)(?<![0-9])(?P<wrong>[0-9]{4})(?:-(?P<wrong_end>[0-9]{4}))?\W{0,4}(?:sic\W{1,4})?"
    r"(?:i\. ?e|ie|c\W{1,3}[aà]\W{0,3}d|c['’]est.à.dire|pour|for|vere|recte|ma|cioè|d\. ?[hi]|أي"
    r"|т\. ?е)(?![^\W\d])(?:[^0-9\]]{0,12}(?P<right>[0-9]{4})(?:-(?P<right_end>[0-9]{4}))?"
    # Only the last two digits may be given: "1789 [i.e. 98]".
    r"|[. ]{0,2}(?P<short>[0-9]{2})(?=\??[\])]))"
)


def corrections(date: str) -> dict[int, int]:
    """The true year, by the misprinted one."""
    return {wrong: right for found in _CORRECTED.finditer(date) for wrong, right in _pairs(found)}


def corrected(date: str) -> str:
    """The date as it should have been printed."""

    def true_years(found: re.Match[str]) -> str:
        pairs = dict(_pairs(found))
        if found["right_end"]:
            return f"{found['right']}-{found['right_end']}"
        typed = (int(year) for year in (found["wrong"], found["wrong_end"]) if year)
        return "-".join(str(pairs.get(year, year)) for year in typed)

    return _CORRECTED.sub(true_years, date)


def _pairs(found: re.Match[str]) -> list[tuple[int, int]]:
    last = found["wrong_end"] or found["wrong"]
    right = found["right"] or last[:2] + found["short"]
    if found["right_end"]:
        pairs = [(found["wrong"], right), (found["wrong_end"], found["right_end"])]
    else:
        pairs = [(last, right)]
    true = (right, found["right_end"])
    return [(int(wrong), int(year)) for wrong, year in pairs if wrong and wrong not in true]
