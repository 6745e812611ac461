"""Build PROJECT into FOLDER in one process. Prints the seconds in all and inside each library, as JSON."""

import json
import sys
import threading
import time
from types import FrameType
from unittest import mock

LIBRARIES = ("ifcopenshell", "ezdxf", "reportlab", "openpyxl")
INTERVAL = 0.002


def library(frame: FrameType | None) -> str:
    """The outermost on the stack, so that each answers for what it calls and imports."""
    found = "other"
    while frame:
        package = frame.f_globals.get("__name__", "").partition(".")[0]
        found, frame = package if package in LIBRARIES else found, frame.f_back
    return found


def sample(thread: int, spent: dict[str, float], over: threading.Event) -> None:
    """A sample weighs the time since the last one, since a long call into C keeps this thread waiting."""
    last = time.perf_counter()
    while not over.wait(INTERVAL):
        name, now = library(sys._current_frames()[thread]), time.perf_counter()
        spent[name], last = spent[name] + now - last, now


def main(project: str, folder: str) -> None:
    spent, over = dict.fromkeys((*LIBRARIES, "other"), 0.0), threading.Event()
    sampler = threading.Thread(target=sample, args=(threading.get_ident(), spent, over), daemon=True)
    # Or the samples would gather where the build lets go of the interpreter of its own accord.
    sys.setswitchinterval(INTERVAL / 20)
    sampler.start()
    with mock.patch("rcdraw.process.child.can_start", lambda: False):
        import rcdraw

        rcdraw.write(rcdraw.design(project), folder)
    over.set()
    sampler.join()
    print(json.dumps(spent))


if __name__ == "__main__":
    main(*sys.argv[1:])
