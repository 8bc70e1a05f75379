"""A harvested finding aid whose eadid another one has, as is common in Calames."""

from wemi.model.diagnostics import warning
from wemi.read.records import FindingAid


def rename(aid: FindingAid) -> None:
    """Make it go by its OAI-PMH identifier, like one that has no eadid."""
    for eadid in (*aid.root.iterfind("eadheader/eadid"), *aid.root.iterfind("control/recordid")):
        eadid[:], eadid.text = [], aid.oai_identifier
    message = f"another finding aid has this eadid, so this one is known as {aid.oai_identifier}"
    aid.diagnostics.append(warning("ead-identifier-shared", message))
