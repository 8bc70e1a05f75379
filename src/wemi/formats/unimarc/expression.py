"""The Expression: languages, and the form of the content."""

from wemi.formats.marc.mapped_field import MappedField, parts
from wemi.formats.marc.rules import Call, Copy
from wemi.formats.marc.titles import put_languages
from wemi.formats.unimarc.bibliographic import Bibliographic
from wemi.model.triples import types
from wemi.model.vocabulary import ABES, WEMI

_FORM = types(WEMI.Forme)
_LINKED = {"6": WEMI.code_lien, "2": ABES.referentiel}
_FORM_PARTS = {
    "181": parts({"a": WEMI.code_contenu, "b": WEMI.code_perception, "c": WEMI.type_contenu})
    | parts(_LINKED),
    "182": parts({"a": WEMI.code_mediation, "c": WEMI.type_mediation, **_LINKED}),
    "183": parts({"a": WEMI.type_support, **_LINKED}),
}


def _languages(scope: Bibliographic, field: MappedField) -> None:
    # The first indicator says whether the text is the original (0) or a translation (1).
    if original := {"0": "a", "1": "c"}.get(field.indicators[0]):
        put_languages(field, original, scope.work)
    put_languages(field, "a", scope.expression)
    for index, code in field.each("c"):
        field.put(index, scope.expression, WEMI.code_langue_originale, code)


def _form(scope: Bibliographic, field: MappedField) -> None:
    """The 181, 182 and 183 that have the same $6 describe one content on one carrier."""
    link = field.first("6")
    if link not in scope.forms:
        scope.forms[link] = scope.attach(scope.manifestation, WEMI.a_pour_forme, "g", _FORM)
    field.copy(scope.forms[link], _FORM_PARTS[field.tag], coded=True)


EXPRESSION = (
    Call("101", _languages),
    Copy("101$b", WEMI.code_langue_intermediaire),
    Copy("101$d", WEMI.code_langue_resume),
    Copy("101$e", WEMI.code_langue_sommaire),
    Copy("101$f", WEMI.code_langue_page_de_titre),
    Copy("101$h", WEMI.code_langue_livret),
    Copy("101$i", WEMI.code_langue_annexe),
    Copy("101$j", WEMI.code_langue_sous_titres),
    Copy("101$g", WEMI.code_langue_titre),
    Copy("101$2", WEMI.referentiel_langues),
    Call("181 182 183", _form),
    Copy("322$a", WEMI.generique),
    Copy("323$a", WEMI.interpretes),
)
