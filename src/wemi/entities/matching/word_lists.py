"""The lists of words in stoplists/, folded as titles and names are."""

import re
from functools import cache
from pathlib import Path

from wemi.model.folding import words


def lines(name: str) -> list[str]:
    """A list's lines, without its comments."""
    text = (Path(__file__).parent / "stoplists" / f"{name}.txt").read_text("utf-8")
    return [line for line in text.splitlines() if line and not line.startswith("#")]


@cache
def phrases(name: str) -> frozenset[str]:
    """The entries of a list, which commas and line ends part."""
    return frozenset(" ".join(words(entry)) for line in lines(name) for entry in line.split(","))


@cache
def _pattern(name: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(sorted(phrases(name), key=lambda p: (-len(p), p)))})\b")


def found(name: str, folded: str) -> re.Match[str] | None:
    """Where a folded text first has one of a list's entries."""
    return _pattern(name).search(folded)
