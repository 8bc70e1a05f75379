"""The 5XX. A note that MARC 21 cuts into subfields is one value, as a reader sees it.

A note that a profile may open subfield by subfield, such as the 541, is not joined.
"""

from wemi.formats.marc.rules import Copy, Group, Join, Rule
from wemi.model.vocabulary import ABES, WEMI

NOTES_ON_WORK: tuple[Rule, ...] = (
    Group(
        "502",
        WEMI.a_pour_these,
        WEMI.These,
        {"ago": WEMI.note_generale, "b": WEMI.diplome, "c": WEMI.etablissement, "d": WEMI.date},
    ),
    Join("520$3abc", ABES.resume),
    Join("521$3ab", WEMI.public_vise),
    Join("586$3a", WEMI.recompense),
)

NOTES_ON_EXPRESSION: tuple[Rule, ...] = (
    Copy("508$a", WEMI.generique),
    Copy("511$a", WEMI.interpretes),
)

NOTES_ON_MANIFESTATION: tuple[Rule, ...] = (
    Join("500$3a", WEMI.note_generale),
    Copy("501$a", WEMI.note_liens),
    Join("504$ab", ABES.notes),
    Join("505$agrt", WEMI.note_contenu),
    Join("506$3abcdefg", WEMI.note_conditions),
    Join("507$ab", WEMI.donnees_cartographiques),
    Join("510$3abcx", WEMI.note_references),
    Join("513$ab", WEMI.note_type_document),
    Copy("515$a", WEMI.note_type_document),
    Copy("516$a", WEMI.type_ressource_electronique),
    Join("518$3adop", WEMI.note_generale),
    Copy("522$a", WEMI.note_indexation),
    Join("524$3a", WEMI.forme_citation),
    Copy("525$a", WEMI.note_liens),
    Join("530$3abcd", WEMI.note_reproduction),
    Copy("532$a", WEMI.note_generale),
    Join("533$3abcdefmn", WEMI.note_reproduction),
    Join("534$3abcefklmnoptxz", WEMI.note_original),
    Join("535$3abcd", WEMI.note_original),
    Join("536$abcdefgh", WEMI.financement),
    Join("538$3ai", WEMI.configuration_requise),
    Join("540$3abcdfgq", WEMI.note_conditions),
    Copy("541$3abcdefhno", WEMI.note_acquisition),
    Copy("542$dfl", WEMI.note_conditions),
    Join("544$3abcden", WEMI.note_liens),
    Join("545$ab", WEMI.note_responsabilite),
    Join("546$3ab", WEMI.note_generale),
    Copy("547$a", WEMI.note_titres_associes),
    Copy("550$a", WEMI.note_responsabilite),
    Join("555$3abcd", WEMI.note_references),
    Copy("556$a", WEMI.note_references),
    Copy("561$a", WEMI.provenance),
    Join("562$3abcde", WEMI.note_exemplaire),
    Join("563$3a", WEMI.reliure),
    Copy("567$a", WEMI.note_generale),
    Copy("580$a", WEMI.note_liens),
    Join("581$3az", WEMI.note_references),
    Copy("583$acilz", WEMI.note_conservation),
    Copy("583$x", WEMI.note_catalogueur),
    Join("585$3a", WEMI.note_generale),
    Copy("588$a", WEMI.note_description),
    *(Copy(f"59{digit}$a", WEMI.note_locale) for digit in range(10)),
)
