"""The six verbs, answered from one snapshot."""

from wemi.store import Listing, Snapshot
from wemi.views.sets import code_of, spec_of
from wemi.web.oai import formats, sets, tokens
from wemi.web.oai.arguments import Arguments, OaiError
from wemi.web.oai.markup import branch, leaf
from wemi.web.settings import Settings

_PAGE = 100


class Repository:
    def __init__(self, snapshot: Snapshot, settings: Settings, root: str) -> None:
        self._snapshot, self._settings, self._root = snapshot, settings, root

    def answer(self, arguments: Arguments) -> str:
        verbs = {
            "Identify": self._identify,
            "ListMetadataFormats": self._list_formats,
            "ListSets": self._list_sets,
            "GetRecord": self._get_record,
            "ListIdentifiers": self._list,
            "ListRecords": self._list,
        }
        return branch(arguments["verb"], *verbs[arguments["verb"]](arguments))

    def _identify(self, _: Arguments) -> list[str]:
        return [
            leaf("repositoryName", self._settings.name),
            leaf("baseURL", f"{self._root}/oai"),
            leaf("protocolVersion", "2.0"),
            leaf("adminEmail", self._settings.admin_email),
            leaf("earliestDatestamp", self._snapshot.earliest_datestamp),
            leaf("deletedRecord", "transient"),
            leaf("granularity", "YYYY-MM-DDThh:mm:ssZ"),
        ]

    def _list_formats(self, arguments: Arguments) -> list[str]:
        listing = self._find(arguments["identifier"]) if "identifier" in arguments else None
        if listing and listing.deleted:
            raise OaiError("noMetadataFormats", "this record has been deleted")
        return [
            branch(
                "metadataFormat",
                leaf("metadataPrefix", prefix),
                leaf("schema", format.schema_at(self._root)),
                leaf("metadataNamespace", format.namespace),
            )
            for prefix, format in formats.FORMATS.items()
            if not (listing and listing.kind in format.lacks)
        ]

    def _list_sets(self, arguments: Arguments) -> list[str]:
        if "resumptionToken" in arguments:
            raise OaiError("badResumptionToken", "ListSets answers in one part, with no token")
        return [
            branch(
                "set",
                leaf("setSpec", spec_of(code)),
                leaf("setName", sets.name_of(self._snapshot, code)),
            )
            for code in self._institutions()
        ]

    def _get_record(self, arguments: Arguments) -> list[str]:
        listing = self._find(arguments["identifier"])
        metadata = self._metadata([listing], formats.named(arguments["metadataPrefix"]))
        if not metadata and not listing.deleted:
            raise OaiError(
                "cannotDisseminateFormat", "this record cannot be written in this format"
            )
        return self._records([listing], metadata)

    def _list(self, arguments: Arguments) -> list[str]:
        verb, token = arguments["verb"], arguments.get("resumptionToken")
        store = self._snapshot.identity
        place = tokens.redeem(token, verb, store) if token else tokens.Place(arguments)
        format = formats.named(place.arguments["metadataPrefix"])
        found = self._selected(place, format)
        if not found:
            raise OaiError("noRecordsMatch", "no record is in this set and this span of time")
        page = found[:_PAGE]
        if verb == "ListRecords":
            parts = self._records(page, self._metadata(page, format))
        else:
            parts = self._headers(page)
        following = tokens.Place(place.arguments, page[-1].sequence, place.cursor + len(page))
        # The last part of a list that came in several has an empty token.
        next_token = tokens.issue(following, store) if len(found) > _PAGE else ""
        if token or next_token:
            parts.append(leaf("resumptionToken", next_token, cursor=str(place.cursor)))
        return parts

    def _selected(self, place: tokens.Place, format: formats.Format) -> list[Listing]:
        """A page, and one more if there is another page."""
        institution = None
        if spec := place.arguments.get("set"):
            institution = code_of(spec)
            if institution not in self._institutions():
                return []
        found: list[Listing] = []
        after = place.after
        while len(found) <= _PAGE:
            listings = self._snapshot.descriptions(
                after=after,
                limit=_PAGE + 1,
                institution=institution,
                since=place.arguments.get("from"),
                until=place.arguments.get("until"),
            )
            found += (listing for listing in listings if listing.kind not in format.lacks)
            if len(listings) <= _PAGE:
                break
            after = listings[-1].sequence
        return found

    def _institutions(self) -> tuple[str, ...]:
        if not self._snapshot.institutions:
            raise OaiError("noSetHierarchy", "no record names an institution, so there are no sets")
        return self._snapshot.institutions

    def _find(self, identifier: str) -> Listing:
        if (listing := self._snapshot.harvested_as(identifier)) is None:
            raise OaiError("idDoesNotExist", f"no record has the identifier {identifier!r}")
        return listing

    def _headers(self, listings: list[Listing]) -> list[str]:
        return [
            branch(
                "header",
                leaf("identifier", listing.oai_identifier),
                leaf("datestamp", listing.datestamp),
                *(leaf("setSpec", spec_of(code)) for code in sorted(listing.institutions)),
                **({"status": "deleted"} if listing.deleted else {}),
            )
            for listing in listings
        ]

    def _metadata(self, listings: list[Listing], format: formats.Format) -> dict[str, str]:
        live = [listing.iri for listing in listings if not listing.deleted]
        return format.metadata(self._snapshot, live, self._root)

    def _records(self, listings: list[Listing], metadata: dict[str, str]) -> list[str]:
        return [
            branch("record", header, branch("metadata", metadata[listing.iri]))
            if listing.iri in metadata
            else branch("record", header)
            for listing, header in zip(listings, self._headers(listings), strict=True)
        ]
