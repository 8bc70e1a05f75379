"""XML Schema's dates, times and durations: their forms, and their order. Year 0 is 1 BCE."""

import re
from datetime import date
from decimal import Decimal
from typing import NamedTuple

_YEAR = "(?P<year>-?(?:[1-9][0-9]{3,99}|0[0-9]{3}))"
_MONTH = "(?P<month>0[1-9]|1[0-2])"
_DAY = "(?P<day>0[1-9]|[12][0-9]|3[01])"
_CLOCK = r"(?P<clock>([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]+)?|24:00:00(\.0+)?)"
_ZONE = "(?P<zone>Z|[+-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))"
_MOMENTS = {
    "dateTime": f"{_YEAR}-{_MONTH}-{_DAY}T{_CLOCK}{_ZONE}?",
    "dateTimeStamp": f"{_YEAR}-{_MONTH}-{_DAY}T{_CLOCK}{_ZONE}",
    "date": f"{_YEAR}-{_MONTH}-{_DAY}{_ZONE}?",
    "time": f"{_CLOCK}{_ZONE}?",
    "gYear": f"{_YEAR}{_ZONE}?",
    "gYearMonth": f"{_YEAR}-{_MONTH}{_ZONE}?",
    "gMonthDay": f"--{_MONTH}-{_DAY}{_ZONE}?",
    "gMonth": f"--{_MONTH}{_ZONE}?",
    "gDay": f"---{_DAY}{_ZONE}?",
}
_MONTHS = "((?P<years>[0-9]{1,99})Y)?((?P<months>[0-9]{1,99})M)?"
_DAYS = (
    "((?P<days>[0-9]+)D)?(T(?=.)((?P<hours>[0-9]+)H)?((?P<minutes>[0-9]+)M)?"
    r"((?P<seconds>[0-9]+(\.[0-9]+)?)S)?)?"
)
_DURATIONS = {
    "duration": f"-?P(?=.){_MONTHS}{_DAYS}",
    "yearMonthDuration": f"-?P(?=.){_MONTHS}",
    "dayTimeDuration": f"-?P(?=.){_DAYS}",
}
KINDS = {
    **{name: name.removesuffix("Stamp") for name in _MOMENTS},
    **dict.fromkeys(_DURATIONS, "duration"),
}
"""For each datatype, the kind within which its values compare."""

_SECONDS = {"days": 86400, "hours": 3600, "minutes": 60, "seconds": 1}
_WIDEST_ZONE = 14 * 3600
# One duration is shorter than another if it is so from each of these months.
_STARTS = ((1696, 9), (1697, 2), (1903, 3), (1903, 7))


class Time(NamedTuple):
    seconds: tuple[Decimal, ...]
    """A moment has one figure, and a duration one for each month that it may start in."""
    has_zone: bool = False


def read(datatype: str, text: str) -> Time | None:
    """None if the text is ill-formed."""
    if not (found := re.fullmatch(_MOMENTS.get(datatype) or _DURATIONS[datatype], text)):
        return None
    parts = {name: value for name, value in found.groupdict().items() if value}
    try:
        return _moment(parts) if datatype in _MOMENTS else _duration(parts, text[0] == "-")
    except ValueError:  # The month has no such day.
        return None


def readings(one: Time, other: Time) -> list[tuple[Decimal, Decimal]]:
    """Pairs that must all be in order. Beside a time with a zone, one without may be in any."""
    shifts = (0,) if one.has_zone == other.has_zone else (-_WIDEST_ZONE, _WIDEST_ZONE)
    pairs = zip(one.seconds, other.seconds, strict=True)
    return [(left + shift, right) for left, right in pairs for shift in shifts]


def _moment(parts: dict[str, str]) -> Time:
    # 1972 has a 29 February.
    day = _day(int(parts.get("year", 1972)), int(parts.get("month", 1)), int(parts.get("day", 1)))
    hours, minutes, seconds = map(Decimal, parts.get("clock", "0:0:0").split(":"))
    if "day" not in parts:
        hours %= 24
    if len(zone := parts.get("zone", "")) > 1:
        hours, minutes = hours - int(zone[:3]), minutes - int(zone[0] + zone[4:])
    return Time((((day * 24 + hours) * 60 + minutes) * 60 + seconds,), bool(zone))


def _duration(parts: dict[str, str], is_negative: bool) -> Time:
    sign = -1 if is_negative else 1
    months = sign * (int(parts.get("years", 0)) * 12 + int(parts.get("months", 0)))
    seconds = sign * sum(Decimal(parts.get(name, 0)) * size for name, size in _SECONDS.items())
    ends = (divmod(year * 12 + month - 1 + months, 12) for year, month in _STARTS)
    return Time(tuple(Decimal(_day(year, month + 1, 1) * 86400) + seconds for year, month in ends))


def _day(year: int, month: int, day: int) -> int:
    """Python has no year before 1 or after 9999, but the calendar repeats every 400."""
    cycles, year = divmod(year, 400)
    return cycles * 146_097 + date(2000 + year, month, day).toordinal()
