"""The UNIMARC of bibliographic, authority and holdings records. docs/marc.md explains it.

`layout` replays a record that came from MARC; `blocks` and `fields` make one from its nodes alone;
`additions` gives the first what only the second has. `unedited` is the quick way for most records.
"""

from wemi.views.unimarc.rebuilding import rebuild
from wemi.views.unimarc.unedited import Unedited, unedited_in

__all__ = ["Unedited", "rebuild", "unedited_in"]
