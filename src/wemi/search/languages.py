"""One code for each language."""

from functools import cache

from wemi.model import codes


@cache
def _first_codes() -> dict[str, str]:
    first: dict[str, str] = {}
    for code, label in codes.labels("languages").items():
        first.setdefault(label, code)
    return first


def language_code(code: str) -> str:
    """Such as `fre` for `fr` and `fra`; none for an unknown one."""
    return _first_codes().get(codes.labels("languages").get(code, ""), "")
