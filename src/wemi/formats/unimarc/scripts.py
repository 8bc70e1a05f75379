"""Fields in several scripts: the $6 that pairs them, and the $7 that names the script."""

from wemi import codes
from wemi.formats.marc.headings import nomen_wording
from wemi.model.triples import Statements


def pairing(tag: str, link: str) -> str:
    """What fields paired by a $6 have in common: `a01` and `z01200` both name pair 01."""
    if len(link) > 3 and link.isdigit():  # Some systems keep a record's number there.
        return tag[0] + link
    return tag[0] + (link[1:3] if link[:1].isalpha() else link[:2])


def wording(typed: str, value: str, script_code: str) -> Statements:
    """A Nomen's value, in the script that a $7 names, if there is one."""
    return nomen_wording(typed, value, script(script_code) if script_code else "")


def script(code: str) -> str:
    """The label of a $7. In its long form, the heading's own script is at position 4."""
    return codes.SCRIPTS.labels.get(code[4:6] if len(code) >= 6 else code[:2], "")
