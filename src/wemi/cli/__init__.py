"""The `wemi` command."""

import gc
import sys
from collections.abc import Sequence

COULD_NOT_RUN, INTERRUPTED, BROKEN_PIPE = 2, 130, 141


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command and exit with its code."""
    # A run makes many objects and hardly a cycle, which the usual threshold looks for too often.
    gc.set_threshold(500_000)
    try:
        # Imported here, so that Ctrl-C during start-up is caught too.
        from wemi.cli._application import run

        sys.exit(run(sys.argv[1:] if arguments is None else arguments))
    except KeyboardInterrupt:
        print("wemi: interrupted", file=sys.stderr)
        sys.exit(INTERRUPTED)
