"""What mapping must note so that a record's triples alone tell what is public."""

from dataclasses import replace

from wemi.model.mapped import Mapped
from wemi.model.public import version
from wemi.model.public.fields import is_listed
from wemi.model.public.quotes import quoting_only
from wemi.model.triples import says
from wemi.model.vocabulary import WEMI
from wemi.profiles import Profile
from wemi.read.records import FindingAid, Record
from wemi.unimarc import map_record


def of_record(record: Record, profile: Profile) -> Mapped:
    """A MARC record's triples, with what its profile makes public or private."""
    mapped = map_record(record, profile)
    if mapped.deleted:
        return mapped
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


def of_finding_aid(aid: FindingAid, profile: Profile, *, internal: bool) -> Mapped:
    """A finding aid's triples. Its diagnostics, the reader's among them, quote nothing internal."""
    from wemi.ead import map_finding_aid

    mapped = public = map_finding_aid(aid, profile)
    if internal and public.withheld:
        mapped = map_finding_aid(aid, profile, internal=True)
        _add_version(mapped, public, public.withheld)
        # The collision guard quotes it.
        mapped.title = public.title
    mapped.diagnostics[:0] = aid.diagnostics
    if public.withheld and mapped.diagnostics:
        text = public.own + public.shared
        mapped.diagnostics = [
            replace(each, message=quoting_only(text, each.message)) for each in mapped.diagnostics
        ]
    return mapped


def _add_version(whole: Mapped, public: Mapped, withheld: int) -> None:
    if whole.descriptions:
        before, after = ((m.own.encode(), m.shared.encode()) for m in (whole, public))
        whole.own_blocks.append(version.stated(whole.descriptions[0].iri, before, after, withheld))
