"""EAC-CPF as the mapper takes it. It is cut and cleaned as a finding aid is."""

import re

from wemi.read.limits import unreadable
from wemi.read.pieces import Piece
from wemi.read.records import ArchivalAuthority, FindingAid

ROOTS = ("eac-cpf", "eac")
_DESCRIBING = re.compile("cpfdescription|multipleidentities")
_GONE = re.compile("(?i)deleted|cancel")


def of(document: FindingAid, piece: Piece) -> ArchivalAuthority:
    root = document.root
    if not any(_DESCRIBING.fullmatch(part.tag.lower()) for part in root):
        status = root.xpath("string(control/maintenanceStatus | control/@maintenanceStatus)")
        if not _GONE.search(str(status)):
            raise unreadable("it has no <cpfDescription>, so it is not EAC-CPF 2010 or 2.0")
    if piece.is_internal:
        # A part may overrule the record's own audience, but not that of what stands round it.
        for part in root:
            part.set("audience", "internal")
    return ArchivalAuthority(root, document.oai_identifier, document.diagnostics)
