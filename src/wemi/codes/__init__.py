"""The code lists of ontology/codes/, for Python and for SPARQL.

Each list is a table: a row for each concept, and a column for each thing that is said of it.
"""

from typing import Final

from wemi.codes.code_list import CodeList, code_list
from wemi.codes.scripts import LATIN, script_of
from wemi.codes.sparql import fill_in_codes

DOCUMENT_KINDS: Final = code_list("document-kinds")
FREQUENCIES: Final = code_list("frequencies")
LANGUAGES: Final = code_list("languages")
ROLES: Final = code_list("roles")
SCRIPTS: Final = code_list("scripts")

__all__ = [
    "DOCUMENT_KINDS",
    "FREQUENCIES",
    "LANGUAGES",
    "LATIN",
    "ROLES",
    "SCRIPTS",
    "CodeList",
    "code_list",
    "fill_in_codes",
    "script_of",
]
