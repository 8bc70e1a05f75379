"""The articles that may start a title. articles.toml lists them."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Final

_LISTS: Final = tomllib.loads(Path(__file__).with_name("articles.toml").read_text("utf-8"))

ARTICLES: Final[dict[str, list[str]]] = _LISTS["always"]
"""By language: those that filing skips."""

POSSIBLE_ARTICLES: Final = frozenset(
    article for table in _LISTS.values() for listed in table.values() for article in listed
)
"""Of any language, with those that may be another word."""


def leading_article(title: str, language: str) -> str:
    """The article that starts a title in a known language, with the space that follows it."""
    found = _pattern(language).match(title)
    return found[0] if found else ""


def as_words(articles: Iterable[str]) -> frozenset[str]:
    """As `folding.words` gives them."""
    return frozenset(article.rstrip("'-") for article in articles)


@cache
def _pattern(language: str) -> re.Pattern[str]:
    spaced = (each if each[-1] in "'-" else f"{each} " for each in ARTICLES.get(language, ()))
    return re.compile("|".join(spaced).replace("'", "['’]"), re.IGNORECASE)
