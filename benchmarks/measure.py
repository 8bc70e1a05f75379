"""What the benchmarks share: targets, and the cost of one command."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from typing import NamedTuple

import psutil


class AtLeast(float):
    """A target that is a floor. A plain number is a ceiling."""


class Cost(NamedTuple):
    seconds: float
    peak_bytes: int
    """Of the command and all its workers together, sampled ten times a second."""


def wemi(*arguments: object, interpreted: bool = False) -> Cost:
    command = [sys.executable, "-m", "wemi", *map(str, arguments)]
    environment = {**os.environ, "WEMI_INTERPRETED": "1"} if interpreted else None
    with tempfile.TemporaryFile("w+") as log:
        start, peak = time.perf_counter(), 0
        process = subprocess.Popen(command, stdout=log, stderr=log, env=environment)
        watched = psutil.Process(process.pid)
        while process.returncode is None:
            with suppress(psutil.NoSuchProcess):
                family = [watched, *watched.children()]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.1)
        seconds = time.perf_counter() - start
        # 1 is a job done with findings, such as a record too long for ISO 2709.
        if process.returncode not in (0, 1):
            log.seek(0)
            sys.exit(f"wemi {arguments[0]} exited with {process.returncode}:\n{log.read()}")
    return Cost(seconds, peak)
