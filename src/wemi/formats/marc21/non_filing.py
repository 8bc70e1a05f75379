"""The indicator that counts the characters which filing skips. The graph has non-sorting marks."""

import unicodedata
from typing import Final

from wemi.formats.marc.mapped_field import MappedField
from wemi.model.text import NON_SORT_BEGIN, NON_SORT_END
from wemi.read.records import Field

# In a layout, this indicator says to count again, since the title may have been corrected.
_FROM_THE_MARKS: Final = "*"
# Articles that are written as one word with their noun.
_ATTACHED: Final = ("ال", "ה")


def mark(field: MappedField, which: int) -> None:
    """Put marks round what an indicator skips of the $a, unless that would cut a word in two."""
    count = field.indicators[which]
    if not "1" <= count <= "9":
        return
    for index, (code, title) in enumerate(field.subfields):
        if code == "a":
            skipped = _first_characters(title, int(count))
            if skipped.strip() and NON_SORT_BEGIN not in title and _is_article(skipped, title):
                field.subfields = list(field.subfields)
                marked = f"{NON_SORT_BEGIN}{skipped}{NON_SORT_END}{title[len(skipped) :]}"
                field.subfields[index] = code, marked
                field.counted = which, index
        if code.isalpha() and code != "i":  # The count is from the start of the title.
            return


def note_in_layout(field: MappedField) -> None:
    """Once the rules have run: the marks stand for the indicator, if a Nomen took the title."""
    if field.counted:
        which, index = field.counted
        if " abes:valeur " in field.slots[index] or " abes:nom " in field.slots[index]:
            indicators = field.indicators
            field.indicators = indicators[:which] + _FROM_THE_MARKS + indicators[which + 1 :]


def counted(field: Field) -> Field:
    """A field that was filled in from its layout, with its indicator back in place of the marks."""
    tag, indicators, subfields = field
    if _FROM_THE_MARKS not in indicators:
        return field
    count, plain = 0, []
    for code, value in subfields:
        if code == "a" and NON_SORT_END in value and not count:
            skipped = value[value.find(NON_SORT_BEGIN) + 1 : value.find(NON_SORT_END)]
            count = min(_length(skipped), 9)
        plain.append((code, value.replace(NON_SORT_BEGIN, "").replace(NON_SORT_END, "")))
    return tag, indicators.replace(_FROM_THE_MARKS, str(count)), plain


def _length(text: str) -> int:
    """MARC 21 counts an accent as a character."""
    return len(text) if text.isascii() else len(unicodedata.normalize("NFD", text))


def _first_characters(title: str, count: int) -> str:
    skipped = title[:count]
    while _length(skipped) > count:
        skipped = skipped[:-1]
    return skipped if _length(skipped) == count else ""


def _is_article(skipped: str, title: str) -> bool:
    following = title[len(skipped) : len(skipped) + 1]
    if not following.strip() or "  " in skipped:
        return False
    return not skipped[-1].isalnum() or skipped[-1] in "ʻʼ" or skipped.endswith(_ATTACHED)
