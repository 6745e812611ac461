"""Run a generator of ours in another process: to use another core, or to outlive a crash of a library.

`multiprocessing` is of no use here. Where it spawns, as on Windows, it runs the caller's script again.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, TypeVar

from rcdraw.process.collector import seldom_collected

T = TypeVar("T")

_BOOTSTRAP = "import sys; sys.path[:] = sys.argv[1:]; from rcdraw.process.child import serve; serve()"


class Lost(Exception):
    """The process ended, or fell silent, before its work was done."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def can_start() -> bool:
    """False inside a program that embeds Python, where `sys.executable` is that program."""
    return Path(sys.executable or "").name.lower().startswith("python") and not getattr(sys, "frozen", False)


@contextmanager
def child(work: Callable[..., Iterator[T]], *arguments: object, patience: float | None = None) -> Iterator[Iterator[T]]:
    """Starts `work(*arguments)` at once, and gives what it yields or raises. The process ends with the block.

    `patience` is how many seconds it may take over one value.
    """
    # In a list that the courier empties, since a large design is not worth keeping twice.
    request = [pickle.dumps((work, arguments), pickle.HIGHEST_PROTOCOL)]
    # -P keeps the user's folder from shadowing a module before the path is set.
    command = [sys.executable, "-P", "-c", _BOOTSTRAP, *map(str, sys.path)]
    pipe, hidden = subprocess.PIPE, getattr(subprocess, "CREATE_NO_WINDOW", 0)
    process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, creationflags=hidden)
    messages: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
    courier = threading.Thread(target=_converse, args=(process.stdin, process.stdout, request, messages), daemon=True)
    try:
        courier.start()
        yield _values(messages, patience)
    finally:
        process.kill()
        process.wait()
        if courier.ident:
            courier.join(5)


def _converse(inward: IO[bytes], outward: IO[bytes], request: list[bytes], messages: queue.SimpleQueue) -> None:
    try:
        with suppress(OSError, EOFError, pickle.UnpicklingError), outward, inward:
            inward.write(request.pop())
            inward.flush()
            while True:
                messages.put(pickle.load(outward))
    finally:
        messages.put(("error", Lost("crashed")))


def _values(messages: queue.SimpleQueue, patience: float | None) -> Iterator[Any]:
    # Short waits, since Ctrl-C does not break into a long one on Windows.
    step, waited = 0.1, 0.0
    while patience is None or waited < patience:
        try:
            kind, value = messages.get(timeout=step)
        except queue.Empty:
            waited += step
            continue
        if kind == "end":
            return
        if kind == "error":
            raise value
        waited = 0.0
        yield value
    raise Lost(f"did not finish in {patience:g} s")


@seldom_collected()
def serve() -> None:
    """The other process."""
    # Ctrl-C is for the parent, which then ends us.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def send(kind: str, value: object) -> None:
        channel.write(pickle.dumps((kind, value), pickle.HIGHEST_PROTOCOL))
        channel.flush()

    work, arguments = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_follow_parent, daemon=True).start()
    try:
        for value in work(*arguments):
            send("value", value)
        send("end", None)
    except Exception as error:
        error.add_note(traceback.format_exc())
        send("error", error)
    os._exit(0)


def _follow_parent() -> None:
    """The pipe closes when the parent dies, however it dies. Windows blocks other calls behind such a read."""
    if os.name == "posix":
        os.read(0, 1)
        os._exit(1)
