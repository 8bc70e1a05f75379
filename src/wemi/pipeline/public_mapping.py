"""Maps a record so that its triples alone tell what is public."""

from collections.abc import Callable
from dataclasses import replace

from wemi.formats.unimarc import map_record
from wemi.model.diagnostics import Diagnostic
from wemi.model.mapped import DumpRecord, Mapped
from wemi.model.public import count_withheld, public_triples, version
from wemi.model.public.fields import is_listed
from wemi.model.public.quotes import quoting_only
from wemi.model.triples import says
from wemi.model.vocabulary import WEMI
from wemi.profiles import Profile
from wemi.read.records import Record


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
        text = public.own + public.shared
        mapped.diagnostics = [
            replace(each, message=quoting_only(text, each.message)) for each in mapped.diagnostics
        ]
    return mapped


def for_output(mapped: Mapped | DumpRecord, public: bool) -> tuple[list[bytes], list[bytes], int]:
    """The own and shared blocks to write, and how many non-public values the record has."""
    own, shared = mapped.own_blocks, mapped.shared_blocks
    if not public:
        return own, shared, count_withheld(b"".join(_telling(mapped)), b"".join(shared))
    whole = b"".join(own), b"".join(shared)
    shown = public_triples(*whole)
    return [shown.own], shared if shown.shared == whole[1] else [shown.shared], shown.withheld


def _telling(mapped: Mapped | DumpRecord) -> list[bytes]:
    """The blocks that a count needs: a mapper says it all of the record's node."""
    if isinstance(mapped, DumpRecord) or not mapped.descriptions:
        return mapped.own_blocks
    node = f"<{mapped.descriptions[0].iri}> ".encode()
    return [block for block in mapped.own_blocks if block.startswith(node)]


def _add_version(whole: Mapped, public: Mapped, withheld: int) -> None:
    if whole.descriptions:
        before, after = ((m.own.encode(), m.shared.encode()) for m in (whole, public))
        whole.own_blocks.append(version.stated(whole.descriptions[0].iri, before, after, withheld))
