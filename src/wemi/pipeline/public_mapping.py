"""Maps a record so that its triples alone tell what is public."""

from collections.abc import Iterable, Iterator

from wemi.formats.public import blocks_to_write, passwords, version
from wemi.formats.table import format_named
from wemi.model.mapped import DumpRecord, Mapped
from wemi.pipeline import large_records
from wemi.pipeline.options import Settings
from wemi.profiles import Profile
from wemi.read.records import Document


def map_document(document: Document, of_file: str, settings: Settings) -> tuple[Mapped, Profile]:
    """A document's triples, and the profile used. `of_file` is the one detected for its file."""
    its_format = format_named(document.format)
    profile = settings.chosen or settings.profile(its_format.profile_name(document, of_file))
    whole, public, withheld = its_format.map(document, profile, settings.internal)
    if public:
        _add_version(whole, public, withheld)
    return whole, profile


def for_output(
    mapped: Mapped | DumpRecord, public: bool
) -> Iterator[tuple[Iterable[bytes], Iterable[bytes], int]]:
    """For each part of a record: the own and shared blocks to write, and its non-public values."""
    if isinstance(mapped, Mapped) and mapped.outside_types:
        # It has nothing internal, or it would have a public version, and would not be in parts.
        for own_part, shared_part in zip(mapped.own_blocks, mapped.shared_blocks, strict=True):
            own, shared, count = passwords.without_passwords(own_part, shared_part)
            if not public:
                own, shared = own_part, shared_part
            yield [own], shared.splitlines(keepends=True), count
    else:
        yield blocks_to_write(mapped, public)


def _add_version(whole: Mapped, public: Mapped, withheld: int) -> None:
    if whole.descriptions:
        if whole.outside_types:
            large_records.check_room_to_store(whole)
            before, after = large_records.differing_nodes(whole, public)
        else:
            before, after = ((m.own.encode(), m.shared.encode()) for m in (whole, public))
        whole.own_blocks.append(version.stated(whole.descriptions[0].iri, before, after, withheld))
        whole.marc_lines = None  # They would not tell what the version leaves out.
        whole.outside_types = []  # The version is of the whole, so no part stands alone.
