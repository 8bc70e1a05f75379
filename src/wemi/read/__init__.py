"""Bytes to records and finding aids. Knows no RDF.

`sources` finds the files and says what each is. A source's `pieces` are cut cheaply, in order and
in flat memory; `parse` does the rest of the work on one piece, in any process.
"""

from wemi.read.inputs import Given, LabelledFile, sources
from wemi.read.parsing import parse
from wemi.read.pieces import Piece
from wemi.read.source import Source

__all__ = ["Given", "LabelledFile", "Piece", "Source", "parse", "sources"]
