"""Keeps what is not public out of the messages that quote a record."""

import re

# From the first mark to the last, since a quotation may itself hold any of them.
_QUOTED = re.compile(r"""(?<!\w)(?<!audience=)["'].*["']|(?<=entity )&\S+;""", re.DOTALL)
_MARK = re.compile(r"""["']""")
WITHHELD = "[withheld]"


def quoting_only(public: str, message: str) -> str:
    """The message, without its quotations unless they are found in the text `public`."""

    def checked(quoted: re.Match[str]) -> str:
        is_public = all(part.strip() in public for part in _MARK.split(quoted[0]))
        return quoted[0] if is_public else WITHHELD

    return _QUOTED.sub(checked, message)
