"""The time and the memory of a command, with all the processes that it starts."""

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

CORES = 2
INTERVAL = 0.05
"""Seconds between two readings of the memory."""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def keep_to_two_cores() -> bool:
    """This process and those that it starts. macOS cannot."""
    own = psutil.Process()
    if not hasattr(own, "cpu_affinity"):
        return False
    own.cpu_affinity(own.cpu_affinity()[:CORES])
    return True


def python(*arguments: str | Path) -> tuple[Cost, str]:
    """Run Python in a fresh process: its cost, and what it printed. A failure, or a design that fails, ends us."""
    # An installed package has its bytecode, so a checkout may keep its own.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    command, readings, over = [sys.executable, *map(str, arguments)], [0], threading.Event()
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=environment) as process:
        watcher = threading.Thread(target=_watch, args=(process.pid, readings, over), daemon=True)
        watcher.start()
        printed, errors = (stream.decode(errors="replace") for stream in process.communicate())
        seconds = time.perf_counter() - start
        over.set()
        watcher.join()
    if process.returncode:
        sys.exit(f"{' '.join(command)} ended with status {process.returncode}:\n{printed}{errors}")
    return Cost(seconds, max(readings) / 1e6), printed


def _watch(pid: int, readings: list[int], over: threading.Event) -> None:
    while not over.wait(INTERVAL):
        # A process may end while it is being read.
        with suppress(psutil.Error):
            root = psutil.Process(pid)
            readings.append(sum(each.memory_info().rss for each in (root, *root.children(recursive=True))))
