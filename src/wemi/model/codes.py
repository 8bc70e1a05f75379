"""The code lists of ontology/codes/: languages, scripts, roles and frequencies."""

import re
import unicodedata
from collections import Counter
from functools import cache
from typing import Final

from pyoxigraph import Literal, RdfFormat, parse

from wemi.model.resources import ONTOLOGY
from wemi.model.vocabulary import SKOS, WEMI

LATIN: Final = "latin"

# Anything but Latin letters, their accents, punctuation and symbols.
_BEYOND_LATIN: Final = re.compile("[^\x00-\u036f\u1e00-\u1eff\u2000-\u2bff]")

# The first word of a letter's Unicode name, and the ISO 15924 code of its script.
_SCRIPT_BY_LETTER = {
    "ARABIC": "Arab",
    "ARMENIAN": "Armn",
    "BENGALI": "Beng",
    "CJK": "Hani",
    "CYRILLIC": "Cyrl",
    "DEVANAGARI": "Deva",
    "ETHIOPIC": "Ethi",
    "GEORGIAN": "Geor",
    "GREEK": "Grek",
    "HANGUL": "Kore",
    "HEBREW": "Hebr",
    "HIRAGANA": "Jpan",
    "KATAKANA": "Jpan",
    "KHMER": "Khmr",
    "LAO": "Laoo",
    "LATIN": "Latn",
    "MYANMAR": "Mymr",
    "SYRIAC": "Syrc",
    "TAMIL": "Taml",
    "THAI": "Thai",
    "TIBETAN": "Tibt",
    "TIFINAGH": "Tfng",
}


@cache
def _values(name: str, predicate: str) -> dict[str, str]:
    """Each code of a list, and its French or untagged value for `predicate`."""
    concepts: dict[str, object] = {}
    values: dict[object, str] = {}
    for quad in parse(path=ONTOLOGY / "codes" / f"{name}.ttl", format=RdfFormat.TURTLE):
        if isinstance(quad.object, Literal):
            if str(quad.predicate) == SKOS.notation:
                concepts[quad.object.value] = quad.subject
            elif str(quad.predicate) == predicate and quad.object.language in ("fr", None):
                values[quad.subject] = quad.object.value
    return {code: values[concept] for code, concept in concepts.items() if concept in values}


def labels(name: str) -> dict[str, str]:
    """French labels by code, for `languages`, `scripts`, `roles` or `frequencies`."""
    return _values(name, SKOS.prefLabel)


@cache
def language_tags() -> dict[str, str]:
    """By language code: its BCP 47 tag, which is the two-letter code if there is one."""
    by_language: dict[object, list[str]] = {}
    for quad in parse(path=ONTOLOGY / "codes" / "languages.ttl", format=RdfFormat.TURTLE):
        if str(quad.predicate) == SKOS.notation and isinstance(quad.object, Literal):
            by_language.setdefault(quad.subject, []).append(quad.object.value)
    return {code: min(codes, key=len) for codes in by_language.values() for code in codes}


def role_levels() -> dict[str, str]:
    """By relator code: `oeuvre`, `expression` or `manifestation`."""
    return _values("roles", WEMI.niveau_du_role)


def script_of(text: str) -> str:
    """The label of the script that most letters of a text are in."""
    if text.isascii() or not _BEYOND_LATIN.search(text):
        return LATIN
    letters = {char for char in text if char >= "\u0370" and char.isalpha()}
    scripts = {c: _SCRIPT_BY_LETTER.get(unicodedata.name(c, "?").split()[0]) for c in letters}
    if not set(scripts.values()) - {"Latn", None}:
        return LATIN
    count = Counter(scripts.get(char, "Latn") for char in text if char.isalpha())
    # Japanese and Korean mix Chinese characters with their own.
    for mixed in ("Jpan", "Kore"):
        if count[mixed]:
            count[mixed] += count.pop("Hani", 0)
    return labels("scripts").get(count.most_common(1)[0][0] or "", "autre")
