"""The IRI of an archival authority number, for a finding aid that cites it and for its record."""

import re
from typing import Final

from wemi.model.iris import KEY_PATHS, segment

# French archives start a number with the code of the service that gave it: FRAN_NP_051171.
_NATIONAL: Final = re.compile(r"(?i)FR-?(?:A[CDFNR]|DAF|SIAF|MAE|BNF|SHD)[A-Z0-9]*_[\w.-]+")
# Files that many agencies cite. Any other source may be one agency's name for its own list.
_PUBLISHED: Final = re.compile(
    r"(?:lc ?)?naf|lcsh|lcgft|(?:lc ?)?tgm|gmgpc|fast|mesh|aat|tgn|ulan|rbgenr|snac|viaf|isni|orcid"
    r"|ror|wikidata|geonames|gnd|pnd|gkd|swd|rameau|bnf|insee|siren|siret|isil|unesco|ehri.*"
    r"|rcr|repertoire des centres de ressources|fran ri [0-9]+"
)


def authority_iri(base: str, number: str, kind: str, agency: str, source: str = "") -> str:
    """What a number names. `kind` is a `Kind.path`, and `source` is folded.

    A national number, or one of a published file, holds everywhere. Any other holds only in its
    agency, which often counts its persons, bodies and subjects each from 1.
    """
    start = f"{base}{KEY_PATHS['authority']}"
    if _NATIONAL.fullmatch(number):
        return f"{start}{segment(number)}"
    scheme = "" if source in ("", "local") else f"{segment(source)}:"
    if _PUBLISHED.fullmatch(source):
        return f"{start}{scheme}{segment(number)}"
    # An ISIL has no case, and FRAD084 is also written FR-FRAD084.
    agency = re.sub(r"^FR-(?=FR)", "", agency.upper())
    return f"{start}{kind}/{scheme}{segment(number)}" + (agency and f"@{segment(agency)}")
