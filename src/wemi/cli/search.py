"""`wemi search`."""

import re
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from wemi.cli.query import Format, show
from wemi.model.diagnostics import WemiError
from wemi.model.terminal import printable

_FILTERS = "Filters"
_SPAN = re.compile(r"([0-9]*)0-(?:\1)9|([0-9]+)00-(?:\2)99|0-99")


def search(
    words: Annotated[
        list[str], Argument(metavar="WORDS...", help="Words of titles, names or subjects.")
    ],
    store: Annotated[Path, Option(metavar="DIR", help="The knowledge base.")],
    kind: Annotated[
        str, Option("--kind", metavar="KIND", help="Such as book.", rich_help_panel=_FILTERS)
    ] = "",
    language: Annotated[
        str, Option(metavar="CODE", help="Such as fre or ara.", rich_help_panel=_FILTERS)
    ] = "",
    date: Annotated[
        str,
        Option(
            metavar="SPAN",
            help="A century or a decade: 1800-1899, 1840-1849.",
            rich_help_panel=_FILTERS,
        ),
    ] = "",
    institution: Annotated[
        str, Option(metavar="CODE", help="An RCR or a library's code.", rich_help_panel=_FILTERS)
    ] = "",
    limit: Annotated[int, Option(metavar="N", min=1, max=1000, help="How many to show.")] = 20,
    format: Annotated[Format, Option(help="How to write the results.")] = Format.table,
) -> None:
    """Find titles, names and subjects."""
    from wemi.entities.upgrade import open_store
    from wemi.search import Index, Search
    from wemi.search.tabulation import introduction, summary, tabulated

    text, filters = " ".join(words), _filters(kind, language, date, institution)
    is_table = format == Format.table
    with open_store(store, _tell) as snapshot, Index(_tell) as index:
        results = index.find(snapshot, Search(text, filters, limit=limit))
        if results.cards or not is_table:
            show(tabulated(results.cards, brief=is_table), format)
        if results.cards and is_table:
            for line in introduction(snapshot, results.cards[0], text):
                _tell(line)
    _tell(summary(results))


def _filters(kind: str, language: str, date: str, institution: str) -> dict[str, str]:
    from wemi.search.entries import language_code
    from wemi.search.names import ENTITY_KINDS, RECORD_KINDS

    if kind and kind not in (kinds := RECORD_KINDS + ENTITY_KINDS):
        raise WemiError(f"--kind {kind}: choose one of {', '.join(kinds)}")
    code = language_code(language.lower())
    if language and not code:
        raise WemiError(f"--language {language}: not a language code, such as fre or ara")
    if date and not _SPAN.fullmatch(date):
        raise WemiError(f"--date {date}: give a century or a decade, as 1800-1899 or 1840-1849")
    chosen = {"kind": kind, "language": code, "date": date, "institution": institution}
    return {facet: value for facet, value in chosen.items() if value}


def _tell(message: str) -> None:
    print(printable(message), file=sys.stderr, flush=True)
