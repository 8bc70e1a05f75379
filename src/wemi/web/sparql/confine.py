"""What a worker gives up before it takes a query."""

import ctypes
import platform
import resource
import struct
import sys
from contextlib import suppress

# By machine, the number of the `socket` system call.
_SOCKET = {"x86_64": 41, "aarch64": 198}
_LOAD_CALL, _JUMP_IF_EQUAL, _RETURN = 0x20, 0x15, 0x06
_FAIL_WITH_EACCES, _ALLOW = 0x0005_000D, 0x7FFF_0000
_SET_NO_NEW_PRIVS, _SET_SECCOMP, _MODE_FILTER = 38, 22, 2


def limit_memory(limit: int) -> None:
    """Past the limit an allocation fails, and the engine aborts: without a core dump."""
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # It fails where the limit is lower already.
    with suppress(ValueError, OverflowError, OSError):
        resource.setrlimit(resource.RLIMIT_DATA, (limit, limit))


def forbid_sockets() -> bool:
    """Have Linux deny sockets to this thread and those it starts; say whether that worked.

    The guard refuses SERVICE everywhere. This is in case it ever lets one through.
    """
    call = _SOCKET.get(platform.machine())
    if sys.platform != "linux" or call is None or struct.calcsize("P") != 8:
        return False
    steps = [
        (_LOAD_CALL, 0, 0, 0),
        (_JUMP_IF_EQUAL, 0, 1, call),
        (_RETURN, 0, 0, _FAIL_WITH_EACCES),
        (_RETURN, 0, 0, _ALLOW),
    ]
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
    program = ctypes.create_string_buffer(struct.pack("HP", len(steps), ctypes.addressof(code)))
    prctl = ctypes.CDLL(None).prctl
    prctl.argtypes = [ctypes.c_int, *[ctypes.c_ulong] * 4]
    return not (
        prctl(_SET_NO_NEW_PRIVS, 1, 0, 0, 0)
        or prctl(_SET_SECCOMP, _MODE_FILTER, ctypes.addressof(program), 0, 0)
    )
