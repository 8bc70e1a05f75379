"""The filters of a search, as a command or a program gives them."""

import re

from wemi.model.diagnostics import WemiError
from wemi.search.kinds import ENTITY_KINDS, RECORD_KINDS
from wemi.search.languages import language_code

_SPAN = re.compile(r"([0-9]*)0-(?:\1)9|([0-9]+)00-(?:\2)99|0-99")


def checked(
    kind: str, language: str, date: str, institution: str, *, prefix: str = ""
) -> dict[str, str]:
    """By facet. A value that nothing could have is an error, which names it after `prefix`."""
    if kind and kind not in (kinds := RECORD_KINDS + ENTITY_KINDS):
        raise WemiError(f"{prefix}kind {kind}: choose one of {', '.join(kinds)}")
    code = language_code(language.lower())
    if language and not code:
        raise WemiError(f"{prefix}language {language}: not a language code, such as fre or ara")
    if date and not _SPAN.fullmatch(date):
        advice = "give a century or a decade, as 1800-1899 or 1840-1849"
        raise WemiError(f"{prefix}date {date}: {advice}")
    chosen = {"kind": kind, "language": code, "date": date, "institution": institution}
    return {facet: value for facet, value in chosen.items() if value}
