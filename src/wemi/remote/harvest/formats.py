"""Which of a server's formats wemi reads, the richest first."""

import io
import re
from collections.abc import Mapping

from wemi.read import Source

# A prefix can be anything, so these are also looked for in a format's namespace and schema.
_RICHEST_FIRST = (
    r"(?<![a-z])(?:ape_?)?ead(?![a-z])|1-931666-22-9",
    r"unimarc",
    r"marcxchange|25577",
    r"(?<!inter)marc",
    r"(?<![a-z])eac(?![a-z])|1-931666-33-4",
)
# PMB's own syntax, and the BnF's own format.
_NOT_READ = r"pmb_xml|intermarc|oai_marc\.xsd|1\.1/oai_marc"


def ranked(offered: Mapping[str, str]) -> list[str]:
    """`offered` gives each format's name, with what the server says of it."""
    ranks = {}
    for name, description in offered.items():
        said = f"{name} {description}".lower()
        fits = [rank for rank, sign in enumerate(_RICHEST_FIRST) if re.search(sign, said)]
        if fits and not re.search(_NOT_READ, said):
            # A Koha may have a second prefix for its records with their items.
            ranks[name] = fits[0], not re.search("item|exempl", name.lower()), "21" in name
    return sorted(ranks, key=ranks.__getitem__)


def fault(page: bytes) -> str:
    """Why a build could take nothing from this page, if so."""
    source = Source("", lambda: io.BytesIO(page), len(page)).recognise()
    return source.diagnostics[0].message if source.kind == "skipped" else ""
