"""What a dialect of MARC must say for its records to be mapped, published and shown."""

from wemi.formats.marc.catalogue import Catalogue
from wemi.formats.marc.rules import Steps
from wemi.formats.marc.scope import Scope
from wemi.model.mapped import Kind
from wemi.profiles import Profile
from wemi.read.records import Record


class Dialect:
    """Each dialect's folder has one subclass of this, and one instance."""

    def __init__(self, name: str) -> None:
        self.name = name
        """That of its folder. A record's layout holds it."""

    def kind_of(self, record: Record) -> Kind:
        """Whether a record is bibliographic, an authority or holdings."""
        raise NotImplementedError

    def scope(self, record: Record, kind: Kind, catalogue: Catalogue, number: str) -> Scope:
        """The record's main nodes, ready for its fields to be mapped."""
        raise NotImplementedError

    def before_fields(self, scope: Scope) -> None:
        """Map what the leader gives, and make up for the fields that the record lacks."""

    def steps(self, kind: Kind, profile: Profile) -> Steps:
        """The rule tables for one kind of record, compiled."""
        raise NotImplementedError

    def plain_leader(self, leader: str) -> str:
        """The leader without what depends on the file's syntax, as the layout keeps it."""
        raise NotImplementedError

    def merged_numbers(self, scope: Scope) -> list[str]:
        """The numbers of the records that were merged into this one."""
        return []
