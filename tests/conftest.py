import gc
import os
import signal
from typing import NamedTuple

import pytest

from rcdraw.cli import main

# Our matrices are small: the threads of BLAS would only spin, on the cores of the other workers.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_collection_finish():
    """Python would otherwise search the modules and the cached designs for cycles again and again."""
    gc.freeze()
    gc.set_threshold(50_000)


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs `rcdraw` in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(map(str, arguments)))
        return Run(stop.value.code, *capsys.readouterr())

    return command


@pytest.fixture(autouse=True)
def ctrl_c():
    """A shell starts a job in the background with Ctrl-C ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)
