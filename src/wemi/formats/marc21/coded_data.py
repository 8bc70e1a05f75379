"""The 008, and the 041 and 044 that complete it: years, countries, languages and frequency."""

import re
from typing import Final

from wemi import codes
from wemi.formats.marc.dates import put_coded_years
from wemi.formats.marc.mapped_field import MappedField
from wemi.formats.marc.rules import Call, Copy, Rule
from wemi.formats.marc21.bibliographic import Bibliographic
from wemi.formats.marc21.code_tables import FREQUENCIES, iso_country
from wemi.formats.shared_nodes import language
from wemi.model.vocabulary import ABES, WEMI

# By type of date (008/06): what stands at 07-10, and at 11-14 if that matters.
_DATE_MEANINGS: Final = (
    dict.fromkeys("eprst", (ABES.annee_publication, ""))
    | dict.fromkeys("cdikmu", (ABES.annee_publication_debut, ABES.annee_publication_fin))
    | {"q": (ABES.annee_publication, WEMI.annee_publication_au_plus_tard)}
)
_FREQUENCY_LABELS: Final = {
    code: codes.FREQUENCIES.labels[ours] for ours, code in FREQUENCIES.items()
}
_LANGUAGE_PARTS: Final = (
    dict.fromkeys("ad", WEMI.code_langue)
    | dict.fromkeys("gqrt", WEMI.code_langue_annexe)
    | dict.fromkeys("ijp", WEMI.code_langue_sous_titres)
    | {"e": WEMI.code_langue_livret, "f": WEMI.code_langue_sommaire}
    | {"b": WEMI.code_langue_resume, "k": WEMI.code_langue_intermediaire}
    | {"h": WEMI.code_langue_originale}
)
_RUN_TOGETHER: Final = re.compile("(?:[A-Za-z]{3}){2,}")


def _fixed_data(scope: Bibliographic, field: MappedField) -> None:
    if field.subfields is not scope.fields["008"][0]:
        return
    data, edition = scope.fixed, scope.manifestation
    if len(data) < 38:
        message = f"008 has {len(data)} characters, not 40: what it lacks is not read"
        scope.warn("field-008-short", message)
    meanings = _DATE_MEANINGS.get(data[6:7], ("", ""))
    put_coded_years(scope, field, 0, 7, meanings, is_reprint=data[6:7] == "r")
    edition.text(WEMI.code_pays, iso_country(data[15:18].strip()))
    # A blank 008/18 means "no frequency" only where 008/19 says "completely irregular".
    if scope.leader[6:8] == "as" and (data[18:19] != " " or data[19:20] == "x"):
        edition.text(ABES.periodicite, _FREQUENCY_LABELS.get(data[18:19], ""))
    code = data[35:38]
    # The 041 lists the languages that "mul" stands for.
    is_vague = code in ("mul", "und") and bool(scope.values("041", "a"))
    if len(code) == 3 and code.isalpha() and code.isascii() and not is_vague:
        scope.expression.extend(language(code))
        field.splice(0, 35, scope.expression.iri, WEMI.code_langue, code)


def _languages(scope: Bibliographic, field: MappedField) -> None:
    """The first indicator is 0 for an original. In a translation, $h is the work's language."""
    expression = scope.expression
    for index, (code, typed) in enumerate(field.subfields):
        predicate, text = _LANGUAGE_PARTS.get(code), typed.strip()
        if predicate is None:
            continue
        several = len(text) > 3 and bool(_RUN_TOGETHER.fullmatch(text))
        listed = [text[at : at + 3] for at in range(0, len(text), 3)] if several else [text]
        for rank, each in enumerate(listed):
            if code in "ad":
                expression.extend(language(each))
            else:
                expression.text(predicate, each)
            if code == ("a" if field.indicators[0] == "0" else "h"):
                scope.work.extend(language(each))
            if rank:
                field.point_next(index, expression.iri, predicate, each, "")
            else:
                field.point(index, expression.iri, predicate, each)
    for index, source in field.each("2"):
        field.put(index, expression, WEMI.referentiel_langues, source)


def _countries(scope: Bibliographic, field: MappedField) -> None:
    for _, code in field.each("a"):
        scope.manifestation.text(WEMI.code_pays, iso_country(code))


CODED_DATA: tuple[Rule, ...] = (
    Call("008", _fixed_data),
    Call("041", _languages),
    Call("044", _countries),
    Copy("044$abc", WEMI.code_region),
)
