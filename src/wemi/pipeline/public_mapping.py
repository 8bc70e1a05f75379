"""Maps a record so that its triples alone tell what is public."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain

from wemi.formats.unimarc import map_record
from wemi.model.diagnostics import Diagnostic
from wemi.model.mapped import FINDING_AID, DumpRecord, Mapped
from wemi.model.public import count_withheld, public_triples, version
from wemi.model.public.fields import is_listed
from wemi.model.public.quotes import quoting_only
from wemi.model.triples import says
from wemi.model.vocabulary import WEMI
from wemi.pipeline import large_records
from wemi.profiles import Profile
from wemi.read.records import Record

_LITERAL = re.compile(rb'".*')


def of_record(record: Record, profile: Profile) -> Mapped:
    """A MARC record's triples, with what its profile makes public or private."""
    mapped = map_record(record, profile)
    if mapped.deleted:
        return mapped
    mapped.diagnostics[:0] = record.diagnostics
    if profile.private:
        fields = [
            (tag, indicators, kept)
            for tag, indicators, subfields in record.fields
            if (
                kept := [each for each in subfields if not is_listed(profile.private, tag, each[0])]
            )
        ]
        if withheld := sum(len(f[2]) for f in record.fields) - sum(len(f[2]) for f in fields):
            _add_version(mapped, map_record(Record(record.leader, fields), profile), withheld)
    if profile.public:
        tags = {field[0] for field in record.fields}
        if opened := " ".join(name for name in profile.public if name[:3] in tags):
            statement = says(WEMI.zones_publiques, opened)
            mapped.own_blocks.append(f"<{mapped.descriptions[0].iri}> {statement} .\n".encode())
    return mapped


def of_archives(mapping: Callable[..., Mapped], read: list[Diagnostic], internal: bool) -> Mapped:
    """The triples of a finding aid or an EAC-CPF record. No diagnostic quotes what is internal."""
    mapped = public = mapping(internal=False)
    if public.unpublished:
        public = Mapped(public.key, public.identifier, public.kind, withheld=public.unpublished)
    if internal and mapped.withheld:
        mapped = mapping(internal=True)
        message = "what is internal is stored, but stays out of labels and of queries by name"
        mapped.diagnostics.append(Diagnostic("internal-unmatched", "info", message))
    if mapped is not public:
        _add_version(mapped, public, public.withheld)
        # The collision guard quotes it.
        mapped.title = public.title
    mapped.diagnostics[:0] = read
    if public.withheld and mapped.diagnostics:
        text = _literals(public)
        mapped.diagnostics = [
            replace(each, message=quoting_only(text, each.message)) for each in mapped.diagnostics
        ]
    return mapped


def _literals(mapped: Mapped) -> str:
    """Each distinct literal: a small part of the triples, and all that a message could quote."""
    blocks = chain(mapped.own_blocks, mapped.shared_blocks)
    return b"\n".join({text for block in blocks for text in _LITERAL.findall(block)}).decode()


def for_output(
    mapped: Mapped | DumpRecord, public: bool
) -> Iterator[tuple[Iterable[bytes], Iterable[bytes], int]]:
    """For each part of a record: the own and shared blocks to write, and its non-public values."""
    if isinstance(mapped, Mapped) and mapped.outside_types:
        # It is all public, or it would have a public version, and would not be in parts.
        for own_part, shared_part in zip(mapped.own_blocks, mapped.shared_blocks, strict=True):
            yield [own_part], shared_part.splitlines(keepends=True), 0
        return
    own, shared = mapped.own_blocks, mapped.shared_blocks
    if not public:
        yield own, shared, count_withheld(b"".join(_telling(mapped)), b"".join(shared))
        return
    whole = b"".join(own), b"".join(shared)
    shown = public_triples(*whole)
    yield [shown.own], shared if shown.shared == whole[1] else [shown.shared], shown.withheld


def _telling(mapped: Mapped | DumpRecord) -> Iterable[bytes]:
    """The blocks that a count needs: a mapper says it all of the record's node."""
    if isinstance(mapped, DumpRecord) or mapped.kind == FINDING_AID or not mapped.descriptions:
        return mapped.own_blocks
    node = f"<{mapped.descriptions[0].iri}> ".encode()
    return [block for block in mapped.own_blocks if block.startswith(node)]


def _add_version(whole: Mapped, public: Mapped, withheld: int) -> None:
    if whole.descriptions:
        if whole.outside_types:
            large_records.check_room_to_store(whole)
            before, after = large_records.differing_nodes(whole, public)
        else:
            before, after = ((m.own.encode(), m.shared.encode()) for m in (whole, public))
        whole.own_blocks.append(version.stated(whole.descriptions[0].iri, before, after, withheld))
        whole.outside_types = []  # The version is of the whole, so no part stands alone.
