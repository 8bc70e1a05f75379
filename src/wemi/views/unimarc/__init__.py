"""The UNIMARC of bibliographic, authority and holdings records. docs/marc.md explains it.

`layout` replays a record that came from MARC; `blocks` and `fields` make one from its nodes alone;
`additions` gives the first what only the second has.
"""

from wemi.views.unimarc.records import Edited, rebuild

__all__ = ["Edited", "rebuild"]
