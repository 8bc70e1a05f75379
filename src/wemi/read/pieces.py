"""A piece: the bytes of one record, cut from a file in the main process for a worker to parse."""

from typing import NamedTuple

from wemi.model.diagnostics import Diagnostic
from wemi.read.charsets.decoding import Charset


class Piece(NamedTuple):
    """The bytes of one record or finding aid, with what its file says about reading them."""

    position: str
    data: bytes
    syntax: str
    charset: Charset = Charset()
    line: int = 1
    doctype: bytes | None = None
    """The internal subset, if the file has a DOCTYPE."""
    oai_identifier: str = ""
    fault: Diagnostic | None = None
    """Why the piece is rejected unread."""
    is_internal: bool = False
    """Whether an element round it has `audience="internal"`."""
    dialect: str = ""
    """The dialect of MARC that the first records of its file are in, once that is known."""
