"""Every command that writes, run over its own earlier files and stopped in each way."""

import errno
import os
import pickle
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import pytest

import rcdraw
from imports.lone import TABLE
from rcdraw import pipeline
from rcdraw.foreign import measure
from rcdraw.project.starter import write_starter
from writers.designs import small_design

COMMANDS = {
    "build": "build project.toml --only dxf,bvbs,takeoff",
    "compare": "compare project.toml",
    "takeoff": "takeoff model.ifc -o out",
    "freeze": "freeze project.toml --overwrite",
    "import": "import table.csv -o out/imported.toml --overwrite",
    "section": "section --size-cm 30x50 --top 3d20 --bottom 3d20 --edge-mm 48 --plot out/domain.svg",
}
posix = pytest.mark.skipif(os.name != "posix", reason="needs the signals and the limits of POSIX")


@pytest.fixture(scope="module")
def beam(tmp_path_factory):
    return rcdraw.design(write_starter("beam", tmp_path_factory.mktemp("beam"))[0])


@pytest.fixture
def inputs(run, beam, monkeypatch):
    monkeypatch.setattr(pipeline, "design", lambda project: beam)
    monkeypatch.setattr(measure, "measure", cache(measure.measure))
    write_starter("beam", Path())
    Path("table.csv").write_text(TABLE)
    rcdraw.write(small_design(), ".", only="ifc")


def state(folder="."):
    """A file that was written again would have another time."""
    paths = Path(folder).rglob("*")
    return {path: path.is_file() and (path.read_bytes(), path.stat().st_mtime_ns) for path in paths}


@contextmanager
def full_disk(room):
    """The system itself refuses to let a file grow, whichever library writes it."""
    import resource

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@contextmanager
def on_first_arrival(action):
    """Acts as the first new file is about to take its place."""
    replace, pending = Path.replace, [action]

    def watched(source, target):
        if "new" in source.parts and pending:
            pending.pop()(source, target)
        return replace(source, target)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Path, "replace", watched)
        yield


def locked(source, target):
    raise PermissionError(errno.EACCES, "Used by another process", str(source), None, str(target))


def mishaps():
    yield on_first_arrival(locked), 2, "(Used by another process). Nothing was changed. Close the program"
    yield on_first_arrival(lambda *_: signal.raise_signal(signal.SIGINT)), 130, "(SIGINT). Nothing was changed."
    yield on_first_arrival(lambda *_: signal.raise_signal(signal.SIGTERM)), 143, "(SIGTERM). Nothing was changed."
    if os.name == "posix":
        yield full_disk(100), 2, "Nothing was changed. Free some space"


@pytest.mark.parametrize("command", [*COMMANDS.values(), "init frame new/folder"], ids=[*COMMANDS, "init"])
def test_a_mishap_changes_nothing_and_says_why(run, inputs, command):
    if not command.startswith("init"):
        assert run(*command.split()).status == 0
    before = state()
    for mishap, status, message in mishaps():
        with mishap:
            done = run(*command.split())
        assert (done.status, done.out, done.err.count("\n")) == (status, "", 1) and message in done.err
        assert ".rcdraw-" not in done.err and state() == before


@posix
@pytest.mark.parametrize("kind", ["pdf", "revision", "ifc", "schedule", "report", "results"])
def test_no_library_hides_a_full_disk(beam, tmp_path, kind):
    with full_disk(1000), pytest.raises(rcdraw.InputError, match="Free some space"):
        rcdraw.write(beam, tmp_path / "out", only=kind)
    assert not list(tmp_path.iterdir())


@posix
@pytest.mark.parametrize("name", ["build", "import", "section", "init"])
def test_a_name_too_long_for_the_disk_is_refused(run, inputs, name):
    long, before = "x" * 300, state()
    command = {"build": f"{COMMANDS['build']} -o out", "init": "init beam out/p.toml"}.get(name) or COMMANDS[name]
    done = run(*command.replace("out", long).split())
    assert done.status == 2 and "cannot be written" in done.err and state() == before


WRITERS = """
import os, time
from pathlib import Path

def for_ever(design, path):
    path.write_text("half")
    Path("pids", str(os.getpid())).touch()
    time.sleep(60)
"""
SCRIPT = """
import pickle
import rcdraw
from rcdraw.output import kinds as output, rendering

output.OUTPUTS = [output.Output("ifc", name, "slow:for_ever") for name in ("model.ifc", "b.txt")]
rendering.LARGE, rendering.cores = 0, lambda: 2
with open("design.pickle", "rb") as file:
    rcdraw.write(pickle.load(file), "out")
"""


@posix
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=lambda number: number.name)
def test_a_script_stopped_while_two_processes_write_leaves_neither_a_file_nor_a_process(run, number):
    rcdraw.write(small_design(), "out", only="ifc")
    Path("slow.py").write_text(WRITERS)
    Path("script.py").write_text(SCRIPT)
    Path("design.pickle").write_bytes(pickle.dumps(small_design()))
    Path("pids").mkdir()
    before, deadline = state("out"), time.monotonic() + 60
    with subprocess.Popen([sys.executable, "script.py"], stderr=subprocess.DEVNULL) as script:
        while len(pids := list(Path("pids").iterdir())) < 2 and script.poll() is None and time.monotonic() < deadline:
            time.sleep(0.02)
        script.send_signal(number)
    assert script.returncode == -number and len(pids) == 2
    assert state("out") == before
    for pid in pids:
        with pytest.raises(ProcessLookupError):
            os.getpgid(int(pid.name))
