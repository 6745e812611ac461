"""Two processes write what one would, and fail as one would."""

import errno
import gc
import os
import re
import subprocess
import sys
import time
from pathlib import Path

import pytest

import rcdraw
from rcdraw.output import kinds as output
from rcdraw.output import rendering
from rcdraw.output.kinds import Output
from rcdraw.process.child import Lost, child
from rcdraw.project.starter import write_starter
from rcdraw_design.errors import InputError
from writers.designs import small_design

HERE = "cli.test_rendering"


@pytest.fixture
def in_two(monkeypatch):
    monkeypatch.setattr(rendering, "LARGE", 0)
    monkeypatch.setattr(rendering, "cores", lambda: 2)
    monkeypatch.setenv("PARENT", str(os.getpid()))


def wait_for_the_other(subject, path):
    """In the parent, holds on until the child has taken the other task."""
    started = Path(os.environ["STARTED"])
    if os.environ["PARENT"] == str(os.getpid()):
        deadline = time.monotonic() + 60
        while not started.exists() and time.monotonic() < deadline:
            time.sleep(0.02)
        path.write_text("parent")
        return
    started.touch()
    path.write_text("half")
    if os.environ["FATE"] == "full disk":
        raise OSError(errno.ENOSPC, "No space left on device")
    os._exit(9)


def rigged(monkeypatch, tmp_path, fate):
    monkeypatch.setenv("FATE", fate)
    monkeypatch.setenv("STARTED", str(tmp_path / "started"))
    outputs = [Output("ifc", name, f"{HERE}:wait_for_the_other") for name in ("a.txt", "b.txt")]
    monkeypatch.setattr(output, "OUTPUTS", outputs)


def test_a_failure_in_the_other_process_leaves_nothing(in_two, monkeypatch, tmp_path):
    rigged(monkeypatch, tmp_path, "full disk")
    with pytest.raises(InputError, match="No space left on device"):
        rcdraw.write(small_design(), tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_the_work_of_a_process_that_is_killed_is_done_again(in_two, monkeypatch, tmp_path):
    rigged(monkeypatch, tmp_path, "killed")
    assert [path.read_text() for path in rcdraw.write(small_design(), tmp_path / "out")] == ["parent", "parent"]
    assert (tmp_path / "started").exists()


SCRIPT = """
import rcdraw
from rcdraw.output import rendering
print("once")
design = rcdraw.design("project.toml")
rcdraw.write(design, "one")
# Leave to the other process all that it may write.
rendering.LARGE, rendering.cores, rendering._claim = 0, lambda: 2, lambda ticket: False
write = rendering._write
rendering._write = lambda design, output, stage: write(design, output, stage) if output.composes else print(output)
rcdraw.write(design, "two")
"""


def test_a_script_without_a_main_guard_gets_the_same_files_from_the_other_process(tmp_path):
    write_starter("beam", tmp_path)
    (tmp_path / "script.py").write_text(SCRIPT)
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("once\n", "")
    one, two = (
        {
            path.relative_to(tmp_path / name): re.sub(rb"FILE_NAME.*", b"", path.read_bytes())
            for path in (tmp_path / name).rglob("*")
            if path.is_file() and path.name != ".rcdraw.json"
        }
        for name in ("one", "two")
    )
    assert len(one) >= 10 and one == two


def test_the_caller_keeps_the_pace_of_its_collector(tmp_path):
    before = gc.get_threshold()
    rcdraw.write(small_design(), tmp_path, only="bvbs")
    with pytest.raises(InputError):
        rcdraw.design(tmp_path / "missing.toml")
    assert gc.get_threshold() == before


def test_a_process_that_falls_silent_is_given_up():
    with child(map, time.sleep, [60], patience=0.3) as values, pytest.raises(Lost, match="did not finish"):
        next(values)
