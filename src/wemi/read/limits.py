"""How much input is too much. docs/input.md states these figures."""

from wemi.model.diagnostics import Diagnostic

MB = 1 << 20

RECORD_BYTES = 8 * MB
FINDING_AID_BYTES = 128 * MB
NODES = 3_000_000
"""Elements and attributes in one finding aid."""
UNITS = 100_000
"""Components in one finding aid."""
DEPTH = 256
"""Of elements. This is libxml2's own limit."""
ENTITY_DEPTH = 16
ENTITY_CHARACTERS = 8 * MB
"""What entities may add to one record or finding aid."""
ENTITY_RATIO = 10
"""To a whole file they may add that much, and this many times its size."""
ACCENTS = 1000
"""On one letter."""
EXPANSION_RATIO = 200
EXPANSION_ALLOWANCE = 32 * MB
"""An archive may expand this far whatever its ratio."""


class UnreadableError(Exception):
    """Why a record, or the rest of a file, cannot be read. It never leaves this package."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic.message)
        self.diagnostic = diagnostic


def unreadable(cause: str) -> UnreadableError:
    return UnreadableError(Diagnostic("record-unreadable", "error", cause))


def exceeded(cause: str) -> UnreadableError:
    return UnreadableError(Diagnostic("limit-exceeded", "error", cause))


def check_expansion(expanded: int, packed: int) -> None:
    if expanded > max(EXPANSION_ALLOWANCE, packed * EXPANSION_RATIO):
        raise exceeded(
            f"expands to over {EXPANSION_RATIO} times its size, which is the limit for an archive; "
            "if you trust it, unpack it first"
        )
