"""How unlikely a reading of some bytes is, in bits. The right character set gives the least.

The model is small on purpose: a language uses few letters, a word keeps to one script and one
case, and symbols stand outside words. ASCII is the same in every reading, and is free.
"""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import cache

# Letters beyond ASCII, the most frequent first.
_LATIN = (
    "éèàêçôâîûïëœùü",  # French
    "üäöß",  # German
    "óíáñéúüªº",  # Spanish
    "ãçéáíóêõúàâôªº",  # Portuguese
    "àèùòìé",  # Italian
    "äåöæéø",  # Nordic
    "ëç",  # Albanian
    "ăîşţâșț",  # Romanian
    "íáéěýčřžšůúňťďľô",  # Czech and Slovak
    "łęążóśćńź",  # Polish
    "éáöóőüíúű",  # Hungarian
    "čšžć",  # South Slavic
    "ıüşçğöâ",  # Turkish
    "āīḥūṣṭšḍǧẓġḫ",  # Romanised Arabic
)
_OTHER = (
    "оеаинтсрвлкмдпуяыіьгзбчйхжјшюцщэфъїєёњљћўђ",
    "اليمونرتبةعدفهسقكأحجشطصىخإثزضذغئءظآؤکپگچ",
    "αοιετσνηυρπκμλςίάόέωδγχήύθφώβξζψ",
    "יוהלארתבמשנעםדקחפסכגטןצזךףץ",
)
_LATIN_COSTS = [
    {letter: 6 + 1.5 * math.log2(rank) for rank, letter in enumerate(letters, 1)}
    for letters in _LATIN
]
_OTHER_COSTS = {
    letter: 3.2 + 0.16 * rank for letters in _OTHER for rank, letter in enumerate(letters)
}
_OTHER_COSTS |= dict.fromkeys(
    "的一是不了在人有我他这中大来上国个到说们为子和你地出道也时年得就那要下以生会自着去之过家学对可里后小"
    "么心多天而能好都然没日于起还发成事只作当想看文无开手十用主行方又如前所本见经头面公同三已老从动两长"
    "知民样现分将外但身些与高意进把法此实回二理美点月明其种全工己话儿者向情部正名定女问力机给等几很业最"
    "间新什打位因重被电四第门相次东政海口使教西再平真世气信北少关并内加化由代军产入先山五太水万市体处总"
    "才场师书比员九性通目华报立马命张活难神数件安表原车白应路期常提感金何更合放做系计或司利光王果界及今"
    "京务制解各任至清物台象记边共风战接许特觉直服林题建南度统色字交爱论百科义社版编著译究研史术技述介绍",
    7.5,
)
_COMMON_SYMBOLS = frozenset("«»’“”„–—…°€\xa0§©،؛؟№·ʻʼʹ，。、；：《》（）")
_WITHIN_WORDS = frozenset("’–—\xa0·ʻʼʹ")
_LOST, _MIXED_SCRIPTS, _MIXED_CASE = 18, 16, 12

MARKED = re.compile(
    rb"(?<![0-9\x80-\xff])(?:\x88([^\x00-\x1f\x88]{1,30}?)\x89|\x98([^\x00-\x1f\x98]{1,30}?)\x9c)"
)
"""Non-sorting marks. Windows gives their bytes to other characters, so it takes a pair to tell."""

_HIGH_BYTES = re.compile(rb"[\x80-\xff](?:[ -~]{0,2}[\x80-\xff]){0,199}")
_SUBFIELD_CODE = re.compile(rb"[\x1f$][0-9A-Za-z]")


def excerpts(data: bytes) -> Iterable[bytes]:
    """Each stretch that is not ASCII, with a few bytes on either side."""
    if b"\x89" in data or b"\x9c" in data:
        data = MARKED.sub(rb"\1\2", data)  # They are the same in every set.
    for found in _HIGH_BYTES.finditer(data):
        # Where a long stretch is cut, context would split a character of two bytes.
        before = data[max(0, found.start() - 3) : found.start()]
        after = data[found.end() : found.end() + 3]
        # A subfield's code is no part of its first word.
        before = _SUBFIELD_CODE.sub(b"\n", before) if before.isascii() else b""
        yield before + found[0] + after * after.isascii()


def cost(text: str) -> float:
    """Of lines that are each an excerpt."""
    bits = 0.0
    latin: Counter[str] = Counter()
    before = last = script = ""
    for char in unicodedata.normalize("NFC", text):
        own = _script(char)
        if char == "\n":
            script = ""
        elif not own:
            bits += _symbol_cost(char, last)
        else:
            if own != "LATIN":
                bits += _OTHER_COSTS.get(char.lower()) or _rare_letter_cost(char)
            elif not char.isascii():
                latin[char.lower()] += 1
            if script and own != script:
                bits += _MIXED_SCRIPTS if _script(last) else 5
            elif not script and own != "LATIN":
                bits += 2
            bits += _neighbour_cost(before, last, char)
            script = own
        before, last = last, char
    return bits + min(
        sum(
            count * costs.get(letter, 14 if letter < "\u0180" else 17)
            for letter, count in latin.items()
        )
        for costs in _LATIN_COSTS
    )


def _rare_letter_cost(char: str) -> float:
    if not "\u3400" <= char <= "\u9fff":
        return 12 if char <= "\uffff" else 30
    # GB 2312 puts the 3,755 characters in common use before the others.
    code = char.encode("gb2312", "ignore")
    return 20 if not code else 11 if code < b"\xd8" else 16


@cache
def _script(char: str) -> str:
    if not char or not char.isalpha() or char in _COMMON_SYMBOLS:
        return ""
    name = unicodedata.name(char, "?").partition(" ")[0]
    if name in ("MODIFIER", "MICRO"):
        return ""
    return {"FEMININE": "LATIN", "MASCULINE": "LATIN", "HIRAGANA": "CJK", "KATAKANA": "CJK"}.get(
        name, name
    )


def _symbol_cost(char: str, last: str) -> float:
    if char.isascii():
        return 0
    if char in "\x98\x9c":
        return 12
    is_vowel_sign = "\u064b" <= char <= "\u0652" and "\u0621" <= last <= "\u0652"
    if char in _COMMON_SYMBOLS or is_vowel_sign:
        return 8
    if char == "\ufffd" or unicodedata.category(char) in ("Cc", "Mn"):
        return _LOST
    return 16 if _script(last) else 13


def _neighbour_cost(before: str, last: str, letter: str) -> float:
    """Of a letter's coming after these two characters."""
    if (before + last + letter).isascii():
        return 0
    if not _script(last):
        stray = not last.isascii() and last not in _WITHIN_WORDS and last not in "\x98\x9c"
        inside = stray and _script(before) and unicodedata.category(last) != "Mn"
        return (10 if inside else 0) + (2 if letter.isupper() and not letter.isascii() else 0)
    if letter.isupper() and last.islower() and not (last + letter).isascii():
        return _MIXED_CASE
    if letter.islower() and last.isupper() and before.isupper():
        return _MIXED_CASE
    if letter.isascii():
        # Words begin "Âg" or "Ál", but "Âe" and "Áa" are accents before their letters.
        return 5 if last in "ÁÂÃÈ" and letter in "aeiou" else 0
    accented_pair = not last.isascii() and _script(last) == "LATIN"
    return (3 if accented_pair else 0) + (1 if letter.isupper() else 0)
