"""What reading gives: a MARC or EAC-CPF record, a finding aid, a deletion, or a rejected piece.

Text is NFC, and free of direction marks and of every character that XML forbids. Tabs and line
ends have become spaces; spaces are kept, since coded data is positional. Non-sorting marks are
U+0098 and U+009C, in pairs.
"""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from wemi.model.diagnostics import Diagnostic
from wemi.model.pointers import DEFAULT_DIALECT

if TYPE_CHECKING:
    from lxml import etree

Subfield = tuple[str, str]
"""A one-character code, and a value that is not blank."""

Field = tuple[str, str, list[Subfield]]
"""A three-character tag, two indicators (blank is a space) and subfields, of which there is at
least one. A control field has no indicators, and one subfield whose code is empty."""


@dataclass(slots=True)
class Record:
    """A MARC record of any kind. Its leader has 24 characters."""

    leader: str
    fields: list[Field]
    diagnostics: list[Diagnostic] = field(default_factory=list)
    format: str = DEFAULT_DIALECT
    """The name of its dialect."""
    format_of_file: str = ""
    """The dialect of the file that it came in, if that is another."""

    def has(self, tag: str) -> bool:
        return any(field_tag == tag for field_tag, _, _ in self.fields)

    def first(self, tag: str, code: str = "") -> str:
        """The first such subfield, or control field, as typed; or nothing."""
        for field_tag, _, subfields in self.fields:
            if field_tag == tag:
                for subfield_code, value in subfields:
                    if subfield_code == code:
                        return value
        return ""


@dataclass(slots=True)
class FindingAid:
    """An `ead` element. Its elements and attributes have no namespace and its entities are
    resolved; comments and processing instructions are gone."""

    root: "etree._Element"
    oai_identifier: str = ""
    diagnostics: list[Diagnostic] = field(default_factory=list)
    format: str = "ead"


@dataclass(slots=True)
class ArchivalAuthority:
    """An `eac-cpf` or `eac` element, made as plain as that of a finding aid."""

    root: "etree._Element"
    oai_identifier: str = ""
    diagnostics: list[Diagnostic] = field(default_factory=list)
    format: str = "eac"


Document = Record | FindingAid | ArchivalAuthority
"""What can be mapped. Its `format` names the folder of formats/ that maps it."""


@dataclass(slots=True)
class Deletion:
    """An OAI-PMH header with `status="deleted"`."""

    oai_identifier: str


@dataclass(slots=True)
class Rejected:
    """Something that should have been a record and cannot be read."""

    diagnostic: Diagnostic
    data: bytes
