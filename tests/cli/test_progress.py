"""The progress bar on a real terminal."""

import os
import re
import sys
import time

import pytest

from rcdraw.cli import progress
from rcdraw.cli.console import tolerant_streams
from rcdraw_design.progress import tracked

pty = pytest.importorskip("pty")
HIDE_CURSOR, SHOW_CURSOR, ERASE_LINE = "\x1b[?25l", "\x1b[?25h", "\x1b[2K"


@pytest.fixture
def on_screen(monkeypatch):
    """What a terminal receives while some work runs under the bar."""
    monkeypatch.setattr(os, "environ", {"TERM": "xterm", "COLUMNS": "80"})

    def watch(work, encoding="utf-8"):
        screen, line = pty.openpty()
        with os.fdopen(screen, "rb", 0) as reader, os.fdopen(line, "w", encoding=encoding) as terminal:
            with monkeypatch.context() as patch:
                patch.setattr(sys, "stderr", terminal)
                with tolerant_streams(), progress.progress_bar():
                    work()
            print("END", end="", file=terminal, flush=True)
            received = b""
            while not received.endswith(b"END"):
                received += reader.read(4096)
        return received.decode(encoding).removesuffix("END")

    return watch


def nested():
    steps = tracked("ab", "Writing")
    next(steps), next(steps)
    list(tracked("abc", "Drawing"))


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_the_bar_names_the_work_under_way_and_leaves_nothing(on_screen, monkeypatch, encoding):
    monkeypatch.setattr(progress, "PATIENCE", 0)
    received = on_screen(nested, encoding)
    last = re.sub(r"\x1b\[[\d;?]*[a-zA-Z]", "", received.rpartition(SHOW_CURSOR)[0]).strip().split("\r")[-1]
    assert re.fullmatch(r"Writing +[^?]+ 1/2 \d+ s", last)
    assert received.startswith(HIDE_CURSOR) and received.endswith(ERASE_LINE)


def test_short_work_shows_no_bar(on_screen, monkeypatch):
    monkeypatch.setattr(time, "monotonic", lambda: 0.0)
    assert on_screen(nested) == ""
