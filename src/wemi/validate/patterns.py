"""XPath's regular expressions, which sh:pattern takes, as Python's."""

import re

FLAGS = "imsxq"

_CLASS = r"\[(?:\\.|[^\\\[\]])*"
# An escape, a class with the classes that are subtracted from it, or one character.
_TOKEN = re.compile(
    rf"\\[pP]\{{[^}}]*\}}|\\.|{_CLASS}(?:-{_CLASS}(?:-{_CLASS}\])?\])?\]|.", re.DOTALL
)
# Escapes that Python lacks or reads otherwise, and what it might take for an operation on sets.
_NOT_PYTHON = re.compile(r"\\[pPsSwWiIcC]|-\[|--|&&|~~|\|\|")


def compile_pattern(pattern: str, flags: str) -> re.Pattern[str]:
    """A ValueError says what is wrong. What only Python has, such as `\\b`, is let through."""
    case = re.IGNORECASE if "i" in flags else re.NOFLAG
    if "q" in flags:
        return re.compile(re.escape(pattern), case)
    signs = {
        ".": "(?s:.)" if "s" in flags else r"[^\n\r]",
        "^": r"(?:\A|(?<=\n)(?!\Z))" if "m" in flags else "^",
        "$": r"(?:(?=\n)|(?<!\n)\Z)" if "m" in flags else r"\Z",
        **dict.fromkeys(" \t\n\r" if "x" in flags else "", ""),
    }
    tokens = (signs.get(token, token) for token in _TOKEN.findall(pattern))
    try:
        return re.compile("".join(map(_translated, tokens)), case)
    except (re.error, OverflowError) as error:
        raise ValueError(getattr(error, "msg", error)) from error


def _translated(token: str) -> str:
    if not _NOT_PYTHON.search(token):
        return token
    # Slow to import, and no packaged shape needs it.
    from elementpath.regex import RegexError, translate_pattern

    try:
        if token[0] == "[":
            return translate_pattern(token)
        # The flag `i` has no effect on a category: `\p{Lu}` is still the capitals.
        negation = "^" * token[1].isupper()
        members = translate_pattern(f"[\\{token[1].lower()}{token[2:]}]")[1:]
        return f"(?-i:[{negation}{members})"
    except RegexError as error:
        raise ValueError(f"cannot read {token}") from error
