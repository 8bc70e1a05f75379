"""What the entity layer keeps of each record: all that matching, labels and groups depend on."""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec import json


class Form(NamedTuple):
    """A heading as one record spells it."""

    label: str
    """Whole, with its dates and qualifiers."""
    name: str
    dates: str = ""
    qualifier: str = ""
    is_preferred: bool = False
    """It is an authority record's heading, or the name that a profile gives a library."""


class Authority(NamedTuple):
    """What an authority record says of the entity that it describes."""

    record: str
    variants: list[Form]
    birth: str
    death: str
    sources: list[str]
    """The documents that it was established from (810)."""


class Citation(NamedTuple):
    """What a record says of a shared node. The many records that say the same are counted."""

    kind: str
    form: Form
    numbers: list[str]
    """Its numbers in other authority files, each as `file number`."""
    is_subject: bool
    year: int
    """That of the record, if the node is only a name: nobody is cited before being born."""
    fonds: int
    """Likewise, the latest start of a unit that it produced."""
    authority: Authority | None


class Contribution(NamedTuple):
    iri: str
    agent: str
    name: str
    role: str
    is_creator: bool


class Title(NamedTuple):
    """A title as it is compared: the significant words of each of its parts."""

    main: str
    subtitle: str = ""
    volume: str = ""


class Clues(NamedTuple):
    """What tells which work a bibliographic record, or a work's authority record, is about."""

    title: Title
    original: Title | None = None
    """From a uniform title, a link to the original, or a note."""
    original_label: str = ""
    parallel: Title | None = None
    nature: str = ""
    """Records of different natures are never one work by a rule: a novel, its film, its comic."""
    is_old: bool = False
    """From the time when titles ran on, and each printer and cataloguer cut them elsewhere."""
    is_generic: bool = False
    is_collection: bool = False
    is_extract: bool = False
    numbers: Sequence[str] = ()
    """ISBNs, ISSNs and EANs."""
    publisher: str = ""
    stated: Sequence[str] = ()
    """The works and expressions that it says it embodies (579, 506, 507, 576, 577)."""
    grouped: Sequence[str] = ()
    """The authorities of its uniform titles (500)."""
    editions: Sequence[str] = ()
    """The keys of the records of other editions (451, 452)."""
    originals: Sequence[str] = ()
    translations: Sequence[str] = ()


class Description(NamedTuple):
    """A bibliographic record, an archival unit or an authority record."""

    iri: str
    identifier: str
    kind: str
    """`record`, `unit` or `authority`."""
    label: str
    key: str
    """What the IRIs by which others cite it start with. For an authority, its entity."""
    expression: str
    manifestations: list[str]
    """The one that has the copies comes last."""
    contributions: list[Contribution]
    subjects: list[str]
    topics: list[str]
    """Its main subjects and its class numbers, folded, to be compared across catalogues."""
    series: list[tuple[str, str]]
    """Each series statement, and its title."""
    wholes: list[str]
    """The series and sets that it is linked to."""
    subject_order: list[str]
    """For an authority, the terms of each subject heading in turn."""
    year: int | None
    content: str
    languages: list[str]
    original_languages: list[str]
    is_translation: bool
    clues: Clues | None

    def producers(self) -> list[str]:
        """Of an archival unit. Its authors may be far older than it is."""
        parts = self.contributions if self.kind == "unit" else []
        return [each.agent for each in parts if each.is_creator and each.role != "070"]

    def cited(self) -> dict[str, bool]:
        """The shared nodes whose group it needs to know, and whether each has a role in it."""
        nodes = [*self.subjects, *self.wholes, *([self.key] if self.kind == "authority" else ())]
        nodes += (*self.clues.stated, *self.clues.grouped) if self.clues else ()
        return dict.fromkeys(nodes, False) | {each.agent: True for each in self.contributions}


class Identity(NamedTuple):
    """Who or what a cited node turned out to be."""

    group: str
    kind: str
    label: str
    name: str
    """An agent's name, as it is compared."""
    namesake: str
    """What tells an agent from others of that name: its year of birth, else its authority."""
    numbers: list[str]
    """Those of a work or an expression."""
    reason: str = ""
    """Why, if it is so for one record only."""


class Summary(NamedTuple):
    """A record or a finding aid. Its parts are in JSON, as the ledger keeps them."""

    descriptions: list[tuple[str, str, dict[str, bool]]]
    """Each one's IRI, its `Description`, and the nodes that it cites."""
    citations: list[tuple[str, str, int]]
    """A node, a `Citation`, and how many contributions or copies it stands for."""
    holdings: list[tuple[str, str]]
    """A holdings record, and the Manifestation that it cites."""


def encode(value: object) -> str:
    return json.encode(value).decode()


decode_summary = json.Decoder(Summary).decode
decode_citation = json.Decoder(Citation).decode
decode_description = json.Decoder(Description).decode
decode_identity = json.Decoder(Identity).decode
