"""How much memory a process holds, so that the server can keep its total under the limit."""

import mmap
from pathlib import Path


def held_by(pid: int) -> int:
    """Bytes, less the pages of files, which the system can take back. 0 where there is no /proc."""
    try:
        _, resident, of_files, *_ = map(int, Path(f"/proc/{pid}/statm").read_text().split())
    except OSError:
        return 0
    return (resident - of_files) * mmap.PAGESIZE
